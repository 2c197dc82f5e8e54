import { oneRecord, type RecordRun, type Selection } from "../../access/records.ts";
import { auditIndex, reportAtRecord } from "../checks/indexes.ts";
import { diskRules } from "../checks/rules.ts";
import { SECTOR } from "../volume/geometry.ts";
import { reportLacking } from "../volume/presence.ts";
import type { MiramPart, Stretch } from "./cells.ts";
import type { MiramContents } from "./contents.ts";
import { recordOf } from "./index-node.ts";
import { DESCRIPTOR_SIZE } from "./slots.ts";

const PAST_THE_END = "it lies past the label's end of data, and may be left from an earlier file";
const PERHAPS_DELETED = "its control byte may mean that it was deleted";

/** The last record of a foreign file's section that starts in or before the block that its label names. */
function lastVouchedFor({ slots, data }: MiramContents, part: MiramPart): number {
  const end = part.section.partitionLabel?.partitions[0].endOfData || Infinity;
  const first = data.stretches(1, data.count).find((stretch) => stretch.part === part)?.first ?? 1;
  return first - 1 + Math.ceil((end * SECTOR) / slots.size);
}

/** Turns slots into records, and reports what it meets. */
class SlotReader {
  readonly #vouched: ReadonlyMap<MiramPart, number>;

  constructor(
    private readonly contents: MiramContents,
    private readonly wanted: "used" | "deleted",
  ) {
    this.#vouched = new Map(
      contents.parts.map((part) => [part, contents.isForeign ? lastVouchedFor(contents, part) : Infinity]),
    );
  }

  /** Fixed-length records with nothing to say about them come as runs; the others one by one. */
  *read(stretch: Stretch): Generator<RecordRun> {
    const { slots, format, isForeign } = this.contents;
    const { part, spans, first, count } = stretch;
    const bytes = part.pack.surface.readSpans(spans);
    const isClean = part.pack.surface.doubt(spans) === undefined && first + count - 1 <= (this.#vouched.get(part) ?? 0);
    if (format.variable || !isClean || (isForeign && format.rcb)) {
      for (let index = 0; index < count; index++) {
        const record = this.#one(
          part,
          first + index,
          bytes.subarray(index * slots.size, (index + 1) * slots.size),
          isClean,
        );
        if (record !== undefined) yield record;
      }
      return;
    }
    for (let start = 0, end = 0; start < count; start = ++end) {
      while (end < count && slots.state(bytes, end * slots.size) === this.wanted) end++;
      const rest = bytes.subarray(start * slots.size + slots.recordStart);
      if (end > start)
        yield { number: first + start, bytes: rest, count: end - start, length: format.recordSize, stride: slots.size };
    }
  }

  #one(part: MiramPart, number: number, slot: Uint8Array, isClean: boolean): RecordRun | undefined {
    const { slots, format, isForeign, data, name } = this.contents;
    const spans = isClean ? [] : (data.locate(number)?.spans ?? []);
    if (reportLacking(part, name, spans) === "all") return undefined;
    const [state, length] = [slots.state(slot, 0), slots.length(slot, 0)];
    // What the control byte's values mean is our choice, so it never hides a record that OS/3 wrote.
    const isKept = isForeign ? this.wanted === "used" && length > 0 : state === this.wanted;
    if (!isKept) return undefined;
    let doubt = part.pack.surface.doubt(spans);
    if (doubt === undefined && number > (this.#vouched.get(part) ?? 0)) {
      doubt = PAST_THE_END;
      reportAtRecord(
        this.contents,
        diskRules.endOfData,
        number,
        `record ${number} of ${name} lies past what we provisionally take for its end`,
      );
    }
    if (doubt === undefined && !slots.allows(length)) {
      doubt = `its descriptor gives a length of ${length}, in a slot of ${slots.size}`;
      reportAtRecord(
        this.contents,
        diskRules.recordDescriptor,
        number,
        `record ${number} of ${name} is given whole: ${doubt}`,
      );
    }
    if (isForeign && state !== "used") doubt ??= PERHAPS_DELETED;
    const bytes = format.variable
      ? slot.subarray(DESCRIPTOR_SIZE, slots.allows(length) ? length : slots.size)
      : slot.subarray(slots.recordStart);
    return oneRecord(number, bytes, doubt === undefined ? undefined : { doubt });
  }
}

/** A file's records, without control bytes and descriptors. An index gives the right order even if it is damaged. */
export function* miramRecords(contents: MiramContents, { index, deleted }: Selection): Generator<RecordRun> {
  const reader = new SlotReader(contents, deleted === true ? "deleted" : "used");
  if (index === undefined) {
    for (const stretch of contents.data.batches()) yield* reader.read(stretch);
    return;
  }
  const { due } = auditIndex(contents, index);
  for (let at = 0; at < due.count; at++) {
    const stretch = contents.data.locate(recordOf(due.at(at)));
    if (stretch !== undefined) yield* reader.read(stretch);
  }
}
