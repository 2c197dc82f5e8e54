import { InputError } from "../../../../codecs/errors.ts";
import { TAPE_MARK, type TapeContainer, type TapeItem } from "../../medium.ts";
import { isNamed } from "../clues.ts";
import { batched, type Frame } from "../frames.ts";
import { assembleTape, LONGEST_RUN, MOST_MARKS_IN_A_ROW, openTape, type Take, type TapeAssembler } from "../tape.ts";
import { byteOrderOf, isEvidentSimh, simhObjection } from "./detect.ts";
import { SimhScan } from "./scan.ts";
import { END_OF_MEDIUM, ERROR_FLAG, GAP, LONGEST_BLOCK, LONGEST_EXTENDED, MARK, wordBytes } from "./words.ts";

const PAD = Uint8Array.of(0);

function* blocksIn(frame: Frame, take: Take): Generator<Uint8Array> {
  const length = frame.number("length", 1, LONGEST_EXTENDED);
  const word = wordBytes(length + (frame.flag("error") ? ERROR_FLAG : 0), frame.flag("bigEndian"));
  const isPadded = !frame.flag("unpadded") && length % 2 === 1;
  const closing = isPadded ? Uint8Array.of(frame.number("pad", 0, 255, 0), ...word) : word;
  for (let left = frame.number("blocks", 0, 2 ** 31); left > 0; left--) {
    yield word;
    yield take(length);
    yield closing;
  }
}

function repeated(word: Uint8Array, count: number): Uint8Array[] {
  return new Array<Uint8Array>(count).fill(word);
}

const assembler: TapeAssembler = {
  kinds: {
    blocks: ["length", "error", "unpadded", "pad", "bigEndian"],
    tapeMarks: [],
    gaps: ["bigEndian"],
    endOfMedium: [],
  },
  bytesOf(frame, take) {
    switch (frame.kind) {
      case "blocks":
        return blocksIn(frame, take);
      case "tapeMarks":
        return repeated(wordBytes(MARK), frame.number("tapeMarks", 0, MOST_MARKS_IN_A_ROW));
      case "gaps":
        return repeated(wordBytes(GAP, frame.flag("bigEndian")), frame.number("gaps", 0, LONGEST_RUN));
      default:
        return frame.flag("endOfMedium") ? [wordBytes(END_OF_MEDIUM)] : [];
    }
  },
};

function* written(items: Iterable<TapeItem>, badBlocks: ReadonlySet<number> | undefined): Generator<Uint8Array> {
  let block = 0;
  for (const item of items) {
    if (item === TAPE_MARK) {
      yield wordBytes(MARK);
      continue;
    }
    if (item.length === 0 || item.length > LONGEST_BLOCK) {
      throw new InputError(`block ${block + 1} has ${item.length} bytes; a SIMH tape takes 1 to ${LONGEST_BLOCK}`);
    }
    const word = wordBytes(item.length + (badBlocks?.has(block) === true ? ERROR_FLAG : 0));
    yield word;
    yield item;
    if (item.length % 2 === 1) yield PAD;
    yield word;
    block++;
  }
  // An empty file would be no tape at all.
  if (block === 0) yield wordBytes(END_OF_MEDIUM);
}

/** Each block lies between two copies of its length, and a zero length is a tape mark. */
export const simh: TapeContainer = {
  kind: "tape",
  name: "simh",
  title: "SIMH tape",
  endings: [".tap"],
  marksDamage: true,
  isEvident: (file, name) => isEvidentSimh(file, isNamed(name, simh.endings)),
  objection: simhObjection,
  open: (name, file) => openTape(simh, name, file, new SimhScan(file, byteOrderOf(file) === "big")),
  assemble: (frames, payload) => assembleTape(frames, payload, assembler),
  write: (items, badBlocks) => batched(written(items, badBlocks)),
};
