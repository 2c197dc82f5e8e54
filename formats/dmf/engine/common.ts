import { BRANCH, parseInstruction } from "../../../codecs/notations/system-ten.ts";
import { LockTable } from "../../access/lock-table.ts";
import { PROTECTED_RECORDS, TRANSFER_VECTOR } from "../layouts/common.ts";
import { INSTRUCTION, transferVectorBytes } from "../linkage.ts";
import { toText } from "../volume/characters.ts";
import type { FileLabel } from "../volume/labels.ts";
import type { Drive } from "./drive.ts";
import { DRIVE_LOCKS, LiveTable, RECORD_LOCKS, type Locks } from "./live-table.ts";
import type { OpenFile } from "./position.ts";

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
  readonly #tables: readonly LiveTable[];

  /** Loads LIOCS-C. A memory that holds a transfer vector already keeps it. */
  constructor(memory: Uint8Array) {
    const first = parseInstruction(toText(memory, TRANSFER_VECTOR, TRANSFER_VECTOR + INSTRUCTION));
    if (first?.operation !== BRANCH) memory.set(transferVectorBytes(), TRANSFER_VECTOR);
    this.#tables = [
      new LiveTable(this.recordLocks, RECORD_LOCKS, memory),
      new LiveTable(this.driveLocks, DRIVE_LOCKS, memory),
    ];
  }

  /** Brings the locks and their tables in memory into step. */
  showLocks(): void {
    for (const table of this.#tables) table.show();
  }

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
    this.showLocks();
    for (const file of this.files) if (file.partition === partition) this.forget(file);
    for (const locks of [this.recordLocks, this.driveLocks, this.systemLock]) {
      locks.cancel(partition);
      locks.releaseAll(partition);
    }
    this.showLocks();
  }
}
