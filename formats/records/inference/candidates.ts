// Every field that the columns allow. They overlap; segmentation.ts chooses among them.
import { CONTROL, FOREIGN, NUL, ONES, PAD, PRINTED, SPACE } from "./characters.ts";
import { MOMENT_LENGTHS, momentAt, type Moment } from "./moments.ts";
import { TOLERANCE, type Column, type Survey } from "./survey.ts";

export const KINDS = [
  "text",
  "digits",
  "signed",
  "edited",
  "moment",
  "packed",
  "binary",
  "float",
  "filler",
  "unknown",
] as const;
export type Kind = (typeof KINDS)[number];

/** Something of a whole field that its single columns do not show. */
export type Shape =
  | "plain"
  // Filler that ends the record.
  | "last"
  // Text, by how much of its end no value reaches.
  | "roomy"
  | "halfEmpty"
  | "nearlyEmpty"
  // Dates and times, by how unlikely they are to be chance.
  | "oneValue"
  | "fewValues"
  | "manyValues"
  | "speltOut";

export interface Candidate {
  readonly kind: Kind;
  readonly start: number;
  readonly end: number;
  readonly shape: Shape;
}

const LONGEST_TEXT = 256;
const LONGEST_DIGITS = 38;
const LONGEST_PACKED = 20;
const LONGEST_EDITED = 20;
const LONGEST_BINARY = 16;
const BINARY_LENGTHS = [1, 2, 3, 4, 5, 6, 8, 9, 12, LONGEST_BINARY];
const FLOAT_LENGTHS = [4, 8];
/** A longer text ends only at a round length, or where something else plainly starts. */
const LONGEST_ODD = 32;
/** Of blank columns within a text. */
const LONGEST_GAP = 2;
/** A field may start with so much that looks like filler: zero bytes, or the spaces before a number. */
const LONGEST_LEAD = 12;

type Propose = (kind: Kind, end: number, shape?: Shape) => void;

const isText = (column: Column): boolean => column.share(CONTROL | ONES) <= TOLERANCE && column.share(FOREIGN) <= 0.5;

/** Whether a column and the next have only spaces, which are valid bytes of a number too. */
const isSpacing = (columns: readonly Column[], at: number): boolean =>
  columns[at].share(SPACE) === 1 && columns[at + 1]?.share(SPACE) === 1;

function roomShape(used: number, length: number): Shape {
  if (used === length) return "plain";
  if (2 * used > length) return "roomy";
  return 5 * used > length ? "halfEmpty" : "nearlyEmpty";
}

function momentShape({ values, isSpeltOut }: Moment): Shape {
  if (isSpeltOut) return "speltOut";
  if (values === 1) return "oneValue";
  return values < 10 ? "fewValues" : "manyValues";
}

/** Whether the values before a column have plainly ended, or those in it plainly begin. */
function isBreak(columns: readonly Column[], at: number): boolean {
  if (at === columns.length || !isText(columns[at])) return true;
  return [PAD, SPACE, NUL].some((pad) => columns[at - 1].share(pad) > columns[at].share(pad) + 0.3);
}

function proposeText(columns: readonly Column[], breaks: readonly boolean[], start: number, propose: Propose): void {
  if (columns[start].isBlank) return;
  let used = 0;
  for (let end = start + 1; end <= Math.min(columns.length, start + LONGEST_TEXT); end++) {
    const [column, length] = [columns[end - 1], end - start];
    if (!isText(column) || (!column.isBlank && length - used - 1 > LONGEST_GAP)) return;
    if (!column.isBlank) used = length;
    if (length <= LONGEST_ODD || length % 5 === 0 || breaks[end]) propose("text", end, roomShape(used, length));
  }
}

function proposeDecimals(columns: readonly Column[], start: number, propose: Propose): void {
  for (let at = start; at < Math.min(columns.length, start + LONGEST_DIGITS); at++) {
    if (columns[at].isSignedDigit) propose("signed", at + 1);
    if (!columns[at].isDigit) break;
    propose("digits", at + 1);
  }
  let [hasDigits, hasOthers] = [false, false];
  for (let at = start; at < start + LONGEST_EDITED && columns[at]?.isEdited; at++) {
    hasDigits ||= columns[at].isDigit;
    hasOthers ||= !columns[at].isDigit || columns[at].share(SPACE) > 0;
    if (hasDigits && hasOthers && (!columns[at].isBlank || !columns[at - 1].isBlank)) propose("edited", at + 1);
  }
  for (let at = start; at < Math.min(columns.length, start + LONGEST_PACKED); at++) {
    if (columns[at].isPackedEnd) propose("packed", at + 1);
    if (!columns[at].isPackedDigits || isSpacing(columns, at)) break;
  }
}

function proposeMoments({ columns, texts }: Survey, start: number, propose: Propose): void {
  for (const length of columns[start].isDigit ? MOMENT_LENGTHS : []) {
    const moment = columns[start + length - 1]?.isDigit ? momentAt(texts, start, length) : undefined;
    if (moment !== undefined) propose("moment", start + length, momentShape(moment));
  }
}

function proposeBinary(columns: readonly Column[], start: number, propose: Propose): void {
  let [reach, firstUnprinted] = [start, Infinity];
  for (; reach < Math.min(columns.length, start + LONGEST_BINARY) && !isSpacing(columns, reach); reach++)
    if (columns[reach].share(NUL | ONES | CONTROL | FOREIGN) > 0) firstUnprinted = Math.min(firstUnprinted, reach);
  const fits = (length: number): boolean => start + length <= reach && start + length > firstUnprinted;
  for (const length of BINARY_LENGTHS) if (fits(length)) propose("binary", start + length);
  if (columns[start].isExponent && columns[start + 1]?.share(PRINTED | PAD) < 1)
    for (const length of FLOAT_LENGTHS) if (fits(length)) propose("float", start + length);
}

/** For each column, where the stretch of one unchanging pad or filler byte that it lies in ends. */
function fillerEnds(columns: readonly Column[]): number[] {
  const ends = columns.map((_, at) => at);
  for (let at = columns.length - 1; at >= 0; at--) {
    const { isBlank, values } = columns[at];
    if (!isBlank && columns[at].share(ONES) < 1) continue;
    const next = columns[at + 1]?.values;
    const goesOn = ends[at + 1] > at + 1 && (next.length > 1 || values.length > 1 || next[0]?.key === values[0]?.key);
    ends[at] = goesOn ? ends[at + 1] : at + 1;
  }
  return ends;
}

/** In the order of their starts. A byte of unknown kind is always among them, so some chain covers the record. */
export function candidatesIn(survey: Survey): Candidate[] {
  const { columns } = survey;
  const candidates: Candidate[] = [];
  const ends = fillerEnds(columns);
  const breaks = Array.from({ length: columns.length + 1 }, (_, at) => at > 0 && isBreak(columns, at));
  for (let start = 0; start < columns.length; start++) {
    const propose: Propose = (kind, end, shape = "plain") => void candidates.push({ kind, start, end, shape });
    propose("unknown", start + 1);
    proposeText(columns, breaks, start, propose);
    proposeDecimals(columns, start, propose);
    proposeBinary(columns, start, propose);
    proposeMoments(survey, start, propose);
    const last = ends[start];
    if (last === columns.length) propose("filler", last, "last");
    else for (let end = last; end > start && end >= last - LONGEST_LEAD; end--) propose("filler", end);
  }
  return candidates;
}
