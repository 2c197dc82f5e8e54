import type { Charset } from "../../../codecs/charset.ts";
import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { IN_BUN, IN_MULTICS } from "./sources.ts";

/** A block on disc always takes this many words, whatever its control word counts. */
export const BLOCK_WORDS = 320;
export const END_OF_FILE_MARK = 0o17;
/** Fills out the last word of an ASCII record. */
export const ASCII_PAD = 0o177;

const MEDIA = {
  0: "BCD",
  1: "binary",
  2: "BCD card",
  3: "BCD print",
  4: "user",
  5: "old ASCII",
  6: "ASCII",
  7: "ASCII print",
  8: "header",
  9: "special BCD print",
  10: "ASCII card",
  13: "special ASCII print",
} as const;

export type MediaName = (typeof MEDIA)[keyof typeof MEDIA];

export const MEDIA_NAMES: readonly MediaName[] = Object.values(MEDIA);

/** The character set of a medium's records; undefined for those that are not text. */
export function charsetOfMedia(media: MediaName | null): Charset | undefined {
  if (media === null || media === "old ASCII") return undefined;
  return media.includes("BCD") ? bcd : media.includes("ASCII") ? ascii9 : undefined;
}

export function mediaCodesIn(charset: Charset): number[] {
  return Object.entries(MEDIA).flatMap(([code, name]) => (charsetOfMedia(name) === charset ? Number(code) : []));
}

export const blockControlWord = layout(
  "gcos8.block-control-word",
  { title: "Block control word", source: IN_MULTICS, words: 1, sample: { serial: 1, length: 0o455 } },
  {
    serial: uint(18, "The block's number in its file, from 1", IN_MULTICS),
    length: uint(18, "Words that follow in the block", IN_MULTICS),
  },
);

export const recordControlWord = layout(
  "gcos8.record-control-word",
  { title: "Record control word", source: IN_MULTICS, words: 1, sample: { length: 2, lastCharacters: 1, media: 6 } },
  {
    length: uint(18, "Words that follow in the record or segment", IN_MULTICS),
    lastCharacters: uint(2, "9-bit characters used in the last word; 0 means all four", IN_MULTICS),
    fileMark: uint(4, "With a length of 0, the kind of mark; 17 octal ends the file", IN_MULTICS),
    segment: enumeration(uint(2, "Place in a record that spans blocks", IN_BUN), {
      0: "whole",
      1: "first",
      2: "middle",
      3: "last",
    }),
    media: enumeration(uint(4, "Media code; in later segments, the top of the segment's number", IN_MULTICS), MEDIA),
    report: uint(6, "Report code; in later segments, the rest of the segment's number", IN_MULTICS),
  },
);
