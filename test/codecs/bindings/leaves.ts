import { readBits } from "../../../codecs/bytes.ts";
import { Writer } from "../../../codecs/cursor.ts";
import { storedField, type Field, type Fields } from "../../../codecs/field.ts";
import type { Layout } from "../../../codecs/layout.ts";

/** A step to a value: a field, an array's item, a union's variant, or the fields of an area. */
export type Step = string | number | { view: string };

/** A value that we decoded, as a binding gives it: a number, or the codes of text or bytes. */
export interface Leaf {
  steps: Step[];
  expected: number | number[];
}

function stored(field: Field, value: unknown, layout: Layout) {
  const { shape, bits } = storedField(field);
  if (typeof value === "number" && field.shape.kind === "integer") return value;
  const to = new Writer(new Uint8Array(8), undefined, layout.charset, layout.declaration.sampleOptions ?? {});
  field.write(to, value);
  if (shape.kind === "flag" || shape.kind === "integer" || (shape.kind === "custom" && bits! % 8 !== 0)) {
    return readBits(to.bytes, 0, to.bit);
  }
  const width = shape.kind === "text" ? (shape.charset?.bits ?? 8) : 8;
  return Array.from({ length: to.bit / width }, (_, index) => readBits(to.bytes, index * width, width));
}

function* ofFields(fields: Fields, values: Record<string, unknown>, steps: Step[], layout: Layout): Generator<Leaf> {
  for (const [name, field] of Object.entries(fields)) yield* ofField(field, values[name], [...steps, name], layout);
}

function* ofField(field: Field, value: unknown, steps: Step[], layout: Layout): Generator<Leaf> {
  const { shape } = field;
  const values = value as Record<string, unknown>;
  if ("label" in shape && !("base" in shape) && shape.kind !== "custom") return;
  if ("item" in shape) {
    for (const [index, item] of (value as unknown[]).entries())
      yield* ofField(shape.item, item, [...steps, index], layout);
  } else if (shape.kind === "group") yield* ofFields(shape.fields, values, steps, layout);
  else if (shape.kind !== "area" && shape.kind !== "tagged") yield { steps, expected: stored(field, value, layout) };
  else if (!("raw" in values)) {
    const [view, fields] =
      shape.kind === "area" ? ["", shape.fields] : [values.variant as string, shape.variants[values.variant as string]];
    yield* ofFields(fields, values, [...steps, { view }], layout);
  }
}

/** A layout's sample, and the values in it. */
export function sampleLeaves(layout: Layout) {
  const { sample, sampleOptions } = layout.declaration;
  const bytes = layout.encode(sample, sampleOptions);
  return { bytes, leaves: [...ofFields(layout.fields, layout.decode(bytes, 0, sampleOptions), [], layout)] };
}
