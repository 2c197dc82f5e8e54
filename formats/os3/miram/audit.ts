// What each slot of a file that Platter made is worth, once the counts, the indexes and the data have been compared.
import { isFilledWith, toHex } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { Lost } from "../../media/findings.ts";
import { SECTOR } from "../volume/geometry.ts";
import { lackOf } from "../volume/presence.ts";
import type { MiramPart, Stretch } from "./cells.ts";
import type { MiramContents } from "./contents.ts";
import { settleCounts } from "./counts.ts";
import { auditIndexes, type IndexAudit } from "./index-audit.ts";
import { isIndexOnly, recordOf, TAIL_SIZE } from "./index-node.ts";
import { IndexReader } from "./index-reader.ts";
import { endOfData } from "./space.ts";

/** What can be wrong with a slot, as a record's doubt says it. */
export const SLOT_FAULTS = {
  absent: "it is not in the image",
  cut: "part of it is not in the image",
  erased: "its slot is blank",
  changed: "its key is not the one that an index has for it",
  unmarked: "its control byte is spoilt, though the indexes have its keys",
  descriptor: "its descriptor gives a length that does not fit its slot, so it is given whole",
  overrun: "its slot has data past the length in its descriptor, which is given too",
  control: "its control byte is not one that this file can have",
  clipped: "it ends in a sector that has been blanked",
  uncounted: "it lies past the slots that the label counts",
} as const;
export type SlotFault = keyof typeof SLOT_FAULTS;

const FAULT_NAMES = [undefined, ...(Object.keys(SLOT_FAULTS) as SlotFault[])];
const MOST_NAMED = 1000;

/** How many records there are of some kind, and the first of them. */
export class Tally {
  count = 0;
  readonly first: number[] = [];

  add(record: number): void {
    if (this.count++ < MOST_NAMED) this.first.push(record);
  }
}

function keyText(key: Uint8Array): string {
  return key.every((code) => ebcdic037.isPrintable(code)) ? ebcdic037.decode(key).trimEnd() : `${toHex(key)} hex`;
}

/** It reads the whole file, and reports nothing. */
export class Audit {
  /** Data past the counted slots that nothing vouches for. */
  readonly strays: readonly Stretch[];
  readonly indexes: IndexAudit;
  /** The slots on each volume that hold no record. */
  readonly empty = new Map<MiramPart, number>();
  /** The slots with each fault, but for those that are counted as lost. */
  readonly tallies = new Map<SlotFault, Tally>();
  readonly lost: Lost | undefined;
  #faults: Uint8Array | undefined;
  /** Records that an index names, and their slots do not give. */
  readonly #claimed = new Tally();
  /** Slots without a record that may have held one. */
  readonly #vacant = new Tally();
  #fillers = 0;

  constructor(readonly contents: MiramContents) {
    this.strays = settleCounts(contents);
    this.indexes = auditIndexes(contents);
    for (const stretch of contents.data.batches()) this.#judge(stretch);
    for (const record of Uint32Array.from(this.indexes.claims.beyond).sort()) this.#claimed.add(record);
    this.lost = this.#loss();
  }

  /** Whether every counted slot is sound. */
  get isClean(): boolean {
    return this.#faults === undefined;
  }

  /** The slots that a label counts, with its end of data to bear it out, past the end of the partition. */
  get overflow(): number {
    const { parts, stated, data } = this.contents;
    return parts.reduce((sum, part) => {
      const count = stated.get(part) ?? 0;
      const isBorneOut = endOfData(data, part, count) === part.section.partitionLabel?.partitions[0].endOfData;
      return sum + (isBorneOut ? Math.max(0, count - data.capacity(part)) : 0);
    }, 0);
  }

