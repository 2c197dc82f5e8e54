// Matches the rows of an input with the records of a file, and gathers what they change.
import { equalBytes, fromHex, toHex } from "../../../codecs/bytes.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { keyOf } from "../../access/keys.ts";
import { NumberList } from "../../access/number-list.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import { isTextOf, visibleText } from "../csv/cells.ts";
import { RecordPatch } from "../layout/record-patch.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import type { RowSource } from "../layout/record-writer.ts";
import type { Cell } from "../layout/row.ts";
import { isRounding, isShortening, lacksZeroes } from "../text/spreadsheet-forms.ts";
import type { StoredFile } from "./stored-file.ts";

/** A file to correct. With `mayAdd`, a row that matches no record is a new one, and no fault. */
export interface Correction {
  readonly stored: StoredFile;
  readonly mayAdd: boolean;
}

export interface Revised {
  /** The records that change, by ascending number. */
  readonly records: RecordBatch;
  readonly numbers: readonly number[];
  /** The rows that say what is stored already. */
  readonly unchanged: number;
}

/** Where a row stands in the input, and the record number that it bears. */
export interface RowOrigin {
  readonly line: number | undefined;
  readonly place: string;
  readonly number: number | undefined;
  /** The row has a place for a number, and has left it empty. */
  readonly isNumberBlank?: boolean;
}

export interface RowCells extends Pick<RowSource, "valueOf" | "onFault"> {
  /** A value as it stands in the input, if a spreadsheet may have respelt it. */
  spellingOf(leaf: number): string | undefined;
}

export interface Reporter {
  /** Of the faults on one topic, only the first is listed. */
  fault(place: string, message: string, topic?: string): void;
  remark(place: string, remark: string): void;
}

/** What `extract` writes of a record without a layout. `text` is in the file's character set. */
export interface WholeRow {
  readonly hex?: string;
  readonly text?: Uint8Array;
  /** The text as it stands in the input. */
  readonly shown?: string;
}

/** A row matches the record at a position, or is to be added, or has a fault that has been told. */
type Match = number | "new" | "faulty";

/** Why a row matches no record. */
interface Mismatch {
  readonly fault: string;
  readonly topic?: string;
}

const MANY = 10_000;
const RESPELT = 'is a spreadsheet\'s spelling of what is stored, which is kept; to change it, write it as ="123"';

/** One reading of an input. Each method gives false for a row that is left to be added. */
export class Revisions {
  readonly #stored: StoredFile;
  readonly #records: RecordBatch;
  readonly #numbers = new NumberList();
  /** For each record: the line or the position of the row that has matched it, or 0. */
  readonly #claims: Uint32Array;
  #rows = 0;
  #unchanged = 0;

  constructor(
    private readonly correction: Correction,
    private readonly reporter: Reporter,
  ) {
    this.#stored = correction.stored;
    this.#records = RecordBatch.heldIn(this.#stored.holding);
    this.#claims = new Uint32Array(this.#stored.count);
  }

