import { Writer } from "../cursor.ts";
import { EncodeError, Unsound, within } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field, type InputsOf, type ValuesOf } from "../field.ts";
import { storedCount } from "../fields/count.ts";
import { checkKeys, objectSchema } from "../fields/group.ts";
import { BackLinks, type RecordFrame } from "../notations/back-links.ts";
import { isWithin } from "../ranges.ts";
import type { BackLinking } from "../terms.ts";

/** In the order in which they lie. A room has only some of them. */
const PARTS = ["continued", "continuedFrom", "records", "unfinished", "rest", "slack"] as const;

type Part = (typeof PARTS)[number];
type Parts = Readonly<Record<Part, Field>>;

function frameOf(parts: Parts, longest: number, where: string): RecordFrame {
  if (Object.keys(parts).join() !== PARTS.join()) throw new Unsound(`its fields must be ${PARTS.join(", ")}`, where);
  const sizeOf = (name: Part): number => {
    const size = (parts[name].bits ?? 0) / 8;
    if (isWithin(size, 2, longest)) return size;
    throw new Unsound(`"${name}" must have a fixed size of two bytes or more`, where);
  };
  for (const name of ["continued", "rest", "slack"] as const) {
    const { shape } = parts[name];
    if (shape.kind !== "bytes" || JSON.stringify(shape.length) !== '{"leaving":0}')
      throw new Unsound(`"${name}" must be bytes or content that leave nothing`, where);
  }
  const { shape } = parts.records;
  if (shape.kind !== "repeat" || shape.endsByValue)
    throw new Unsound(`"records" must repeat to the end of its room`, where);
  return { head: sizeOf("unfinished"), trailer: sizeOf("continuedFrom"), longest };
}

/** Where each part ends. */
function divide(
  data: Uint8Array,
  used: number,
  frame: RecordFrame,
  origin: number,
): { ends: Record<Part, number>; note?: string } {
  const links = new BackLinks(data.subarray(0, used), frame, origin);
  const first = links.nextSound(0) % Math.max(used, 1);
  let after = first;
  while (links.soundSize(after) > 0 && links.soundSize(after) === links.claimedSize(after)) {
    after += links.soundSize(after);
  }
  const claimed = links.claimedSize(after);
  const hasHead = after > first && after + frame.head <= used && claimed <= frame.longest + frame.trailer;
  const ends = {
    continued: first >= frame.trailer ? first - frame.trailer : first,
    continuedFrom: first,
    records: after,
    unfinished: hasHead ? after + frame.head : after,
    rest: used,
    slack: data.findLastIndex((byte) => byte !== 0) + 1,
  };
  if (!hasHead || after + claimed > used) return { ends };
  return { ends, note: `the record at offset ${after + origin} lacks its back pointer: it is cut or damaged` };
}

/**
 * A room of fixed size, cut out of a stream of records and divided at those that start in it. A record shows itself by
 * a back pointer that gives its own offset.
 */
export function backLinked<F extends Parts>(
  meaning: string,
  evidence: Evidence,
  linking: BackLinking,
  parts: F,
): Field<Partial<ValuesOf<F>> & { note?: string }, InputsOf<F> & { note?: string }> {
  const { size, used, origin, longest } = linking;
  const frame = frameOf(parts, longest, `"${meaning}"`);
  return declared<Partial<ValuesOf<F>> & { note?: string }, InputsOf<F> & { note?: string }>({
    meaning,
    evidence,
    bits: size * 8,
    shape: { kind: "backLinked", label: "records found by their back pointers", fields: parts, ...linking },
    schema: () => objectSchema(parts, { note: { description: "Ignored" } }),
    read(from) {
      const inUse = Math.min(storedCount(from.siblings[used], used), size);
      const { end, isEndStated } = from;
      const start = from.take(size * 8);
      const { ends, note } = divide(from.bytes.subarray(start / 8, start / 8 + size), inUse, frame, origin);
      const value: Record<string, unknown> = {};
      [from.bit, from.isEndStated] = [start, false];
      for (const name of PARTS) {
        from.end = start + ends[name] * 8;
        if (from.end > from.bit) value[name] = from.child(name, parts[name]);
      }
      [from.bit, from.end, from.isEndStated] = [start + size * 8, end, isEndStated];
      return (note === undefined ? value : { ...value, note }) as Partial<ValuesOf<F>>;
    },
    write(to, value: unknown = {}) {
      checkKeys(value, [...PARTS, "note"]);
      const data = new Writer(new Uint8Array(size), undefined, to.charset, to.options);
      data.allowance = to.allowance;
      for (const name of PARTS) if (name in value) within(name, () => parts[name].write(data, value[name]));
      to.allowance = data.allowance;
      const written = data.written();
      if (written.length > size) throw new EncodeError(`makes ${written.length} bytes, and there is room for ${size}`);
      to.put(written);
      to.take((size - written.length) * 8);
    },
  });
}
