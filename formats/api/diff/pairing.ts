// Which record of one file stands for which of another.
import { equalBytes } from "../../../codecs/bytes.ts";
import { compareKeysAt, keyOrder } from "../../access/key-order.ts";
import { copyKey, keyLength, type Key } from "../../access/keys.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import { recordsIn, type DataRecord } from "../../access/records.ts";
import { fieldBytes } from "../../records/layout/field-bytes.ts";
import type { RecordSource } from "../../records/source.ts";

export type Pair<Item = DataRecord> = readonly [before: Item | undefined, after: Item | undefined];

const recordsOf = (source: RecordSource): Iterable<DataRecord> => recordsIn(source.runs({}));

export function textOf({ text, bytes }: DataRecord, { charset }: RecordSource): string {
  return text ?? charset.decode(bytes);
}

/** Records of two files are the same if their bytes are, or if they are the same plain text in two character sets. */
export function sameRecordTest(left: RecordSource, right: RecordSource): (pair: Pair) => boolean {
  return ([before, after]) => {
    if (before === undefined || after === undefined) return false;
    if (equalBytes(before.bytes, after.bytes)) return true;
    if (left.charset === right.charset) return false;
    const text = textOf(before, left);
    return text === textOf(after, right) && !/\p{C}/u.test(text);
  };
}

/** Walks two ascending lists side by side. */
function* joined<Item>(
  before: Iterable<Item>,
  after: Iterable<Item>,
  compare: (before: Item, after: Item) => number,
): Generator<Pair<Item>> {
  const [lefts, rights] = [before[Symbol.iterator](), after[Symbol.iterator]()];
  let [left, right] = [lefts.next(), rights.next()];
  while (left.done !== true || right.done !== true) {
    const order = left.done === true ? 1 : right.done === true ? -1 : compare(left.value, right.value);
    yield [order <= 0 ? (left.value as Item) : undefined, order >= 0 ? (right.value as Item) : undefined];
    if (order <= 0) left = lefts.next();
    if (order >= 0) right = rights.next();
  }
}

/** Pairs each record with the one whose number is `shift` higher. */
function byNumber(before: Iterable<DataRecord>, after: Iterable<DataRecord>, shift: number = 0): Iterable<Pair> {
  return joined(before, after, (left, right) => left.number + shift - right.number);
}

/** The count of a file's records, if they are numbered from 1 with no gaps. */
function unbrokenCount(source: RecordSource): number | undefined {
  let count = 0;
  for (const run of source.runs({ isStreamed: true })) {
    if (run.number !== count + 1) return undefined;
    count += run.count;
  }
  return count;
}

function* upTo(source: RecordSource, last: number): Generator<DataRecord> {
  for (const record of recordsOf(source)) if (record.number <= last) yield record;
}

/** The number of the last record before a tail that both files end in. The head that they share is no part of it. */
function lastBeforeTail(before: RecordSource, after: RecordSource, shift: number): number {
  const isSame = sameRecordTest(before, after);
  let head = 0;
  for (const pair of byNumber(recordsOf(before), recordsOf(after))) {
    if (!isSame(pair)) break;
    head++;
  }
  let last = head + Math.max(0, -shift);
  for (const [left, right] of byNumber(recordsOf(before), recordsOf(after), shift))
    if (left !== undefined && !isSame([left, right])) last = Math.max(last, left.number);
  return last;
}

/** Pairs by number, and leaves out a tail that has only moved: one line put into a text is then one change. */
export function pairedByNumber(before: RecordSource, after: RecordSource): Iterable<Pair> {
  const [was, is] = [unbrokenCount(before), unbrokenCount(after)];
  if (was === undefined || is === undefined || was === is) return byNumber(recordsOf(before), recordsOf(after));
  const last = lastBeforeTail(before, after, is - was);
  return byNumber(upTo(before, last), upTo(after, last + is - was));
}

/** Records that wait to be sorted. They are packed, since a whole pack of them may have moved. */
class Waiting {
  readonly #batch = new RecordBatch();
  readonly #numbers: number[] = [];
  readonly #texts = new Map<number, string>();

  constructor(private readonly source: RecordSource) {}

  get count(): number {
    return this.#batch.count;
  }

  add(record: DataRecord | undefined): void {
    if (record === undefined) return;
    if (record.text !== undefined) this.#texts.set(this.count, record.text);
    this.#batch.add(record.bytes);
    this.#numbers.push(record.number);
  }

  record(at: number): DataRecord {
    return { number: this.#numbers[at], bytes: this.#batch.record(at), text: this.#texts.get(at) };
  }

  /** Packs the records' keys into `keys`, and gives their positions in the order of those. */
  sortedBy(key: Key, keys: Uint8Array): Uint32Array {
    const length = keyLength(key);
    for (let at = 0; at < this.count; at++)
      copyKey(key, fieldBytes(this.record(at), this.source.charset), 0, keys, at * length);
    return keyOrder(keys, length, this.count);
  }
}

/** Pairs by key, in its order. Records that are the same under the same number are left out. */
export function* pairedByKey(before: RecordSource, after: RecordSource, key: Key): Generator<Pair> {
  const isSame = sameRecordTest(before, after);
  const [lefts, rights] = [new Waiting(before), new Waiting(after)];
  for (const [left, right] of byNumber(recordsOf(before), recordsOf(after))) {
    if (isSame([left, right])) continue;
    lefts.add(left);
    rights.add(right);
  }
  const length = keyLength(key);
  const keys = new Uint8Array((lefts.count + rights.count) * length);
  const positions = joined(
    lefts.sortedBy(key, keys),
    rights.sortedBy(key, keys.subarray(lefts.count * length)),
    (left, right) => compareKeysAt(keys, length, left, lefts.count + right),
  );
  for (const [left, right] of positions)
    yield [left === undefined ? undefined : lefts.record(left), right === undefined ? undefined : rights.record(right)];
}
