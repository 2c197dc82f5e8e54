import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Rule } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { chunksOf } from "../../media/source.ts";
import { RULES } from "../checks/rules.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import { endsFile, isWellFormed, segmentsOf, usedWords, type Block, type Segment } from "./blocks.ts";
import type { Framing } from "./framing.ts";
import { offsetOfWord } from "./words.ts";

/** A file of an image, and where the faults met in it go. */
export interface StoredFile {
  readonly name: string;
  readonly medium: Medium;
  readonly framing: Framing;
  report(rule: Rule, offset: number, message: string): void;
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
  if (isBlank) report(RULES.noEnd, end, "there is no end-of-file record, so the file may have been cut short");
  else report(RULES.unread, end, `no block can be found in the last ${medium.payload.size - end} bytes`);
}

/** A file's blocks in order, with their control words checked. What a disc holds beyond the file's end is left out. */
export function* blocksOfFile(file: StoredFile): Generator<FileBlock> {
  const { framing, report } = file;
  const isOnTape = framing.tapeFile !== undefined;
  let [number, expected, end] = [0, 1, framing.extent.offset];
  let [hasEnded, wasFaulty] = [false, false];
  let previous: number | undefined;
  for (const block of framing.blocks()) {
    number++;
    if (hasEnded && !isOnTape && !(block.serial === expected && isWellFormed(block))) return;
    // Room that was allotted and never written. If a later block is in use, its number shows the loss.
    if (!isOnTape && block.serial === 0 && block.length === 0) continue;
    const offset = offsetOfWord(block, block.first);
    const isInSequence = block.serial === expected || block.serial - 1 === previous;
    const fault = lengthFault(block, isOnTape);
    if (fault !== undefined) report(RULES.blockLength, offset, `block ${number}: ${fault}`);
    else if (!isInSequence) {
      report(RULES.serial, offset, `block ${number} has the serial number ${block.serial}, not ${expected}`);
    }
    const segments: Segment[] = [];
    for (const segment of segmentsOf(block)) {
      if (segment.control.length === 0) hasEnded ||= endsFile(segment);
      else {
        if (hasEnded) {
          report(RULES.afterEnd, offsetOfWord(block, segment.at), `block ${number} has records after the end of file`);
        }
        hasEnded = false;
        segments.push(segment);
      }
    }
    const doubt = fault && `block ${number} has a wrong length`;
    yield { block, number, segments, followsBreak: !isInSequence || wasFaulty, doubt };
    // One wrong number and a lost block both give one finding: the next block may follow either count.
    expected = (isInSequence ? block.serial : expected) + 1;
    [previous, end, wasFaulty] = [block.serial, endOf(block), fault !== undefined || overruns(segments.at(-1))];
  }
  if (!hasEnded && !isOnTape && !wasFaulty) reportOpenEnd(file, end);
}
