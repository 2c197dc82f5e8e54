import { aBoolean, aFunction, aString, oneOf, type Shape } from "../../media/options.ts";
import { ARRAY_STORAGES, FLOAT_ENCODINGS, type ArrayStorage, type FloatEncoding } from "../layout/definition.ts";

export const BINARY_SIZES = ["2-4-8", "1-2-4-8", "1-8"] as const;
export const FOLDED_SIGNS = ["overpunch", "minus", "lower-case", "system-ten"] as const;

/** What a copybook does not say. The defaults are those of IBM's compilers. */
export interface CopybookOptions {
  /** Labels messages. */
  readonly name?: string;
  /** The one 01 level or FD to take. */
  readonly record?: string;
  /** Which records have an alternative: each is `ALTERNATIVE:FIELD=VALUE,VALUE`, or `ALTERNATIVE:CONDITION` for a level 88. */
  readonly kinds?: string | readonly string[];
  /** Whether the unused elements of OCCURS DEPENDING ON are stored. */
  readonly arrays?: ArrayStorage;
  /** Of COMP-1 and COMP-2. */
  readonly float?: FloatEncoding;
  /** COMP-5, COMP-1 and COMP-2 have their low byte first. */
  readonly littleEndian?: boolean;
  /** The bytes that a binary field may have. */
  readonly binarySizes?: (typeof BINARY_SIZES)[number];
  /** How a sign is folded into a digit. */
  readonly zonedSign?: (typeof FOLDED_SIGNS)[number];
  /** As DECIMAL-POINT IS COMMA. */
  readonly decimalComma?: boolean;
  /** Makes each FILLER a field of text. */
  readonly keepFiller?: boolean;
  /** Told of what was assumed. */
  readonly onWarning?: (message: string) => void;
}

export const COPYBOOK_OPTIONS: Shape<CopybookOptions> = {
  name: aString,
  record: aString,
  kinds: (what, given) => [given].flat().map((kind) => aString(what, kind)),
  arrays: oneOf(ARRAY_STORAGES),
  float: oneOf(FLOAT_ENCODINGS),
  littleEndian: aBoolean,
  binarySizes: oneOf(BINARY_SIZES),
  zonedSign: oneOf(FOLDED_SIGNS),
  decimalComma: aBoolean,
  keepFiller: aBoolean,
  onWarning: aFunction,
};
