import { concatBytes, littleEndianBytes, readUintLittleEndian } from "../../../../codecs/bytes.ts";
import { latin1 } from "../../../../codecs/charsets.ts";
import type { Value } from "../../../../codecs/layout.ts";
import { dateFrom, labelOf, partsOfDate, type ImageLabel } from "../../image-label.ts";
import { td0Header } from "../layouts.ts";
import { crcOf } from "./sector.ts";

export type Header = Value<typeof td0Header>;

export const [PLAIN, ADVANCED] = ["TD", "td"];
export const HAS_COMMENT = 0x80;
export const SINGLE_DENSITY = 0x80;
export const END_OF_TRACKS = 0xff;
const COMMENT_HEADER = 10;
/** For each code of a data rate, ImageDisk's modes in single and in double density. */
export const MODES: readonly (readonly [single: number, double: number])[] = [
  [2, 5],
  [1, 4],
  [0, 3],
  [0, 3],
  [6, 9],
  [6, 9],
];

export function headerBytes(header: Partial<Header>): Uint8Array {
  const bytes = td0Header.encode(header);
  const { checksum } = td0Header.offsets;
  bytes.set(littleEndianBytes(crcOf(bytes.subarray(0, checksum)), 2), checksum);
  return bytes;
}

export function hasSoundHeader(start: Uint8Array): boolean {
  const { checksum } = td0Header.offsets;
  return (
    start.length >= td0Header.size && crcOf(start.subarray(0, checksum)) === readUintLittleEndian(start, checksum, 2)
  );
}

/** The comment at the start of `body`. */
export function readComment(body: Uint8Array): { label?: ImageLabel; end: number; isSound: boolean } {
  if (body.length < COMMENT_HEADER) return { end: body.length, isSound: false };
  const end = Math.min(COMMENT_HEADER + readUintLittleEndian(body, 2, 2), body.length);
  const [year, month, day, hour, minute, second] = body.subarray(4, COMMENT_HEADER);
  const date = dateFrom([1900 + year, month + 1, day, hour, minute, second]);
  return {
    label: labelOf(latin1.decode(body, COMMENT_HEADER, end), date),
    end,
    isSound: crcOf(body.subarray(2, end)) === readUintLittleEndian(body, 0, 2),
  };
}

export function commentBytes({ comment, date }: ImageLabel = { comment: "" }): Uint8Array {
  const lines = latin1.encode(comment === "" ? "" : `${comment.replaceAll("\n", "\0")}\0`).subarray(0, 0xffff);
  const [year, month, ...rest] = partsOfDate(date);
  const stamp = Uint8Array.of(year - 1900, month - 1, ...rest);
  const checked = concatBytes([littleEndianBytes(lines.length, 2), stamp, lines]);
  return concatBytes([littleEndianBytes(crcOf(checked), 2), checked]);
}
