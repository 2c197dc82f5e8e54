import { isFilledWith } from "../../../codecs/bytes.ts";
import type { RecordRun } from "../../access/records.ts";
import type { Rule } from "../../media/findings.ts";
import type { Flaw } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import {
  blockSectors,
  HALF_SECTOR,
  hasStatusBytes,
  MOST_EXTENTS,
  recordsIn,
  SECTOR,
  slotLength,
  type Organisation,
  type RecordFormat,
} from "./blocking.ts";
import type { LogicalDisk } from "./disk.ts";
import type { Entry } from "./entries.ts";
import { isWellFormed } from "./names.ts";
import {
  USED,
  type EntryField,
  type Place,
  type RecordFile,
  type Section,
  type SlotVisitor,
  type Stamp,
} from "./record-file.ts";
import { usedRecords } from "./selection.ts";
import { formattedBlock } from "./slots.ts";
import type { Volume } from "./volume.ts";

/** A file's VTOC records on one volume, in the order of their extents. */
export interface Part {
  readonly volume: Volume;
  readonly section: number;
  readonly entries: Entry[];
}

/** The name in its VTOC records, passing over a first one that is broken. */
export function nameOf({ entries }: Part): string {
  return (entries.find(({ name }) => isWellFormed(name)) ?? entries[0]).name;
}

/** An extent, with the relative keys that it holds: from `first` up to but not including `after`. */
export interface Stretch {
  readonly volume: Volume;
  readonly disk: LogicalDisk;
  readonly entry: Entry;
  readonly first: number;
  readonly after: number;
}

/** Bulk reads and writes move about this many bytes at once. */
const CHUNK = 1 << 18;

/** A file laid over its extents. */
export class ExtentFile implements RecordFile {
  readonly organisation: Organisation;
  readonly recordLength: number;
  readonly blocking: number;
  readonly stride: number;
  name: string;
  listedName: string;
  stretches: readonly Stretch[] = [];
  capacity = 0;
  isComplete = true;
  /** The rules by which it is not sound. */
  readonly errors = new Set<Rule>();
  /** The VTOC records that break each rule. */
  readonly blamed = new Map<Rule, Set<Entry>>();
  /** Its status bytes have been checked, and must not be reported twice. */
  isChecked = false;
  /** The same for its missing or bad sectors. */
  isKnownUnreadable = false;
  doubt: string | undefined;
  readonly #blockBytes: number;
  readonly #hasStatus: boolean;
  readonly #scratch: Uint8Array;
  /** The stretch that was used last, which is nearly always the one wanted next. */
  #recent: Stretch | undefined;

  constructor(
    readonly parts: Part[],
    format: RecordFormat,
  ) {
    this.name = this.listedName = nameOf(parts[0]);
    this.organisation = format.organisation;
    this.recordLength = format.recordLength;
    this.blocking = format.blocking;
    this.stride = slotLength(format);
    this.#blockBytes = blockSectors(format) * SECTOR;
    this.#hasStatus = hasStatusBytes(format.organisation);
    this.#scratch = new Uint8Array(this.#hasStatus ? this.stride : 0);
    this.remap();
  }

  /** The VTOC record that holds the file's parameters. */
  get head(): Entry {
    return this.parts[0].entries[0];
  }

  get hasFirstExtent(): boolean {
    return this.head.section === 0 && this.head.extent === 0;
  }

  get isSound(): boolean {
    return this.errors.size === 0;
  }

  get keyAddress(): number {
    return this.head.keyAddress;
  }

  set keyAddress(value: number) {
    for (const { volume, entry } of this.stretches) volume.setField(entry, "keyAddress", value);
  }

  get created(): string {
    return this.head.created;
  }

  get retention(): string {
    return this.head.retention;
  }

  get lrn(): number {
    return this.head.lrn;
  }

  set lrn(value: number) {
    if (value !== this.head.lrn) this.parts[0].volume.setLrn(this.head, value);
  }

  get indexes(): number {
    return this.head.indexes;
  }

  set indexes(value: number) {
    for (const { volume, entry } of this.stretches) volume.setField(entry, "indexes", value);
  }

  get sections(): Section[] {
    return this.parts.map(({ volume, section, entries }) => ({
      number: section,
      volume: volume.index,
      volumeName: volume.name,
      capacity: this.stretches.reduce((sum, own) => sum + (own.volume === volume ? own.after - own.first : 0), 0),
      extents: entries.length,
    }));
  }

