// A dump as a mainframe printed it: addresses, words in hex or octal, headings, repeats and gaps.
import { fromHex } from "../../../codecs/bytes.ts";
import { commonest } from "../../../codecs/commonest.ts";
import { plural } from "../../../codecs/wording.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { linesAtOdds } from "./gutter.ts";
import { ListingFault, LONGEST, numberIn, type Line, type MemoryDump } from "./listing.ts";
import {
  flawOf,
  groupWidth,
  printedLines,
  type DataLine,
  type PrintedLine,
  type RepeatLine,
  type TextLine,
} from "./printed-lines.ts";
import { joinRuns, type Run } from "./runs.ts";

export interface Remarking {
  warn(message: string): void;
  note(message: string): void;
}

const WORD_DIGITS = 12;
const MOST_NAMED = 8;

function lineNumbers(lines: readonly Line[]): string {
  const more = lines.length > MOST_NAMED ? ` and ${lines.length - MOST_NAMED} more` : "";
  return `${lines.length === 1 ? "line" : "lines"} ${lines
    .slice(0, MOST_NAMED)
    .map(({ number }) => number)
    .join(", ")}${more}`;
}

class PrintedListing {
  readonly lines: readonly PrintedLine[];
  readonly rows: readonly DataLine[];
  readonly #width: number;
  readonly #addressWidth: number;
  readonly #isOfWords: boolean;
  /** The digits of a byte or a word. */
  readonly #unitDigits: number;
  readonly #radix: number;
  /** How many rows start where the one before ends. */
  readonly joins: number;
  /** The row with the most groups. */
  readonly #full: DataLine | undefined;

  constructor(lines: readonly Line[], expectsWords: boolean) {
    const all = printedLines(lines);
    const rows = all.filter((line) => line.kind === "data");
    const width = (this.#width = groupWidth(rows));
    this.#addressWidth = commonest(rows.map(({ address }) => address.length))?.value ?? 0;
    this.lines = all;
    this.rows = rows;
    // Some listers print a word as two halves.
    const mayBeWords = width === WORD_DIGITS || (width === WORD_DIGITS / 2 && expectsWords);
    this.#isOfWords =
      mayBeWords && rows.filter(({ groups }) => /[89a-f]/i.test(groups.join(""))).length <= rows.length / 2;
    this.#unitDigits = this.#isOfWords ? WORD_DIGITS : 2;
    this.#full = rows.reduce<DataLine | undefined>(
      (best, row) => (row.groups.length > (best?.groups.length ?? 0) ? row : best),
      undefined,
    );
    const radixes = this.#isOfWords ? [8] : [16, 10, 8];
    const joins = radixes.map((radix) => this.#joinsIn(radix));
    this.joins = Math.max(...joins);
    this.#radix = radixes[joins.indexOf(this.joins)];
  }

  /** Only a mainframe's listing has any of these. */
  get isUnmistakable(): boolean {
    const hasGutters = this.rows.filter(({ gutter }) => gutter !== undefined).length > this.rows.length / 2;
    const saysSame = this.lines.some((line) => line.kind === "repeat" && line.line.text.trim() !== "*");
    const hasWords = this.#isOfWords && this.#addressWidth < WORD_DIGITS;
    return this.rows.length > 0 && (hasGutters || saysSame || hasWords);
  }

  #lengthOf({ groups }: DataLine): number {
    return groups.reduce((digits, { length }) => digits + length, 0) / this.#unitDigits;
  }

  #joinsIn(radix: number): number {
    const starts = this.rows.map(({ address }) => numberIn(address, radix));
    return this.rows.filter((row, at) => starts[at] + this.#lengthOf(row) === starts[at + 1]).length;
  }

  #address(line: Line, digits: string): number {
    const address = numberIn(digits, this.#radix);
    if (Number.isSafeInteger(address)) return address;
    throw new ListingFault(line, `${digits} is no address like the others`);
  }

  #format(address: number): string {
    return address.toString(this.#radix).toUpperCase().padStart(this.#addressWidth, "0");
  }