  finish(): Revised {
    return { ...this.#records.sortedBy(this.#numbers.toArray()), unchanged: this.#unchanged };
  }

  takeRow(layout: RecordLayout, row: RowCells, origin: RowOrigin): boolean {
    const position = this.#match(origin, () => this.#withKeyOf(row));
    if (typeof position !== "number") return position === "faulty";
    if (!layout.isWords && !this.#stored.isPlain(position)) {
      const remedy = "use a layout of words, or change its hex";
      this.reporter.fault(
        origin.place,
        `the fields lie on text that only shows this record's bytes; ${remedy}`,
        "words",
      );
      return true;
    }
    const patch = new RecordPatch(layout, this.#stored.record(position), this.#stored.isFixed, row.onFault);
    const record = patch.apply((leaf) =>
      this.#isRespelt(layout, leaf, row.spellingOf(leaf), patch.stored.cells[leaf], origin)
        ? undefined
        : row.valueOf(leaf),
    );
    if (record !== undefined) this.#revise(position, record, origin);
    return true;
  }

  takeWhole(row: WholeRow, origin: RowOrigin): boolean {
    const given = (row.hex === undefined ? undefined : fromHex(row.hex)) ?? row.text;
    const position = this.#match(origin, () => given && this.#withKeyIn(given));
    if (typeof position !== "number") return position === "faulty";
    const record = this.#wholeRecord(position, row, origin);
    if (typeof record === "string") this.reporter.fault(origin.place, record);
    else this.#revise(position, record, origin);
    return true;
  }

  takeRecord(record: Uint8Array, origin: RowOrigin): boolean {
    const position = this.#match(origin, () => this.#withKeyIn(record));
    if (typeof position === "number") this.#revise(position, record, origin);
    return position !== "new";
  }

  #withKeyIn(record: Uint8Array): number[] | undefined {
    const { key, charset } = this.#stored;
    const end = Math.max(record.length, ...(key?.items ?? []).map(({ offset, length }) => offset + length));
    const padded = new Uint8Array(end).fill(charset.space);
    padded.set(record);
    const value = this.#stored.keyOfRecord(padded);
    return value && this.#stored.withKey(value);
  }

  #withKeyOf(row: RowCells): number[] | "faulty" | undefined {
    let latest = 0;
    try {
      const key = this.#stored.keyOfRow((leaf) => row.valueOf((latest = leaf)));
      if (key === undefined) return undefined;
      const exact = this.#stored.withKey(key);
      const mayBeShortened = this.#stored.keyLeaves?.some((leaf) => row.spellingOf(leaf) !== undefined) === true;
      return exact.length === 0 && mayBeShortened ? this.#stored.withShortenedKey(key) : exact;
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      row.onFault(latest, error);
      return "faulty";
    }
  }

