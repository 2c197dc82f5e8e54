// What the three keyed stores are asked to do: PROGRAM read|write STORE RECORDS.
import { readFileSync } from "node:fs";
import { cut, KEY_LENGTH, shuffled } from "../data.ts";
import { digestOf, timed } from "./timed.ts";

export const KEYED_RECORDS = 200_000;
export const KEYED_LENGTH = 100;

/** Each call goes from opening the file to closing it. */
export interface KeyedStore {
  /** Into a new table, as one transaction that is on the disk when this returns. */
  write(path: string, keys: readonly Buffer[], records: readonly Buffer[]): void;
  /** A record that is passed to `use` need last only for that call. */
  read(path: string, keys: readonly Buffer[], use: (record: Uint8Array) => void): void;
}

export function exercise(store: KeyedStore): void {
  const [work, path, recordsPath] = process.argv.slice(2);
  const records = cut(readFileSync(recordsPath), KEYED_LENGTH);
  const keys = records.map((record) => record.subarray(0, KEY_LENGTH));
  const wanted = cut(Buffer.concat(Array.from(shuffled(keys.length, 2), (place) => keys[place])), KEY_LENGTH);

  function contents(): string {
    const found: Buffer[] = [];
    store.read(path, wanted, (record) => found.push(Buffer.from(record.subarray(0, KEYED_LENGTH))));
    return digestOf(found);
  }

  function readAll(): number {
    let sum = 0;
    store.read(path, wanted, (record) => (sum = (Math.imul(sum, 31) + record[KEY_LENGTH] + record[50]) | 0));
    return sum;
  }

  if (work === "write") timed(() => store.write(path, keys, records), contents);
  else timed(readAll, (sum) => `${sum} ${contents()}`);
}
