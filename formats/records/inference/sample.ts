// The records that inference looks at.
import { CONTROL, DIGIT, isPackedEnd, PRINTED, SPACE } from "./characters.ts";

const MOST_RECORDS = 512;
const FEWEST_RECORDS = 32;
const MOST_BYTES = 1 << 19;
const MOST_COLUMNS = 8192;
/** Records are kept in stretches, since counters and sorted keys show only among neighbours. */
const STRETCH = 16;

/** Keeps stretches of records from all over a file, in one pass and with no chance in it. */
export class Sample {
  records: Uint8Array[] = [];
  seen = 0;
  shortest = Infinity;
  longest = 0;
  /** One stretch in so many is kept. */
  #step = 1;

  add(record: Uint8Array): void {
    this.shortest = Math.min(this.shortest, record.length);
    this.longest = Math.max(this.longest, record.length);
    if (Math.floor(this.seen++ / STRETCH) % this.#step !== 0) return;
    this.records.push(Uint8Array.from(record));
    if (this.records.length <= Math.max(FEWEST_RECORDS, Math.min(MOST_RECORDS, MOST_BYTES / this.longest))) return;
    this.records = this.records.filter((_, index) => Math.floor(index / STRETCH) % 2 === 0);
    this.#step *= 2;
  }
}

/** How many of the first bytes are examined. */
export function columnsIn(records: readonly Uint8Array[]): number {
  return Math.min(MOST_COLUMNS, Math.max(...records.map(({ length }) => length)));
}

/** Where records seem to be text that has lost its last spaces, gives them back. */
export function untrimmed(records: readonly Uint8Array[], sorts: Uint16Array): readonly Uint8Array[] {
  const [shortest, length] = [Math.min(...records.map(({ length }) => length)), columnsIn(records)];
  const isTrimmed = (record: Uint8Array): boolean =>
    (record.length <= 1 || sorts[record[record.length - 1]] !== SPACE) &&
    record.subarray(shortest).every((byte) => sorts[byte] & (PRINTED | SPACE));
  if (shortest >= length || !records.every(isTrimmed)) return records;
  return records.map((record) => {
    const whole = new Uint8Array(Math.max(length, record.length)).fill(sorts.indexOf(SPACE));
    whole.set(record);
    return whole;
  });
}

/** Leaves out headers, trailers and the like: records that have no number in many of the columns where most have one. */
export function typicalRecords(records: readonly Uint8Array[], sorts: Uint16Array): Uint8Array[] {
  const partsOfNumbers = [
    (byte: number) => (sorts[byte] & DIGIT) !== 0,
    (byte: number) => (sorts[byte] & CONTROL) !== 0,
    isPackedEnd,
  ];
  const differences = records.map(() => 0);
  let agreed = 0;
  for (let at = 0, length = columnsIn(records); at < length; at++) {
    for (const isPart of partsOfNumbers) {
      const fits = (record: Uint8Array): boolean => at < record.length && isPart(record[at]);
      if (records.filter(fits).length < 0.75 * records.length) continue;
      agreed++;
      records.forEach((record, index) => (differences[index] += Number(at < record.length && !fits(record))));
    }
  }
  const typical = records.filter((_, index) => differences[index] <= Math.max(1, 0.4 * agreed));
  return typical.length >= 0.75 * records.length ? typical : [...records];
}
