import { stringify } from "#csv-stringify/sync";
import { EMPTY_ROW_GUARD, guarded } from "./cells.ts";

/** Without it, Excel reads UTF-8 as the local code page and garbles every accent. */
const BYTE_ORDER_MARK = "\ufeff";
/** Beyond what has the delimiter or a quotation mark in it. LibreOffice splits at semicolons and tabs by default. */
const NEEDS_QUOTES = /[\r\n;\t]|^ |\D,|,\D/;
const ROWS_AT_ONCE = 1000;

/** A CSV file in pieces, as RFC 4180 has it. The cells of `rows` are already guarded. */
export function* csvChunks(names: readonly string[], rows: Iterable<string[]>, delimiter: string): Generator<string> {
  const options = { delimiter, record_delimiter: "\r\n", quoted_match: NEEDS_QUOTES, quoted_empty: false };
  yield BYTE_ORDER_MARK + stringify([names.map(guarded)], options);
  let held: string[][] = [];
  for (const row of rows) {
    if (row.join("") === "") row[0] = EMPTY_ROW_GUARD;
    if (held.push(row) < ROWS_AT_ONCE) continue;
    yield stringify(held, options);
    held = [];
  }
  yield stringify(held, options);
}
