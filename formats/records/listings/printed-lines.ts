// The lines of a dump as a mainframe printed it.
import { commonest } from "../../../codecs/commonest.ts";
import { LONGEST_LINE, type Line } from "./listing.ts";

/** An address, groups of digits, and perhaps their text between asterisks. */
export interface DataLine {
  readonly kind: "data";
  readonly line: Line;
  readonly address: string;
  readonly groups: readonly string[];
  /** Where the first group starts, counted from the end of the address. */
  readonly column: number;
  /** The same for every group. */
  readonly columns: () => number[];
  readonly gutter: string | undefined;
  /** An asterisk after the address: the line before repeats up to this one. */
  readonly endsRun: boolean;
  /** `--SAME--`: its groups repeat up to the next line. */
  readonly startsRun: boolean;
}

export interface RepeatLine {
  readonly kind: "repeat";
  readonly line: Line;
  /** None, the first, or the first and the last. */
  readonly addresses: readonly string[];
  readonly isOneLine: boolean;
}

export interface TextLine {
  readonly kind: "text";
  readonly line: Line;
  readonly startsPage: boolean;
}

export type PrintedLine = DataLine | RepeatLine | TextLine;

const DATA = /^\s*([\da-f]{4,16})([*:.]?)((?:\s+[\da-f]{2,16})+)\s*(-*\s*SAME\s*-*)?\s*$/i;
const SAME = /\bSAME AS (?:ABOVE|PREVIOUS|LAST)\b|^\s*(\*|-*\s*SAME\s*-*)\s*$|\bDUPLICATE LINES?\b/i;

/** A printer took each line's first character as an order: space, skip one or two lines, overprint, or a new page. */
function hasCarriageControl(lines: readonly Line[]): boolean {
  const starts = lines.map(({ text }) => text.replace(/^\f/, " ").slice(0, 2));
  if (!starts.every((start) => /^[ 01+-]/.test(start))) return false;
  const isIndented = (start: string): boolean => start.startsWith(" ");
  return starts.some((start) => /^[01+-]\s/.test(start)) || (starts.some(isIndented) && !starts.every(isIndented));
}

function classified(line: Line, text: string, startsPage: boolean): PrintedLine {
  if (text.length > LONGEST_LINE) return { kind: "text", line, startsPage };
  const gutterAt = text.search(/(?<=\s)\*.+\*\s*$/);
  const body = gutterAt < 0 ? text : text.slice(0, gutterAt);
  const [, address, mark, digits, same] = DATA.exec(body) ?? [];
  if (address !== undefined) {
    const columns = (): number[] => Array.from(digits.matchAll(/\S+/g), ({ index }) => index + mark.length);
    const groups = digits.trim().split(/\s+/);
    const gutter = gutterAt < 0 ? undefined : text.trimEnd().slice(gutterAt + 1, -1);
    const column = digits.search(/\S/) + mark.length;
    return {
      kind: "data",
      line,
      address,
      groups,
      column,
      columns,
      gutter,
      endsRun: mark === "*",
      startsRun: same !== undefined,
    };
  }
  const said = body.trim() === "" ? text : body;
  if (!SAME.test(said)) return { kind: "text", line, startsPage };
  const addresses = said.replace(SAME, "").match(/\b[\da-f]{4,16}\b/gi) ?? [];
  return { kind: "repeat", line, addresses, isOneLine: /\bLINE\b/i.test(said.replace(SAME, "")) };
}

/** `lines` are those that are not blank, with their indentation. */
export function printedLines(lines: readonly Line[]): PrintedLine[] {
  const hasControl = hasCarriageControl(lines);
  return lines.flatMap((line) => {
    const isFed = line.text.startsWith("\f");
    const text = line.text.replace(/^\f+/, "").slice(hasControl ? 1 : 0);
    return text.trim() === "" ? [] : classified(line, text, isFed || (hasControl && line.text.startsWith("1")));
  });
}

/** The digits in a group, as most lines have it. */
export function groupWidth(rows: readonly DataLine[]): number {
  return commonest(rows.map(({ groups }) => groups[0].length))?.value ?? 0;
}

/** Why a line that is no data was meant to be; undefined if it is just text. */
export function flawOf({ text }: Line, width: number, addressWidth: number): string | undefined {
  if (text.length > LONGEST_LINE) return "it is too long for a listing";
  const hasGutter = /\s\*.+\*\s*$/.test(text);
  const [first = "", ...others] = text
    .replace(/\s\*.*/, "")
    .replace(/^\f*[01+-]?\s/, "")
    .trim()
    .split(/\s+/);
  const isNearlyDigits = (word: string, length: number): boolean =>
    Math.abs(word.length - length) <= 1 && word.replace(/[\da-f]/gi, "").length <= length / 3 && /\d/.test(word);
  const groups = others.filter((word) => isNearlyDigits(word, width)).length;
  // Registers are listed like memory, under a name.
  if (groups === 0 || !(isNearlyDigits(first, addressWidth) || hasGutter) || groups < others.length / 2)
    return undefined;
  const wrong = [first.replace(/[*:.]$/, ""), ...others].find((word) => !/^[\da-f]+$/i.test(word));
  return wrong === undefined
    ? "it is no address with groups of digits"
    : `${JSON.stringify(wrong.slice(0, 20))} is not a number`;
}
