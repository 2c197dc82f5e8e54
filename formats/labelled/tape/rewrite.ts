// Opens labelled tapes for a change, and writes them anew.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import { blocksOf } from "../../media/blocks.ts";
import { rules as containerRules } from "../../media/containers/rules.ts";
import type { Draft } from "../../media/draft.ts";
import type { Finding } from "../../media/findings.ts";
import type { LabelledVolume, Section } from "../../media/labels/volume.ts";
import { keptLabels, volumeItems, type NewSection } from "../../media/labels/write.ts";
import { TAPE_MARK, type TapeItem } from "../../media/medium.ts";
import { checkBlocks } from "./checks.ts";
import type { LabelledFile } from "./files.ts";
import { rules } from "./rules.ts";
import { TapeSet } from "./set.ts";

/** Faults that writing the tape afresh loses nothing by. */
const HARMLESS: readonly string[] = [containerRules.backLink.id, containerRules.zeroes.id];
/** Warnings that mean the end of the volume is not known. */
const UNSAFE: readonly string[] = [rules.noTrailer.id, rules.unlabelled.id];

export const TO_NEW_TAPE =
  "`platter extract --all` gives its files, and `platter create` and `platter import` put them on a new tape";

function remedyFor({ rule, lost }: Finding): string {
  if (rule !== rules.blockCount.id) return TO_NEW_TAPE;
  return `\`platter repair${lost === undefined ? "" : " --accept-loss"}\` sets the count`;
}

export function openForChange(drafts: readonly Draft[], settings: Settings): TapeSet {
  const media = drafts.map((draft) => draft.medium);
  const set = new TapeSet(media, { charset: settings.charset });
  for (const file of set.labelled.values()) checkBlocks(file, set.findings);
  const obstacle = [
    ...media.flatMap((medium) => medium.findings()).filter(({ rule }) => !HARMLESS.includes(rule)),
    ...set.findings.list().filter(({ rule, severity }) => severity === "error" || UNSAFE.includes(rule)),
  ].at(0);
  if (obstacle !== undefined) {
    const { image, offset, message } = obstacle;
    throw new InputError(`${image} is not changed, since at offset ${offset} ${message}; ${remedyFor(obstacle)}`);
  }
  const flawed = media.find((medium) => medium.flaws.length > 0);
  if (flawed !== undefined)
    throw new InputError(`${flawed.name} is not changed, since ${flawed.flaws[0].place} is bad; ${TO_NEW_TAPE}`);
  return set;
}

export function liveSections({ sections }: LabelledVolume): Section[] {
  return sections.filter((section) => !section.isBeyondEnd);
}

function* withoutLast(items: Iterable<TapeItem>): Generator<TapeItem> {
  let held: TapeItem | undefined;
  for (const item of items) {
    if (held !== undefined) yield held;
    // A writer may use its buffer again for the next block.
    held = item === TAPE_MARK ? item : item.slice();
  }
}

/** A change leaves the sign that a tape may have been cut, and says so. */
export function openEnds(set: TapeSet): Pick<ChangeReport, "warnings"> {
  const open = set.findings.list().filter(({ rule }) => rule === rules.notClosed.id);
  return open.length === 0
    ? {}
    : { warnings: open.map(({ image, message }) => `${image}: ${message}, so it is left open`) };
}

/** Writes a volume with other sections. What lay beyond its end stays there, and one that was cut stays open. */
export function rewrite(draft: Draft, volume: LabelledVolume, sections: readonly NewSection[]): void {
  const { tape, form, labels, end } = volume;
  function* items(): Generator<TapeItem> {
    const own = volumeItems(keptLabels(volume, labels), sections, form);
    // A volume of no files is closed by its placeholder label, so it is left as its volume labels alone.
    yield* volume.isClosed ? own : sections.length > 0 ? withoutLast(own) : [...own].slice(0, labels.length);
    for (const run of tape.tapeFiles.slice(end)) {
      yield* blocksOf(tape, run);
      if (run.terminated) yield TAPE_MARK;
    }
  }
  draft.rewriteTape(items());
}

/** The file that a change is for, which must lie within the volume. */
export function fileToChange(set: TapeSet, name: string): LabelledFile {
  const file = set.fileNamed(name);
  if (!file.parts[0].section.isBeyondEnd) return file;
  throw new UsageError(
    `${file.name} lies beyond the end of the volume, where nothing is changed; \`platter cp\` copies it to another tape`,
  );
}

export function checkAllGiven(files: readonly LabelledFile[]): void {
  const partial = files.find(({ loose }) => loose.start === true || loose.end === true);
  if (partial !== undefined)
    throw new UsageError(`part of ${partial.name} is on a volume that was not given; give them all`);
}
