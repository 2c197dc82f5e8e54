// The flags that `import` and `extract` share.
import { UsageError } from "../codecs/errors.ts";
import { parseJson } from "../codecs/json-syntax.ts";
import type { RecordLayoutDefinition } from "../formats/records/layout/definition.ts";
import type { WithLayout } from "../formats/records/layout/template.ts";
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

/** The JSON of a layout file. The library checks it. */
export function readLayout(path: string | undefined, terminal: Terminal): WithLayout {
  if (path === undefined) return {};
  const layoutName = inputName(path);
  return { layout: parseJson(readText(path, terminal), layoutName) as RecordLayoutDefinition, layoutName };
}
