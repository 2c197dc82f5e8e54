import { refuseArgument } from "../arguments.ts";
import { equalBytes, toHex } from "../bytes.ts";
import { Writer, type Reader } from "../cursor.ts";
import { InputError, refuse, under } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field, type Fields, type InputsOf, type ValuesOf } from "../field.ts";
import { isObject } from "../json.ts";
import { hexInput, hexSchema } from "./bytes.ts";
import { countToRead, countToWrite } from "./count.ts";
import { group, objectSchema } from "./group.ts";
import {
  missingOptionNote,
  readUnexplained,
  unexplainedSchema,
  writeUnexplained,
  type Unexplained,
} from "./unexplained.ts";

export interface Room {
  /** In bytes: fixed, or all the room there is but `leaving`. */
  readonly size: number | { readonly leaving: number };
  /** The byte that fills unused room; 0 by default. */
  readonly fill?: number;
  /** Options without which the fields cannot be read. */
  readonly needs?: readonly string[];
}

/**
 * Fields of varying size in a given room. What lies after them is kept as `slack`, unless it is only fill.
 * If they do not fit, or would not encode to the same bytes, the whole room stays raw.
 */
export function area<F extends Fields>(
  meaning: string,
  evidence: Evidence,
  room: Room,
  fields: F,
): Field<(ValuesOf<F> & { slack?: string }) | Unexplained, (InputsOf<F> & { slack?: string }) | Unexplained> {
  if (!isObject(room as unknown)) refuseArgument(`the room of "${meaning}"`, `an object with a "size"`, room);
  const { size, fill = 0, needs = [] } = room;
  const contents = group(meaning, evidence, fields);

  function readExactly(from: Reader): (ValuesOf<F> & { slack?: string }) | undefined {
    const start = from.bit;
    const values = contents.read(from);
    const again = new Writer(new Uint8Array((from.end - start) / 8), from.end - start, from.charset, from.options);
    contents.write(again, values as InputsOf<F>);
    if (!equalBytes(again.written(), from.bytes.subarray(start / 8, from.bit / 8))) return undefined;
    let end = from.end / 8;
    while (from.isEndStated && end > from.bit / 8 && from.bytes[end - 1] === fill) end--;
    return end === from.bit / 8 ? values : { ...values, slack: toHex(from.bytes, from.bit / 8, end) };
  }

  function writeFields(to: Writer, { slack, ...values }: Record<string, unknown>): void {
    contents.write(to, values as InputsOf<F>);
    try {
      if (slack !== undefined) to.put(hexInput(slack));
    } catch (error) {
      throw under(error, "slack");
    }
    if (to.end !== undefined) to.put(new Uint8Array((to.end - to.bit) / 8).fill(fill));
  }

  type Value = (ValuesOf<F> & { slack?: string }) | Unexplained;
  return declared<Value, (InputsOf<F> & { slack?: string }) | Unexplained>({
    meaning,
    evidence,
    bits: typeof size === "number" ? size * 8 : undefined,
    shape: { kind: "area", length: size, fields, fill, needs },
    schema: () => ({
      anyOf: [
        objectSchema(fields, { slack: hexSchema() }),
        unexplainedSchema(typeof size === "number" ? size : undefined),
      ],
    }),
    read(from) {
      const length = countToRead(size, from, 8);
      const missing = needs.filter((option) => from.options[option] === undefined);
      if (missing.length > 0) return readUnexplained(from, length, missingOptionNote(missing));
      const { end, siblings, isEndStated } = from;
      const [start, traced] = [from.take(length * 8), from.trace?.length ?? 0];
      [from.bit, from.end] = [start, start + length * 8];
      from.isEndStated ||= typeof size === "number";
      let values: ReturnType<typeof readExactly>;
      try {
        values = readExactly(from);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
      Object.assign(from, { end, siblings, isEndStated, bit: values === undefined ? start : start + length * 8 });
      if (values !== undefined) return values;
      from.trace?.splice(traced);
      return readUnexplained(from, length, "these bytes do not follow the layout");
    },
    write(to, value: unknown = {}) {
      if (!isObject(value)) refuse(value, "an object");
      const length = countToWrite(size, to, 8);
      if ("raw" in value) return writeUnexplained(to, value, length);
      const outer = to.end;
      if (length !== undefined) {
        to.bit = to.take(length * 8);
        to.end = to.bit + length * 8;
      }
      writeFields(to, value);
      to.end = outer;
      return undefined;
    },
  });
}
