import type { Charset } from "../../../codecs/charset.ts";
import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { observed, type Evidence } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { interpreted } from "../../../codecs/fields/interpreted.ts";
import { isObject } from "../../../codecs/json.ts";
import { layout } from "../../../codecs/layout.ts";
import { codesOf, textToWords, WORD_BITS, wordsToText } from "./characters.ts";

const OCTAL_WORD = /^[0-7]{1,12}$/;
const OCTAL_SCHEMA = { type: "string", pattern: OCTAL_WORD.source };

export function toOctal(word: number): string {
  return word.toString(8).padStart(12, "0");
}

function fromOctal(octal: unknown): number | undefined {
  return typeof octal === "string" && OCTAL_WORD.test(octal) ? parseInt(octal, 8) : undefined;
}

/** A word with no known meaning. Encoding takes a number too. */
export function octalWord(meaning: string, evidence: Evidence): Field<string | number> {
  return interpreted<number, string>(uint(WORD_BITS, meaning, evidence), {
    label: "octal",
    allowed: "1 to 12 octal digits",
    schema: OCTAL_SCHEMA,
    recognises: (input) => typeof input === "string",
    interpret: toOctal,
    store: fromOctal,
  });
}

/** One word read in three ways. Encoding takes any of them, or several that agree. */
export interface WordViews {
  octal?: string;
  /** Left out unless all four bytes are below 128. */
  ascii?: string;
  bcd?: string;
}

function viewsOf(word: number): WordViews {
  const isAscii = codesOf([word], ascii9).every((code) => code < 128);
  return {
    octal: toOctal(word),
    ...(isAscii && { ascii: wordsToText([word], ascii9) }),
    bcd: wordsToText([word], bcd),
  };
}

function fromText(text: unknown, charset: Charset): number | undefined {
  const words = typeof text === "string" ? textToWords(text, charset) : [];
  return words.length === 1 ? words[0] : undefined;
}

function wordOf(views: WordViews): number | undefined {
  const readings = Object.entries(views).map(([view, value]) => {
    if (view === "ascii" || view === "bcd") return fromText(value, view === "bcd" ? bcd : ascii9);
    return view === "octal" ? fromOctal(value) : undefined;
  });
  return new Set(readings).size === 1 ? readings[0] : undefined;
}

const IN_DUMPS = observed("tapes of the dps8m simulator, and University of Waterloo archive files");

export const plainWord = layout(
  "gcos8.word",
  { title: "Any 36-bit word", source: IN_DUMPS, words: 1, sample: { word: { ascii: "fass" } } },
  {
    word: interpreted(uint(WORD_BITS, "The word", IN_DUMPS), {
      label: "octal, 9-bit ASCII and BCD",
      allowed: `one word: give one of "octal", "ascii" and "bcd", or several that agree`,
      schema: {
        type: "object",
        properties: { octal: OCTAL_SCHEMA, ascii: { type: "string" }, bcd: { type: "string" } },
        additionalProperties: false,
      },
      recognises: (input): input is WordViews => isObject(input),
      interpret: viewsOf,
      store: wordOf,
    }),
  },
);
