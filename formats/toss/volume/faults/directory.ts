import { rules } from "../../rules.ts";
import { HALF_SECTOR, SECTOR } from "../blocking.ts";
import type { ExtentFile } from "../extent-file.ts";
import { endOf } from "../sector-runs.ts";
import type { Volume } from "../volume.ts";
import { checkLabel } from "./label.ts";
import { lostSpans, suspectEntry } from "./lost-sectors.ts";
import { checkSpace } from "./space.ts";
import { checkEntries, checkSections } from "./vtoc.ts";

/** Reports the first sector of the FSAT or the VTOC that the container could not read, and returns whether there is none. */
function checkReadable(volume: Volume, table: "fsat" | "vtoc"): boolean {
  const { directory, disk } = volume;
  if (directory === undefined) return false;
  const cost = table === "fsat" ? "free space is unknown" : "files may be missing from the list";
  for (
    let address = directory[table].base * SECTOR;
    address < endOf(directory[table]) * SECTOR;
    address += HALF_SECTOR
  ) {
    // An image that is cut short has been reported as that.
    if (address >= disk.sectors * SECTOR) return false;
    const flaw = disk.damage(address, HALF_SECTOR);
    if (flaw === undefined) continue;
    const message = `the ${table.toUpperCase()} has a ${flaw.kind} sector (${flaw.place}), so ${cost}`;
    volume.report(rules.unreadable, address, message, { cause: table });
    return false;
  }
  return true;
}

/** Everything that can be checked without reading the files through: labels, VTOCs and free space. */
export function checkDirectories(volumes: readonly Volume[], files: readonly ExtentFile[]): void {
  const hasFsat = volumes.map((volume) => {
    const isLabelled = checkLabel(volume);
    if (volume.name !== "" && volumes.slice(0, volume.index).some((other) => other.name === volume.name)) {
      volume.report(rules.volumeRepeated, 0, `an earlier image also holds a volume named ${volume.name}`);
    }
    const [isFsatWhole, isVtocWhole] = [checkReadable(volume, "fsat"), checkReadable(volume, "vtoc")];
    for (const { address } of volume.garbled) {
      volume.report(
        rules.vtocGarbled,
        address,
        "a VTOC record is not free, and describes no extent; a file may be missing from the list",
        { lost: {} },
      );
    }
    const isTrusted = isLabelled && isFsatWhole && isVtocWhole;
    volume.mayLackEntries =
      !isVtocWhole || volume.garbled.length > 0 || (isTrusted && suspectEntry(volume, lostSpans(volume)) !== undefined);
    return isTrusted;
  });
  files.forEach(checkEntries);
  volumes.forEach((volume, at) => checkSpace(volume, files, hasFsat[at]));
  files.forEach(checkSections);
  for (const file of files) {
    if (file.stretches.some(({ disk, entry }) => endOf(entry) > disk.sectors)) file.errors.add(rules.imageCut);
  }
}
