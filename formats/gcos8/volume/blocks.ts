import { packed72, type Packing } from "../../../codecs/words36.ts";
import type { Value } from "../../../codecs/layout.ts";
import type { ByteSource } from "../../media/source.ts";
import { BLOCK_WORDS, blockControlWord, END_OF_FILE_MARK, recordControlWord } from "../layouts/control-words.ts";
import { readWords, type WordRun } from "./words.ts";

export type BlockControl = Value<typeof blockControlWord>;
export type RecordControl = Value<typeof recordControlWord>;

/** Where a block lies: `first` is its control word's place in the run. */
export interface Block extends WordRun, BlockControl {
  readonly first: number;
  /** The words that there are for it, the control word included. */
  readonly room: number;
}

/** A record, a mark, or a piece of a record that spans blocks. */
export interface Segment {
  readonly control: RecordControl;
  /** Fewer than the control word counts if the block ends first. */
  readonly words: number[];
  /** Its control word's place in the block's run. */
  readonly at: number;
}

const scratch = new Uint8Array(packed72.sizeOf(1));

function packed(word: number): Uint8Array {
  packed72.setWord(scratch, 0, word);
  return scratch;
}

/** The block whose control word is word `first` of a run, with at most `most` words of room. */
export function blockAt(run: WordRun, first: number, most: number): Block | undefined {
  const { source, offset, packing } = run;
  const room = Math.min(most, packing.wordsIn(source.size - offset) - first);
  if (room < 1) return undefined;
  return { source, offset, packing, first, room, ...blockControlWord.decode(packed(readWords(run, first, 1)[0])) };
}

/** Tape blocks copied to a file one after another. Only their control words say where each ends. */
export function* joinedBlocks(source: ByteSource, packing: Packing): Generator<Block> {
  for (let offset = 0; ;) {
    const block = blockAt({ source, offset, packing }, 0, Infinity);
    if (block === undefined || block.serial === 0) return;
    yield { ...block, room: usedWords(block) };
    offset += packing.sizeOf(usedWords(block));
  }
}

/** The words that belong to the block and are there, the control word included. */
export function usedWords({ length, room }: Block): number {
  return Math.min(1 + length, room);
}

export function segmentsOf(block: Block): Segment[] {
  const words = readWords(block, block.first, usedWords(block));
  const segments: Segment[] = [];
  for (let at = 1; at < words.length;) {
    const control = recordControlWord.decode(packed(words[at]));
    segments.push({ control, words: words.slice(at + 1, at + 1 + control.length), at: block.first + at });
    at += 1 + control.length;
  }
  return segments;
}

export function endsFile({ control }: Segment): boolean {
  return control.length === 0 && control.fileMark === END_OF_FILE_MARK;
}

export function continuesRecord({ control }: Segment): boolean {
  return control.segment.name === "middle" || control.segment.name === "last";
}

function isSound(segment: Segment): boolean {
  const { length, fileMark, media } = segment.control;
  if (length === 0) return fileMark !== 0;
  return segment.words.length === length && fileMark === 0 && (media.name !== null || continuesRecord(segment));
}

/**
 * How many sound records follow a disc block's counted words, if the next block's first would have fitted there. A full
 * block may well have an earlier one's records in its slack.
 */
export function uncountedRecords(block: Block, next: Segment | undefined): number {
  if (next === undefined || block.length + 1 + next.control.length >= block.room - 1) return 0;
  const rest = segmentsOf({ ...block, length: block.room - 1 }).filter(({ at }) => at > block.first + block.length);
  const sound = rest.findIndex((segment) => !isSound(segment) || segment.control.length === 0);
  return rest.at(0)?.at === block.first + block.length + 1 ? (sound < 0 ? rest.length : sound) : 0;
}

/** Larger blocks are read on tape, but are not taken as a sign of the format: looking must stay cheap. */
const LARGEST_PROBED = 16 * BLOCK_WORDS;

/** Whether a block that is not well formed still looks like a file's first: by its size, or by its first record. */
export function looksLikeFirst(block: Block, fileSize: number): boolean {
  const { serial, length, packing } = block;
  if (serial !== 1 || length === 0) return false;
  // An archive's longer blocks fill their files too, whatever they hold.
  if (fileSize === packing.sizeOf(BLOCK_WORDS) || fileSize === packing.sizeOf(Math.min(1 + length, BLOCK_WORDS)))
    return true;
  const [first] = segmentsOf({ ...block, room: Math.min(block.room, BLOCK_WORDS) });
  return first !== undefined && isSound(first) && ["header", "ASCII"].includes(first.control.media.name ?? "");
}

/** Whether sound records fill the block exactly, which chance and other formats hardly ever bring about. */
export function isWellFormed(block: Block | undefined): block is Block {
  if (block === undefined || block.serial === 0 || block.length === 0) return false;
  return block.length < Math.min(block.room, LARGEST_PROBED) && segmentsOf(block).every(isSound);
}
