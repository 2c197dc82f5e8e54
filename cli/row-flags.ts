// The flags that `import` and `extract` share.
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

/** The JSON of a layout file. The library checks it. */
export function readLayout(path: string | undefined, terminal: Terminal): WithLayout {
  if (path === undefined) return {};
  const layoutName = inputName(path);
  return { layout: parseJson(readText(path, terminal), layoutName) as RecordLayoutDefinition, layoutName };
}
