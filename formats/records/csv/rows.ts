import { CsvError, parse } from "#csv-parse";
import type { FaultList } from "../text/fault-list.ts";
import { LINE_END, type TextFile } from "../text/text-file.ts";
import type { Header } from "./header.ts";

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

function lineEndsIn(cells: readonly string[]): number {
  return cells.reduce((count, cell) => count + (cell.match(LINE_END)?.length ?? 0), 0);
}

/** Gives each row below the header that is not empty, with the line on which it starts. */
export async function eachRow(
  file: TextFile,
  header: Header,
  faults: FaultList,
  visit: (cells: string[], line: number) => void,
): Promise<void> {
  let line = header.line;
  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    ltrim: header.isSpaced,
    relax_column_count: true,
    relax_quotes: true,
    on_record(cells: string[]) {
      if (line > header.line && cells.some((cell) => cell.trim() !== "")) visit(cells, line);
      line += 1 + lineEndsIn(cells);
      return null;
    },
  });
  try {
    await new Promise((resolve, reject) => {
      parser.on("error", reject).on("end", resolve).resume();
      // No row is kept for a reader, so each chunk is parsed as it is written, and none piles up.
      for (const chunk of fromHeader(file, header)) parser.write(chunk);
      parser.end();
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    faults.add(
      `line ${line}`,
      error.code === "CSV_QUOTE_NOT_CLOSED"
        ? "a quotation mark opens here and is never closed"
        : "the quotation marks make no sense",
    );
  }
}
