import { CsvError, parse } from "#csv-parse";
import type { FaultList } from "../text/fault-list.ts";
import { LINE_END, type TextFile } from "../text/text-file.ts";
import type { Header } from "./header.ts";
import { CsvRow, UNFINISHED } from "./row.ts";

/** The text from the header on. Titles are kept from the parser, since they follow no rules. */
function* fromHeader(file: TextFile, header: Header): Generator<string> {
  let [lines, afterReturn] = [header.line - 1, false];
  for (const chunk of file.chunks()) {
    let at = afterReturn && chunk[0] === "\n" ? 1 : 0;
    afterReturn = false;
    for (const end = new RegExp(LINE_END); lines > 0 && at < chunk.length;) {
      end.lastIndex = at;
      const isEnded = end.test(chunk);
      at = isEnded ? end.lastIndex : chunk.length;
      if (isEnded) lines--;
      afterReturn = at === chunk.length && chunk.endsWith("\r");
    }
    if (at < chunk.length) yield chunk.slice(at);
  }
}

/** Past this, a row is left to the parser, which does not start it again with each chunk. */
const LONGEST_ROW = 1 << 20;

/** A stray quotation mark makes one row of all that follows it. */
const MOST_IN_A_ROW = 1 << 26;

const FAULTS: Readonly<Record<string, string>> = {
  CSV_QUOTE_NOT_CLOSED: "a quotation mark opens here and is never closed",
  CSV_MAX_RECORD_SIZE: `the row has more than ${MOST_IN_A_ROW} bytes; does a quotation mark open here and never close?`,
};

/** Takes the rows as far as they are regular. It gives the text that is left, and leaves the later chunks unread. */
function splitRows(chunks: Iterator<string>, delimiter: number, take: (row: CsvRow) => void): string {
  const row = new CsvRow();
  let [rest, stop] = ["", UNFINISHED];
  while (stop === UNFINISHED && rest.length <= LONGEST_ROW) {
    const chunk = chunks.next();
    if (chunk.done === true) break;
    // Joined, not added: characters are slower to reach in the sum of two strings.
    const text = [rest, chunk.value].join("");
    let at = 0;
    for (; (stop = row.split(text, at, delimiter)) >= 0; at = stop) take(row);
    rest = text.slice(at);
  }
  return rest;
}

function parseRows(first: string, later: Iterable<string>, header: Header, take: (row: CsvRow) => void): Promise<void> {
  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    ltrim: header.isSpaced,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MOST_IN_A_ROW,
    on_record(cells: string[]) {
      take(CsvRow.of(cells));
      return null;
    },
  });
  return new Promise((resolve, reject) => {
    parser.on("error", reject).on("end", resolve).resume();
    // No row is kept for a reader, so each chunk is parsed as it is written, and none piles up.
    parser.write(first);
    for (const chunk of later) {
      // After an error they would.
      if (parser.errored) break;
      parser.write(chunk);
    }
    parser.end();
  });
}

/** Gives each row below the header that is not empty, with the line on which it starts. A row is good until the next. */
export async function eachRow(
  file: TextFile,
  header: Header,
  faults: FaultList,
  visit: (row: CsvRow, line: number) => void,
): Promise<void> {
  let line = header.line;
  const take = (row: CsvRow): void => {
    if (line > header.line && !row.isEmpty) visit(row, line);
    line += 1 + row.lineEnds;
  };
  const chunks = fromHeader(file, header);
  const isRegular = !header.isSpaced && /^[^"\ud800-\udfff]$/.test(header.delimiter);
  const rest = isRegular ? splitRows(chunks, header.delimiter.charCodeAt(0), take) : "";
  try {
    await parseRows(rest, chunks, header, take);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    faults.add(`line ${line}`, FAULTS[error.code] ?? "the quotation marks make no sense");
  }
}
