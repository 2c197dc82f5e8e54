import { equalBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { checkWhole, type DiskFile } from "../volume/files.ts";
import { SECTOR } from "../volume/geometry.ts";
import { COPY_OUT } from "../volume/remedies.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { cutFault, foreignContents, ownContents, type MiramContents } from "./contents.ts";
import { filledSlots } from "./counts.ts";
import type { SlotForm } from "./foreign.ts";
import { MOST_RECORDS, type MiramFormat } from "./format.ts";
import { isIndexOnly, packEntry, recordOf, unpackEntry, type IndexEntry } from "./index-node.ts";
import { IndexWriter } from "./index-writer.ts";
import { Space } from "./space.ts";

/** A variable-length record starts with its descriptor, here and wherever this class takes one. */
export interface MiramRecord {
  readonly number: number;
  readonly bytes: Uint8Array;
  readonly keyed: boolean;
}

export type Refusal =
  | "duplicate-key"
  | "key-changed"
  /** The slot is deleted, or past the end. */
  | "not-found"
  /** The slot holds a record, in a file with control bytes. */
  | "occupied"
  /** The record does not fit the slot, or lacks part of a key. */
  | "invalid-size"
  | "invalid-number"
  /** The file's format or its contents rule the operation out. */
  | "not-allowed"
  | "no-space";

/** `keys` are those that a success repeated, or those at fault. After a refusal every record and entry is as it was. */
export type MiramResult =
  | { readonly status: "ok"; readonly number: number; readonly keys: readonly number[] }
  | { readonly status: Refusal; readonly keys: readonly number[] };

/** What a change does to one index. */
interface KeyChange {
  readonly index: IndexWriter;
  readonly removed?: IndexEntry;
  readonly added?: IndexEntry;
}

const refused = (status: Refusal, keys: readonly number[] = []): MiramResult => ({ status, keys });
const isRecordNumber = (number: number): boolean => Number.isInteger(number) && number >= 1 && number <= MOST_RECORDS;

/**
 * A MIRAM file's records and indexes. It keeps no position, and every change is in the drafts when the call returns,
 * so all who share a file share one of these. Keys count from 1. A damaged index throws an `IndexFault`.
 */
export class MiramFile {
  readonly #space: Space;
  readonly #contents: MiramContents<WritablePack>;
  readonly #indexes: readonly IndexWriter[];

  private constructor(space: Space) {
    this.#space = space;
    this.#contents = space.contents;
    this.#indexes = this.format.keys.map((_, index) => new IndexWriter(space, index + 1));
  }

  /** An empty file; undefined if no VTOC has room. It grows onto `packs` in their order. */
  static create(
    packs: readonly WritablePack[],
    name: string,
    format: MiramFormat,
    created?: string,
  ): MiramFile | undefined {
    const space = Space.create(packs, name, format, created);
    return space && new MiramFile(space);
  }

  /** `form` is for a file that Platter did not make. Such a file has no keys here, and cannot be changed. */
  static open(packs: readonly WritablePack[], file: DiskFile<WritablePack>, form?: SlotForm): MiramFile {
    checkWhole(file);
    if (file.parts[0].section.label.type.name !== "MIRAM") throw new InputError(`${file.name} is not a MIRAM file`);
    const contents = ownContents(file) ?? foreignContents(file, form);
    if (!contents.isForeign && contents.parts.some((part) => filledSlots(contents, part) > part.label.records))
      contents.fault ??= `${file.name} holds data past its last counted slot, which output would destroy; ${COPY_OUT}`;
    contents.fault ??= cutFault(contents);
    return new MiramFile(new Space(contents, packs));
  }

  get format(): MiramFormat {
    return this.#contents.format;
  }

  /** NUMREC: the highest record number, counting deleted records. */
  get recordCount(): number {
    return this.#contents.data.count;
  }

  /** Throws the reason, if the file or any of its packs may not be changed. Every change calls it. */
  checkWritable(): void {
    for (const { pack } of this.#contents.parts) pack.checkWritable();
    if (this.#contents.fault !== undefined) throw new InputError(this.#contents.fault);
  }

  /** Undefined for a slot that is deleted or past the end. */
  read(number: number): MiramRecord | undefined {
    const { data, slots } = this.#contents;
    const slot = isRecordNumber(number) ? data.read(number) : undefined;
    if (slot === undefined || slots.state(slot, 0) !== "used") return undefined;
    const [bytes, keyed] = [slots.record(slot), this.#contents.keyedness(slot, 0)];
    return {
      number,
      bytes,
      keyed: keyed === "unknown" ? this.#indexes[0].has(packEntry(this.#entryOf(1, bytes, number))) : keyed,
    };
  }

  /** The first record whose number is not below `number`. */
  readFrom(number: number): MiramRecord | undefined {
    for (let next = Math.max(1, number), last = this.recordCount; next <= last; next++) {
      const record = this.read(next);
      if (record !== undefined) return record;
    }
    return undefined;
  }

  /** Why a record's bytes may be wrong, if the image says that they may. */
  doubtOf(number: number): string | undefined {
    const stretch = this.#contents.data.locate(number);
    return stretch?.part.pack.surface.doubt(stretch.spans);
  }

  /** The sectors that a slot touches, counted from 1 as if all the slots lay on one volume. For block locks. */
  sectorsOf(number: number): { readonly first: number; readonly last: number } {
    const { size } = this.#contents.slots;
    return { first: Math.floor(((number - 1) * size) / SECTOR) + 1, last: Math.ceil((number * size) / SECTOR) };
  }

  /** The highest record number on each volume and those before it. */
  get volumeEnds(): number[] {
    return this.#contents.parts.map(({ label }) => label.recordsBefore + label.records);
  }

  /** The serial of each volume that the file lies on. */
  get serials(): string[] {
    return this.#contents.parts.map(({ pack }) => pack.serial);
  }

  /** The volume that new records go on, from 0. */
  get outputVolume(): number {
    return this.#space.outputVolume;
  }

  /** Sends later output to the next volume, as DMFEV does; false if there is none. */
  endVolume(): boolean {
    this.checkWritable();
    return this.#space.endVolume();
  }

  /** The first entry whose key is equal to, not below, or above `argument`. A shorter argument is a partial key. */
  seek(keyNumber: number, relation: "EQ" | "GE" | "GT", argument: Uint8Array): IndexEntry | undefined {
    const probe = argument.subarray(0, this.format.keys[keyNumber - 1].size);
    const found = this.#indexes[keyNumber - 1].find(this.#padded(keyNumber, probe, relation), relation !== "GT");
    const entry = found && unpackEntry(found);
    return relation !== "EQ" || (entry !== undefined && equalBytes(entry.key.subarray(0, probe.length), probe))
      ? entry
      : undefined;
  }

  first(keyNumber: number): IndexEntry | undefined {
    return this.seek(keyNumber, "GE", new Uint8Array(0));
  }

  /** The entry after `position`, or with `orSame` the one at it. The position itself need not be there any more. */
  step(keyNumber: number, position: IndexEntry, orSame: boolean = false): IndexEntry | undefined {
    const found = this.#indexes[keyNumber - 1].find(packEntry(position), orSame);
    return found && unpackEntry(found);
  }

  /** A record's key. */
  keyOf(keyNumber: number, record: Uint8Array): Uint8Array {
    const { location, size } = this.format.keys[keyNumber - 1];
    return record.slice(location, location + size);
  }

  /**
   * Puts a new record in a slot, by default after the last. A gap before it is filled: with deleted records, or with
   * zeroes in a file without control bytes, where a record that is in the slot is replaced.
   */
  write(record: Uint8Array, keyed: boolean, number: number = this.recordCount + 1): MiramResult {
    this.checkWritable();
    const { head } = this.#contents;
    const isMixing = !this.format.rcb && (keyed ? head.hasUnkeyed : head.hasKeyed);
    if (isMixing || (keyed && this.#indexes.length === 0)) return refused("not-allowed");
    if (!isRecordNumber(number)) return refused(number === this.recordCount + 1 ? "no-space" : "invalid-number");
    if (!this.#fits(record, keyed)) return refused("invalid-size");
    const old = this.read(number);
    if (old !== undefined && this.format.rcb) return refused("occupied");
    return this.#change(number, this.#keyChanges(number, old, keyed ? record : undefined), number, () => {
      this.#putSlot(number, this.#contents.slots.of(record, keyed));
      head[keyed ? "hasKeyed" : "hasUnkeyed"] = true;
    });
  }

  /** Replaces a record, which stays keyed or unkeyed. Only the first key at fault is named (section 4.1.2.7). */
  update(number: number, record: Uint8Array): MiramResult {
    this.checkWritable();
    const old = this.read(number);
    if (old === undefined) return refused("not-found");
    // A blank slot that fills a gap in a keyed file without control bytes becomes keyed like all the others.
    const keyed = this.format.rcb ? old.keyed : this.#contents.head.hasKeyed;
    if (!this.#fits(record, keyed)) return refused("invalid-size");
    const changes = this.#keyChanges(number, old, keyed ? record : undefined);
    for (const { index, removed, added } of changes) {
      const { changeable, duplicates } = this.format.keys[index.keyNumber - 1];
      if (removed !== undefined && !changeable) return refused("key-changed", [index.keyNumber]);
      if (!duplicates && this.#repeats(index, added)) return refused("duplicate-key", [index.keyNumber]);
    }
    return this.#change(number, changes, 0, () => this.#putSlot(number, this.#contents.slots.of(record, keyed)));
  }

  /** Marks a record as deleted, and removes every index entry that points to it (section 4.1.2.8). */
  delete(number: number): MiramResult {
    this.checkWritable();
    const { data, slots } = this.#contents;
    if (!this.format.rcb) return refused("not-allowed");
    const [old, slot] = [this.read(number), data.read(number)];
    if (old === undefined || slot === undefined) return refused("not-found");
    const changes = [...this.#keyChanges(number, old, undefined), ...this.#indexOnlyRemovals(number)];
    const deleted = slots.deleted(slot);
    return this.#change(number, changes, 0, () => this.#putSlot(number, deleted));
  }

  /** Adds an entry to one index, and no record. */
  writeIndexOnly(keyNumber: number, key: Uint8Array, number: number): MiramResult {
    this.checkWritable();
    const index = this.#indexes[keyNumber - 1] as IndexWriter | undefined;
    if (index === undefined || !(this.format.rcb || this.format.indexOnlyOutput)) return refused("not-allowed");
    if (!isRecordNumber(number)) return refused("invalid-number");
    if (key.length !== this.format.keys[keyNumber - 1].size) return refused("invalid-size");
    const added = { key, record: number, indexOnly: true };
    if (index.has(packEntry(added))) return refused("duplicate-key", [keyNumber]);
    return this.#change(number, [{ index, added }], 0, () => undefined);
  }

  /** Discards the records from `number` on. The indexes must be empty (section 4.1.2.9). */
  erase(number: number): MiramResult {
    this.checkWritable();
    const { data, slots, head } = this.#contents;
    if (this.#indexes.some(({ state }) => state.entries > 0)) return refused("not-allowed");
    if (!isRecordNumber(number) || number > this.recordCount + 1) return refused("invalid-number");
    for (const { part, spans, count } of data.batches(number, this.recordCount - number + 1)) {
      const bytes = part.pack.surface.readSpans(spans);
      for (let at = 0; at < bytes.length; at += slots.size)
        if (slots.state(bytes, at) !== "used") part.label.emptySlots--;
      part.pack.writeSpans(spans, new Uint8Array(count * slots.size));
    }
    this.#space.truncate(data, number - 1);
    if (number === 1) head.hasKeyed = head.hasUnkeyed = false;
    this.#space.save();
    return { status: "ok", number, keys: [] };
  }

  /** A partial key made as long as an entry: the lowest that starts so, or for GT the highest. */
  #padded(keyNumber: number, partial: Uint8Array, relation: string): Uint8Array {
    const probe = new Uint8Array(this.#indexes[keyNumber - 1].entrySize).fill(relation === "GT" ? 0xff : 0);
    probe.set(partial);
    return probe;
  }

  #entryOf(keyNumber: number, record: Uint8Array, number: number): IndexEntry {
    return { key: this.keyOf(keyNumber, record), record: number, indexOnly: false };
  }

  #fits({ length }: Uint8Array, keyed: boolean): boolean {
    return (
      this.#contents.slots.allows(length) &&
      (!keyed || this.format.keys.every(({ location, size }) => location + size <= length))
    );
  }

  #repeats(index: IndexWriter, entry: IndexEntry | undefined): boolean {
    return entry !== undefined && this.seek(index.keyNumber, "EQ", entry.key) !== undefined;
  }

  /** The indexes in which the old record's key differs from the new keyed record's. */
  #keyChanges(number: number, old: MiramRecord | undefined, record: Uint8Array | undefined): KeyChange[] {
    return this.#indexes.flatMap((index) => {
      const removed = old?.keyed === true ? this.#entryOf(index.keyNumber, old.bytes, number) : undefined;
      const added = record && this.#entryOf(index.keyNumber, record, number);
      const isSame = removed && added ? equalBytes(removed.key, added.key) : removed === added;
      return isSame ? [] : [{ index, removed, added }];
    });
  }

  /** Nothing leads from a record to its index-only entries, so they must be searched for. */
  #indexOnlyRemovals(number: number): KeyChange[] {
    const changes: KeyChange[] = [];
    for (const index of this.#contents.head.indexOnlyEntries > 0 ? this.#indexes : []) {
      const [fault] = index.walk((entry) => {
        if (isIndexOnly(entry) && recordOf(entry) === number) changes.push({ index, removed: unpackEntry(entry) });
      });
      if (fault !== undefined) throw fault;
    }
    return changes;
  }

  /** Checks everything and finds all the room first, so that a change is made whole or not at all. */
  #change(number: number, changes: readonly KeyChange[], slotsNeeded: number, writeSlot: () => void): MiramResult {
    const { data, index: blocks, head } = this.#contents;
    const repeated = changes
      .filter(({ index, added }) => this.#repeats(index, added))
      .map(({ index }) => index.keyNumber);
    const forbidden = repeated.filter((keyNumber) => !this.format.keys[keyNumber - 1].duplicates);
    if (forbidden.length > 0) return refused("duplicate-key", forbidden);
    for (const { index, removed } of changes) {
      if (removed !== undefined && !index.has(packEntry(removed))) throw index.fault(`lacks record ${number}`, 0);
    }
    const newBlocks = changes.reduce(
      (sum, { index, added }) => sum + (added === undefined ? 0 : index.blocksForInsertion),
      0,
    );
    const hasRoom = this.#space.reserve(data, slotsNeeded - data.count) && this.#space.reserve(blocks, newBlocks);
    if (!hasRoom) return refused("no-space");
    writeSlot();
    for (const { index, removed, added } of changes) {
      if (removed !== undefined) index.remove(packEntry(removed));
      if (added !== undefined) index.insert(packEntry(added));
      head.indexOnlyEntries += Number(added?.indexOnly ?? 0) - Number(removed?.indexOnly ?? 0);
    }
    this.#space.save();
    return { status: "ok", number, keys: repeated };
  }

  /** Writes a slot, adding it and any before it first, and keeps the count of empty ones. */
  #putSlot(number: number, slot: Uint8Array): void {
    const { data, slots } = this.#contents;
    const isEmpty = (bytes: Uint8Array): number => Number(slots.state(bytes, 0) !== "used");
    const added = number - data.count;
    for (const { part, spans, count } of added > 0 ? data.batches(this.#space.extend(data, added), added) : []) {
      const fillers = slots.fillers(count);
      part.pack.writeSpans(spans, fillers);
      part.label.emptySlots += count * isEmpty(fillers);
    }
    for (const { part, spans } of data.stretches(number, 1)) {
      part.label.emptySlots += isEmpty(slot) - isEmpty(part.pack.surface.readSpans(spans));
      part.pack.writeSpans(spans, slot);
    }
  }
}
