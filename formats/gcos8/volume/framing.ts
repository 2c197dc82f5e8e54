import { ascii9 } from "../../../codecs/charsets.ts";
import type { Packing } from "../../../codecs/words36.ts";
import { blockExtent } from "../../media/blocks.ts";
import type { Medium, Tape, TapeFile } from "../../media/medium.ts";
import type { ByteSource, Extent } from "../../media/source.ts";
import { wordsToText } from "../layouts/characters.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import { blockAt, isWellFormed, looksLikeFirst, usedWords, type Block } from "./blocks.ts";
import { readWords } from "./words.ts";

/** One way in which an image may hold the blocks of a file. */
export interface Framing {
  /** For people: "320-word blocks". */
  readonly description: string;
  /** The part of the payload that the file lies in. */
  readonly extent: Extent;
  /** Counted from 1; undefined for a flat file. */
  readonly tapeFile?: number;
  /** The name under which an archive holds the file. */
  readonly archivedAs?: string;
  /** Every place where a block should be, whatever it holds. */
  blocks(): Iterable<Block>;
}

function* discBlocks(source: ByteSource, packing: Packing): Generator<Block> {
  for (let offset = 0; ; offset += packing.sizeOf(BLOCK_WORDS)) {
    const block = blockAt({ source, offset, packing }, 0, BLOCK_WORDS);
    if (block === undefined) return;
    yield block;
  }
}

/** Tape blocks copied to a file one after another. Only their control words say where each ends. */
function* joinedBlocks(source: ByteSource, packing: Packing): Generator<Block> {
  for (let offset = 0; ;) {
    const block = blockAt({ source, offset, packing }, 0, Infinity);
    if (block === undefined || block.serial === 0) return;
    yield { ...block, room: usedWords(block) };
    offset += packing.sizeOf(usedWords(block));
  }
}

/** The words of an archive's preamble at which the owner's name and the file's start. */
const [OWNER_WORD, PATH_WORD] = [7, 11];

/** The word after an archive block's control word is shaped like one: a 1, and the place where the data starts. */
function preambleWords(link: Block): number | undefined {
  const head = blockAt(link, 1, link.room - 1);
  return head?.serial === 1 && head.length > PATH_WORD && head.length < BLOCK_WORDS ? head.length : undefined;
}

function* archivedBlocks(source: ByteSource, packing: Packing): Generator<Block> {
  for (const link of joinedBlocks(source, packing)) {
    // A link may end with one word more, which makes its length even.
    for (let first = preambleWords(link) ?? link.room; first + 1 < link.room; first += BLOCK_WORDS) {
      const block = blockAt(link, first, Math.min(BLOCK_WORDS, link.room - first));
      if (block !== undefined) yield block;
    }
  }
}

function archivedName(source: ByteSource, packing: Packing): string | undefined {
  const [link] = joinedBlocks(source, packing);
  const length = link && preambleWords(link);
  if (length === undefined) return undefined;
  const textAt = (first: number, end: number): string =>
    wordsToText(readWords(link, first, end - first), ascii9).split(/[\0 ]/)[0];
  return textAt(OWNER_WORD, PATH_WORD) + textAt(PATH_WORD, length);
}

function flatFramings({ payload }: Medium, packing: Packing): Framing[] {
  const extent = { offset: 0, length: payload.size };
  const archivedAs = archivedName(payload, packing);
  const archive = {
    description: "Waterloo archive",
    extent,
    archivedAs,
    blocks: () => archivedBlocks(payload, packing),
  };
  return [
    { description: `${BLOCK_WORDS}-word blocks`, extent, blocks: () => discBlocks(payload, packing) },
    { description: "tape blocks end to end", extent, blocks: () => joinedBlocks(payload, packing) },
    ...(archivedAs === undefined ? [] : [archive]),
  ];
}

function* tapeBlocks(tape: Tape, file: TapeFile, packing: Packing): Generator<Block> {
  for (let number = file.firstBlock; number < file.firstBlock + file.blocks; number++) {
    const { offset, length } = blockExtent(tape, number);
    const run = { source: tape.payload, offset, packing };
    yield blockAt(run, 0, packing.wordsIn(length)) ?? { ...run, first: 0, room: 0, serial: 0, length: 0 };
  }
}

/** One for each tape file that has blocks. */
export function* tapeFramings(tape: Tape, packing: Packing): Generator<Framing> {
  for (const [index, file] of tape.tapeFiles.entries()) {
    if (file.blocks === 0) continue;
    const extent = { offset: tape.blockOffset(file.firstBlock), length: file.bytes };
    yield { description: "tape blocks", extent, tapeFile: index + 1, blocks: () => tapeBlocks(tape, file, packing) };
  }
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
