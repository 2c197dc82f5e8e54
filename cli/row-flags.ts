// The flags that `import` and `extract` share.
import { UsageError } from "../codecs/errors.ts";
import { parseJson } from "../codecs/json-syntax.ts";
import { isObject } from "../codecs/json.ts";
import { decodeText } from "../codecs/unicode.ts";
import { layoutFromCopybook } from "../formats/records/copybook/index.ts";
import { checkLayoutSize, isCopybook } from "../formats/records/layout-file.ts";
import type { RecordLayoutDefinition } from "../formats/records/layout/definition.ts";
import type { WithLayout } from "../formats/records/layout/template.ts";
import { DATE_ORDERS } from "../formats/records/text/date-spellings.ts";
import { DECIMAL_MARKS } from "../formats/records/text/number-spellings.ts";
import { copybookFlags, copybookOptions, type CopybookFlagValues } from "./copybook-flags.ts";
import { sayIdle } from "./idle-flags.ts";
import type { Terminal } from "./terminal.ts";
import { inputName, openInput } from "./text-input.ts";

export const LAYOUT_MEANING = "A COBOL copybook, or a JSON file, that names the fields of a record";

/** As the value of `--layout`. A file of that name is `./auto`. */
export const AUTO = "auto";

export const rowFlags = {
  layout: { type: "string", describe: LAYOUT_MEANING },
  ...copybookFlags,
  delimiter: { type: "string", describe: "Of CSV: comma, semicolon, tab or any one character" },
  decimal: { type: "string", choices: DECIMAL_MARKS, describe: "The decimal mark of numbers" },
  dateOrder: { type: "string", choices: DATE_ORDERS, describe: "How to read a date such as 03/04/83" },
} as const;

/** A copybook as a layout, or the JSON of a layout file, which the library checks. The content tells which it is. */
export function readLayout(path: string | undefined, terminal: Terminal, flags: CopybookFlagValues = {}): WithLayout {
  if (path === undefined) {
    sayIdle(flags, Object.keys(copybookFlags), "no --layout is given", terminal);
    return {};
  }
  if (path === AUTO)
    throw new UsageError("--layout auto serves only to extract records; here, give what platter layout prints");
  const [layoutName, source] = [inputName(path), openInput(path, terminal)];
  checkLayoutSize(layoutName, source.size);
  const bytes = source.read(0, source.size);
  const text = decodeText(bytes);
  if (isCopybook(text, path))
    return { layout: layoutFromCopybook(bytes, { ...copybookOptions(flags, terminal), name: layoutName }), layoutName };
  const { arrays, ...others } = flags;
  sayIdle(others, Object.keys(copybookFlags), `${layoutName} is no copybook`, terminal);
  const json = parseJson(text, layoutName);
  return {
    layout: (arrays !== undefined && isObject(json) ? { ...json, arrays } : json) as RecordLayoutDefinition,
    layoutName,
  };
}
