// Writes the files of a tape, with their labels.
import { bcd } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { Input } from "../../../codecs/layout.ts";
import { textToWords, toOctal, wordsToText } from "../../../codecs/notations/word-text.ts";
import type { Packing } from "../../../codecs/words36.ts";
import { blocksOf } from "../../media/blocks.ts";
import type { Draft } from "../../media/draft.ts";
import { TAPE_MARK, type Tape, type TapeItem } from "../../media/medium.ts";
import { headerLabel, trailerLabel } from "../layouts/tape-labels.ts";
import { labelIn, type Label } from "../volume/tape-files.ts";
import { packWords, structureIn } from "../volume/words.ts";

export const EMPTY_REEL = "a tape with no files has a header label with no name, and a trailer";
export const BINARY_COUNT = "the trailer label counts blocks in binary";

export type Header = Input<typeof headerLabel>;

const REEL_CHARACTERS = 6;
const NAME_CHARACTERS = 12;

function checkBcd(what: string, name: string, most: number): void {
  const fits = (text: string): boolean =>
    text.length > 0 &&
    text.length <= most &&
    text === text.trim() &&
    [...text].every((one) => bcd.codeOf(one.charCodeAt(0)) >= 0);
  if (fits(name)) return;
  const remedy = fits(name.toUpperCase()) ? `; give ${name.toUpperCase()}` : "";
  throw new UsageError(`${what} has 1 to ${most} capitals, digits or signs of BCD, so it cannot be "${name}"${remedy}`);
}

export function checkFileName(name: string): void {
  checkBcd("a file name", name, NAME_CHARACTERS);
}

/** The header of a tape that has no files. */
export function firstHeader(serial: string): Header {
  checkBcd("a reel serial", serial, REEL_CHARACTERS);
  const reel = serial.padStart(REEL_CHARACTERS);
  return { reel, firstReel: reel, reelSequence: "  0001" };
}

/** What every header on a labelled tape has; undefined if the tape has no labels. */
export function reelHeader(tape: Tape, packing: Packing): Header | undefined {
  const label = labelIn(tape, tape.tapeFiles[0], packing);
  if (label?.layout !== headerLabel) return undefined;
  const { installation, reel } = structureIn(headerLabel, label.words);
  return { installation, reel, firstReel: reel, reelSequence: "  0001" };
}

/** The labels on either side of a run of blocks, by its position in `tapeFiles`. */
export function labelsAround(tape: Tape, run: number, packing: Packing): { header?: Label; trailer?: Label } {
  const [before, after] = [run - 1, run + 1].map((index) => labelIn(tape, tape.tapeFiles[index], packing));
  return {
    header: before?.layout === headerLabel ? before : undefined,
    trailer: after?.layout === trailerLabel ? after : undefined,
  };
}

/** Blocks and their tape mark, and then the trailer, if there is one, for their number. */
export function* dataAndTrailer(
  blocks: Iterable<Uint8Array>,
  trailer?: (count: number) => Uint8Array,
): Generator<TapeItem> {
  let count = 0;
  for (const block of blocks) {
    count++;
    yield block;
  }
  yield TAPE_MARK;
  if (trailer !== undefined) yield* [trailer(count), TAPE_MARK] as const;
}

export function* labelledFile(header: Header, blocks: Iterable<Uint8Array>, packing: Packing): Generator<TapeItem> {
  const options = { packing: packing.name };
  yield* [headerLabel.encode(header, options), TAPE_MARK] as const;
  yield* dataAndTrailer(blocks, (count) => trailerLabel.encode({ blockCount: toOctal(count) }, options));
}

/** A trailer that counts other blocks, in BCD if it did so for the `before` that there were. */
export function recounted({ words }: Label, before: number, blocks: number, packing: Packing): Uint8Array {
  const inBcd = wordsToText([words[1]], bcd);
  const isBcd = words[1] !== before && Number(inBcd) === before;
  const [count] = isBcd
    ? textToWords(String(blocks).padStart(inBcd.length, inBcd.startsWith(" ") ? " " : "0"), bcd)
    : [blocks];
  return packWords(words.with(1, count), packing);
}

/** Writes a tape again, with `items` in place of its runs of blocks from `start` up to `end`. */
export function replaceRuns(draft: Draft, tape: Tape, start: number, end: number, items: Iterable<TapeItem>): void {
  function* kept(runs: Tape["tapeFiles"]): Generator<TapeItem> {
    for (const run of runs) {
      yield* blocksOf(tape, run);
      if (run.terminated) yield TAPE_MARK;
    }
  }
  function* all(): Generator<TapeItem> {
    yield* kept(tape.tapeFiles.slice(0, start));
    yield* items;
    yield* kept(tape.tapeFiles.slice(end));
  }
  draft.rewriteTape(all());
}
