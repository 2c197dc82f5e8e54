import { InputError, UsageError } from "../../../codecs/errors.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { byUniqueName } from "../../access/unique-names.ts";
import { format1, format2 } from "../layouts/file-labels.ts";
import { MIRAM_MARK, miramLabel } from "../layouts/miram-label.ts";
import type { Value } from "../../../codecs/layout.ts";
import type { Pack } from "./pack.ts";
import type { Section } from "./section.ts";
import type { WritablePack } from "./writable-pack.ts";

export interface Placed<P extends Pack = Pack> {
  readonly pack: P;
  readonly section: Section;
}

/** A file in a set of packs. */
export interface DiskFile<P extends Pack = Pack> {
  /** Its own name, unless that is taken: then `SERIAL:NAME`, with `#2` and so on if need be. */
  readonly name: string;
  /** Those that were given, in order. */
  readonly parts: readonly Placed<P>[];
}

const sequenceOf = ({ section }: Placed): number => section.label.volumeSequence || 1;

/** Sections on different packs are one file if they share their name and serial, and differ in sequence. */
export function filesOn<P extends Pack>(packs: readonly P[]): DiskFile<P>[] {
  const files: { name: string; parts: Placed<P>[] }[] = [];
  const latest = new Map<string, Placed<P>[]>();
  const taken = new Set<string>();
  for (const part of packs.flatMap((pack) => pack.sections.map((section) => ({ pack, section })))) {
    const { name, serial } = part.section.label;
    const parts = latest.get(`${serial}:${name}`);
    if (parts?.every((other) => other.pack !== part.pack && sequenceOf(other) !== sequenceOf(part))) {
      parts.push(part);
      parts.sort((left, right) => sequenceOf(left) - sequenceOf(right));
      continue;
    }
    files.push({ name: taken.has(name) || name === "" ? `${part.pack.serial}:${name}` : name, parts: [part] });
    taken.add(name);
    latest.set(`${serial}:${name}`, files[files.length - 1].parts);
  }
  return Array.from(
    byUniqueName(files, ({ name }) => name),
    ([name, { parts }]) => ({ name, parts }),
  );
}

/** Finds a file in any letter case. */
export function findFile<P extends Pack>(packs: readonly P[], name: string): DiskFile<P> | undefined {
  return filesOn(packs).find((file) => file.name.toUpperCase() === name.toUpperCase());
}

export type MiramLabel = Value<typeof miramLabel>;

/** The MIRAM description as it now stands in a section's format 2 label, if Platter wrote one. */
export function storedMiramLabel({ pack, section }: Placed): MiramLabel | undefined {
  if (section.partitionLabel === undefined || section.label.type.name !== "MIRAM") return undefined;
  const sector = pack.surface.read(section.labels[1], format2.size);
  return format2.get(sector, 0, "mark") === MIRAM_MARK
    ? miramLabel.decode(sector, format2.offsets.extension)
    : undefined;
}

/** The sequence numbers of the sections that were not given. Only Platter's own label says how many there are. */
export function missingVolumes({ parts }: DiskFile): number[] {
  const count = Math.max(...parts.map((part) => Math.max(sequenceOf(part), storedMiramLabel(part)?.volumes ?? 0)));
  const all = Array.from({ length: Math.min(count, 0xff) }, (_, index) => index + 1);
  return all.filter((sequence) => !parts.some((part) => sequenceOf(part) === sequence));
}

export function missingVolumesText(file: DiskFile): string | undefined {
  const missing = missingVolumes(file);
  if (missing.length === 0) return undefined;
  const which = missing.length > 4 ? `${missing.length} volumes` : `volume ${missing.join(" and volume ")}`;
  return `${file.name} also lies on ${which} of its set, which ${missing.length === 1 ? "was" : "were"} not given`;
}

/** A new file's name as it is stored. */
export function checkedFileName(name: string): string {
  const stored = name.toUpperCase().trimEnd();
  const isLegible = Array.from(stored, (letter) => ebcdic037.codeOf(letter.charCodeAt(0))).every(
    (code) => code >= 0 && ebcdic037.isPrintable(code),
  );
  if (isLegible && stored !== "" && stored.length <= format1.sizes.name) return stored;
  throw new UsageError(
    `a file name is 1 to ${format1.sizes.name} printable EBCDIC characters, not ${JSON.stringify(name)}`,
  );
}

/** Throws unless all of a file's packs were given. */
export function checkWhole(file: DiskFile): void {
  const missing = missingVolumesText(file);
  if (missing === undefined) return;
  throw new InputError(`${missing}; give all its packs, or if one is lost, \`platter extract\` reads what is here`);
}

/** Deletes a file of any type from all its packs. A file whose own labels are damaged can always go. */
export function deleteFile(file: DiskFile<WritablePack>): void {
  checkWhole(file);
  for (const { pack, section } of file.parts) pack.checkWritable(section);
  for (const { pack, section } of file.parts) pack.removeSection(section);
}
