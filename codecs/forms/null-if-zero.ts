import { latin1 } from "../charsets.ts";
import { Unsound } from "../errors.ts";
import { checkField, type Field } from "../field.ts";
import { converted } from "../fields/interpreted.ts";

function zeroOf({ shape, bits, meaning }: Field): number | string {
  if (shape.kind === "integer") return 0;
  if (shape.kind === "bytes" && !shape.isContent && bits !== undefined) return "0".repeat(bits / 4);
  if (shape.kind !== "text" || typeof shape.length !== "number")
    throw new Unsound("null-if-zero is for an integer, or text or bytes of a fixed length", `"${meaning}"`);
  const { length, charset = latin1, pad = charset.space } = shape;
  return pad === 0 ? "" : charset.decode([0]).repeat(length);
}

/** Shows a field whose bits are all zero as `null`. */
export function nullIfZero<Stored extends number | string>(base: Field<Stored>): Field<Stored | null> {
  checkField("what nullIfZero is given", base);
  const zero = zeroOf(base) as Stored;
  return converted(base, {
    conversion: { name: "null-if-zero" },
    label: "null when all zero",
    allowed: "null",
    schema: { type: "null" },
    recognises: (input) => input === null,
    interpret: (stored) => (stored === zero ? null : undefined),
    store: () => zero,
  });
}
