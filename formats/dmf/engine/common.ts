import { LockTable } from "../../access/lock-table.ts";
import { PROTECTED_RECORDS } from "../layouts/common.ts";
import type { FileLabel } from "../volume/labels.ts";
import type { Drive } from "./drive.ts";
import type { OpenFile } from "./position.ts";

/** Partition numbers lock disc addresses, drive numbers, or the one system lock. */
export type Locks = LockTable<number, number>;

export const SYSTEM_LOCK = 0;

/** What all partitions share. */
export class Common {
  /** By number; an empty drive is undefined. */
  readonly drives: (Drive | undefined)[] = [];
  readonly recordLocks: Locks = new LockTable({ capacity: PROTECTED_RECORDS });
  readonly driveLocks: Locks = new LockTable();
  readonly systemLock: Locks = new LockTable();
  readonly files = new Set<OpenFile>();
  /** The files that have a POFCB, by the number in its control field, each with the UFCB that it was made from. */
  readonly controlled = new Map<number, { readonly file: OpenFile; readonly ufcb: Uint8Array }>();

  /** Every FCB that has this file open. */
  openings(drive: Drive, { sector }: FileLabel): OpenFile[] {
    return [...this.files].filter((file) => file.drive === drive && file.label.sector === sector);
  }

  forget(file: OpenFile): void {
    file.state = "closed";
    this.files.delete(file);
  }

  /** Drops all that a partition has. Sectors on its files' private lists are lost, as they are on the machine. */
  purge(partition: number): void {
    for (const file of this.files) if (file.partition === partition) this.forget(file);
    for (const locks of [this.recordLocks, this.driveLocks, this.systemLock]) {
      locks.cancel(partition);
      locks.releaseAll(partition);
    }
  }
}
