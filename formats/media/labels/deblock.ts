import { isFilledWith, readUint } from "../../../codecs/bytes.ts";
import { iso646 } from "../../../codecs/charsets.ts";
import type { RecordFormat } from "./format.ts";
import { recordDescriptor } from "./layouts.ts";

/** The bits of an IBM segment code. A whole record has neither. */
export const GOES_ON = 1;
export const CARRIES_ON = 2;
/** The segment code for each first digit of an ANSI segment control word, which orders them differently. */
export const ANSI_SEGMENTS: readonly number[] = [0, GOES_ON, GOES_ON | CARRIES_ON, CARRIES_ON];

export const DESCRIPTOR = recordDescriptor.size;
/** The digits of a decimal length. */
export const DIGITS = 4;
/** A drive takes a shorter block for noise, so writers pad to this length. */
const SHORTEST_BLOCK = 18;
/** ANSI pads blocks with circumflexes. */
export const ANSI_PAD = "^";
/** Set in a block descriptor whose length takes all four bytes. */
const LONG_BLOCK = 2 ** 31;

/** Records of one length that lie end to end in a block, or one segment of a spanned record. */
export interface Segment {
  readonly start: number;
  readonly length: number;
  readonly count: number;
  readonly code: number;
  /** Set where the block's bytes are given as they are, because they do not follow the format. */
  readonly doubt?: string;
}

export interface Deblocked {
  readonly segments: readonly Segment[];
  readonly fault?: { readonly at: number; readonly message: string };
}

/** Keeps what is left of a block as one doubtful record. */
function givingUp(segments: Segment[], block: Uint8Array, at: number, message: string): Deblocked {
  const rest = { start: at, length: block.length - at, count: 1, code: 0, doubt: message };
  return { segments: rest.length > 0 ? [...segments, rest] : segments, fault: { at, message } };
}

function isPadding(block: Uint8Array, start: number, end: number, { charset }: RecordFormat): boolean {
  return isFilledWith(block, charset.codeAt(ANSI_PAD, 0), start, end);
}

/** Whether a block's last fixed record may be padding instead. */
export function mayBePadded({ charset, isUnpadded }: RecordFormat): boolean {
  return charset.space === iso646.space && isUnpadded !== true;
}

function fixed(block: Uint8Array, start: number, format: RecordFormat): Deblocked {
  const length = format.recordLength;
  let count = Math.floor((block.length - start) / length);
  const end = start + count * length;
  const isPadded = mayBePadded(format) && isPadding(block, end, block.length, format);
  while (isPadded && count > 0 && isPadding(block, start + (count - 1) * length, start + count * length, format))
    count--;
  const segments = count === 0 ? [] : [{ start, length, count, code: 0 }];
  if (end === block.length || isPadded) return { segments };
  return givingUp(segments, block, end, `the block ends after ${block.length - end} bytes of a record of ${length}`);
}

function variable(block: Uint8Array, start: number): Deblocked {
  const there = block.length - start;
  if (there < DESCRIPTOR) return givingUp([], block, start, `a block of ${there} bytes has no room for its descriptor`);
  const word = readUint(block, start, DESCRIPTOR);
  const declared = word >= LONG_BLOCK ? word - LONG_BLOCK : readUint(block, start, recordDescriptor.sizes.length);
  const isPadded =
    declared >= DESCRIPTOR && declared < there && (there <= SHORTEST_BLOCK || isFilledWith(block, 0, start + declared));
  const end = isPadded ? start + declared : block.length;
  const segments: Segment[] = [];
  for (let at = start + DESCRIPTOR; at < end;) {
    const length = at + DESCRIPTOR > end ? 0 : readUint(block, at, recordDescriptor.sizes.length);
    if (length < DESCRIPTOR || at + length > end) {
      const allowed = `it counts its own ${DESCRIPTOR} bytes, and the block has ${end - at} left`;
      return givingUp(segments, block, at, `a record descriptor gives the length ${length}; ${allowed}`);
    }
    const code = block[at + recordDescriptor.offsets.flags] & (GOES_ON | CARRIES_ON);
    segments.push({ start: at + DESCRIPTOR, length: length - DESCRIPTOR, count: 1, code });
    at += length;
  }
  if (declared === there || isPadded) return { segments };
  return {
    segments,
    fault: { at: start, message: `a block of ${there} bytes has a descriptor that says ${declared}` },
  };
}

function decimal(block: Uint8Array, start: number, format: RecordFormat): Deblocked {
  const size = format.kind === "S" ? DIGITS + 1 : DIGITS;
  const segments: Segment[] = [];
  for (let at = start; at < block.length;) {
    const word = format.charset.decode(block, at, Math.min(at + size, block.length));
    // No writer makes a block of nothing, and padding has no lengths in it.
    if (at === start && isFilledWith(block, 0, at)) return givingUp([], block, at, "the block is all zeroes");
    if ([0, format.charset.space].some((pad) => isFilledWith(block, pad, at))) break;
    if (word.startsWith(ANSI_PAD) && !/\d{3}/.test(format.charset.decode(block, at, at + size))) break;
    const length = /^\d+$/.test(word) ? Number(word.slice(-DIGITS)) : 0;
    const code = format.kind === "S" ? ANSI_SEGMENTS[Number(word[0])] : 0;
    if (length < size || at + length > block.length || code === undefined) {
      const allowed = `it counts its own ${size} digits, and the block has ${block.length - at} bytes left`;
      return givingUp(segments, block, at, `a record's length is ${JSON.stringify(word)}; ${allowed}`);
    }
    segments.push({ start: at + size, length: length - size, count: 1, code });
    at += length;
  }
  return { segments };
}

/** The records in one block, whose first `skipped` bytes are its block number. */
export function deblock(block: Uint8Array, format: RecordFormat, skipped: number = 0): Deblocked {
  // The prefix of a V block, where one is declared, is its descriptor.
  const start = skipped + (format.kind === "V" && format.prefixLength === DESCRIPTOR ? 0 : format.prefixLength);
  if (block.length < start)
    return givingUp([], block, 0, `a block of ${block.length} bytes is shorter than its prefix`);
  if (format.kind === "V") return variable(block, start);
  if (format.kind === "D" || format.kind === "S") return decimal(block, start, format);
  if (format.kind === "F" && format.recordLength > 0) return fixed(block, start, format);
  return { segments: [{ start, length: block.length - start, count: 1, code: 0 }] };
}
