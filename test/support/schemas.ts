import { Ajv, type ValidateFunction } from "ajv";
import { expect } from "vitest";
import type { Layout, LayoutOptions } from "../../codecs/index.ts";

const validators = new WeakMap<object, ValidateFunction>();

/** A layout's published schema, under ajv's strictest reading of it. */
export function validatorOf(layout: Pick<Layout, "schema">) {
  if (!validators.has(layout)) {
    const ajv = new Ajv({ strictTypes: true, strictTuples: true, code: { optimize: false } });
    validators.set(layout, ajv.compile(JSON.parse(JSON.stringify(layout.schema()))));
  }
  return validators.get(layout)!;
}

/** Encodes a value, and checks that the schema takes what the encoder took. */
export function encodeJson(layout: Layout, value: object, options: LayoutOptions = {}) {
  const bytes = layout.encode(value, options);
  const validate = validatorOf(layout);
  expect(validate({ $options: options, ...value }), JSON.stringify(validate.errors?.slice(0, 3))).toBe(true);
  return bytes;
}
