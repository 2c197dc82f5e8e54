import { toHex } from "../../../../codecs/bytes.ts";
import { keyText } from "../../../access/keys.ts";
import type { Lost, Rule } from "../../../media/findings.ts";
import { indexRules } from "../../rules.ts";
import { FREE, USED, type Place, type RecordFile } from "../../volume/record-file.ts";
import { DESCRIPTOR_BLOCK } from "../e/definition.ts";
import { compareKeys, shownKey } from "../key-bytes.ts";
import type { KeyColumn } from "../key-column.ts";
import type { Faults } from "./faults.ts";
import type { SoundLeaf } from "./sound-leaf.ts";
import { commonKeyOffset, isFreedRecordOf, isFreeRecord, isLastTrace, lossOf } from "./wrong-entries.ts";

/** No set of four of the largest packs has a relative key beyond this. */
const MOST_RECORDS = 2 ** 28;
/** Past this many wrong entries an index is a wreck, and the rest are only counted. */
const MOST_EXPLAINED = 1000;

/** Where an entry lies: its slot in the index file, and the offsets there of its start and its pointer. */
export interface Spot {
  slot: number;
  offset: number;
  pointerOffset: number;
}

interface WrongEntry extends Spot {
  readonly key: Uint8Array;
  readonly record: number;
}

export interface AuditSubject {
  readonly data: RecordFile;
  readonly indexFile: RecordFile;
  readonly number: number;
  readonly column: KeyColumn;
  readonly faults: Faults;
}

/** Compares an index's entries, given in their order, with the data both ways. */
export class Audit {
  /** The walker sets this before each call of `see`. */
  readonly spot: Spot = { slot: 1, offset: 0, pointerOffset: 0 };
  /** Entries whose records lie in damaged sectors or on a volume that was not given. */
  unverified = 0;
  /** Whether the entries show that the data file has more sections than were given. */
  leadsElsewhere = false;
  /** The records that are marked free, though an entry still has their key. */
  readonly freedRecords: number[] = [];
  /** Where the entries' keys lie in their records, if that is not where the index's definition says. */
  trueKeyOffset: number | undefined;
  readonly #records: Uint32Array;
  readonly #slots: Uint32Array;
  readonly #offsets: Uint16Array;
  /** By relative key: 1 if the record belongs in the index, and has had no entry so far. */
  readonly #isAwaited: Uint8Array;
  readonly #wrong: WrongEntry[] = [];
  #count = 0;
  #wrongCount = 0;
  #outside = 0;
  /** Of the wrong entries that are only counted, those that lead to free records. */
  #unexplainedFree = 0;

  constructor(readonly subject: AuditSubject) {
    const { count, belongs } = subject.column;
    this.#records = new Uint32Array(count);
    this.#slots = new Uint32Array(count);
    this.#offsets = new Uint16Array(count);
    this.#isAwaited = belongs.slice();
  }

  /** The records whose entries match them, in the index's order. */
  get records(): Uint32Array {
    return this.#records.subarray(0, this.#count);
  }

  /** The slot of each of those entries. */
  get slots(): Uint32Array {
    return this.#slots.subarray(0, this.#count);
  }

