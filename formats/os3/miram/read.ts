// The records of a file that Platter made.
import { oneRecord, type RecordRequest, type RecordRun } from "../../access/records.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import { SLOT_FAULTS, type Audit, type SlotFault } from "./audit.ts";
import type { Stretch } from "./cells.ts";
import { rightEntries } from "./index-audit.ts";
import { recordOf } from "./index-node.ts";
import { reportIndexes, reportSlots } from "./reports.ts";
import type { Slots, SlotState } from "./slots.ts";

/** A record without its control byte or descriptor. A length that the slot belies is not believed. */
function dataIn(slots: Slots, slot: Uint8Array): Uint8Array {
  if (!slots.format.variable) return slot.subarray(slots.recordStart);
  const length = slots.length(slot, 0);
  if (!slots.allows(length)) return slot.subarray(DESCRIPTOR_SIZE);
  return slot.subarray(DESCRIPTOR_SIZE, Math.max(length, slot.findLastIndex((byte) => byte !== 0) + 1));
}

function isGone(fault: SlotFault | undefined, { format }: Slots): boolean {
  return fault === "absent" || (fault === "erased" && format.rcb);
}

/** Fixed-length records with nothing to say about them come as runs; the others one by one. */
function* recordsOf(audit: Audit, { part, spans, first, count }: Stretch, wanted: SlotState): Generator<RecordRun> {
  const { slots, format, data } = audit.contents;
  const { surface } = part.pack;
  const bytes = surface.readSpans(spans);
  const isClean = audit.isClean && surface.doubt(spans) === undefined;
  if (format.variable || !isClean) {
    for (let number = first, at = 0; number < first + count; number++, at += slots.size) {
      const fault = audit.faultOf(number);
      if (slots.state(bytes, at) !== wanted || isGone(fault, slots)) continue;
      const flaw = isClean ? undefined : surface.doubt(data.locate(number)?.spans ?? []);
      const doubt = flaw ?? (fault && SLOT_FAULTS[fault]);
      yield oneRecord(
        number,
        dataIn(slots, bytes.subarray(at, at + slots.size)),
        doubt === undefined ? undefined : { doubt },
      );
    }
    return;
  }
  for (let start = 0, end = 0; start < count; start = ++end) {
    while (end < count && slots.state(bytes, end * slots.size) === wanted) end++;
    const rest = bytes.subarray(start * slots.size + slots.recordStart);
    if (end > start)
      yield { number: first + start, bytes: rest, count: end - start, length: format.recordSize, stride: slots.size };
  }
}

function* strayRecords(slots: Slots, { part, spans, first, count }: Stretch, wanted: SlotState): Generator<RecordRun> {
  const bytes = part.pack.surface.readSpans(spans);
  for (let number = first, at = 0; number < first + count; number++, at += slots.size) {
    if (slots.isBlank(bytes, at) || slots.state(bytes, at) !== wanted) continue;
    yield oneRecord(number, dataIn(slots, bytes.subarray(at, at + slots.size)), { doubt: SLOT_FAULTS.uncounted });
  }
}

/** A file's records, without control bytes and descriptors. An index gives the right order even if it is damaged. */
export function* miramRecords(audit: Audit, { index, deleted }: RecordRequest): Generator<RecordRun> {
  const { contents, strays } = audit;
  const wanted = deleted === true ? "deleted" : "used";
  reportSlots(audit);
  if (index === undefined) {
    for (const stretch of contents.data.batches()) yield* recordsOf(audit, stretch, wanted);
    for (const stretch of strays) yield* strayRecords(contents.slots, stretch, wanted);
    return;
  }
  reportIndexes(audit, index);
  const due = rightEntries(contents, index);
  for (let at = 0; at < due.count; at++) {
    const stretch = contents.data.locate(recordOf(due.at(at)));
    if (stretch !== undefined) yield* recordsOf(audit, stretch, wanted);
  }
}
