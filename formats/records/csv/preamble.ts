// The lines above a CSV file's header: titles, or rows of data that a sort has put there.
import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { linesOf, type TextFile } from "../text/text-file.ts";
import { cellsOf, type Header } from "./header.ts";

/** How well a row suits the columns: its cells cannot be stored, are all text, or hold numbers, dates or hex too. */
export type Fit = "none" | "text" | "typed";

/** Refuses lines that are surely data, and gives a warning for those that may be. A title fills one cell. */
export function weighPreamble(file: TextFile, header: Header, fitOf: (cells: string[]) => Fit): string | undefined {
  const width = header.names.filter((name) => name !== "").length;
  const rows: { line: number; fit: Fit }[] = [];
  let line = 0;
  for (const text of linesOf(file)) {
    if (++line >= header.line) break;
    const cells = cellsOf(text, header.delimiter);
    const filled = cells.filter((cell) => cell.trim() !== "").length;
    if (filled === 0 || /^"?sep=/i.test(text)) continue;
    const fit = fitOf(cells);
    if (fit === "typed" || (filled >= Math.min(2, width) && (fit === "text" || (width > 2 && 2 * filled > width))))
      rows.push({ line, fit });
  }
  if (rows.length === 0) return undefined;
  const fitting = rows.filter(({ fit }) => fit !== "none");
  const signs = [fitting.length > 1, width > 2, fitting.some(({ fit }) => fit === "typed")].filter(Boolean).length;
  const above = `above the header in line ${header.line}`;
  if (fitting.length > 0 && signs >= 2)
    throw new InputError(
      `${file.name}, line ${fitting[0].line}: data in ${plural(fitting.length, "row")} ${above}; put the header first. Nothing was imported`,
    );
  return `${file.name}, line ${rows[0].line}: what is ${above} is left out, though ${plural(rows.length, "row")} there may be data`;
}
