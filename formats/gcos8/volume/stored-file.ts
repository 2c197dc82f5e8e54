import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Rule } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { chunksOf } from "../../media/source.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import { rules } from "../rules.ts";
import { endsFile, isWellFormed, segmentsOf, uncountedRecords, usedWords, type Block, type Segment } from "./blocks.ts";
import type { Framing } from "./framing.ts";
import type { Report } from "./word-file.ts";
import { offsetOfWord, readWords } from "./words.ts";

/** A file of an image, and where the faults met in it go. */
export interface StoredFile {
  readonly medium: Medium;
  readonly framing: Framing;
  readonly report: Report;
}

/** A block as part of its file. */
export interface FileBlock {
  readonly block: Block;
  /** Its place in the file, from 1. */
  readonly number: number;
  /** Without marks. */
  readonly segments: readonly Segment[];
  /** Whether blocks or records are lost or out of place just before it. */
  readonly followsBreak: boolean;
  /** Why its records may be wrong. */
  readonly doubt?: string;
  /** Whether the segments lie past the end of the file. */
  readonly isStale?: boolean;
}

/** A tape drive may add a word to a block, to make its length even. */
const MOST_TAPE_PADDING = 1;

function lengthFault(block: Block, isOnTape: boolean): string | undefined {
  const counts = `its control word counts ${block.length} words`;
  if (block.length >= block.room) return `${counts}, and only ${Math.max(0, block.room - 1)} follow`;
  if (!isOnTape || block.room - usedWords(block) <= MOST_TAPE_PADDING) return undefined;
  // Blocks copied whole from a disc keep their slack, and are known by their size.
  return block.room === BLOCK_WORDS ? undefined : `${counts}, and ${block.room - 1} follow`;
}

function overruns(segment: Segment | undefined): boolean {
  return segment !== undefined && segment.words.length < segment.control.length;
}

function endOf(block: Block): number {
  return block.offset + block.packing.sizeOf(block.first + block.room);
}

/** What is wrong with a flat file whose blocks ran out before any end-of-file record. */
function reportOpenEnd({ medium, report }: StoredFile, end: number): void {
  const isBlank = [...chunksOf(medium.payload, end)].every((chunk) => isFilledWith(chunk, 0));
  if (isBlank) report(rules.noEnd, end, "there is no end-of-file record, so the file may have been cut short");
  else report(rules.unread, end, `no block can be found in the last ${medium.payload.size - end} bytes`, {});
}

/** Sorts a block's segments into those before the end of the file and those after; the latter are absent if it goes on. */
function splitAtEnd(
  file: StoredFile,
  block: Block,
  number: number,
  isTrusted: boolean,
): { live: Segment[]; stale?: Segment[] } {
  const segments = segmentsOf(block);
  const end = segments.findIndex(endsFile);
  const before = end < 0 ? segments : segments.slice(0, end);
  const odd = isTrusted ? before.find(({ control }) => control.length === 0) : undefined;
  if (odd !== undefined) {
    const { fileMark } = odd.control;
    const [rule, what] =
      fileMark === 0
        ? [rules.empty, "no length, so records are lost"]
        : [rules.mark, `the file mark ${fileMark.toString(8)} octal`];
    file.report(
      rule,
      offsetOfWord(block, odd.at),
      `a control word of block ${number} has ${what}`,
      fileMark === 0 ? {} : undefined,
    );
  }
  const blank =
    isTrusted && end >= 0
      ? segments.slice(end + 1).filter(({ control }) => control.length + control.fileMark === 0)
      : [];
  // One may make the block's length even.
  if (blank.length > 1)
    file.report(
      rules.afterEnd,
      offsetOfWord(block, blank[0].at),
      `block ${number} counts ${blank.length} empty words after the end of file`,
    );
  const hasWords = ({ control }: Segment): boolean => control.length > 0;
  return { live: before.filter(hasWords), stale: end < 0 ? undefined : segments.slice(end).filter(hasWords) };
}

