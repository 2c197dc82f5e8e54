// The records of a file that an input is to correct, and the ways to find one.
import { firstReached } from "../../../codecs/bisect.ts";
import { compareBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { keyOrder } from "../../access/key-order.ts";
import { keyLength, keyOf, type Key } from "../../access/keys.ts";
import { NumberList } from "../../access/number-list.ts";
import { RecordBatch, type Holding } from "../../access/record-batch.ts";
import type { DataRecord } from "../../access/records.ts";
import type { FileEntry } from "../../access/system.ts";
import { isTextOf, visibleText, visibleTextOf } from "../csv/cells.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import type { RowSource } from "../layout/record-writer.ts";
import { shortestNumber } from "../text/spreadsheet-forms.ts";

/** Gives the positions of up to two records that have a key. */
type KeySearch = (key: Uint8Array) => number[];

function searchOf(count: number, length: number, keyAt: (position: number) => Uint8Array): KeySearch {
  const keys = new Uint8Array(count * length);
  for (let position = 0; position < count; position++) keys.set(keyAt(position), position * length);
  const order = keyOrder(keys, length, count);
  return (key) => {
    const compared = (position: number): number =>
      compareBytes(keys.subarray(position * length, (position + 1) * length), key);
    const first = firstReached(count, (at) => compared(order[at]) >= 0);
    return [...order.subarray(first, first + 2)].filter((position) => compared(position) === 0);
  };
}

/** The leaves that hold all of a key's bytes, those that every record has first; undefined if some byte is in none. */
function leavesOf(key: Key, layout: RecordLayout): number[] | undefined {
  const lacking = new Set(key.items.flatMap(({ offset, length }) => Array.from({ length }, (_, at) => offset + at)));
  const { leaves } = layout.tree;
  const candidates = layout.keyFields.map((field) => layout.leaves.indexOf(field));
  candidates.sort((left, right) => Number(leaves[left].isOptional) - Number(leaves[right].isOptional));
  const chosen = candidates.filter((leaf) => {
    const { offset, length } = layout.leaves[leaf];
    const held = [...lacking].filter((at) => at >= offset && at < offset + length);
    for (const at of held) lacking.delete(at);
    return held.length > 0;
  });
  return lacking.size === 0 ? chosen : undefined;
}

export interface StoredForm {
  readonly file: FileEntry;
  readonly charset: Charset;
  /** What tells one record from another, beside its number. */
  readonly key: Key | undefined;
  /** Set if the input has its fields. */
  readonly layout: RecordLayout | undefined;
}

/** A record is known by its position here, from 0. */
export class StoredFile {
  readonly name: string;
  readonly charset: Charset;
  readonly key: Key | undefined;
  /** The leaves that give a row's key, if the layout has them all. */
  readonly keyLeaves: readonly number[] | undefined;
  /** Whether every record has the file's record length. */
  readonly isFixed: boolean;
  readonly #layout: RecordLayout | undefined;
  #records: RecordBatch;
  readonly #numbers = new NumberList();
  /** For the records whose text is not just their bytes. */
  readonly #texts = new Map<number, string>();
  #exact: KeySearch | undefined;
  #shortened: KeySearch | undefined;

  /** The records come by ascending number. */
  constructor(
    { file, charset, key, layout }: StoredForm,
    records: Iterable<DataRecord>,
    readonly holding?: Holding,
  ) {
    [this.name, this.charset, this.key, this.#layout] = [file.name, charset, key, layout];
    this.keyLeaves = key && layout && leavesOf(key, layout);
    this.#records = RecordBatch.heldIn(holding);
    this.#records.expect(file.bytes ?? 0);
    let isFixed = true;
    for (const record of records) {
      const { number, bytes } = record;
      const text = record.text === undefined ? undefined : visibleTextOf(record, charset);
      if (text !== undefined && text !== visibleText(bytes, charset)) this.#texts.set(this.count, text);
      this.#records.add(bytes);
      this.#numbers.push(number);
      isFixed &&= bytes.length === file.recordLength;
    }
    this.isFixed = isFixed;
  }

  get count(): number {
    return this.#numbers.length;
  }

  /** Frees the records once the input has been read, since the change that follows needs the room. */
  release(): void {
    [this.#records, this.#exact, this.#shortened] = [new RecordBatch(), undefined, undefined];
  }

  /** The most bytes that all the records can have. */
  get size(): number {
    return this.count * this.#records.longest;
  }

  record(position: number): Uint8Array {
    return this.#records.record(position);
  }

  numberAt(position: number): number {
    return this.#numbers.at(position);
  }

  /** As `extract` shows it beside the hex. */
  textAt(position: number): string {
    return this.#texts.get(position) ?? visibleText(this.record(position), this.charset);
  }

  /** Whether its text is its bytes as characters. That of a record of words, in octal, is not. */
  isPlain(position: number): boolean {
    const text = this.#texts.get(position);
    return text === undefined || isTextOf(this.record(position), text, this.charset);
  }

  withNumber(number: number): number | undefined {
    const position = firstReached(this.count, (at) => this.#numbers.at(at) >= number);
    return position < this.count && this.#numbers.at(position) === number ? position : undefined;
  }

  /** Fields are written afresh, so that a key is the same however its values are stored. */
  keyOfRecord(record: Uint8Array, restyled: (cell: unknown) => unknown = (cell) => cell): Uint8Array | undefined {
    const layout = this.#layout;
    if (layout === undefined || this.keyLeaves === undefined) return this.key && keyOf(this.key, record);
    return this.keyOfRow((leaf) => restyled(layout.columns[leaf].read(record)), record);
  }

  /** Undefined if the row lacks a field of the key. It may throw an `EncodeError`, unless `stored` stands in. */
  keyOfRow(valueOf: RowSource["valueOf"], stored?: Uint8Array): Uint8Array | undefined {
    const [layout, { key, keyLeaves }] = [this.#layout, this];
    if (layout === undefined || key === undefined || keyLeaves === undefined) return undefined;
    const record = new Uint8Array(layout.tree.root.end);
    for (const leaf of keyLeaves) {
      const value = valueOf(leaf);
      if (value === undefined) return undefined;
      try {
        layout.columns[leaf].write(record, value);
      } catch (error) {
        if (stored === undefined || !(error instanceof EncodeError)) throw error;
        return keyOf(key, stored);
      }
    }
    return keyOf(key, record);
  }

  /** Up to two records with a key. */
  withKey(key: Uint8Array): number[] {
    return (this.#exact ??= this.#search())(key);
  }

  /** The same, where a spreadsheet has taken the key's text for a number. */
  withShortenedKey(key: Uint8Array): number[] {
    const shortened = (cell: unknown): unknown => (typeof cell === "string" ? (shortestNumber(cell) ?? cell) : cell);
    return (this.#shortened ??= this.#search(shortened))(key);
  }

  #search(restyled?: (cell: unknown) => unknown): KeySearch {
    const length = this.key === undefined ? 0 : keyLength(this.key);
    const none = new Uint8Array(length);
    return searchOf(this.count, length, (position) => this.keyOfRecord(this.record(position), restyled) ?? none);
  }
}
