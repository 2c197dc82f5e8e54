import { documented, inferred, manual, observed, type Citation, type Evidence } from "../../../codecs/evidence.ts";

export const cdi: (section: string) => Citation = manual("Sperry Univac", "OS/3 Common Data Interface (CS-14 rev. 2)");

export function inCdi(section: string): Evidence {
  return documented(cdi(section));
}

/** A file of the one program known to read real packs. */
export function inEmulator(file: string): Evidence {
  return observed(`the U9030 emulator (sboydlns/univacemulators), ${file}`);
}

export const inVtocReader: Evidence = inEmulator("VTOC.pas");
export const inLibraryReader: Evidence = inEmulator("OS3Files.pas, BemLib.asm and SaveBemDsects.jcl");
export const inLoader: Evidence = observed("Sperry's OS/3 4.2 loader, as disassembled in sboydlns/univacemulators");
export const unread: Evidence = inferred(
  "what the known fields leave; no source reads these bytes, and they are kept as found",
);

export const fromItsName = inferred("the U9030 emulator's VTOC.pas gives the place and a name, and no more");
