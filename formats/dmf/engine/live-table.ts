import { equalBytes } from "../../../codecs/bytes.ts";
import { formatPartition, parsePartition } from "../../../codecs/notations/system-ten.ts";
import type { LockTable } from "../../access/lock-table.ts";
import { DRIVE_LOCK_TABLE, driveLockTable, RECORD_PROTECT_TABLE, recordProtectTable } from "../layouts/common.ts";
import { toText } from "../volume/characters.ts";

/** Partition numbers lock disc addresses, drive numbers, or the one system lock. */
export type Locks = LockTable<number, number>;

interface Lock {
  readonly owner: number;
  readonly resource: number;
}

type Entries = readonly (Lock | undefined)[];

/** How a table's locks are spelt in common. */
interface TableForm {
  readonly location: number;
  readonly size: number;
  /** An entry that is no lock is free. */
  read(table: Uint8Array): Entries;
  write(table: Uint8Array, entries: Entries): void;
  /** The entry that a new lock takes. */
  placeFor(lock: Lock, entries: Entries): number;
}

export const RECORD_LOCKS: TableForm = {
  location: RECORD_PROTECT_TABLE,
  size: recordProtectTable.size,
  read: (table) =>
    recordProtectTable
      .decode(table)
      .entries.map(({ partition: owner, sector: resource }) =>
        typeof owner === "number" && typeof resource === "number" ? { owner, resource } : undefined,
      ),
  write(table, locks) {
    const entries = locks.map((lock) => (lock === undefined ? {} : { partition: lock.owner, sector: lock.resource }));
    table.set(recordProtectTable.encode({ entries }));
  },
  placeFor: (_, entries) => entries.indexOf(undefined),
};

/** Every transfer changes this one, so it is spelt in place. */
export const DRIVE_LOCKS: TableForm = {
  location: DRIVE_LOCK_TABLE,
  size: driveLockTable.size,
  read: (table) =>
    Array.from(toText(table), parsePartition).map((owner, resource) =>
      owner === undefined ? undefined : { owner, resource },
    ),
  write(table, entries) {
    entries.forEach((lock, drive) => (table[drive] = ((lock && formatPartition(lock.owner)) ?? " ").charCodeAt(0)));
  },
  placeFor: ({ resource }) => resource,
};

function isSame(left: Lock | undefined, right: Lock | undefined): boolean {
  return left?.owner === right?.owner && left?.resource === right?.resource;
}

/** A lock table where the manual has it in common. A program that changes it there takes or frees the lock. */
export class LiveTable {
  readonly #table: Uint8Array;
  /** The table's characters and entries, as they were last written. */
  readonly #shown: Uint8Array;
  #entries: Entries = [];

  constructor(
    private readonly locks: Locks,
    private readonly form: TableForm,
    common: Uint8Array,
  ) {
    this.#table = common.subarray(form.location, form.location + form.size);
    this.#shown = new Uint8Array(form.size);
    this.#takeChanges();
    this.#write();
  }

  /** Takes up what programs have changed, and then shows the locks as they are. */
  show(): void {
    const isChanged = !equalBytes(this.#table, this.#shown);
    if (isChanged) this.#takeChanges();
    const shown = this.#entries.filter((lock) => lock !== undefined);
    const isCurrent = shown.length === this.locks.size && shown.every((lock) => this.#isHeld(lock));
    if (isChanged || !isCurrent) this.#write();
  }

  #isHeld({ owner, resource }: Lock): boolean {
    return this.locks.holds(owner, resource);
  }

  #takeChanges(): void {
    const [old, found] = [this.#entries, this.form.read(this.#table)];
    // Noted first, since a release wakes others, who show the table too.
    this.#entries = found;
    this.#shown.set(this.#table);
    const lacks = (entries: Entries, lock: Lock): boolean => !entries.some((other) => isSame(other, lock));
    const added = found.filter((lock) => lock !== undefined).filter((lock) => lacks(old, lock));
    for (const lock of old) if (lock && lacks(found, lock)) this.locks.release(lock.owner, lock.resource);
    for (const { owner, resource } of added) this.locks.acquire(owner, resource, undefined);
  }

  /** A lock keeps its entry for as long as it is held. */
  #write(): void {
    const isFirst = (lock: Lock, at: number): boolean => this.#entries.findIndex((other) => isSame(other, lock)) === at;
    const entries = this.#entries.map((lock, at) =>
      lock && this.#isHeld(lock) && isFirst(lock, at) ? lock : undefined,
    );
    for (const lock of this.locks.locks()) {
      if (!entries.some((other) => isSame(other, lock))) entries[this.form.placeFor(lock, entries)] = lock;
    }
    this.#entries = entries;
    this.form.write(this.#table, entries);
    this.#shown.set(this.#table);
  }
}
