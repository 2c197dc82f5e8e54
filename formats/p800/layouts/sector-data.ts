import { Writer, type Reader } from "../../../codecs/cursor.ts";
import { EncodeError, refuse } from "../../../codecs/errors.ts";
import type { Field, InputsOf, ValuesOf } from "../../../codecs/field.ts";
import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { group, objectSchema } from "../../../codecs/fields/group.ts";
import { repeat } from "../../../codecs/fields/sequences.ts";
import { isObject } from "../../../codecs/json.ts";
import { nested } from "../../../codecs/layout.ts";
import { inEngelsNotes, onRealSector } from "./evidence.ts";
import { RecordStream } from "./record-stream.ts";
import { backPointer, headFields, LONGEST_LENGTH, RECORD_HEAD, RECORD_TRAILER, sequentialRecord } from "./record.ts";
import { DATA_SIZE, HEADER_SIZE } from "./sector-header.ts";

/** In the order in which they lie. A sector has only some of them. */
const parts = {
  continued: content({ leaving: 0 }, "The end of a record that started in an earlier sector", onRealSector),
  continuedFrom: backPointer,
  records: repeat(nested(sequentialRecord, "The records that start and end here")),
  unfinished: group("The head of a record that does not end here", onRealSector, headFields),
  rest: content({ leaving: 0 }, "The other bytes in use", onRealSector),
  slack: bytes({ leaving: 0 }, "Bytes past those in use, up to the last that is not zero", inEngelsNotes),
};

type Part = keyof typeof parts;
type SectorData = Partial<ValuesOf<typeof parts>> & { note?: string };

/** Where each part ends. A record shows itself by a back pointer that gives its own offset. */
function divide(data: Uint8Array, used: number): { ends: Record<Part, number>; note?: string } {
  const stream = new RecordStream([data.subarray(0, used)]);
  const first = stream.nextSound(0) % Math.max(used, 1);
  let after = first;
  while (stream.soundSize(after) > 0 && stream.soundSize(after) === stream.claimedSize(after)) {
    after += stream.soundSize(after);
  }
  const claimed = stream.claimedSize(after);
  const hasHead = after > first && after + RECORD_HEAD <= used && claimed <= LONGEST_LENGTH + RECORD_TRAILER;
  const ends = {
    continued: first >= RECORD_TRAILER ? first - RECORD_TRAILER : first,
    continuedFrom: first,
    records: after,
    unfinished: hasHead ? after + RECORD_HEAD : after,
    rest: used,
    slack: data.findLastIndex((byte) => byte !== 0) + 1,
  };
  if (!hasHead || after + claimed > used) return { ends };
  return { ends, note: `the record at offset ${after + HEADER_SIZE} lacks its back pointer: it is cut or damaged` };
}

function read(from: Reader): SectorData {
  const used = Math.min(Number(from.siblings.used), DATA_SIZE);
  const [start, outerEnd] = [from.take(DATA_SIZE * 8), from.end];
  const { ends, note } = divide(from.bytes.subarray(start / 8, start / 8 + DATA_SIZE), used);
  const value: Record<string, unknown> = {};
  from.bit = start;
  for (const [name, field] of Object.entries<Field>(parts)) {
    from.end = start + ends[name as Part] * 8;
    if (from.end > from.bit) value[name] = from.child(name, field);
  }
  [from.bit, from.end] = [start + DATA_SIZE * 8, outerEnd];
  return note === undefined ? value : { ...value, note };
}

function write(to: Writer, value: unknown = {}): void {
  if (!isObject(value)) refuse(value, "an object");
  const given = Object.fromEntries(Object.entries(value).filter(([name]) => name !== "note"));
  const present = Object.fromEntries(Object.entries<Field>(parts).filter(([name]) => name in given));
  const data = new Writer(new Uint8Array(DATA_SIZE), undefined, to.charset, to.options);
  group("Data", onRealSector, present).write(data, given);
  const { length } = data.written();
  if (length > DATA_SIZE) throw new EncodeError(`makes ${length} bytes, and a sector holds ${DATA_SIZE}`);
  to.put(data.written());
  to.take((DATA_SIZE - length) * 8);
}

/** A sector's 400 data bytes, divided at the records that start in them. It must follow the field `used`. */
export const sectorData: Field<SectorData, InputsOf<typeof parts> & { note?: string }> = {
  meaning: "The data: the end of an earlier record, whole records, and the start of one that runs on",
  evidence: onRealSector,
  bits: DATA_SIZE * 8,
  shape: { kind: "custom", label: "records found by their back pointers" },
  schema: () => objectSchema(parts, { note: { type: "string" } }),
  read,
  write,
};