  #valuesOf(row: DataLine): ArrayLike<number> {
    const { line, groups } = row;
    const odd = groups.find(
      ({ length }, at) => length > this.#width || (length < this.#width && at < groups.length - 1),
    );
    if (odd !== undefined || !Number.isInteger(this.#lengthOf(row)))
      throw new ListingFault(line, `"${odd ?? groups.at(-1)}" is not a group of ${this.#width} digits`);
    if (!this.#isOfWords) return fromHex(groups.join("")) ?? [];
    const wrong = groups.find((group) => /[^0-7]/.test(group));
    if (wrong !== undefined) throw new ListingFault(line, `"${wrong}" is not octal`);
    return (groups.join("").match(/.{12}/g) ?? []).map((word) => parseInt(word, 8));
  }

  /** A stretch that starts within a line leaves the first columns blank. */
  #blanksBefore(row: DataLine): number {
    const full = this.#full ?? row;
    if (row.groups.length === full.groups.length) return 0;
    const columns = full.columns();
    const first = Math.max(0, columns.indexOf(row.column));
    const isBroken = row
      .columns()
      .some((column, at) => column !== columns[first + at] && columns.indexOf(column) > first + at);
    if (isBroken) throw new ListingFault(row.line, "a group is missing from its middle");
    return (first * this.#width) / this.#unitDigits;
  }

  /** Where a repeat of `pattern` ends. Its last address may be that of a line, or of the last byte. */
  #repeatEnd(
    { line, addresses, isOneLine }: RepeatLine,
    start: number,
    period: number,
    next: number | undefined,
  ): number {
    const last = addresses.length > 1 ? this.#address(line, addresses[1]) : isOneLine ? start : undefined;
    if (last === undefined) {
      if (next === undefined && addresses.length === 0) throw new ListingFault(line, "nothing says how far it repeats");
      return next ?? start + period;
    }
    return last === next ? last : (last - start) % period === 0 ? last + period : last + 1;
  }

  #runs(): Run[] {
    const runs: Run[] = [];
    const parts = this.lines.filter((line) => line.kind !== "text");
    const startOf = (part: DataLine | RepeatLine | undefined): number | undefined => {
      const digits = part?.kind === "data" ? part.address : part?.addresses[0];
      return part === undefined || digits === undefined ? undefined : this.#address(part.line, digits);
    };
    const repeat = (line: Line, address: number, end: number, values: ArrayLike<number>): void => {
      if (end < address || (end - address) % values.length !== 0 || end - address > LONGEST)
        throw new ListingFault(line, "what it repeats does not fit its addresses");
      runs.push({ line, address, length: end - address, values });
    };
    for (const [at, part] of parts.entries()) {
      const [above, next] = [runs.at(-1), startOf(parts[at + 1])];
      const afterAbove = (above?.address ?? 0) + (above?.length ?? 0);
      if (part.kind === "repeat") {
        if (above === undefined) throw new ListingFault(part.line, "there is no line above it to repeat");
        const start = startOf(part) ?? afterAbove;
        if (start !== afterAbove)
          throw new ListingFault(part.line, "its address does not follow from the line above; one is missing");
        repeat(part.line, start, this.#repeatEnd(part, start, above.values.length, next), above.values);
        continue;
      }
      const [address, values] = [
        this.#address(part.line, part.address) + this.#blanksBefore(part),
        this.#valuesOf(part),
      ];
      if (part.endsRun && above !== undefined) repeat(part.line, afterAbove, address, above.values);
      repeat(part.line, address, (part.startsRun ? next : undefined) ?? address + values.length, values);
    }
    return runs;
  }

  /** Headings are the text before the dump or at the top of a page. */
  #remarkOnText({ warn, note }: Remarking): void {
    const [headings, others]: Line[][] = [[], []];
    let isAtTop = true;
    for (const part of this.lines) {
      const { line, startsPage } = part as TextLine;
      isAtTop = part.kind === "text" && (isAtTop || startsPage || /\bPAGE\b/i.test(line.text));
      if (part.kind !== "text") continue;
      const flaw = flawOf(line, this.#width, this.#addressWidth);
      if (flaw !== undefined) throw new ListingFault(line, flaw);
      (isAtTop ? headings : others).push(line);
    }
    if (headings.length > 0) note(`${lineNumbers(headings)}: taken for headings`);
    if (others.length > 0) warn(`${lineNumbers(others)}: neither memory nor a heading, so not read`);
  }

  read(remarks: Remarking): MemoryDump {
    this.#remarkOnText(remarks);
    const stretches = joinRuns(this.#runs(), this.#isOfWords ? packed72 : undefined);
    const gaps = stretches.slice(1).map(({ address, line }, at) => {
      const from = stretches[at].address + stretches[at].length;
      return `${this.#format(from)} to ${this.#format(address - 1)}, before line ${line.number}`;
    });
    if (gaps.length > 0)
      remarks.warn(
        `it has ${plural(gaps.length, "gap")}: ${gaps.slice(0, MOST_NAMED).join("; ")}${gaps.length > MOST_NAMED ? "; and more" : ""}`,
      );
    const atOdds = this.#isOfWords ? [] : linesAtOdds(this.rows);
    if (atOdds.length > 0) remarks.warn(`${lineNumbers(atOdds)}: the text differs from the digits, which are used`);
    return {
      unit: this.#isOfWords ? "word" : "byte",
      stretches: stretches.map(({ address, length, bytes }) => ({ address, length, bytes })),
    };
  }
}

export interface Printed {
  readonly isUnmistakable: boolean;
  /** Whether it is one, given that it is no listing of a modern program. */
  readonly isLikely: boolean;
  read(remarks: Remarking): MemoryDump;
}

export function asPrinted(lines: readonly Line[], expectsWords: boolean): Printed {
  const listing = new PrintedListing(lines, expectsWords);
  const { rows, joins, isUnmistakable } = listing;
  const isLikeOd = rows.some(({ line }) => /^\s*\w+:|[a-f]/.test(line.text)) || groupWidth(rows) < 4;
  // In bare hex, one line's first group may by chance be the next one's less the bytes between.
  const needed = rows[0]?.address.length === groupWidth(rows) ? 2 : 1;
  return {
    isUnmistakable,
    isLikely: !isLikeOd && joins >= Math.max(needed, (rows.length - 1) / 2),
    read: (remarks) => listing.read(remarks),
  };
}