  /** The number decides where there is one, so that a key can be corrected too. */
  #match(origin: RowOrigin, byKey: () => number[] | "faulty" | undefined): Match {
    this.#rows++;
    const found = origin.number === undefined ? this.#matchKey(byKey(), origin) : this.#matchNumber(origin.number);
    const match = typeof found === "number" ? this.#claimed(found, origin) : found;
    if (typeof match !== "object") return match;
    this.reporter.fault(origin.place, match.fault, match.topic);
    return "faulty";
  }

  #claimed(position: number, { line }: RowOrigin): Match | Mismatch {
    const earlier = this.#claims[position];
    this.#claims[position] ||= line ?? this.#rows;
    if (earlier === 0) return position;
    const other = `${line === undefined ? "record" : "line"} ${earlier}`;
    return { fault: `it is for record ${this.#stored.numberAt(position)}, as ${other} is; keep one` };
  }

  #unmatched(lack: string): Match | Mismatch {
    return this.correction.mayAdd ? "new" : { fault: `${this.#stored.name} has no ${lack}; --append adds such rows` };
  }

  #matchNumber(number: number): Match | Mismatch {
    if (!Number.isInteger(number)) return { fault: "the record's number is not a whole number" };
    return this.#stored.withNumber(number) ?? this.#unmatched(`record ${number}`);
  }

  #matchKey(positions: number[] | "faulty" | undefined, { isNumberBlank }: RowOrigin): Match | Mismatch {
    if (positions === "faulty") return positions;
    const { name, key } = this.#stored;
    const numbered = "`platter extract --numbered` gives each row its number";
    if (positions === undefined) {
      if (this.correction.mayAdd && isNumberBlank === true) return "new";
      const lack = key === undefined ? `${name} has no key` : `not all of the key of ${name}`;
      const other = key === undefined ? ", or --key names the fields to match by" : "";
      return { fault: `the row has no number, and ${lack}; ${numbered}${other}`, topic: "no key" };
    }
    if (positions.length < 2) return positions.at(0) ?? this.#unmatched("record with this key");
    const [first, second] = positions.map((position) => this.#stored.numberAt(position));
    return { fault: `records ${first} and ${second} both have this key; ${numbered}` };
  }

  #isRespelt(
    layout: RecordLayout,
    leaf: number,
    spelling: string | undefined,
    cell: Cell | undefined,
    { place }: RowOrigin,
  ): boolean {
    if (spelling === undefined || cell === undefined || typeof cell === "object") return false;
    const [stored, { kind, field }] = [String(cell), layout.columns[leaf]];
    if (spelling === stored || kind === "date") return false;
    if (stored.includes("\n") && spelling.replaceAll("\r", "") === stored.replaceAll("\r", "")) return true;
    const isRespelt = kind === "number" ? isRounding(spelling, stored) : isShortening(spelling, stored);
    if (isRespelt) this.reporter.remark(place, `"${field.name}" ${RESPELT}`);
    else if (kind === "text" && lacksZeroes(spelling, stored))
      this.reporter.remark(place, `"${field.name}" had leading zeroes, and now has none; ="007" keeps them`);
    return isRespelt;
  }

  /** Whichever of the text and the hex was changed counts. A string is a fault. */
  #wholeRecord(position: number, { hex, text, shown }: WholeRow, { place }: RowOrigin): Uint8Array | string {
    const [old, oldText] = [this.#stored.record(position), this.#stored.textAt(position)];
    const oldHex = toHex(old);
    const isSame = (given: string, stored: string): boolean => {
      if (given.trimEnd() === stored.trimEnd()) return true;
      if (!isShortening(given, stored)) return false;
      this.reporter.remark(place, `a value ${RESPELT}`);
      return true;
    };
    const isOldText = shown === undefined || shown === this.#stored.charset.decode(old) || isSame(shown, oldText);
    if (hex === undefined || hex.trim() === "" || isSame(hex.toLowerCase(), oldHex)) {
      if (isOldText) return old;
      if (hex !== undefined && hex.trim() !== "")
        this.reporter.remark(place, '"text" was changed and "hex" was not, so the text is used; the hex is now stale');
      return this.#retyped(position, text);
    }
    const record = fromHex(hex);
    if (record === undefined) return "the hex must have two digits for each byte, and nothing else";
    if (shown === undefined || isTextOf(record, shown, this.#stored.charset)) return record;
    if (!isOldText) return '"text" and "hex" were both changed, and differ; empty the hex, or change only one';
    this.reporter.remark(place, '"hex" differs from the record and "text" does not, so the hex is used');
    return record;
  }

  /** A full stop that stands for a byte which does not print keeps that byte. */
  #retyped(position: number, text: Uint8Array | undefined): Uint8Array | string {
    const [old, oldText] = [this.#stored.record(position), this.#stored.textAt(position)];
    const { charset, isFixed } = this.#stored;
    if (text === undefined) return `the text has a character that is not in the ${charset.name} character set`;
    if (!this.#stored.isPlain(position)) return "this record's text only shows its bytes, so change the hex";
    if (isFixed && text.length > old.length)
      return `it has ${text.length} characters, but the record length is ${old.length}`;
    const keepsLength = isFixed || old.at(-1) === charset.space;
    const record = new Uint8Array(keepsLength ? Math.max(old.length, text.length) : text.length).fill(charset.space);
    record.set(text);
    const stop = charset.codeAt(".", 0);
    for (const [at, code] of old.entries()) {
      if (charset.isPrintable(code) || record[at] === code) continue;
      if (record[at] === stop) record[at] = code;
      else if (text.length !== oldText.length)
        return `the text has moved over byte ${at}, which does not print; keep each such full stop in its place, or change the hex`;
    }
    return record;
  }

  #revise(position: number, record: Uint8Array, { line, place }: RowOrigin): void {
    const { key, charset } = this.#stored;
    const old = this.#stored.record(position);
    if (record === old || equalBytes(record, old)) return void this.#unchanged++;
    if (key !== undefined && !equalBytes(keyOf(key, record), keyOf(key, old))) {
      const owner = key.duplicates === true ? undefined : this.#withKeyIn(record)?.find((other) => other !== position);
      if (owner !== undefined) {
        const [own, other] = [position, owner].map((at) => this.#stored.numberAt(at));
        const value = JSON.stringify(visibleText(keyOf(key, record), charset));
        const remedy = "if the numbers are out of date, delete their column, and rows are matched by key";
        return this.reporter.fault(
          place,
          `it has the number ${own}, but the key ${value} of record ${other}; ${remedy}`,
        );
      }
      this.reporter.remark(place, "the record had another key, and gets the row's");
    }
    // A correction of many records may be one of all.
    if (this.#records.count === MANY) this.#records.expect(this.#stored.size);
    this.#records.add(record, line);
    this.#numbers.push(this.#stored.numberAt(position));
  }
}
