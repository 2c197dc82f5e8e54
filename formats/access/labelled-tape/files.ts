import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Value } from "../../../codecs/layout.ts";
import { uniqueNames } from "../unique-names.ts";
import { formatIn, type RecordFormat } from "../../media/labels/format.ts";
import { fieldsIn, labelFormOf, numberIn } from "../../media/labels/label.ts";
import { fileLabel1, fileLabel2, volumeLabel } from "../../media/labels/layouts.ts";
import type { FilePart, LooseEnds } from "../../media/labels/records.ts";
import { isContinued, readLabelledVolume, type LabelledVolume } from "../../media/labels/volume.ts";
import type { Medium } from "../../media/medium.ts";

export interface LabelledPart extends FilePart {
  /** HDR1, or failing that the trailer's copy. */
  readonly label: Value<typeof fileLabel1> | undefined;
}

/** A file, with as many of its sections as were given. */
export interface LabelledFile {
  readonly name: string;
  readonly parts: readonly LabelledPart[];
  readonly format: RecordFormat;
  readonly loose: LooseEnds;
}

export function readVolume(medium: Medium): LabelledVolume {
  if (medium.kind !== "tape") throw new UsageError(`${medium.name} is a ${medium.container.title}, not a tape`);
  const form = labelFormOf(medium);
  if (form === undefined) throw new InputError(`${medium.name} has no VOL1 or HDR1 at offset ${medium.fileOffset(0)}`);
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

function sectionNumber({ label }: LabelledPart): number {
  return numberIn(label?.volumeSequence) ?? 1;
}

function carriesOn(earlier: LabelledPart, later: LabelledPart): boolean {
  return (
    isContinued(earlier.section) &&
    earlier.label?.name === later.label?.name &&
    earlier.label?.fileSequence === later.label?.fileSequence &&
    sectionNumber(later) === sectionNumber(earlier) + 1
  );
}

/** The sections of each file in order, whatever the order of the volumes. */
function chains(volumes: readonly LabelledVolume[]): LabelledPart[][] {
  const byVolume = volumes.map(partsOn);
  const openers = new Set(byVolume.flatMap((parts) => parts.slice(0, 1)));
  const sequels = new Map<LabelledPart, LabelledPart>();
  for (const part of byVolume.flat().filter(({ section }) => isContinued(section))) {
    const sequel = [...openers].find((opener) => opener.volume !== part.volume && carriesOn(part, opener));
    if (sequel === undefined) continue;
    sequels.set(part, sequel);
    openers.delete(sequel);
  }
  const later = new Set(sequels.values());
  const firsts = byVolume.flat().filter((part) => !later.has(part));
  return firsts.map((first) => {
    const chain = [first];
    for (let next = sequels.get(first); next !== undefined; next = sequels.get(next)) chain.push(next);
    return chain;
  });
}

export function filesOn(volumes: readonly LabelledVolume[]): LabelledFile[] {
  const found = chains(volumes);
  const names = uniqueNames(found.map(([{ label }]) => label?.name ?? ""));
  return found.map((parts, index) => {
    const [{ volume, section }, last] = [parts[0], parts[parts.length - 1].section];
    const second = fieldsIn([...section.headers, ...section.trailers], fileLabel2, volume.form);
    const start = section === volume.sections[0] && sectionNumber(parts[0]) > 1;
    const loose = { start, end: isContinued(last) || last.trailers.length === 0 };
    return { name: names[index], parts, format: formatIn(second, volume.form), loose };
  });
}
