import { InputError } from "../../../../codecs/errors.ts";
import { TAPE_MARK, type TapeContainer, type TapeItem } from "../../medium.ts";
import type { ByteSource } from "../../source.ts";
import { isNamed } from "../clues.ts";
import { batched } from "../frames.ts";
import { assembleTape, MOST_MARKS_IN_A_ROW, openTape, type TapeAssembler } from "../tape.ts";
import { firstBlocks, isMark, keepsParity, LONGEST_BLOCK, MARK_FRAME, P7bScan, STARTS_BLOCK } from "./scan.ts";

const MARK = STARTS_BLOCK | MARK_FRAME;
/** A drive takes a shorter block for noise. */
const SHORTEST_USUAL = 12;

/** Why a block cannot be written; undefined if it can. */
function obstacleIn(block: Uint8Array): string | undefined {
  if (block.length === 0 || block.length > LONGEST_BLOCK)
    return `has ${block.length} bytes; a P7B tape takes 1 to ${LONGEST_BLOCK}`;
  const wide = block.findIndex((byte) => byte >= STARTS_BLOCK);
  if (wide >= 0)
    return `has the byte ${block[wide].toString(16)} hex; a P7B tape has seven tracks, so it takes 0 to 7f`;
  return isMark(block) ? "is nothing but 0f hex, which a P7B tape takes for a tape mark" : undefined;
}

function framed(block: Uint8Array, refuse: (obstacle: string) => never): Uint8Array[] {
  const obstacle = obstacleIn(block);
  return obstacle === undefined ? [Uint8Array.of(block[0] | STARTS_BLOCK), block.subarray(1)] : refuse(obstacle);
}

const assembler: TapeAssembler = {
  kinds: { blocks: ["length"], tapeMarks: [] },
  *bytesOf(frame, take) {
    if (frame.kind === "tapeMarks") yield new Uint8Array(frame.number("tapeMarks", 0, MOST_MARKS_IN_A_ROW)).fill(MARK);
    for (let left = frame.number("blocks", 0, 2 ** 31, 0); left > 0; left--)
      yield* framed(take(frame.number("length", 1, LONGEST_BLOCK)), (obstacle) => frame.refuse(`a block ${obstacle}`));
  },
};

function* written(items: Iterable<TapeItem>): Generator<Uint8Array> {
  let blocks = 0;
  function refuse(obstacle: string): never {
    throw new InputError(`block ${blocks} ${obstacle}`);
  }
  for (const item of items) {
    if (item !== TAPE_MARK) blocks++;
    yield* item === TAPE_MARK ? [Uint8Array.of(MARK)] : framed(item, refuse);
  }
}

const startsWithBlock = (file: ByteSource): boolean => file.read(0, 1)[0] >= STARTS_BLOCK;

/** The format has no signature, so without its name it is known by blocks of a likely length and by their parity. */
function objection(file: ByteSource): string | undefined {
  if (!startsWithBlock(file)) return "the byte at offset 0 does not start a block";
  const blocks = firstBlocks(file);
  const isLikely = (block: Uint8Array): boolean => block.length >= SHORTEST_USUAL;
  const varied = blocks.filter((block) => isLikely(block) && block.some((byte, at) => at > 1 && byte !== block[1]));
  const isTape = varied.length > 1 && 4 * blocks.filter(isLikely).length >= 3 * blocks.length && keepsParity(varied);
  return isTape ? undefined : "the frames from offset 0 do not make blocks of one parity";
}

/** A 7-track tape: a byte for each frame, whose top bit marks the start of a block. */
export const p7b: TapeContainer = {
  kind: "tape",
  name: "p7b",
  title: "P7B tape",
  endings: [".p7b", ".bcd"],
  marksDamage: false,
  isEvident: (file, name) => isNamed(name, p7b.endings) && startsWithBlock(file),
  objection,
  open: (name, file) => openTape(p7b, name, file, new P7bScan(file)),
  assemble: (frames, payload) => assembleTape(frames, payload, assembler),
  write: (items) => batched(written(items)),
};
