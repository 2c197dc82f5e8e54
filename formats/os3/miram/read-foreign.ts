// The records of a file that OS/3 made. Its form is our guess, so nothing that differs from that is an error.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { plural } from "../../../codecs/wording.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import { format2 } from "../layouts/file-labels.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import { rules } from "../rules.ts";
import { SECTOR } from "../volume/geometry.ts";
import { lackOf, reportLacking } from "../volume/presence.ts";
import { Tally } from "./audit.ts";
import type { MiramPart, Stretch } from "./cells.ts";
import type { MiramContents } from "./contents.ts";
import { formName, isLikeControlByte } from "./foreign.ts";
import { reportAtRecord } from "./reports.ts";

const PAST_THE_END = "it lies past the label's end of data, and may be left from an earlier file";
const PERHAPS_DELETED = "its control byte may mean that it was deleted";

/**
 * How many of a volume's slots its end of data vouches for. That may count sectors, blocks or records, and name the
 * last or the next; if the data fits none of these, it is taken for the last sector.
 */
function vouchedSlots({ slots, data, name }: MiramContents, part: MiramPart): number {
  const { label, partitionLabel, labels } = part.section;
  const [end, { records }] = [partitionLabel?.partitions[0].endOfData ?? 0, part.label];
  const lastIn = (unit: number): number => Math.ceil((records * slots.size) / unit);
  const units = [SECTOR, label.partitions[0].blockSize || SECTOR, slots.size];
  if (end === 0 || units.some((unit) => end === lastIn(unit) || end === lastIn(unit) + 1)) return records;
  const vouched = Math.ceil((end * SECTOR) / slots.size);
  if (end > lastIn(SECTOR) && (end - 2) * SECTOR < data.capacity(part) * slots.size) {
    const message = `the data of ${name} ends in block ${lastIn(SECTOR)}, before what we provisionally take for its end, block ${end}; records may be blank or gone`;
    part.pack.report(rules.endOfData, labels[1] + format2.offsets.partitions, message, { file: name });
  }
  return vouched;
}

class ForeignReader {
  readonly #pastEnd = new Tally();
  readonly #misfits = new Tally();

  constructor(private readonly contents: MiramContents) {}

  *read(): Generator<RecordRun> {
    const { data, name, format } = this.contents;
    for (const { part, first, count } of data.stretches(1, data.count)) {
      const last = first - 1 + vouchedSlots(this.contents, part);
      for (const stretch of data.batches(first, count)) yield* this.#stretch(stretch, last);
    }
    for (const part of this.contents.parts) if (part.label.records === 0) vouchedSlots(this.contents, part);
    const faults = [
      [rules.endOfData, this.#pastEnd, "past what we provisionally take for its end"],
      [rules.slotForm, this.#misfits, `not in the form ${formName(format)}, which the others seem to have`],
    ] as const;
    for (const [rule, { count, first }, what] of faults) {
      const message = `${name} has ${plural(count, "slot")} ${what}, from record ${first[0]}`;
      if (count > 0) reportAtRecord(this.contents, rule, first[0], message);
    }
  }

  *#stretch({ part, spans, first, count }: Stretch, lastVouched: number): Generator<RecordRun> {
    const { slots, format, data, name } = this.contents;
    const { surface } = part.pack;
    const bytes = surface.readSpans(spans);
    const isClean = surface.doubt(spans) === undefined;
    if (isClean && !format.variable && !format.rcb && first + count - 1 <= lastVouched)
      return yield { number: first, bytes, count, length: slots.size, stride: slots.size };
    for (let number = first, at = 0; number < first + count; number++, at += slots.size) {
      const own = isClean ? [] : (data.locate(number)?.spans ?? []);
      if (reportLacking(part, name, own) && lackOf(surface, own) === "all") continue;
      const slot = bytes.subarray(at, at + slots.size);
      const length = slots.length(slot, 0);
      if (length === 0 && isFilledWith(slot, 0, DESCRIPTOR_SIZE)) continue;
      if (part.section.guess !== undefined && slots.isFiller(slot, 0)) continue;
      const doubt = surface.doubt(own) ?? this.#doubtOf(slot, number, lastVouched);
      const start = format.variable ? DESCRIPTOR_SIZE : slots.recordStart;
      const end = format.variable && slots.allows(length) ? length : slots.size;
      yield oneRecord(number, slot.subarray(start, end), doubt === undefined ? undefined : { doubt });
    }
  }

  /** What a control byte's values mean is our choice, so it never hides a record. */
  #doubtOf(slot: Uint8Array, number: number, lastVouched: number): string | undefined {
    const { slots, format } = this.contents;
    const length = slots.length(slot, 0);
    if (number > lastVouched) {
      this.#pastEnd.add(number);
      return PAST_THE_END;
    }
    if (!slots.allows(length)) {
      this.#misfits.add(number);
      return `its descriptor gives a length of ${length}, in a slot of ${slots.size}`;
    }
    if (this.contents.isGuessed && format.rcb && !isLikeControlByte(slot[0])) {
      this.#misfits.add(number);
      return "its slot starts with a character, and the others with a control byte";
    }
    return slots.state(slot, 0) === "used" ? undefined : PERHAPS_DELETED;
  }
}

export function foreignRecords(contents: MiramContents): Iterable<RecordRun> {
  return new ForeignReader(contents).read();
}
