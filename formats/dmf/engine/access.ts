import { follow, linkAfter, readChain, unlink, walk } from "../volume/chains.ts";
import { toAscii } from "../volume/characters.ts";
import { readEntries, type IndexEntry } from "../volume/indexes.ts";
import type { IndexLabel } from "../volume/labels.ts";
import { BrokenChain, DATA, END, patch, sectorsPerRecord, textOf } from "../volume/sectors.ts";
import type { Transfer } from "./drive.ts";
import type { Operation } from "./operation.ts";
import { before, lastPassed, startsNull, type OpenFile, type Position } from "./position.ts";

/** The steps of which operations on a file are made. */
export class Access {
  readonly at: Position;
  /** Sectors to a record. */
  readonly span: number;

  constructor(
    readonly operation: Operation,
    readonly file: OpenFile,
  ) {
    // Whatever the operation is, it ends the lock of the one before.
    this.at = { ...file.at, locked: undefined };
    this.span = sectorsPerRecord(file.label.recordSize);
  }

  get disc(): Transfer {
    return this.operation.on(this.file.drive);
  }

  /** False in an extension, and in an output or work file that has no end-of-file mark. */
  get isReadable(): boolean {
    return startsNull(this.file.action) ? this.at.mark !== undefined : this.at.extension === undefined;
  }

  linkAfter(prior: number): number {
    return linkAfter(this.disc, this.file.label.data, prior);
  }

  /** Stands just before the record that follows `prior`. */
  moveAfter(prior: number): void {
    Object.assign(this.at, before(prior, this.linkAfter(prior)));
  }

  /** Makes the next record the current one. With `honouringLocks`, not while another partition has it. */
  advance(honouringLocks: boolean = false): void {
    const { at, disc, file } = this;
    if (++at.passed > disc.count) throw new BrokenChain(at.next);
    if (honouringLocks) this.operation.honourLock(file.drive.addressOf(at.next));
    const { sectors, next } = follow(disc, at.next, this.span);
    Object.assign(at, { prior: lastPassed(at), current: sectors, next });
  }

  lockCurrent(): void {
    [this.at.locked] = this.at.current;
    this.operation.lockRecord(this.file.drive.addressOf(this.at.current[0]));
  }

  /** All of the current record's sectors, with what lies beyond the record size. */
  currentText(): string {
    return textOf(this.disc, this.at.current);
  }

  currentRecord(): string {
    return this.currentText().slice(0, this.file.recordSize);
  }

  /** Writes over the current record, and leaves its links alone. */
  overwrite(record: string): void {
    this.at.current.forEach((sector, index) =>
      patch(this.disc, sector, 0, toAscii(record.slice(index * DATA, (index + 1) * DATA))),
    );
  }

  /** Sectors for one record from the private list, which the pool tops up; undefined if the pool cannot. */
  allocate(): number[] | undefined {
    const { at, disc, file, span } = this;
    const shortfall = span - at.spare.length;
    if (shortfall > 0) {
      this.operation.lockSystem();
      const { sectors: free } = readChain(disc, file.pool.free);
      if (free < shortfall) return undefined;
      const wanted = Math.max(shortfall, file.secondary);
      at.spare = [...at.spare, ...unlink(disc, file.pool.free, END, Math.min(wanted, free))];
    }
    const sectors = at.spare.slice(0, span);
    at.spare = at.spare.slice(span);
    return sectors;
  }

  entriesOf(index: IndexLabel): IndexEntry[] {
    const { disc, file } = this;
    const entries = file.entries.get(index) ?? readEntries(disc, walk(disc, index.entries), index.keyLength);
    file.entries.set(index, entries);
    return entries;
  }
}
