import type { ByteSource } from "../../source.ts";
import { isTextStub } from "../clues.ts";
import { awsHeader } from "../layouts.ts";
import { Sieve } from "../sieve.ts";
import { BZIP2, COMPRESSION, ENDS, HEADER, Headers, LONGEST_CHUNK, MARK, STARTS, ZLIB } from "./headers.ts";

const CONVINCING_HEADERS = 3;
/** Labels often do not shrink, so a HET file may start with blocks that are not compressed. */
const HEADERS_SAMPLED = 256;
/** The two flag bytes of a tape mark, or of a block's first chunk. */
const ITEM_FLAGS =
  `[${String.fromCharCode(MARK, STARTS)}-${String.fromCharCode(STARTS | ENDS | ZLIB | BZIP2)}]` + "[\\0\\x80]";

function isChain(headers: Headers, start: number): boolean {
  let at = start;
  for (let seen = 0; seen < CONVINCING_HEADERS; seen++) {
    if (at === headers.size) return seen > 1;
    if (!headers.isConfirmed(at)) return false;
    at = headers.blockAt(at)?.end ?? at + HEADER + headers.length(at);
  }
  return true;
}

function hasFirstHeader(headers: Headers): boolean {
  return headers.startsItem(0) && headers.previous(0) === 0;
}

function startsSoundly(headers: Headers): boolean {
  if (!hasFirstHeader(headers)) return false;
  const next = HEADER + headers.length(0);
  if (headers.isConfirmed(0) || (next > HEADER && headers.startsItem(next))) return true;
  // The file ends inside the first block, or just after it.
  return next + HEADER > headers.size && (next <= headers.size || isTextStub(headers.window.read(HEADER, next)));
}

/** `isNamed`: the file has the ending of such a tape, so a start that could be chance is none. */
export function isEvidentAws(file: ByteSource, isNamed: boolean): boolean {
  const headers = new Headers(file);
  return hasFirstHeader(headers) && (isNamed || headers.isConfirmed(0));
}

/** Where the first sound header lies, which is not at the start if that is damaged. */
function firstHeader(headers: Headers): number | undefined {
  headers.moveTo(0);
  if (startsSoundly(headers)) return 0;
  const sieve = new Sieve(headers.window.read(0, LONGEST_CHUNK + 2 * HEADER));
  const { flags } = awsHeader.offsets;
  const found = sieve.find(ITEM_FLAGS, 1 + flags, (at) => isChain(headers, at - flags));
  return found === undefined ? undefined : found - flags;
}

export function awsObjection(file: ByteSource): string | undefined {
  return firstHeader(new Headers(file)) === undefined ? "there is no chunk header at offset 0" : undefined;
}

export function hetObjection(file: ByteSource): string | undefined {
  const headers = new Headers(file);
  let at = headers.startsItem(0) ? firstHeader(headers) : undefined;
  if (at === undefined) return "there is no chunk header at offset 0";
  for (let seen = 0; seen < HEADERS_SAMPLED && headers.startsItem(at); seen++) {
    if ((headers.flags(at) & COMPRESSION) !== 0) return undefined;
    at = headers.blockAt(at)?.end ?? at + HEADER + headers.length(at);
  }
  return `no block before offset ${Math.min(at, file.size)} is compressed`;
}
