import { isFilledWith, readUint, writeUint } from "../../../codecs/bytes.ts";
import { rcb, recordDescriptor } from "../layouts/records.ts";
import { DESCRIPTOR_SIZE, slotSize, type SlotFormat } from "../layouts/slot-sizes.ts";

// The control byte's values, taken once from its layout.
const [DELETED] = rcb.encode({ deleted: true });
const [KEYED] = rcb.encode({ keyed: true });
const [FILLER] = rcb.encode({ filler: true });

/** `empty` slots fill a gap, and never held a record. */
export type SlotState = "used" | "deleted" | "empty";

/** Reads and makes the slots of one file, in place. */
export class Slots {
  readonly size: number;
  /** Where the record starts in its slot. A variable-length record starts with its descriptor. */
  readonly recordStart: number;
  readonly #control: number;

  constructor(readonly format: SlotFormat) {
    this.size = slotSize(format);
    this.recordStart = this.size - format.recordSize;
    this.#control = format.variable ? recordDescriptor.offsets.control : 0;
  }

  state(bytes: Uint8Array, at: number): SlotState {
    if (!this.format.rcb) return this.format.variable && this.isBlank(bytes, at) ? "empty" : "used";
    const control = bytes[at + this.#control];
    return (control & DELETED) === 0 ? "used" : (control & FILLER) === 0 ? "deleted" : "empty";
  }

  isBlank(bytes: Uint8Array, at: number): boolean {
    return isFilledWith(bytes, 0, at, at + this.size);
  }

  /** Whether the slot is just as `fillers` makes it, which no accident would leave. */
  isFiller(bytes: Uint8Array, at: number): boolean {
    const control = at + this.#control;
    if (!this.format.rcb || bytes[control] !== (DELETED | FILLER)) return false;
    return isFilledWith(bytes, 0, at, control) && isFilledWith(bytes, 0, control + 1, at + this.size);
  }

  /** Whether the control byte, if there is one, is one that Platter gives a record. */
  hasRecordControl(bytes: Uint8Array, at: number): boolean {
    return !this.format.rcb || (bytes[at + this.#control] & ~(DELETED | KEYED)) === 0;
  }

  /** Whether a variable-length record has more than zeroes after its stated end. */
  overruns(bytes: Uint8Array, at: number): boolean {
    return this.format.variable && !isFilledWith(bytes, 0, at + this.length(bytes, at), at + this.size);
  }

  /** For a file with control bytes. */
  isMarkedKeyed(bytes: Uint8Array, at: number): boolean {
    return (bytes[at + this.#control] & KEYED) !== 0;
  }

  /** The record's length as the slot gives it, with any descriptor. */
  length(bytes: Uint8Array, at: number): number {
    return this.format.variable ? readUint(bytes, at, recordDescriptor.sizes.length) : this.format.recordSize;
  }

  allows(length: number): boolean {
    return (
      length <= this.format.recordSize && length >= (this.format.variable ? DESCRIPTOR_SIZE : this.format.recordSize)
    );
  }

  /** A copy of the record as a program gets it: without its control byte. */
  record(slot: Uint8Array): Uint8Array {
    const length = this.length(slot, 0);
    const record = slot.slice(this.recordStart, this.allows(length) ? this.recordStart + length : this.size);
    if (this.format.variable && this.format.rcb) record[this.#control] = 0;
    return record;
  }

  /** Fills a blank slot, or a filler, with what follows any descriptor in a record. */
  put(bytes: Uint8Array, at: number, data: Uint8Array, keyed: boolean): void {
    const { variable, rcb: hasRcb } = this.format;
    bytes.set(data, at + (variable ? DESCRIPTOR_SIZE : this.recordStart));
    if (variable) writeUint(bytes, at, recordDescriptor.sizes.length, DESCRIPTOR_SIZE + data.length);
    if (hasRcb) bytes[at + this.#control] = keyed ? KEYED : 0;
  }

  of(record: Uint8Array, keyed: boolean): Uint8Array {
    const slot = new Uint8Array(this.size);
    this.put(slot, 0, record.subarray(this.format.variable ? DESCRIPTOR_SIZE : 0), keyed);
    return slot;
  }

  /** The same slot, marked as deleted. Its data stays, so that it can be recovered. */
  deleted(slot: Uint8Array): Uint8Array {
    return slot.with(this.#control, slot[this.#control] | DELETED);
  }

  /** The same slot, marked as holding a record. */
  marked(slot: Uint8Array, keyed: boolean): Uint8Array {
    return slot.with(this.#control, keyed ? KEYED : 0);
  }

  fillers(count: number): Uint8Array {
    const bytes = new Uint8Array(count * this.size);
    if (this.format.rcb) for (let at = this.#control; at < bytes.length; at += this.size) bytes[at] = DELETED | FILLER;
    return bytes;
  }
}
