// What the three keyed stores are asked to do: PROGRAM read|first-read|write STORE RECORDS.
import { readFileSync } from "node:fs";
import { cut, KEY_LENGTH, shuffled } from "../data.ts";
import { digestOf, timed } from "./timed.ts";

export const KEYED_RECORDS = 200_000;
export const KEYED_LENGTH = 100;

export interface KeyedReader {
  /** A record that is passed to `use` need last only for that call. */
  read(keys: readonly Buffer[], use: (record: Uint8Array) => void): void;
  close(): void;
}

export interface KeyedStore {
  /** Makes an empty table. */
  create(path: string): void;
  /** From opening the file to closing it, in one transaction that is on the disk when this returns. */
  write(path: string, keys: readonly Buffer[], records: readonly Buffer[]): void;
  open(path: string): KeyedReader;
}

/** Every key, in an order that the seed decides. */
function keysOf(records: Buffer, seed: number): Buffer[] {
  const keyAt = (place: number): Buffer => records.subarray(place * KEYED_LENGTH, place * KEYED_LENGTH + KEY_LENGTH);
  return cut(Buffer.concat(Array.from(shuffled(KEYED_RECORDS, seed), keyAt)), KEY_LENGTH);
}

/** Looks at both ends of each record. */
function checksum(reader: KeyedReader, keys: readonly Buffer[]): number {
  let sum = 0;
  reader.read(keys, (record) => (sum = (Math.imul(sum, 31) + record[KEY_LENGTH] + record[KEYED_LENGTH - 1]) | 0));
  return sum;
}

export function exercise(store: KeyedStore): void {
  const [work, path, recordsPath] = process.argv.slice(2);
  const bytes = readFileSync(recordsPath);

  function using<Result>(action: (reader: KeyedReader) => Result): Result {
    const reader = store.open(path);
    const result = action(reader);
    reader.close();
    return result;
  }

  function contents(reader: KeyedReader): string {
    const found: Buffer[] = [];
    reader.read(keysOf(bytes, 2), (record) => found.push(Buffer.from(record.subarray(0, KEYED_LENGTH))));
    return digestOf(found);
  }

  if (work === "write") {
    const records = cut(bytes, KEYED_LENGTH);
    store.create(path);
    const keys = records.map((record) => record.subarray(0, KEY_LENGTH));
    timed(
      () => store.write(path, keys, records),
      () => using(contents),
    );
    return;
  }
  const keys = keysOf(bytes, 3);
  if (work === "first-read") {
    timed(
      () => using((reader) => checksum(reader, keys)),
      (sum) => `${sum} ${using(contents)}`,
    );
    return;
  }
  using((reader) => {
    checksum(reader, keysOf(bytes, 4));
    timed(
      () => checksum(reader, keys),
      (sum) => `${sum} ${contents(reader)}`,
    );
  });
}
