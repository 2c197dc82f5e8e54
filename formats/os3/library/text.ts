// A library's text partition as a series of records, with the gaps that damage leaves in it.
import { concatBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { entryTypes, libraryBlock, lineTypes, textRecord } from "../layouts/library.ts";
import { SECTOR } from "../volume/geometry.ts";
import type { Library } from "./library.ts";

export const BLOCK_HEADER = libraryBlock.offsets.data;
export const RECORD_HEADER = textRecord.offsets.data;

/** A place in the text as one number, so that places can be compared. */
export function positionOf({ block, offset }: { readonly block: number; readonly offset: number }): number {
  return block * SECTOR + offset;
}

export interface StoredRecord {
  readonly position: number;
  readonly type: number;
  /** With its length and type. */
  readonly bytes: Uint8Array;
  /** The used bytes of its block that follow it. */
  readonly rest: Uint8Array;
}

/** The rest of a block, from a place where no record can be read. */
export interface Gap {
  readonly position: number;
  readonly fault: "unwritten" | "absent" | "misnumbered" | "overrun" | "zeroes";
}

export function usedEnd(block: Uint8Array): number {
  return Math.min(SECTOR, BLOCK_HEADER + libraryBlock.get(block, 0, "used"));
}

export function isLine(type: number | undefined): boolean {
  return type === lineTypes.line || type === lineTypes["compressed line"];
}

/** Each piece is its text's length less one, the blanks before the text, and the text. Undefined if one overruns. */
export function expandLine(pieces: Uint8Array): Uint8Array | undefined {
  const parts: Uint8Array[] = [];
  for (let at = 0; at < pieces.length;) {
    const after = at + 2 + pieces[at] + 1;
    if (after > pieces.length) return undefined;
    parts.push(new Uint8Array(pieces[at + 1]).fill(ebcdic037.space), pieces.subarray(at + 2, after));
    at = after;
  }
  return concatBytes(parts);
}

export function isText(bytes: Uint8Array | undefined): boolean {
  return bytes !== undefined && bytes.every((code) => ebcdic037.isPrintable(code));
}

/** The lines of text that follow one another from `start`: how many, and where they end. */
export function linesAt(bytes: Uint8Array, start: number): { readonly count: number; readonly end: number } {
  let [count, end] = [0, start];
  while (isLine(bytes[end + textRecord.offsets.type])) {
    const after = end + RECORD_HEADER + bytes[end];
    const data = bytes.subarray(end + RECORD_HEADER, after);
    const isPlain = bytes[end + textRecord.offsets.type] === lineTypes.line;
    if (after > bytes.length || !isText(isPlain ? data : expandLine(data))) break;
    [count, end] = [count + 1, after];
  }
  return { count, end };
}

/** Whether a block is records from its start to its used end, so that a wrong number is all that is wrong with it. */
export function isWellFormed(block: Uint8Array): boolean {
  let at = BLOCK_HEADER;
  const end = usedEnd(block);
  while (at < end && block[at + textRecord.offsets.type] !== 0) at += RECORD_HEADER + block[at];
  return at === end && end > BLOCK_HEADER;
}

/** A text block's records from a place in it, and then any gap. */
export function* itemsIn(library: Library, block: number, start: number): Generator<StoredRecord | Gap> {
  const bytes = library.block(library.text, block);
  const gap = (offset: number, fault: Gap["fault"]): Gap => ({ position: positionOf({ block, offset }), fault });
  if (bytes === undefined) return yield gap(start, library.lacks(library.text, block) ? "absent" : "unwritten");
  if (libraryBlock.get(bytes, 0, "number") !== block && !isWellFormed(bytes)) return yield gap(start, "misnumbered");
  const end = usedEnd(bytes);
  for (let at = start; at < end;) {
    const [after, type] = [at + RECORD_HEADER + bytes[at], bytes[at + textRecord.offsets.type]];
    // Both known readers end a module at any other type, so one empty record may be how OS/3 ends the text.
    if (isFilledWith(bytes, 0, at, at + RECORD_HEADER)) return after === end ? undefined : yield gap(at, "zeroes");
    if (after > end && type !== entryTypes["end of file"]) return yield gap(at, "overrun");
    const position = positionOf({ block, offset: at });
    yield { position, type, bytes: bytes.subarray(at, after), rest: bytes.subarray(after, end) };
    at = after;
  }
  return undefined;
}
