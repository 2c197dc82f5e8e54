// Conversions of a 36-bit word.
import type { Charset } from "../charset.ts";
import { ascii9, bcd } from "../charsets.ts";
import type { Evidence } from "../evidence.ts";
import type { Field } from "../field.ts";
import { uint } from "../fields/integers.ts";
import { converted } from "../fields/interpreted.ts";
import { closedObject, isObject, type JsonObject } from "../json.ts";
import { charactersInWord, codesOf, textToWords, toOctal, WORD_BITS, wordsToText } from "../notations/word-text.ts";
import { charsetPattern } from "../patterns.ts";

const OCTAL_WORD = /^[0-7]{1,12}$/;
const octalSchema = (): JsonObject => ({ type: "string", pattern: OCTAL_WORD.source });

function fromOctal(octal: unknown): number | undefined {
  return typeof octal === "string" && OCTAL_WORD.test(octal) ? parseInt(octal, 8) : undefined;
}

/** Encoding takes a number too. */
export function asOctal(word: Field<number>): Field<string | number> {
  return converted<number, string>(word, {
    conversion: { name: "octal" },
    label: "octal",
    allowed: "1 to 12 octal digits",
    schema: octalSchema(),
    recognises: (input) => typeof input === "string",
    interpret: toOctal,
    store: fromOctal,
  });
}

/** A word with no known meaning. */
export function octalWord(meaning: string, evidence: Evidence): Field<string | number> {
  return asOctal(uint(WORD_BITS, meaning, evidence));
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

function textSchema(charset: Charset): JsonObject {
  return { type: "string", minLength: 1, maxLength: charactersInWord(charset), pattern: charsetPattern(charset) };
}

export function asWordViews(word: Field<number>): Field<WordViews | number> {
  return converted(word, {
    conversion: { name: "word-views" },
    label: "octal, 9-bit ASCII and BCD",
    allowed: `one word: give one of "octal", "ascii" and "bcd", or several that agree`,
    get schema() {
      const views = { octal: octalSchema(), ascii: textSchema(ascii9), bcd: textSchema(bcd) };
      return { ...closedObject(views), minProperties: 1 };
    },
    recognises: (input): input is WordViews => isObject(input),
    interpret: viewsOf,
    store: wordOf,
  });
}