  /** Numbers the slots again after `parts` has changed. Only 64 extents a volume count, as far as it goes. */
  remap(): void {
    let after = 1;
    this.stretches = this.parts.flatMap(({ volume, entries }) =>
      entries.map((entry, at) => {
        const first = after;
        const sectors = at < MOST_EXTENTS ? Math.min(entry.length, volume.sectors - entry.base) : 0;
        after += recordsIn(this, Math.max(0, sectors));
        return { volume, disk: volume.disk, entry, first, after };
      }),
    );
    this.capacity = after - 1;
    this.#recent = undefined;
  }

  status(key: number): number {
    const stretch = this.#stretchOf(key);
    return this.#hasStatus ? stretch.disk.read(this.#address(stretch, key) + this.stride - 1, 1)[0] : USED;
  }

  read(key: number): Uint8Array {
    const stretch = this.#stretchOf(key);
    return stretch.disk.read(this.#address(stretch, key), this.recordLength);
  }

  slot(key: number): Uint8Array {
    const stretch = this.#stretchOf(key);
    return stretch.disk.read(this.#address(stretch, key), this.stride);
  }

  /** Stops short where an image does. */
  *slots(from: number = 1, to: number = this.capacity): Generator<RecordRun> {
    const { blocking, stride, recordLength: length } = this;
    const blockBytes = this.#blockBytes;
    for (const { stretch, key, count } of this.#chunks(from, to)) {
      const address = this.#address(stretch, key);
      if (address >= stretch.disk.sectors * SECTOR) continue;
      const chunk = stretch.disk.read(address, this.#address(stretch, key + count - 1) + stride - address);
      const step = blockBytes === blocking * stride ? count : blocking;
      for (let done = 0, at = 0; done < count; done += step, at += blockBytes) {
        const taken = Math.min(step, count - done);
        yield { number: key + done, bytes: chunk.subarray(at, at + taken * stride), count: taken, length, stride };
      }
    }
  }

  forEachSlot(visit: SlotVisitor): void {
    const { blocking, stride } = this;
    const padding = this.#blockBytes - blocking * stride;
    let buffer = new Uint8Array(0);
    for (const { stretch, key, count } of this.#chunks(1, this.capacity)) {
      const address = this.#address(stretch, key);
      if (address >= stretch.disk.sectors * SECTOR) continue;
      const length = this.#address(stretch, key + count - 1) + stride - address;
      if (buffer.length < length) buffer = new Uint8Array(length);
      const chunk = stretch.disk.readWith(address, buffer.subarray(0, length));
      for (let own = key, at = 0; own < key + count; at += padding) {
        for (const after = Math.min(own + blocking, key + count); own < after; own++, at += stride)
          visit(own, chunk, at);
      }
    }
  }

  usedRecords(): Iterable<RecordRun> {
    return usedRecords(this);
  }

  write(key: number, record: Uint8Array, status: number = USED): void {
    if (record.length !== this.recordLength) {
      throw new RangeError(`a record of ${this.name} has ${this.recordLength} bytes, not ${record.length}`);
    }
    if (!this.#hasStatus) return this.patch(key, 0, record);
    this.#scratch.set(record);
    this.#scratch[this.stride - 1] = status;
    return this.patch(key, 0, this.#scratch);
  }

  writeRecords(first: number, records: Uint8Array): void {
    const { recordLength, stride } = this;
    const last = first + records.length / recordLength - 1;
    if (last >= first) for (const key of [first, last]) this.#stretchOf(key);
    for (const { stretch, key, count } of this.#chunks(first, last)) {
      const start = this.#address(stretch, key);
      const chunk = new Uint8Array(this.#address(stretch, key + count - 1) + stride - start);
      for (let index = 0, from = (key - first) * recordLength; index < count; index++, from += recordLength) {
        const at = this.#address(stretch, key + index) - start;
        chunk.set(records.subarray(from, from + recordLength), at);
        if (this.#hasStatus) chunk[at + stride - 1] = USED;
      }
      stretch.disk.write(start, chunk);
    }
  }

  patch(key: number, offset: number, bytes: Uint8Array): void {
    const stretch = this.#stretchOf(key);
    stretch.disk.write(this.#address(stretch, key) + offset, bytes);
  }

  setStatus(key: number, status: number): void {
    if (this.#hasStatus) this.patch(key, this.stride - 1, Uint8Array.of(status));
  }

  format(from: number = 1, to: number = this.capacity, stamp?: Stamp): void {
    const block = formattedBlock(this);
    let blocks = block;
    for (const { stretch, key, count } of this.#chunks(from, to)) {
      const start = this.#address(stretch, key);
      const last = key + count - 1;
      const endsBlock = (last + 1 - stretch.first) % this.blocking === 0;
      const length =
        (endsBlock ? this.#address(stretch, last + 1) : this.#address(stretch, last) + this.stride) - start;
      const skipped = ((key - stretch.first) % this.blocking) * this.stride;
      if (blocks.length < skipped + length) {
        blocks = new Uint8Array(Math.ceil(length / block.length) * block.length);
        for (let at = 0; at < blocks.length; at += block.length) blocks.set(block, at);
      }
      const chunk = blocks.subarray(skipped, skipped + length);
      for (let own = key; stamp !== undefined && own <= last; own++)
        stamp(own, chunk, this.#address(stretch, own) - start);
      stretch.disk.write(start, chunk);
    }
  }

  place(key: number, offset: number = 0): Place {
    const stretch = this.#stretchOf(key);
    return stretch.volume.place(this.#address(stretch, key) + offset);
  }

  entryPlace(field: EntryField): Place {
    return this.parts[0].volume.place(this.head.address + vtocRecord.offsets[field]);
  }

  /** Where a slot lies in its image's payload. */
  extents(key: number): Extent[] {
    const stretch = this.#stretchOf(key);
    return stretch.disk.extents(this.#address(stretch, key), this.stride);
  }

  /** The volume that holds a slot, and the slot's address there. */
  locate(key: number): { volume: Volume; address: number } {
    const stretch = this.#stretchOf(key);
    return { volume: stretch.volume, address: this.#address(stretch, key) };
  }

  damage(key: number): Flaw | undefined {
    const stretch = this.#stretchOf(key);
    return stretch.disk.damage(this.#address(stretch, key), this.stride);
  }

  liesInZeroes(key: number, offset: number): boolean {
    const stretch = this.#stretchOf(key);
    const address = this.#address(stretch, key) + offset;
    return isFilledWith(stretch.disk.read(address - (address % HALF_SECTOR), HALF_SECTOR), 0);
  }

  /** The first slot that touches a missing or bad sector. */
  firstDamagedKey(): number | undefined {
    for (const { stretch, key, count } of this.#chunks(1, this.capacity)) {
      const start = this.#address(stretch, key);
      if (stretch.disk.damage(start, this.#address(stretch, key + count) - start) === undefined) continue;
      for (let own = key; own < key + count; own++) if (this.damage(own) !== undefined) return own;
    }
    return undefined;
  }

  get touchesDamage(): boolean {
    return this.stretches.some((stretch) => {
      const start = this.#address(stretch, stretch.first);
      return stretch.disk.damage(start, this.#address(stretch, stretch.after) - start) !== undefined;
    });
  }

  #address(stretch: Stretch, key: number): number {
    const index = key - stretch.first;
    const block = (index / this.blocking) | 0;
    return stretch.entry.base * SECTOR + block * this.#blockBytes + (index - block * this.blocking) * this.stride;
  }

  #stretchOf(key: number): Stretch {
    const recent = this.#recent;
    if (recent !== undefined && key >= recent.first && key < recent.after) return recent;
    const found = this.stretches.find(({ first, after }) => key >= first && key < after);
    if (found === undefined) throw new RangeError(`${this.name} has records 1 to ${this.capacity}, and no ${key}`);
    return (this.#recent = found);
  }

  /** Cuts a range of keys into pieces of one extent each. A piece that starts inside a block ends with that block. */
  *#chunks(from: number, to: number): Generator<{ stretch: Stretch; key: number; count: number }> {
    const most = Math.ceil(CHUNK / this.#blockBytes) * this.blocking;
    for (const stretch of this.stretches) {
      const after = Math.min(stretch.after, to + 1);
      for (let key = Math.max(from, stretch.first); key < after;) {
        const inBlock = (key - stretch.first) % this.blocking;
        const count = Math.min(after - key, inBlock === 0 ? most : this.blocking - inBlock);
        yield { stretch, key, count };
        key += count;
      }
    }
  }
}