  /** Whether an entry is what a record that has had none so far needs. */
  matches(keys: Uint8Array, at: number, record: number): boolean {
    const { column } = this.subject;
    if (record >= column.belongs.length || this.#isAwaited[record] === 0) return false;
    return compareKeys(keys, at, column.keys, column.at(record), column.keyLength) === 0;
  }

  /** Takes the next entry, and says whether it matches its record. */
  see(keys: Uint8Array, at: number, record: number): boolean {
    if (!this.matches(keys, at, record)) {
      this.#reject(keys, at, record);
      return false;
    }
    if (this.#count > 0) this.#checkOrder(this.#count - 1, record);
    this.#isAwaited[record] = 0;
    this.#note(record, this.spot.offset);
    return true;
  }

  /** Takes all the entries of a leaf in the slot at `spot`, or none if any record has no need of one. */
  seeAll({ records, offsets, count }: SoundLeaf): boolean {
    const isAwaited = this.#isAwaited;
    let taken = 0;
    while (taken < count && isAwaited[records[taken]] === 1) isAwaited[records[taken++]] = 0;
    if (taken < count) {
      while (taken > 0) isAwaited[records[--taken]] = 1;
      return false;
    }
    this.spot.offset = offsets[0];
    if (this.#count > 0) this.#checkOrder(this.#count - 1, records[0]);
    for (let entry = 0; entry < count; entry++) this.#note(records[entry], offsets[entry]);
    return true;
  }

  /**
   * Reports the wrong entries, and then the missing ones that those do not explain. `isWhole` is false if part of the
   * index could not be read. `traceOf` may know what became of a record's entry.
   */
  finish(isWhole: boolean, traceOf?: (record: number) => Place | undefined): void {
    const { data, column } = this.subject;
    const missing = new Set<number>();
    for (let record = 1, left = column.count - this.#count; left > 0; record++) {
      if (this.#isAwaited[record] === 0) continue;
      missing.add(record);
      left--;
    }
    // A D-file's VTOC records cannot show that it goes on. A damaged pointer would have left its record without an entry.
    this.leadsElsewhere = data.organisation === "D" && this.#outside > 0 && (missing.size === 0 || !isWhole);
    if (this.leadsElsewhere) this.unverified += this.#outside;
    if (this.#wrongCount > this.#count) this.trueKeyOffset = commonKeyOffset(data, column.key, this.#wrong);
    if (this.trueKeyOffset !== undefined) return this.#reportDefinition(this.trueKeyOffset);
    this.#reportWrong(missing);
    if (isWhole && this.#wrongCount <= MOST_EXPLAINED) this.#reportMissing(missing, traceOf);
  }

  report(rule: Rule, slot: number, offset: number, message: string, lost?: Lost): void {
    const { indexFile } = this.subject;
    this.#reportAt(rule, indexFile.place(slot, offset), message, lost);
  }

  #note(record: number, offset: number): void {
    this.#records[this.#count] = record;
    this.#slots[this.#count] = this.spot.slot;
    this.#offsets[this.#count++] = offset;
  }

  #reportAt(rule: Rule, place: Place, message: string, lost?: Lost): void {
    const { data, indexFile, number, faults } = this.subject;
    faults.add(rule, indexFile, place, `Index ${number} of ${data.name} ${message}`, number, lost);
  }

  #keyOf(record: number): string {
    const { column } = this.subject;
    return shownKey(column.keys, column.at(record), column.keyLength);
  }

  #checkOrder(last: number, record: number): void {
    const { data, column } = this.subject;
    const before = this.#records[last];
    const order = compareKeys(column.keys, column.at(before), column.keys, column.at(record), column.keyLength);
    if (order < 0) return;
    const [slot, offset] = [this.#slots[last], this.#offsets[last]];
    if (order > 0) {
      this.report(indexRules.order, slot, offset, `has key ${this.#keyOf(before)} before ${this.#keyOf(record)}`);
    } else if (column.key.duplicates !== true) {
      const clash = `records ${before} and ${record} both have key ${this.#keyOf(record)}`;
      this.report(indexRules.duplicate, this.spot.slot, this.spot.offset, `must be unique, but ${clash}`);
    } else if (data.organisation === "S" && before > record) {
      this.report(
        indexRules.equalOrder,
        slot,
        offset,
        `has record ${before} before record ${record}, whose key is the same`,
      );
    }
  }

  #isOutside(record: number): boolean {
    return record > this.subject.data.capacity && record < MOST_RECORDS;
  }

  #isUnreadable(record: number): boolean {
    const { data } = this.subject;
    if (record < 1 || record > data.capacity) return this.#isOutside(record) && !data.isComplete;
    const status = data.status(record);
    return (status !== USED && status !== FREE) || data.damage(record) !== undefined;
  }

  #reject(keys: Uint8Array, at: number, record: number): void {
    const { data, column } = this.subject;
    const entry = (): WrongEntry => ({ ...this.spot, key: keys.slice(at, at + column.keyLength), record });
    if (this.#isUnreadable(record)) {
      this.unverified++;
      if (isFreeRecord(data, record)) this.#reportUnreadable(entry());
      return;
    }
    if (this.#isOutside(record)) this.#outside++;
    if (++this.#wrongCount <= MOST_EXPLAINED) this.#wrong.push(entry());
    else if (isFreeRecord(data, record)) this.#unexplainedFree++;
  }

  #reportUnreadable(entry: WrongEntry): void {
    const message = `leads to record ${entry.record}, which lies in a missing or bad sector`;
    this.report(indexRules.recordUnreadable, entry.slot, entry.offset, message, lossOf(entry));
  }

  #reportDefinition(offset: number): void {
    const { data, indexFile, column } = this.subject;
    const place = data.organisation === "S" ? indexFile.entryPlace("keyAddress") : indexFile.place(DESCRIPTOR_BLOCK);
    const message = `is defined on key ${keyText(column.key)}, but its entries are those of ${offset}:${column.keyLength}`;
    this.#reportAt(indexRules.definition, place, message);
  }