/** What lies past the end-of-file record. On a disc, a longer version of the file may have left sound blocks there. */
function* staleBlocks(file: StoredFile, last: FileBlock, later: Iterable<Block>): Generator<FileBlock> {
  const isOnTape = file.framing.tapeFile !== undefined;
  const tell = (rule: Rule, block: Block, word: number, number: number): void =>
    file.report(
      rule,
      offsetOfWord(block, word),
      `block ${number} has records after the end of file; --deleted gives them`,
    );
  let isTold = last.segments.length > 0;
  if (isTold) {
    tell(rules.afterEnd, last.block, last.segments[0].at, last.number);
    yield last;
  }
  let [number, serial] = [last.number, last.block.serial];
  for (const block of later) {
    number++;
    if (!isOnTape && !isWellFormed(block)) continue;
    const segments = segmentsOf(block).filter(({ control }) => control.length > 0);
    const followsBreak = block.serial !== serial + 1;
    if (!isTold && (isOnTape || !followsBreak))
      tell(isOnTape ? rules.afterEnd : rules.stale, block, block.first, number);
    [isTold, serial] = [true, block.serial];
    yield { block, number, segments, followsBreak, isStale: true };
  }
}

/** A disc block keeps old words in its slack, but a last block that is neither whole nor exact is something else. */
function checkTail({ report }: StoredFile, block: Block): void {
  const [used, { first, room }] = [usedWords(block), block];
  if (room === BLOCK_WORDS || room - used <= MOST_TAPE_PADDING) return;
  if (readWords(block, first + used, room - used).some((word) => word !== 0))
    report(
      rules.unread,
      offsetOfWord(block, first + used),
      `${room - used} words follow the last block, and are not read`,
    );
}

/** Whether blocks are gone before one: the next counts on from it, which it would not from a spoilt number. */
function isGap(serial: number, expected: number, next: number | undefined): boolean {
  return next === undefined ? serial === expected + 1 : serial > expected && next === serial + 1;
}

/** A file's blocks in order, with their control words checked. The block with its end may come twice: live, then stale. */
export function* blocksOfFile(file: StoredFile): Generator<FileBlock> {
  const { framing, report } = file;
  const isOnTape = framing.tapeFile !== undefined;
  let [number, expected, end] = [0, 1, framing.extent.offset];
  let wasFaulty = false;
  let before: Block | undefined;
  let serials: number[] | undefined;
  const blocks = framing.blocks();
  for (const block of blocks) {
    number++;
    // Room that was allotted and never written. If a later block is in use, its number shows the loss.
    if (!isOnTape && block.serial === 0 && block.length === 0) continue;
    const offset = offsetOfWord(block, block.first);
    const isInSequence = block.serial === expected || block.serial - 1 === before?.serial;
    const fault = lengthFault(block, isOnTape);
    if (fault !== undefined) report(rules.blockLength, offset, `block ${number}: ${fault}`);
    else if (!isInSequence) {
      serials ??= Array.from(framing.blocks(), ({ serial }) => serial);
      const lost = isGap(block.serial, expected, serials.at(number)) ? {} : undefined;
      report(rules.serial, offset, `block ${number} has the serial number ${block.serial}, not ${expected}`, lost);
    }
    // Even an empty file has its end-of-file record.
    if (fault === undefined && block.length === 0)
      report(rules.blockLength, offset, `block ${number} counts no words`, {});
    const { live, stale } = splitAtEnd(file, block, number, fault === undefined);
    const uncounted = before === undefined || isOnTape || wasFaulty ? 0 : uncountedRecords(before, live.at(0));
    if (before !== undefined && uncounted > 0) {
      const message = `${uncounted} records follow the ${before.length} words that block ${number - 1} counts`;
      report(rules.blockLength, offsetOfWord(before, before.first), message, { count: uncounted });
    }
    const doubt = fault && `block ${number} has a wrong length`;
    const found = { block, number, segments: live, followsBreak: !isInSequence || wasFaulty, doubt };
    yield found;
    if (stale !== undefined && !isOnTape && framing.preamble === undefined) checkTail(file, block);
    // The blocks are one iterator, so the stale ones go on from here.
    if (stale !== undefined) return yield* staleBlocks(file, { ...found, segments: stale, isStale: true }, blocks);
    // One wrong number and a lost block both give one finding: the next block may follow either count.
    expected = (isInSequence ? block.serial : expected) + 1;
    [before, end, wasFaulty] = [
      block,
      endOf(block),
      fault !== undefined || block.length === 0 || overruns(live.at(-1)),
    ];
  }
  if (!isOnTape && !wasFaulty) reportOpenEnd(file, end);
  return undefined;
}
