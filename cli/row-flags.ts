// The flags that `import` and `extract` share.
import type { Charset } from "../codecs/charset.ts";
import { charsets, latin1 } from "../codecs/charsets.ts";
import { UsageError } from "../codecs/errors.ts";
import { parseJson } from "../codecs/json-syntax.ts";
import { isObject } from "../codecs/json.ts";
import type { System } from "../formats/access/system.ts";
import { RecordLayout } from "../formats/records/layout/record-layout.ts";
import { DATE_ORDERS } from "../formats/records/text/date-spellings.ts";
import { DECIMAL_MARKS } from "../formats/records/text/number-spellings.ts";
import type { Terminal } from "./terminal.ts";
import { inputName, readText } from "./text-input.ts";

export const rowFlags = {
  layout: { type: "string", describe: "A JSON file that names the fields of a record" },
  delimiter: { type: "string", describe: "Of CSV: comma, semicolon, tab or any one character" },
  decimal: { type: "string", choices: DECIMAL_MARKS, describe: "The decimal mark of numbers" },
  dateOrder: { type: "string", choices: DATE_ORDERS, describe: "How to read a date such as 03/04/83" },
} as const;

const DELIMITERS: ReadonlyMap<string, string> = new Map(
  Object.entries({ comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", bar: "|" }),
);

export function delimiterOf(flag: string | undefined): string | undefined {
  if (flag === undefined) return undefined;
  const delimiter = DELIMITERS.get(flag.toLowerCase()) ?? flag;
  if (/^[^"'\r\n\w]$/.test(delimiter)) return delimiter;
  throw new UsageError(`--delimiter takes comma, semicolon, tab or one punctuation mark, not "${flag}"`);
}

/** Fields lie on bytes. Where a machine's characters are not bytes, they lie on the record's text, in this set. */
export function fieldCharset(charset: Charset): Charset {
  return charsets.includes(charset) ? charset : latin1;
}

/** What a layout leaves to the volume. */
export interface LayoutSetting {
  readonly system: System | undefined;
  readonly charset: Charset;
  readonly recordLength: number | undefined;
}

export interface LayoutFile {
  /** The record length that it states, if it does. */
  readonly statedLength: number | undefined;
  /** Fits it to a file of a volume. */
  fit(setting: LayoutSetting): RecordLayout;
}

export function readLayout(path: string, terminal: Terminal): LayoutFile {
  const name = inputName(path);
  const definition = parseJson(readText(path, terminal), name);
  const length = isObject(definition) ? Number(definition.recordLength) : NaN;
  return {
    statedLength: Number.isInteger(length) && length > 0 ? length : undefined,
    fit: ({ system, charset, recordLength }) =>
      new RecordLayout(definition, {
        name,
        charset: fieldCharset(charset).name,
        sign: system?.zonedSign,
        recordLength,
      }),
  };
}
