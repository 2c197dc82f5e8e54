import { Inflate, inflateSync } from "fflate";
import { concatBytes, readUint } from "../../../../codecs/bytes.ts";
import { BrokenStream } from "../../compression/bits.ts";
import { bunzip } from "../../compression/bzip2.ts";
import { memorySource } from "../../source.ts";
import { BZIP2, LONGEST_BLOCK } from "./headers.ts";

const HEADER = 2;
const CHECKSUM = 4;
/** Deflate expands at most 1032 times, so this much input cannot give much more than the longest block. */
const SLICE = 4000;
const ADLER_MODULUS = 65521;
/** The sums stay below 2^31 for this many bytes. */
const ADLER_RUN = 2048;

let scratch: Uint8Array<ArrayBuffer> | undefined;

export interface Expanded {
  readonly bytes: Uint8Array;
  /** Its checksum is wrong. */
  readonly isBad: boolean;
}

export function looksLikeZlib(stored: Uint8Array): boolean {
  return stored.length > HEADER + CHECKSUM && (stored[0] & 0x8f) === 8 && readUint(stored, 0, HEADER) % 31 === 0;
}

function inflateInSlices(deflated: Uint8Array): Uint8Array | undefined {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    size += part.length;
  });
  for (let at = 0; at < deflated.length; at += SLICE) {
    stream.push(deflated.subarray(at, at + SLICE), at + SLICE >= deflated.length);
    if (size > LONGEST_BLOCK) return undefined;
  }
  return concatBytes(parts);
}

/** The bytes of a zlib stream; undefined if it is broken or longer than a block may be. */
function inflated(stored: Uint8Array): Uint8Array | undefined {
  if (!looksLikeZlib(stored)) return undefined;
  const deflated = stored.subarray(HEADER, -CHECKSUM);
  try {
    if (deflated.length > SLICE) return inflateInSlices(deflated);
    return inflateSync(deflated, { out: (scratch ??= new Uint8Array(LONGEST_BLOCK)) }).slice();
  } catch {
    return undefined;
  }
}

/** fflate does not look at a stream's Adler-32 sum, and it is all that shows a changed bit. */
function checksumAgrees(stored: Uint8Array, bytes: Uint8Array): boolean {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low === readUint(stored, stored.length - CHECKSUM, CHECKSUM);
}

function bunzipped(stored: Uint8Array): Expanded | undefined {
  const parts: Uint8Array[] = [];
  let [size, isBad] = [0, false];
  try {
    for (const part of bunzip(memorySource(stored), 0, () => (isBad = true))) {
      if ((size += part.length) > LONGEST_BLOCK) return undefined;
      parts.push(part);
    }
  } catch (error) {
    if (error instanceof BrokenStream) return undefined;
    throw error;
  }
  return { bytes: concatBytes(parts), isBad };
}

/** A compressed block; undefined if it is broken or longer than a block may be. */
export function expanded(stored: Uint8Array, compression: number): Expanded | undefined {
  if (compression === BZIP2) return bunzipped(stored);
  const bytes = inflated(stored);
  return (
    bytes && {
      bytes,
      get isBad() {
        return !checksumAgrees(stored, bytes);
      },
    }
  );
}
