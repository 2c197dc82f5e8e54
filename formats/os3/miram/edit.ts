// Changes many records at once. The slots are written first and the indexes built after, so two records may swap keys.
import { equalBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, EditRequest } from "../../access/system.ts";
import { HEADS, TRACK, tracksIn } from "../volume/geometry.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { cutFault, type MiramContents } from "./contents.ts";
import { dueEntries, storedIndex, type Entries } from "./entries.ts";
import { putEntry } from "./index-node.ts";
import { buildIndexes, indexBlocksFor, loadSlots } from "./load.ts";
import { provisionalFor } from "./provisional.ts";
import { checkLastNumber, noRoomError, sourceFor, type Source } from "./source.ts";
import { Space } from "./space.ts";

type Updates = NonNullable<EditRequest["updates"]>;
type Additions = NonNullable<EditRequest["additions"]>;

class MiramEdit {
  readonly warnings: string[] = [];
  readonly #space: Space;
  readonly #noRoom: InputError;
  /** Each says where in the input a record came from, if it did. */
  readonly #placers: ((record: number) => string | undefined)[] = [];
  /** Keyed records of all zeroes, which only an index can tell from a gap. */
  readonly #blanks: number[] = [];
  #areIndexesStale = false;

  constructor(
    private readonly packs: readonly WritablePack[],
    private readonly contents: MiramContents<WritablePack>,
  ) {
    this.#space = new Space(contents, packs);
    this.#noRoom = noRoomError(packs, `more of ${contents.name}`);
  }

