// Finds the header of a CSV file, and with it the delimiter, by looking for the names that are wanted.
import { CsvError, parse } from "#csv-parse/sync";
import { linesOf, looseName, type TextFile } from "../text/text-file.ts";
import { unguarded } from "./cells.ts";

export interface Header {
  /** From 1. */
  readonly line: number;
  readonly delimiter: string;
  readonly names: readonly string[];
  /** Whether a space follows every delimiter, as when the file was typed. */
  readonly isSpaced: boolean;
}

const DELIMITERS: readonly string[] = [",", ";", "\t", "|"];
/** The ASCII unit separator, which no text holds. */
export const NO_DELIMITER = "\x1f";
const MOST_LINES = 200;
const LONGEST_HEADER = 1 << 24;

export function cellsOf(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter);
  try {
    return parse(line, { delimiter, relax_quotes: true })[0] ?? [];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return [];
  }
}

function nameIn(cell: string): string {
  return unguarded(cell.trim().replace(/^"(.*)"$/, "$1")).trim();
}

/** Gives the positions of the columns that bear a name: those that spell it most closely. */
export function columnFinder(names: readonly string[]): (wanted: string) => number[] {
  const forms = [(name: string): string => name.toLowerCase(), looseName];
  const tables = forms.map((form) => {
    const table = new Map<string, number[]>();
    names.forEach((name, index) => table.get(form(name))?.push(index) ?? table.set(form(name), [index]));
    return table;
  });
  return (wanted) => tables[0].get(forms[0](wanted)) ?? tables[1].get(forms[1](wanted)) ?? [];
}

function hasSpaces(line: string | undefined, delimiter: string): boolean {
  const [, ...later] = (line ?? "").replace(/"[^"]*"/g, "x").split(delimiter);
  return later.some((cell) => cell !== "") && later.every((cell) => cell === "" || cell[0] === " ");
}

/** The first of the early lines that has most of the wanted names; undefined if none has any. */
export function findHeader(file: TextFile, wanted: readonly string[], given: string | undefined): Header | undefined {
  const lines: string[] = [];
  for (const line of linesOf(file)) if (lines.push(line.slice(0, LONGEST_HEADER)) > MOST_LINES) break;
  const declared = given ?? /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
  const loose = wanted.map(looseName);
  let [best, most]: [Header | undefined, number] = [undefined, 0];
  for (let index = 0; index < lines.length && most < wanted.length; index++) {
    for (const delimiter of declared === undefined ? DELIMITERS : [declared]) {
      const names = cellsOf(lines[index], delimiter).map(nameIn);
      const present = new Set(names.map(looseName));
      const count = loose.filter((name) => present.has(name)).length;
      if (count <= most) continue;
      const firstRow = lines.slice(index + 1).find((line) => line.replaceAll(delimiter, "").trim() !== "");
      const isSpaced = hasSpaces(lines[index], delimiter) && hasSpaces(firstRow, delimiter);
      [best, most] = [{ line: index + 1, delimiter, names, isSpaced }, count];
    }
  }
  // A header of one name shows no delimiter, and a comma below it may be a decimal comma.
  return best?.names.length === 1 && declared === undefined ? { ...best, delimiter: NO_DELIMITER } : best;
}