  faultOf(record: number): SlotFault | undefined {
    return FAULT_NAMES[this.#faults?.[record] ?? 0];
  }

  #judge({ part, spans, first, count }: Stretch): void {
    const { slots, data, stated, format, head } = this.contents;
    const { surface } = part.pack;
    const bytes = surface.readSpans(spans);
    const isPresent = lackOf(surface, spans) === "none";
    const lastCounted = part.label.recordsBefore + (stated.get(part) ?? 0);
    const isRaised = part.label.records > (stated.get(part) ?? 0);
    // Without control bytes or descriptors a gap reads as a record, and only an index's count tells how many there are.
    const hasBlankGaps = !format.rcb && !format.variable && this.contents.isAllKeyed && head.indexOnlyEntries === 0;
    let empty = 0;
    for (let record = first, at = 0; record < first + count; record++, at += slots.size) {
      const lack = isPresent ? "none" : lackOf(surface, data.locate(record)?.spans ?? []);
      const own = lack === "none" ? this.#faultIn(bytes, at, record) : lack === "all" ? "absent" : "cut";
      const fault = own ?? (isRaised && record > lastCounted ? "uncounted" : undefined);
      const isEmpty = slots.state(bytes, at) !== "used" || (fault === "erased" && format.rcb);
      const claim = this.indexes.claims.on(record);
      const isClaimed = claim === "lost" || (claim === "whole" && (isEmpty || lack !== "none"));
      if (isEmpty) empty++;
      if (isClaimed || fault === "cut") this.#claimed.add(record);
      else if (isEmpty && slots.isFiller(bytes, at)) this.#fillers++;
      else if (isEmpty || fault === "absent" || (hasBlankGaps && slots.isBlank(bytes, at))) this.#vacant.add(record);
      if (fault === undefined) continue;
      this.#set(record, fault, !isClaimed);
      if (fault === "erased" && this.#isClipped(record - 1)) this.#set(record - 1, "clipped", false);
    }
    this.empty.set(part, (this.empty.get(part) ?? 0) + empty);
  }

  #faultIn(bytes: Uint8Array, at: number, record: number): SlotFault | undefined {
    const { slots, format, isAllKeyed } = this.contents;
    const claim = this.indexes.claims.on(record);
    if (slots.isBlank(bytes, at)) {
      const isImpossible = format.rcb && (format.variable || isAllKeyed);
      return isImpossible || claim !== undefined ? "erased" : undefined;
    }
    if (claim === "lost") return "changed";
    if (slots.isFiller(bytes, at)) return undefined;
    if (!slots.allows(slots.length(bytes, at))) return "descriptor";
    if (slots.overruns(bytes, at)) return "overrun";
    if (claim === "whole" && format.rcb) return "unmarked";
    const isUnkeyed = format.rcb && isAllKeyed && !slots.isMarkedKeyed(bytes, at);
    return isUnkeyed || !slots.hasRecordControl(bytes, at) ? "control" : undefined;
  }

  /** Whether a sound-looking record before an erased one has only zeroes in the sector that the two share. */
  #isClipped(record: number): boolean {
    const { data, slots } = this.contents;
    const [last, slot] = [data.locate(record)?.spans.at(-1), data.read(record)];
    if (last === undefined || slot === undefined || this.faultOf(record) !== undefined) return false;
    const start = Math.max(0, slots.size - ((last.offset + last.length) % SECTOR));
    return start < slots.recordStart + slots.length(slot, 0) && isFilledWith(slot, 0, start);
  }

  #set(record: number, fault: SlotFault, isTallied: boolean): void {
    (this.#faults ??= new Uint8Array(this.contents.data.count + 1))[record] = FAULT_NAMES.indexOf(fault);
    if (!isTallied) return;
    const tally = this.tallies.get(fault) ?? new Tally();
    this.tallies.set(fault, tally);
    tally.add(record);
  }

  /** How many of the vacant slots the labels say should hold a record. */
  #unaccounted(): number {
    const { parts, format, data, head, isAllKeyed, isWhole } = this.contents;
    if (isAllKeyed && this.indexes.whole.size > 0) return 0;
    const isByIndex = !format.rcb && !format.variable && isAllKeyed && isWhole && head.indexOnlyEntries === 0;
    const counted = parts.reduce((sum, { label }) => sum + label.emptySlots, 0);
    const allowed = isByIndex ? data.count - head.keys[0].entries : counted - this.#fillers;
    const isUntold = !format.rcb && !format.variable && !isByIndex;
    return isUntold ? (this.tallies.get("absent")?.count ?? 0) : Math.max(0, this.#vacant.count - Math.max(0, allowed));
  }

  #loss(): Lost | undefined {
    const [unaccounted, namedBeyond] = [this.#unaccounted(), this.indexes.claims.beyond.size > 0];
    const count = this.#claimed.count + unaccounted + (namedBeyond ? 0 : this.overflow);
    if (count === 0) return undefined;
    const vacant = unaccounted === this.#vacant.count ? this.#vacant.first : [];
    const numbers = [...this.#claimed.first, ...vacant].sort((left, right) => left - right).slice(0, MOST_NAMED);
    const keys = this.#keysOf(new Set(numbers));
    return {
      count,
      records: numbers.map((number) => ({ number, ...(keys.has(number) && { key: keys.get(number) }) })),
    };
  }

  /** From the first index that has each. */
  #keysOf(records: ReadonlySet<number>): Map<number, string> {
    const keys = new Map<number, string>();
    for (const at of this.contents.isWhole ? this.contents.format.keys.keys() : []) {
      new IndexReader(this.contents, at + 1).walk((entry) => {
        const record = recordOf(entry);
        if (records.has(record) && !keys.has(record) && !isIndexOnly(entry))
          keys.set(record, keyText(entry.subarray(0, -TAIL_SIZE)));
      });
    }
    return keys;
  }
}