  /** A wrong entry accounts for one missing record: the one with its key, or else the one that it points at. */
  #reportWrong(missing: Set<number>): void {
    if (this.#wrong.length === 0) return;
    const { data, column } = this.subject;
    const byKey = new Map<string, number[]>(this.#wrong.map(({ key }) => [toHex(key), []]));
    for (const record of missing) byKey.get(toHex(column.keys, column.at(record), column.at(record + 1)))?.push(record);
    for (const entry of this.#wrong) {
      if (this.leadsElsewhere && this.#isOutside(entry.record)) continue;
      const owner = byKey.get(toHex(entry.key))?.pop();
      const isKeyAtFault = owner === undefined && missing.has(entry.record);
      missing.delete(owner ?? entry.record);
      if (isFreedRecordOf(data, column.key, entry)) this.freedRecords.push(entry.record);
      const [rule, reason] = this.#faultOf(entry);
      const message = `sends key ${shownKey(entry.key, 0, entry.key.length)} to record ${entry.record}, which ${reason}`;
      const lost = owner === undefined && isLastTrace(data, column.key, entry) ? lossOf(entry) : undefined;
      this.report(rule, entry.slot, isKeyAtFault ? entry.offset : entry.pointerOffset, message, lost);
    }
    // Records without an entry may be what the rest were meant for.
    const count = this.#unexplainedFree - missing.size;
    if (count > 0) this.report(indexRules.wrongEntry, this.spot.slot, 0, "leads to more free records", { count });
  }

  #faultOf({ key, record }: WrongEntry): [Rule, string] {
    const { data, column } = this.subject;
    if (record < 1 || record > data.capacity) return [indexRules.wrongEntry, "lies outside the file"];
    if (data.status(record) === FREE) return [indexRules.wrongEntry, "is free"];
    if (column.belongs[record] === 0) return [indexRules.condition, "does not meet the index's condition"];
    const isSame = compareKeys(key, 0, column.keys, column.at(record), key.length) === 0;
    return [indexRules.wrongEntry, isSame ? "has an entry already" : `has key ${this.#keyOf(record)}`];
  }

  #reportMissing(missing: ReadonlySet<number>, traceOf?: (record: number) => Place | undefined): void {
    const { data } = this.subject;
    // Only the first finding under a rule shows its place.
    const places = new Map<Rule, Place>();
    for (const record of missing) {
      if (this.#isUnreadable(record)) continue;
      const isPastLrn = data.organisation === "S" && record > data.lrn;
      const rule = isPastLrn ? indexRules.pastLrn : indexRules.missingEntry;
      const place = places.get(rule) ?? traceOf?.(record) ?? this.#placeFor(record);
      places.set(rule, place);
      const why = isPastLrn ? ", which lies past the LRN, as after a direct write" : "";
      this.#reportAt(rule, place, `has no entry for record ${record} (key ${this.#keyOf(record)})${why}`);
    }
  }

  /** Where a record's entry should stand: in an S index amid the free slots there, or else at the next entry. */
  #placeFor(record: number): Place {
    const { data, indexFile, column } = this.subject;
    if (this.#count === 0) return indexFile.place(this.spot.slot, 0);
    const { keys, keyLength } = column;
    const after = this.records.findIndex(
      (other) => compareKeys(keys, column.at(other), keys, column.at(record), keyLength) > 0,
    );
    if (data.organisation === "S") {
      const before = after === 0 ? 0 : this.#slots[(after < 0 ? this.#count : after) - 1];
      const next = after < 0 ? Math.min(indexFile.lrn, indexFile.capacity) + 1 : this.#slots[after];
      if (next - before > 1) return indexFile.place((before + next) >> 1);
    }
    const nearest = after < 0 ? this.#count - 1 : after;
    return indexFile.place(this.#slots[nearest], this.#offsets[nearest]);
  }
}
