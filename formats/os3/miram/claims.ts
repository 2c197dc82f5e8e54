// Where an index and the records differ, either may be the damaged one. This tells which.
import { compareBytes, equalBytes } from "../../../codecs/bytes.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import type { MiramContents } from "./contents.ts";
import { Entries, type StoredIndex } from "./entries.ts";
import { isIndexOnly, packEntry, recordOf, TAIL_SIZE } from "./index-node.ts";

/** What the indexes say of a record whose slot does not bear them out. */
export type Claim =
  /** The indexes name it with the key that its slot still has, so only its control byte is wrong. */
  | "whole"
  /** An index has the last copy of its key. */
  | "lost";

// A record's byte counts the indexes that agree with its slot in its low bits.
const AGREEING = 0x07;
const DIFFERS = 0x08;
const LOST = 0x10;

const keyIn = (entry: Uint8Array): Uint8Array => entry.subarray(0, -TAIL_SIZE);

/** Where all the records have the keys of an index, if that is not where the label says. */
export function trueKeyLocation(contents: MiramContents, keyNumber: number, entries: Entries): number | undefined {
  const { data, slots, format } = contents;
  const { location, size } = format.keys[keyNumber - 1];
  const fits = (place: number): boolean => {
    let compared = 0;
    for (let at = 0; at < entries.count; at++) {
      const [entry, start] = [entries.at(at), slots.recordStart + place];
      if (isIndexOnly(entry)) continue;
      const key = data.read(recordOf(entry))?.subarray(start, start + size);
      if (key === undefined || !equalBytes(key, keyIn(entry))) return false;
      compared++;
    }
    return compared > 1;
  };
  if (fits(location)) return undefined;
  for (let place = format.variable ? DESCRIPTOR_SIZE : 0; place + size <= format.recordSize; place++)
    if (fits(place)) return place;
  return undefined;
}

/** The claims of a file's indexes. */
export class Claims {
  /** The records that are claimed and lie past the last slot. */
  readonly beyond = new Set<number>();
  #marks: Uint8Array | undefined;

  constructor(private readonly contents: MiramContents) {}

  get isEmpty(): boolean {
    return this.#marks === undefined && this.beyond.size === 0;
  }

  on(record: number): Claim | undefined {
    const marks = this.#marks?.[record] ?? 0;
    if ((marks & LOST) !== 0) return "lost";
    if ((marks & AGREEING) === 0) return undefined;
    return (marks & DIFFERS) === 0 ? "whole" : "lost";
  }

  /** Weighs the entries of one index that are not among those that are `due`. */
  add(keyNumber: number, { entries, blocks, faults }: StoredIndex, due: Entries): void {
    const isRight = Uint8Array.from({ length: entries.count }, (_, at) => Number(due.has(entries.at(at))));
    const isServed = new Uint8Array(this.contents.data.count + 1);
    for (let at = 0; at < entries.count; at++)
      if (isRight[at] && !isIndexOnly(entries.at(at))) isServed[recordOf(entries.at(at))] = 1;
    const lacking = new Entries(due.size);
    for (let at = 0; at < due.count; at++)
      if (!isIndexOnly(due.at(at)) && !isServed[recordOf(due.at(at))]) lacking.add().set(due.at(at));
    const spoilt = new Set(faults.map(({ block }) => block));
    const isShort = due.count < this.contents.head.keys[keyNumber - 1].entries;
    for (let at = 0, before = -1, after = 0; at < entries.count; at++) {
      if (isRight[at]) before = at;
      const entry = entries.at(at);
      const record = recordOf(entry);
      if (isRight[at] || record === 0 || isIndexOnly(entry) || spoilt.has(blocks[at]) || isServed[record]) continue;
      while (after < entries.count && (after <= at || !isRight[after])) after++;
      const fits = (own: Uint8Array): boolean =>
        (before < 0 || compareBytes(entries.at(before), own) < 0) &&
        (after === entries.count || compareBytes(own, entries.at(after)) < 0);
      const [own, isDue] = this.#ownEntry(keyNumber, record);
      if (own !== undefined && equalBytes(own, entry)) this.#mark(record, (marks) => marks + 1);
      // A key that another record has and lacks an entry for is only a spoilt pointer.
      else if (lacking.has(keyIn(entry))) continue;
      else if (own === undefined || !isDue) {
        if (isShort) this.#mark(record, (marks) => marks | LOST);
      }
      // A spoilt entry still lies where the record's key belongs, and two indexes are not spoilt alike.
      else this.#mark(record, (marks) => marks | (fits(own) && (marks & DIFFERS) === 0 ? DIFFERS : LOST));
    }
  }

  /** The entry that a slot's bytes make, and whether the slot asks for one. */
  #ownEntry(keyNumber: number, record: number): readonly [Uint8Array | undefined, boolean] {
    const { data, slots, format } = this.contents;
    const slot = data.read(record);
    if (slot === undefined) return [undefined, false];
    const { location, size } = format.keys[keyNumber - 1];
    const key = slot.subarray(slots.recordStart + location).subarray(0, size);
    const isDue = slots.state(slot, 0) === "used" && this.contents.keyedness(slot, 0) === true;
    return [slots.isBlank(slot, 0) ? undefined : packEntry({ key, record, indexOnly: false }), isDue];
  }

  #mark(record: number, change: (marks: number) => number): void {
    const { count } = this.contents.data;
    if (record > count) this.beyond.add(record);
    else (this.#marks ??= new Uint8Array(count + 1))[record] = change(this.#marks[record]);
  }
}
