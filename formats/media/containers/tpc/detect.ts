import { ebcdic037, iso646 } from "../../../../codecs/charsets.ts";
import type { ByteSource } from "../../source.ts";
import { Window } from "../window.ts";
import { END_OF_MEDIUM, LENGTH } from "./scan.ts";

const ITEMS_SAMPLED = 256;
/** More zeroes than this between two blocks are a disk's empty space. */
const MOST_MARKS_BETWEEN = 4;
/** Copies from a tape are filled out to whole disk blocks. */
const MOST_PADDING = 512;
const SHORTEST_CONVINCING = 10;
const CONVINCING_REPEATS = 4;

function startsWithLabel(file: ByteSource): boolean {
  const [low, high, ...name] = file.read(0, LENGTH + 4);
  return low + 256 * high >= 80 && [iso646, ebcdic037].some((set) => /^(VOL|HDR)1$/.test(set.decode(name)));
}

/**
 * The format has no signature, and any bytes read as some chain of lengths. A tape's chain has tape marks, and either
 * repeats its lengths or ends just where the file does.
 */
export function tpcObjection(file: ByteSource): string | undefined {
  if (startsWithLabel(file)) return undefined;
  const window = new Window(file);
  const seen = new Set<number>();
  let [at, blocks, repeats, marks] = [0, 0, 0, 0];
  for (let items = 0; items < ITEMS_SAMPLED && at < file.size; items++) {
    const length = window.peek(at, LENGTH);
    if (length === END_OF_MEDIUM && at + LENGTH === file.size) at = file.size;
    else if (length === 0) {
      const rest = file.read(at, MOST_PADDING + 1);
      const isEnd = rest.length <= MOST_PADDING && rest.every((byte) => byte === 0);
      [at, marks] = [isEnd ? file.size : at + LENGTH, marks + 1];
      if (marks > MOST_MARKS_BETWEEN && !isEnd) return `too many zeroes lie at offset ${at} to be tape marks`;
    } else {
      // Fill is one word over and over, and so is the block that it frames.
      const isFill = [2, 4].every((word) => window.peek(at + word * LENGTH, LENGTH) === length);
      if (length < SHORTEST_CONVINCING || isFill)
        return `the length at offset ${at}, ${length}, frames no likely block`;
      if (seen.has(length)) repeats++;
      seen.add(length);
      [at, blocks, marks] = [at + LENGTH + length + (length % 2), blocks + 1, 0];
    }
  }
  const endsWithMark = at === file.size && marks > 0 && blocks > 1 && (repeats > 0 || marks <= MOST_MARKS_BETWEEN);
  const isRegular =
    repeats >= CONVINCING_REPEATS && 2 * repeats >= blocks && window.peek(file.size - LENGTH, LENGTH) === 0;
  return endsWithMark || isRegular ? undefined : "the lengths from offset 0 do not lead to a last tape mark";
}
