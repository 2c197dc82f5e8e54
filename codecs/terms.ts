// The plain data that declarations are written in. docs/structures.md explains each.
import type { JsonObject } from "./json.ts";

/** A fixed count; an earlier field's or an option's value, plus a constant; or all the room but `leaving` bytes. */
export type Count =
  | number
  | { readonly from: string; readonly plus?: number }
  | { readonly option: string; readonly plus?: number }
  | { readonly leaving: number };

/** A structure's size in bytes, as an option gives it. `default` stands for the option where that is left out. */
export interface SizeOption {
  readonly option: string;
  readonly plus?: number;
  readonly default?: number;
}

export interface Needs {
  /** Options without which the field cannot be read. */
  readonly needs?: readonly string[];
}

export type Scalar = string | number | boolean | null;

/**
 * A test of an earlier field, or of an option. A path leads into groups, and the empty path is a list's item itself.
 * A named code is tested by its code, and an option that is not given is `null`.
 */
export type Condition = ({ readonly field: string | readonly string[] } | { readonly option: string }) &
  ({ readonly is: readonly Scalar[] } | { readonly isNot: readonly Scalar[] });

/** All must hold. */
export type Conditions = readonly Condition[];

/** A row of a table in which the first that holds chooses. The variant `null` leaves the bytes raw. */
export interface Case<Name extends string = string> {
  readonly when: Conditions;
  readonly variant: Name | null;
}

export type DateFormName = "YYMMDD" | "YYDDD" | "bYYDDD" | "cYYDDD" | "year-and-day";

/** A named way to respell a stored field. */
export type Conversion =
  | { readonly name: "digits" | "octal" | "word-views" | "null-if-zero" }
  | { readonly name: "date"; readonly form: DateFormName; readonly firstYear?: number }
  | { readonly name: "system-ten-address" | "system-ten-partition" | "system-ten-instruction" | "system-ten-signed" }
  | { readonly name: "punched-card"; readonly form: "h16" | "h80" };

export interface FrontCoding {
  /** The entry's field that holds the end of the key. An earlier field gives its length. */
  readonly key: string;
  readonly keyLength: number | { readonly option: string; readonly plus?: number };
  readonly until?: Conditions;
}

/** One way to show a record's words: as text, or without a character set as octal. */
export interface WordView<Charset> {
  readonly name: string;
  /** Tests of the control word. */
  readonly when: Conditions;
  readonly charset?: Charset;
  /** The code that fills the last word; the space by default. */
  readonly pad?: number;
  /** What encoding puts in the control word, where that does not say. */
  readonly implies?: JsonObject;
  /** The field of the control word that counts the characters in a last word that is not full. */
  readonly remainder?: string;
}

export interface WordRecordRules<Charset> {
  /** The earlier field that counts the words of all the records. */
  readonly words: string;
  /** The field of the control word that counts the words after it. */
  readonly recordWords: string;
  /** The first that holds is used. The last must be octal, and hold always. */
  readonly views: readonly WordView<Charset>[];
}

export interface BackLinking {
  /** In bytes. */
  readonly size: number;
  /** The earlier field that counts the bytes in use. */
  readonly used: string;
  /** The offset that a back pointer gives to the first byte. */
  readonly origin: number;
  /** The greatest length word that is a record's. */
  readonly longest: number;
}

/** Some bits of an operand: a number in a range, or one bit with its two spellings. `shift` counts the bits below. */
export type OperandPart = { readonly name: string; readonly shift: number } & (
  | { readonly bits: number; readonly minimum: number; readonly maximum: number }
  | { readonly off: string; readonly on: string }
);

/** One kind of value that a keyword's data may hold. */
export type OperandForm =
  | { readonly name: string; readonly stored: number }
  | { readonly minimum: number; readonly maximum: number; readonly hex?: boolean }
  | { readonly parts: readonly OperandPart[]; readonly plus?: number; readonly text: string };

/** What a code opens: a keyword's value, or without `values` the address of its value. */
export interface KeywordEntry {
  /** Four hex digits. */
  readonly code: string;
  readonly keyword: string;
  /** Bytes of data, up to 6. */
  readonly size: number;
  readonly values?: readonly OperandForm[];
}

export interface KeywordCodes {
  /** The code that ends the list, in hex. */
  readonly end: string;
  readonly codes: readonly KeywordEntry[];
}
