import { littleEndianBytes } from "../../../../codecs/bytes.ts";
import { InputError } from "../../../../codecs/errors.ts";
import { TAPE_MARK, type TapeContainer, type TapeItem } from "../../medium.ts";
import { isNamed } from "../clues.ts";
import { batched } from "../frames.ts";
import { assembleTape, MOST_MARKS_IN_A_ROW, openTape, type TapeAssembler } from "../tape.ts";
import { tpcObjection } from "./detect.ts";
import { END_OF_MEDIUM, LENGTH, LONGEST_BLOCK, TpcScan } from "./scan.ts";

function framed(bytes: Uint8Array, pad: number = 0): Uint8Array[] {
  return [littleEndianBytes(bytes.length, LENGTH), bytes, new Uint8Array(bytes.length % 2).fill(pad)];
}

const assembler: TapeAssembler = {
  kinds: { blocks: ["length", "pad"], tapeMarks: [], endOfMedium: [] },
  *bytesOf(frame, take) {
    if (frame.kind === "tapeMarks") yield new Uint8Array(LENGTH * frame.number("tapeMarks", 0, MOST_MARKS_IN_A_ROW));
    else if (frame.kind === "blocks") {
      const [length, pad] = [frame.number("length", 1, LONGEST_BLOCK), frame.number("pad", 0, 255, 0)];
      for (let left = frame.number("blocks", 0, 2 ** 31); left > 0; left--) yield* framed(take(length), pad);
    } else if (frame.flag("endOfMedium")) yield littleEndianBytes(END_OF_MEDIUM, LENGTH);
  },
};

function* written(items: Iterable<TapeItem>): Generator<Uint8Array> {
  let [blocks, isEmpty] = [0, true];
  for (const item of items) {
    isEmpty = false;
    if (item === TAPE_MARK) yield new Uint8Array(LENGTH);
    else if (item.length === 0 || item.length > LONGEST_BLOCK) {
      throw new InputError(`block ${blocks + 1} has ${item.length} bytes; a TPC tape takes 1 to ${LONGEST_BLOCK}`);
    } else yield* framed(item);
    if (item !== TAPE_MARK) blocks++;
  }
  // An empty file would be no tape at all.
  if (isEmpty) yield littleEndianBytes(END_OF_MEDIUM, LENGTH);
}

/** A 16-bit length comes before each block, and a zero length is a tape mark. */
export const tpc: TapeContainer = {
  kind: "tape",
  name: "tpc",
  title: "TPC tape",
  endings: [".tpc"],
  marksDamage: false,
  isEvident: (file, name) => isNamed(name, tpc.endings) && file.size >= LENGTH,
  objection: tpcObjection,
  open: (name, file) => openTape(tpc, name, file, new TpcScan(file)),
  assemble: (frames, payload) => assembleTape(frames, payload, assembler),
  write: (items) => batched(written(items)),
};
