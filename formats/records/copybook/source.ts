// The source as people hold it: its character set, its lines, and which of their columns are code.
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { decodeText } from "../../../codecs/unicode.ts";
import { refuseAt } from "./fault.ts";

const CARD = 80;
/** Columns 1 to 6 hold a sequence number, 7 the indicator, and 73 to 80 the program's name. */
const INDICATOR = 6;
export const LAST_COLUMN = 72;
const TAB = 8;

/** A line with spaces for all that is not code, so that columns stay as they were. */
export interface CodeLine {
  /** From 1. */
  readonly line: number;
  readonly text: string;
  readonly isContinuation: boolean;
}

/** One way to read the source. Nothing in a file says which is right. */
export interface SourceForm {
  readonly lines: readonly string[];
  /** Columns 1 to 6 are never code. Otherwise they are, unless they hold six digits. */
  readonly hasSequenceArea: boolean;
  /** Nothing after column 72 is code. */
  readonly isCut: boolean;
}

export function sourceText(source: string | Uint8Array): string {
  if (typeof source === "string") return source;
  const count = (code: number): number => source.reduce((sum, byte) => sum + Number(byte === code), 0);
  return count(ebcdic037.space) > count(0x20) ? ebcdic037.decode(source) : decodeText(source);
}

function cardsOf(text: string): string[] {
  return Array.from({ length: Math.ceil(text.length / CARD) }, (_, card) => text.slice(card * CARD, (card + 1) * CARD));
}

/**
 * The forms that drop least come first. Sequence numbers and names make no sense as code, so a wrong form fails;
 * the other way round, a clause in the margin would be lost unseen.
 */
export function formsOf(text: string): SourceForm[] {
  // eslint-disable-next-line no-control-regex -- DOS ends a file with 1A
  const plain = text.replace(/^\ufeff/, "").replace(/[\0\x1a\f\u00a0]/g, " ");
  const lines = plain.split(/\r\n|[\r\n\u0085]/);
  const isOneLine = lines.length === 1 || (lines.length === 2 && lines[1].trim() === "");
  const cuttings = isOneLine && lines[0].length > CARD ? [cardsOf(lines[0]), lines] : [lines];
  if (lines[0].length % CARD !== 0) cuttings.reverse();
  return cuttings.flatMap((lines) => [
    { lines, hasSequenceArea: false, isCut: false },
    { lines, hasSequenceArea: true, isCut: false },
    { lines, hasSequenceArea: true, isCut: true },
    { lines, hasSequenceArea: false, isCut: true },
  ]);
}

function withoutTabs(text: string): string {
  return text.split("\t").reduce((before, next) => before + " ".repeat(TAB - (before.length % TAB)) + next);
}

/** Comments, and what only steers the compiler's listing or names the form. */
const NOT_CODE = /^(\*|\/?$|(EJECT|SKIP[123])\s*\.?$|TITLE\s+['"]|(>>\s*SOURCE|\$\s*SET\s+SOURCEFORMAT)\b)/i;

function codeOf(given: string, line: number, { hasSequenceArea, isCut }: SourceForm): CodeLine | undefined {
  const whole = hasSequenceArea || isCut ? withoutTabs(given) : given;
  const text = isCut ? whole.slice(0, LAST_COLUMN) : whole;
  // A copybook that was indented has its indicators further right.
  const hyphen = /^\s*-(?=\s+['"])/.exec(text)?.[0];
  if (hyphen !== undefined)
    return { line, text: " ".repeat(hyphen.length) + text.slice(hyphen.length), isContinuation: true };
  const isNumbered = /^( {6}|\d{6})/.test(text);
  if (!hasSequenceArea && !isNumbered)
    return NOT_CODE.test(text.trim()) ? undefined : { line, text, isContinuation: false };
  const indicator = text[INDICATOR] ?? " ";
  if (indicator === "/" || /^d(\s|$)/i.test(text.slice(INDICATOR)) || NOT_CODE.test(text.slice(INDICATOR).trim()))
    return undefined;
  if (!isNumbered && indicator !== " " && indicator !== "-")
    refuseAt({ line, column: INDICATOR + 1 }, `"${indicator}" is no indicator; column 7 takes a space, *, /, - or D`);
  const isContinuation = indicator === "-";
  const start = isContinuation ? INDICATOR + 1 : INDICATOR;
  return { line, text: " ".repeat(start) + text.slice(start), isContinuation };
}

/** The lines that describe data, and all that a program has before them. */
export function dataLines(form: SourceForm): { lines: CodeLine[]; preamble: string } {
  let [lines, preamble] = [new Array<CodeLine>(), ""];
  for (const [index, given] of form.lines.entries()) {
    const code = codeOf(given, index + 1, form);
    if (code === undefined) continue;
    if (/^(PROCEDURE\s+DIVISION|END\s+PROGRAM|(SCREEN|REPORT)\s+SECTION)\b/i.test(code.text.trimStart())) break;
    const heading = /^[^'"]*?\bDATA\s+DIVISION\s*\./i.exec(code.text)?.[0];
    if (heading === undefined) lines.push(code);
    else {
      preamble = [...lines.map(({ text }) => text), heading].join(" ");
      lines = [{ ...code, text: " ".repeat(heading.length) + code.text.slice(heading.length) }];
    }
  }
  return { lines, preamble };
}
