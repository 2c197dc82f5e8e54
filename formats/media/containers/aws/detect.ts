import type { ByteSource } from "../../source.ts";
import { awsHeader } from "../layouts.ts";
import { Sieve } from "../sieve.ts";
import { COMPRESSION, ENDS, HEADER, Headers, LONGEST_CHUNK, MARK, STARTS } from "./headers.ts";

const CONVINCING_HEADERS = 3;
/** Labels often do not shrink, so a HET file may start with blocks that are not compressed. */
const HEADERS_SAMPLED = 256;
/** The two flag bytes of a tape mark, or of a block's first chunk. */
const ITEM_FLAGS = `[${String.fromCharCode(MARK, STARTS)}-${String.fromCharCode(STARTS | ENDS | COMPRESSION)}]\\0`;

function isChain(headers: Headers, start: number): boolean {
  let at = start;
  for (let seen = 0; seen < CONVINCING_HEADERS; seen++) {
    if (at === headers.size) return seen > 1;
    if (!headers.isConfirmed(at)) return false;
    at = headers.blockAt(at)?.end ?? at + HEADER + headers.length(at);
  }
  return true;
}

function startsSoundly(headers: Headers): boolean {
  if (!headers.startsItem(0) || headers.previous(0) !== 0) return false;
  const next = HEADER + headers.length(0);
  return headers.isConfirmed(0) || next + HEADER > headers.size || (next > HEADER && headers.startsItem(next));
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
