import type { Packing } from "../../../codecs/words36.ts";
import { blockExtent } from "../../media/blocks.ts";
import type { Medium, Tape, TapeFile } from "../../media/medium.ts";
import type { ByteSource, Extent } from "../../media/source.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import { archivedBlocks, preambleOf, type Preamble } from "./archive.ts";
import { blockAt, isWellFormed, joinedBlocks, looksLikeFirst, type Block } from "./blocks.ts";

/** One way in which an image may hold the blocks of a file. */
export interface Framing {
  /** For people: "320-word blocks". */
  readonly description: string;
  /** The part of the payload that the file lies in. */
  readonly extent: Extent;
  /** Counted from 1; undefined for a flat file. */
  readonly tapeFile?: number;
  readonly preamble?: Preamble;
  /** Whether every block takes 320 words. */
  readonly isDisc?: boolean;
  /** Every place where a block should be, whatever it holds. */
  blocks(): Generator<Block>;
}

function* discBlocks(source: ByteSource, packing: Packing): Generator<Block> {
  for (let offset = 0; ; offset += packing.sizeOf(BLOCK_WORDS)) {
    const block = blockAt({ source, offset, packing }, 0, BLOCK_WORDS);
    if (block === undefined) return;
    yield block;
  }
}

function flatFramings({ payload }: Medium, packing: Packing): Framing[] {
  const extent = { offset: 0, length: payload.size };
  const preamble = preambleOf(payload, packing);
  const archive = {
    description: "Waterloo archive",
    extent,
    preamble,
    blocks: () => archivedBlocks(payload, packing),
  };
  return [
    { description: `${BLOCK_WORDS}-word blocks`, extent, isDisc: true, blocks: () => discBlocks(payload, packing) },
    { description: "tape blocks end to end", extent, blocks: () => joinedBlocks(payload, packing) },
    ...(preamble === undefined ? [] : [archive]),
  ];
}

function* tapeBlocks(tape: Tape, file: TapeFile, packing: Packing): Generator<Block> {
  for (let number = file.firstBlock; number < file.firstBlock + file.blocks; number++) {
    const { offset, length } = blockExtent(tape, number);
    const run = { source: tape.payload, offset, packing };
    yield blockAt(run, 0, packing.wordsIn(length)) ?? { ...run, first: 0, room: 0, serial: 0, length: 0 };
  }
}

export function tapeFraming(tape: Tape, index: number, packing: Packing): Framing {
  const file = tape.tapeFiles[index];
  const extent = { offset: tape.blockOffset(file.firstBlock), length: file.bytes };
  return { description: "tape blocks", extent, tapeFile: index + 1, blocks: () => tapeBlocks(tape, file, packing) };
}

/** One for each tape file that has blocks. */
export function* tapeFramings(tape: Tape, packing: Packing): Generator<Framing> {
  for (const [index, file] of tape.tapeFiles.entries()) if (file.blocks > 0) yield tapeFraming(tape, index, packing);
}

/** The first blocks alone might be the damaged ones. */
const BLOCKS_PROBED = 4;

/** How many of the first blocks are well formed and rightly numbered. A damaged first block counts for a half. */
export function scoreOf(framing: Framing): number {
  let [score, place] = [0, 0];
  let previous: Block | undefined;
  for (const block of framing.blocks()) {
    place++;
    const follows = previous !== undefined && block.serial === previous.serial + 1;
    previous = isWellFormed(block) ? block : undefined;
    if (previous !== undefined && (block.serial === place || follows)) score++;
    else if (place === 1 && looksLikeFirst(block, framing.extent.length)) score += 0.5;
    if (place === BLOCKS_PROBED) break;
  }
  return score;
}

/** The framing of a flat file that explains most of its start. */
export function flatFraming(medium: Medium, packing: Packing): Framing {
  const scored = flatFramings(medium, packing).map((framing) => ({ framing, score: scoreOf(framing) }));
  return scored.reduce((best, next) => (next.score > best.score ? next : best)).framing;
}
