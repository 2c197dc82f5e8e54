// The flags that say what a copybook does not.
import { KIND_SYNTAX } from "../formats/records/copybook/kinds.ts";
import { BINARY_SIZES, FOLDED_SIGNS, type CopybookOptions } from "../formats/records/copybook/options.ts";
import { ARRAY_STORAGES, FLOAT_ENCODINGS } from "../formats/records/layout/definition.ts";
import type { FlagValues } from "./command.ts";
import type { Terminal } from "./terminal.ts";

export const copybookFlags = {
  record: { type: "string", describe: "Copybook: the one 01 level or FD to take" },
  kind: { type: "strings", describe: `Copybook: which records have an alternative, as ${KIND_SYNTAX}` },
  arrays: {
    type: "string",
    choices: ARRAY_STORAGES,
    describe: "Copybook: how OCCURS DEPENDING ON is stored; by default as the records show",
  },
  float: {
    type: "string",
    choices: FLOAT_ENCODINGS,
    describe: "Copybook: COMP-1 and COMP-2; IBM hexadecimal by default",
  },
  littleEndian: { type: "boolean", describe: "Copybook: COMP-5, COMP-1 and COMP-2 are as on a PC" },
  binarySizes: {
    type: "string",
    choices: BINARY_SIZES,
    describe: "Copybook: the bytes of COMP; IBM's 2-4-8 by default",
  },
  zonedSign: { type: "string", choices: FOLDED_SIGNS, describe: "Copybook: how a sign is folded into a digit" },
  decimalComma: { type: "boolean", describe: "Copybook: as DECIMAL-POINT IS COMMA" },
  keepFiller: { type: "boolean", describe: "Copybook: give each FILLER as a field" },
} as const;

export type CopybookFlagValues = Partial<FlagValues<typeof copybookFlags>>;

/** With `terminal`, what the conversion assumes is said there. */
export function copybookOptions(flags: CopybookFlagValues, terminal?: Terminal): CopybookOptions {
  const { record, kind: kinds, arrays, float, littleEndian, binarySizes, zonedSign, decimalComma, keepFiller } = flags;
  const onWarning = (message: string): void => terminal?.say(`warning: ${message}`);
  return { record, kinds, arrays, float, littleEndian, binarySizes, zonedSign, decimalComma, keepFiller, onWarning };
}
