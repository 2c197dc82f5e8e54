import type { LockTable } from "../../access/lock-table.ts";
import type { RecordFile } from "../volume/record-file.ts";
import type { Store } from "../volume/store.ts";
import type { Access } from "./access.ts";
import type { Package } from "./parameters.ts";
import type { Protection } from "./protection.ts";
import type { Logs } from "./transaction.ts";

/** What all tasks share. In TOSS most of it was fixed when the Monitor was generated. */
export interface Monitor extends Logs {
  readonly package: Package;
  readonly withAdm: boolean;
  readonly store: Store;
  readonly locks: LockTable<Protection, string>;
  readonly mostOpenFiles: number;
  /** The file codes that each task has for itself; undefined for all that are not common. */
  readonly fileCodes: readonly number[] | undefined;
  readonly commonFileCodes: readonly number[];
  /** Every OPEN that has not been closed. */
  readonly accesses: Set<Access>;
  /** The logs that lie on a disk, which no task may change. */
  readonly logFiles: readonly RecordFile[];
}

/** The lowest number from 1 that is not taken. */
export function lowestFree(taken: Iterable<number>): number {
  const used = new Set(taken);
  let number = 1;
  while (used.has(number)) number++;
  return number;
}

export function usersOf({ accesses }: Monitor, data: RecordFile): Access[] {
  return [...accesses].filter(({ file }) => file.data === data);
}
