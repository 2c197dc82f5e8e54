import { conditionsText, holds } from "../conditions.ts";
import { Unsound } from "../errors.ts";
import { checkField, declared, type Field } from "../field.ts";
import type { Conditions } from "../terms.ts";
import { plural } from "../wording.ts";

/**
 * A tail of fixed size that may be absent, and is then `null`. It is there if the input ends just with it, or if there
 * is more room and the conditions hold. Left out of a value, it is written where they hold.
 */
export function optional<Value, Input>(when: Conditions, part: Field<Value, Input>): Field<Value | null, Input | null> {
  checkField("an optional tail", part);
  const { meaning, evidence, bits } = part;
  if (bits === undefined) throw new Unsound("an optional tail must have a fixed size", `"${meaning}"`);
  return declared<Value | null, Input | null>({
    meaning,
    evidence,
    bits: undefined,
    shape: { kind: "optional", label: `${widthInBytes(bits)}, present if ${conditionsText(when)}`, part, when },
    schema: () => ({ anyOf: [part.schema(), { type: "null" }] }),
    read(from) {
      const room = from.end - from.bit;
      return room === bits || (room > bits && holds(when, from.siblings, from.options)) ? part.read(from) : null;
    },
    write(to, value) {
      if (value !== null && (value !== undefined || holds(when, to.siblings, to.options))) part.write(to, value);
    },
  });
}

function widthInBytes(bits: number): string {
  return bits % 8 === 0 ? plural(bits / 8, "byte") : plural(bits, "bit");
}
