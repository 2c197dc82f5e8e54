import { Gunzip } from "fflate";
import { concatBytes, equalBytes, isFilledWith, littleEndianBytes } from "../../../codecs/bytes.ts";
import { BrokenStream } from "../compression/bits.ts";
import { bunzip, startsBzip2 } from "../compression/bzip2.ts";
import { crc32 } from "../compression/checksums.ts";
import { inflateSlices, SLICE } from "../compression/deflate.ts";
import { chunksOf, type ByteSource } from "../source.ts";
import { wrapperRules, type Compressor, type OnFault } from "./wrapper.ts";

const GZIP_TRAILER = 8;
/** Tapes pad a file with zeroes, and CP/M and XMODEM with 1A. */
const PADS: readonly number[] = [0, 0x1a];

function checkEnd(name: string, file: ByteSource, end: number, onFault: OnFault): void {
  const [pad] = file.read(end, 1);
  for (const chunk of chunksOf(file, end)) {
    if (PADS.includes(pad) && isFilledWith(chunk, pad)) continue;
    return onFault(wrapperRules.trailing, `${file.size - end} bytes follow the ${name} data, and are not read`);
  }
  return undefined;
}

/** Where the last copy of `wanted` ends in the slices up to `end`; undefined if there is none. */
function endOfLast(wanted: Uint8Array, file: ByteSource, end: number): number | undefined {
  const start = Math.max(0, end - 2 * SLICE);
  const bytes = file.read(start, end - start);
  for (let at = bytes.length - wanted.length; at >= 0; at--) {
    if (equalBytes(bytes.subarray(at, at + wanted.length), wanted)) return start + at + wanted.length;
  }
  return undefined;
}

/** A file may hold several streams end to end. fflate checks none of their trailers. */
function* gunzipped(file: ByteSource, onFault: OnFault): Generator<Uint8Array> {
  let [crc, size, total] = [0, 0, 0];
  const trailer = (): Uint8Array => concatBytes([littleEndianBytes(crc, 4), littleEndianBytes(size, 4)]);
  const reached = yield* inflateSlices(file, (give) => {
    const stream = new Gunzip((bytes) => {
      [crc, size, total] = [crc32(bytes, crc), size + bytes.length, total + bytes.length];
      give(bytes);
    });
    stream.onmember = (offset) => {
      const isSound = equalBytes(file.read(offset - GZIP_TRAILER, GZIP_TRAILER), trailer());
      if (!isSound) onFault(wrapperRules.damaged, `the gzip data fails its checksum before offset ${total}`);
      [crc, size] = [0, 0];
    };
    return stream;
  });
  // Whatever follows the last stream reads as a broken one, so the trailer decides.
  const end = endOfLast(trailer(), file, reached);
  if (end !== undefined) checkEnd("gzip", file, end, onFault);
  else onFault(wrapperRules.damaged, `the gzip data is cut short or damaged; the ${total} bytes it gave are unchecked`);
}

export const gzip: Compressor = {
  name: "gzip",
  fits(file) {
    const [first, second, method, flags] = file.read(0, 4);
    return first === 0x1f && second === 0x8b && method === 8 && flags < 0x20;
  },
  expand: gunzipped,
};

/** Parallel compressors write several streams end to end. */
function* bunzipped(file: ByteSource, onFault: OnFault): Generator<Uint8Array> {
  let at = 0;
  try {
    do at = yield* bunzip(file, at, () => onFault(wrapperRules.damaged, "the bzip2 data fails its checksum"));
    while (startsBzip2(file, at));
    checkEnd("bzip2", file, at, onFault);
  } catch (error) {
    if (!(error instanceof BrokenStream)) throw error;
    onFault(wrapperRules.damaged, `the bzip2 data ${error.message}, so the rest of the image is lost`);
  }
}

export const bzip2: Compressor = { name: "bzip2", fits: (file) => startsBzip2(file), expand: bunzipped };
