import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Value } from "../../../codecs/layout.ts";
import { withArticle } from "../../../codecs/wording.ts";
import { statedFormat } from "../../access/stated-format.ts";
import type { Settings } from "../../access/system.ts";
import { uniqueNames } from "../../access/unique-names.ts";
import { formatIn, type RecordFormat } from "../../media/labels/format.ts";
import { fieldsIn, labelFormOf, numberIn, numberLength, restOfName } from "../../media/labels/label.ts";
import { fileLabel1, fileLabel2, volumeLabel } from "../../media/labels/layouts.ts";
import { tapeBlocks, type BlockRun, type LooseEnds } from "../../media/labels/records.ts";
import { isContinued, readLabelledVolume, type FilePart, type LabelledVolume } from "../../media/labels/volume.ts";
import type { Medium } from "../../media/medium.ts";

export interface LabelledPart extends FilePart {
  /** HDR1, or failing that the trailer's copy. */
  readonly label: Value<typeof fileLabel1> | undefined;
}

/** A file, with as many of its sections as were given. */
export interface LabelledFile {
  readonly name: string;
  /** The name that HDR1 alone gives, where that differs. */
  readonly shortName: string | undefined;
  readonly parts: readonly LabelledPart[];
  readonly blocks: readonly BlockRun[];
  readonly format: RecordFormat;
  /** Who says how the blocks hold records. If nobody does, each block is a record. */
  readonly formatSource: "label" | "user" | "nobody";
  readonly loose: LooseEnds;
}

export function readVolume(medium: Medium): LabelledVolume {
  if (medium.kind !== "tape")
    throw new UsageError(`${medium.name} is ${withArticle(medium.container.title)}, not a tape; leave out --system`);
  const form = labelFormOf(medium);
  if (form === undefined)
    throw new InputError(
      `${medium.name} has no VOL1 or HDR1 at offset ${medium.fileOffset(0)}; without --system, --tape-file gives its blocks`,
    );
  return readLabelledVolume(medium, form);
}

export function serialOf({ labels, form }: LabelledVolume): string {
  return fieldsIn(labels, volumeLabel, form)?.serial ?? "";
}

function partsOn(volume: LabelledVolume): LabelledPart[] {
  return volume.sections.map((section) => {
    return { volume, section, label: fieldsIn([...section.headers, ...section.trailers], fileLabel1, volume.form) };
  });
}

export function sectionNumber({ label }: LabelledPart): number {
  return numberIn(label?.volumeSequence) ?? 1;
}

/**
 * How likely it is that a section carries on another, from 0 for not at all. HDR1 names the first reel of the set,
 * but some systems name the reel that it is on. Sections may be missing in between.
 */
function likelihood(earlier: LabelledPart, later: LabelledPart): number {
  const step = sectionNumber(later) - sectionNumber(earlier);
  const [one, other] = [earlier.label, later.label];
  if (
    earlier.volume === later.volume ||
    step < 1 ||
    one?.name !== other?.name ||
    one?.fileSequence !== other?.fileSequence
  )
    return 0;
  if (one?.serial === other?.serial) return step === 1 ? 3 : 1 / step;
  return step === 1 && [serialOf(later.volume), ""].includes(other?.serial ?? "") ? 2 : 0;
}

/** The sections of each file in order, whatever the order of the volumes. */
function chains(volumes: readonly LabelledVolume[]): LabelledPart[][] {
  const byVolume = volumes.map(partsOn);
  const openers = new Set(byVolume.flatMap((parts) => parts.slice(0, 1)));
  const sequels = new Map<LabelledPart, LabelledPart>();
  const continued = byVolume.flat().filter(({ section }) => isContinued(section));
  const pairs = continued.flatMap((part) =>
    [...openers].map((sequel) => ({ part, sequel, score: likelihood(part, sequel) })),
  );
  for (const { part, sequel, score } of pairs.sort((left, right) => right.score - left.score)) {
    if (score > 0 && !sequels.has(part) && openers.delete(sequel)) sequels.set(part, sequel);
  }
  const later = new Set(sequels.values());
  const firsts = byVolume.flat().filter((part) => !later.has(part));
  return firsts.map((first) => {
    const chain = [first];
    for (let next = sequels.get(first); next !== undefined; next = sequels.get(next)) chain.push(next);
    return chain;
  });
}

function fullName({ label, section, volume }: LabelledPart): string {
  const name = label?.name ?? "";
  return name.length < fileLabel1.sizes.name
    ? name
    : name + restOfName([...section.headers, ...section.trailers], volume.form);
}

function formatOf(
  [{ volume, section }]: readonly LabelledPart[],
  blocks: readonly BlockRun[],
  settings: Settings,
): Pick<LabelledFile, "format" | "formatSource"> {
  const second = fieldsIn([...section.headers, ...section.trailers], fileLabel2, volume.form);
  const format = formatIn(second, volume.form);
  if (format.kind !== "U" && (format.kind !== "F" || format.recordLength > 0)) return { format, formatSource: "label" };
  // A label that makes each block a record is not overruled by a mere layout.
  const stated = statedFormat(
    second === undefined ? settings : { ...settings, layoutLength: undefined },
    format.charset,
    blocks,
  );
  if (stated !== undefined) return { format: { ...stated, blockLength: format.blockLength }, formatSource: "user" };
  return { format, formatSource: second === undefined ? "nobody" : "label" };
}

export function filesOn(volumes: readonly LabelledVolume[], settings: Settings): LabelledFile[] {
  const found = chains(volumes);
  const names = uniqueNames(found.map(([first]) => fullName(first)));
  const shortNames = uniqueNames(found.map(([{ label }]) => label?.name ?? ""));
  return found.map((parts, index) => {
    const [{ volume, section }, last] = [parts[0], parts[parts.length - 1].section];
    const start = section === volume.sections[0] && sectionNumber(parts[0]) > 1;
    const loose = { start, end: isContinued(last) || last.trailers.length === 0 };
    const blocks = parts.map((part) => tapeBlocks(part.volume.tape, part.section, numberLength(part.volume.form)));
    const shortName = shortNames[index] === names[index] ? undefined : shortNames[index];
    return { name: names[index], shortName, parts, blocks, ...formatOf(parts, blocks, settings), loose };
  });
}
