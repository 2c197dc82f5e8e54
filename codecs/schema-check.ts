import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import type { LayoutOptions } from "./cursor.ts";
import { EncodeError } from "./errors.ts";
import { isObject, type JsonObject } from "./json.ts";
import type { Input, Layout } from "./layout.ts";
import { suggestion } from "./nearest.ts";

let ajv: Ajv | undefined;

function refusal(errors: readonly ErrorObject[], what: string): EncodeError {
  const error = errors.reduce((deepest, next) =>
    next.instancePath.length > deepest.instancePath.length ? next : deepest,
  );
  const keys = error.instancePath
    .split("/")
    .slice(1)
    .map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  if (error.keyword !== "additionalProperties") return new EncodeError(error.message ?? "is not allowed", keys, what);
  const key = String(error.params.additionalProperty);
  const known: unknown = error.parentSchema?.properties;
  return new EncodeError(
    `unknown key "${key}"${suggestion(key, isObject(known) ? Object.keys(known) : [])}`,
    keys,
    what,
  );
}

/** A check against a JSON Schema, compiled when first used. It throws with the JSON path of what is wrong. */
export function schemaCheck(schema: () => JsonObject, what: string): (value: unknown) => void {
  let validate: ValidateFunction | undefined;
  return (value) => {
    // The schemas are our own and are checked against the meta-schema in the tests, which would cost 30 ms here.
    ajv ??= new Ajv({ strict: false, validateSchema: false, meta: false, verbose: true });
    validate ??= ajv.compile(JSON.parse(JSON.stringify(schema())) as object);
    if (!validate(value)) throw refusal(validate.errors ?? [], what);
  };
}

const checks = new WeakMap<Layout, (value: unknown) => void>();

/** Encodes untrusted JSON. The encoder goes first, since its refusals say more; the published schema has the last word. */
export function encodeJson(layout: Layout, value: unknown, options?: LayoutOptions, size?: number): Uint8Array {
  const bytes = layout.encode(value as Input<Layout>, options, size);
  const check = checks.get(layout) ?? schemaCheck(() => layout.schema(), layout.name);
  checks.set(layout, check);
  check(value);
  return bytes;
}