  update({ records, numbers }: Updates): number {
    const { data, slots, format, head, name } = this.contents;
    const isKeyed = (index: number): boolean => {
      const slot = data.read(numbers[index]);
      return format.rcb ? slot !== undefined && slots.isMarkedKeyed(slot, 0) : head.hasKeyed;
    };
    const source = sourceFor({ records, numbers }, format, isKeyed);
    const changedKeys = new Set<number>();
    for (const [index, number] of numbers.entries()) {
      const old = data.read(number);
      if (old === undefined || slots.state(old, 0) !== "used")
        throw new InputError(
          `${source.place(index)} is for record ${number}, which ${name} does not have; --append adds records`,
        );
      const slot = this.#slotOf(source.dataOf(index), number, isKeyed(index));
      if (isKeyed(index)) for (const keyNumber of this.#differingKeys(old, slot)) changedKeys.add(keyNumber);
      this.#space.write(data, number, slot);
    }
    for (const keyNumber of changedKeys) {
      if (!format.keys[keyNumber - 1].changeable)
        this.warnings.push(
          `key ${keyNumber} of ${name} was changed, which a program may not do, since it lacks ",chg"`,
        );
    }
    this.#areIndexesStale ||= changedKeys.size > 0;
    this.#remember(source, numbers);
    return numbers.length;
  }

  add({ records, numbers: given }: Additions): number {
    const { data, format, head, name } = this.contents;
    const keyed = format.keys.length > 0 && (format.rcb || !head.hasUnkeyed);
    const source = sourceFor({ records }, format, () => keyed);
    if (source.count === 0) return 0;
    const end = data.count;
    const numbers = given ?? Uint32Array.from({ length: source.count }, (_, index) => end + index + 1);
    const last = numbers[source.count - 1];
    checkLastNumber(source, last);
    const inGaps = numbers.findLastIndex((number) => number <= end) + 1;
    if (last - end > source.count - inGaps && !format.rcb && !format.variable) {
      throw new InputError(
        `${name} has no control bytes, so a gap after record ${end} would read as records of zeroes; leave out --keep-numbers`,
      );
    }
    this.#reserve(Math.max(0, last - end), keyed ? source.count : 0);
    this.#fillGaps(source, numbers.slice(0, inGaps), keyed);
    const dataOf = (index: number): Uint8Array =>
      this.#noted(source.dataOf(inGaps + index), numbers[inGaps + index], keyed);
    if (last > end)
      loadSlots(this.#space, { count: source.count - inGaps, numbers: given?.slice(inGaps), dataOf }, keyed);
    head[keyed ? "hasKeyed" : "hasUnkeyed"] = true;
    this.#areIndexesStale ||= keyed;
    this.#remember(source, numbers);
    return source.count;
  }

  finish(): void {
    const indexes = this.#areIndexesStale ? this.contents.format.keys.map((_, at) => this.#entriesOf(at + 1)) : [];
    if (indexes.length > 0 && !buildIndexes(this.#space, indexes)) throw this.#noRoom;
    this.#space.save();
  }

  #remember(source: Source, numbers: readonly number[] | Uint32Array): void {
    this.#placers.push((record) => (numbers.includes(record) ? source.place(numbers.indexOf(record)) : undefined));
  }

  #noted(record: Uint8Array, number: number, keyed: boolean): Uint8Array {
    if (keyed && isFilledWith(record, 0)) this.#blanks.push(number);
    return record;
  }

  #slotOf(record: Uint8Array, number: number, keyed: boolean): Uint8Array {
    const { slots } = this.contents;
    const slot = new Uint8Array(slots.size);
    slots.put(slot, 0, this.#noted(record, number, keyed), keyed);
    return slot;
  }

  #differingKeys(old: Uint8Array, slot: Uint8Array): number[] {
    const { format, slots } = this.contents;
    // A blank slot may be in no index yet, whatever its keys.
    this.#areIndexesStale ||= slots.isBlank(old, 0);
    return format.keys.flatMap(({ location, size }, at) => {
      const start = slots.recordStart + location;
      return equalBytes(old.subarray(start, start + size), slot.subarray(start, start + size)) ? [] : [at + 1];
    });
  }

  #fillGaps(source: Source, numbers: readonly number[] | Uint32Array, keyed: boolean): void {
    const { data, slots, name } = this.contents;
    let deleted = 0;
    for (const [index, number] of numbers.entries()) {
      for (const { part, spans } of data.stretches(number, 1)) {
        const state = slots.state(part.pack.surface.readSpans(spans), 0);
        if (state === "used")
          throw new InputError(
            `${source.place(index)} would be record ${number}, which ${name} has; --update rewrites records`,
          );
        if (state === "deleted") deleted++;
        part.label.emptySlots--;
        part.pack.writeSpans(spans, this.#slotOf(source.dataOf(index), number, keyed));
      }
    }
    if (deleted > 0) this.warnings.push(`the new records took the slots of ${plural(deleted, "deleted record")}`);
  }

  /** A file has few runs of tracks, so where the packs have plenty it takes more than it needs now. */
  #reserve(slots: number, entries: number): void {
    const { data, index, head, parts } = this.contents;
    const blocks = Math.max(0, indexBlocksFor(this.#space, head.keys[0].entries + entries) - index.count);
    const needed = Math.ceil((slots * data.size + blocks * index.size) / TRACK);
    const held = tracksIn(parts.flatMap(({ section }) => section.extents));
    const free = tracksIn(this.packs.flatMap((pack) => pack.usableRuns));
    const isTight = free < 2 * (held + needed + HEADS);
    if (!this.#space.reserve(data, slots, isTight) || !this.#space.reserve(index, blocks, isTight)) throw this.#noRoom;
  }

  #entriesOf(keyNumber: number): Entries {
    const { format, name } = this.contents;
    const { size, duplicates } = format.keys[keyNumber - 1];
    const stored = storedIndex(this.contents, keyNumber).entries;
    for (const record of this.#blanks)
      putEntry(stored.add(), 0, { key: new Uint8Array(size), record, indexOnly: false });
    const entries = dueEntries(this.contents, keyNumber, stored);
    const repeat = duplicates ? undefined : entries.firstRepeat();
    if (repeat === undefined) return entries;
    const [first, second] = repeat.map((record) => this.#placers.map((placer) => placer(record)).find(Boolean));
    const [culprit, other] = second === undefined ? [first, undefined] : [second, first];
    const kept = `record ${repeat[second === undefined ? 1 : 0]} of ${name}`;
    throw new InputError(
      `${culprit} has the same key ${keyNumber} as ${other ?? kept}, and that key allows no duplicates; correct it or leave it out`,
    );
  }
}

/** `contents` must be sound. */
export function editMiram(
  packs: readonly WritablePack[],
  contents: MiramContents<WritablePack>,
  { updates, additions }: EditRequest,
): ChangeReport {
  const { name, format } = contents;
  const cut = cutFault(contents);
  if (cut !== undefined) throw new InputError(cut);
  const edit = new MiramEdit(packs, contents);
  const done = [
    ...(updates === undefined ? [] : [`updated ${plural(edit.update(updates), "record")}`]),
    ...(additions === undefined ? [] : [`added ${plural(edit.add(additions), "record")}`]),
  ];
  edit.finish();
  return {
    summary: `${done.join(" and ") || "changed nothing"} in ${name}`,
    provisional: provisionalFor(contents, format.keys.length > 0),
    warnings: edit.warnings,
  };
}
