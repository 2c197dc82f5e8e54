import { refuseArgument } from "../../codecs/arguments.ts";
import { checkTape, has } from "./arguments.ts";
import { TAPE_MARK, type Tape, type TapeFile, type TapeItem } from "./medium.ts";
import type { Extent } from "./source.ts";

/** Where a block lies in the payload. Blocks count from 0 over the whole tape. */
export function blockExtent(tape: Tape, block: number): Extent {
  const offset = tape.blockOffset(block);
  return { offset, length: tape.blockOffset(block + 1) - offset };
}

export function readBlock(tape: Tape, block: number): Uint8Array {
  if (tape?.kind !== "tape") checkTape("the image of readBlock", tape);
  if (typeof block !== "number") refuseArgument("the block of readBlock", "a number", block);
  const offset = tape.blockOffset(block);
  return tape.payload.read(offset, tape.blockOffset(block + 1) - offset);
}

export function* blocksOf(tape: Tape, file: TapeFile): Generator<Uint8Array> {
  checkTape("the image of blocksOf", tape);
  if (!has(file, "firstBlock", "blocks")) refuseArgument("the file of blocksOf", "one of tape.tapeFiles", file);
  for (let block = file.firstBlock; block < file.firstBlock + file.blocks; block++) yield readBlock(tape, block);
}

/** The whole tape as blocks and tape marks. */
export function* itemsOf(tape: Tape): Generator<TapeItem> {
  checkTape("the image of itemsOf", tape);
  for (const file of tape.tapeFiles) {
    yield* blocksOf(tape, file);
    if (file.terminated) yield TAPE_MARK;
  }
}

/** Some programs close a tape with three or four. */
const MOST_CLOSING_MARKS = 8;

/** What to say of a tape that ends with more tape marks than a drive would write. */
export function oddClosingMarks({ tapeFiles }: Tape): string | undefined {
  const marks = tapeFiles.length - tapeFiles.findLastIndex(({ blocks }) => blocks > 0);
  if (marks <= MOST_CLOSING_MARKS) return undefined;
  return `the tape ends with ${marks} tape marks; zeroed data reads as that, so files may be lost`;
}
