import { Validator, type OutputUnit } from "@cfworker/json-schema";
import { Ajv, type ErrorObject } from "ajv";
import { canGenerateCode } from "./adapters/code-generation.ts";
import { EncodeError } from "./errors.ts";
import { isObject, type JsonObject } from "./json.ts";
import { suggestion } from "./nearest.ts";

type Check = (value: unknown) => EncodeError | undefined;

let ajv: Ajv | undefined;

function keysOf(pointer: string): (string | number)[] {
  const keyOf = (key: string): string | number =>
    /^\d+$/.test(key) ? Number(key) : key.replaceAll("~1", "/").replaceAll("~0", "~");
  return pointer.split("/").slice(1).map(keyOf);
}

function reasonOf({ keyword, params, parentSchema, data, message }: ErrorObject): string {
  if (keyword === "enum" && typeof data === "string")
    return `${JSON.stringify(data)} is not allowed${suggestion(data, params.allowedValues.map(String))}`;
  if (keyword !== "additionalProperties") return message ?? "is not allowed";
  const [key, known]: [string, unknown] = [String(params.additionalProperty), parentSchema?.properties];
  return `unknown key "${key}"${suggestion(key, isObject(known) ? Object.keys(known) : [])}`;
}

function compiled(schema: object, what: string): Check {
  // The schemas are our own and are checked against the meta-schema in the tests, which would cost 30 ms here.
  // To optimise the code would cost more than it saves, too.
  ajv ??= new Ajv({
    strict: false,
    validateSchema: false,
    meta: false,
    verbose: true,
    inlineRefs: false,
    code: { optimize: false },
  });
  const validate = ajv.compile(schema);
  return (value) => {
    if (validate(value)) return undefined;
    const error = (validate.errors ?? []).reduce((deepest, next) =>
      next.instancePath.length > deepest.instancePath.length ? next : deepest,
    );
    return new EncodeError(reasonOf(error), keysOf(error.instancePath), what);
  };
}

/** ajv generates code. Where that is forbidden, this validator takes over, with plainer messages. */
function interpreted(schema: object, what: string): Check {
  const validator = new Validator(schema, "7");
  const depth = ({ instanceLocation }: OutputUnit): number => instanceLocation.length;
  return (value) => {
    const { valid, errors } = validator.validate(JSON.parse(JSON.stringify(value ?? null)));
    if (valid) return undefined;
    const { keyword, error, instanceLocation } = errors.reduce((deepest, next) =>
      depth(next) > depth(deepest) ? next : deepest,
    );
    return new EncodeError(keyword === "false" ? "unknown key" : error, keysOf(decodeURI(instanceLocation)), what);
  };
}

/** A check against a JSON Schema, compiled when first used. It throws with the JSON path of what is wrong. */
export function schemaCheck(schema: () => JsonObject, what: string): (value: unknown) => void {
  let check: Check | undefined;
  return (value) => {
    check ??= (canGenerateCode() ? compiled : interpreted)(JSON.parse(JSON.stringify(schema())) as object, what);
    const refusal = check(value);
    if (refusal !== undefined) throw refusal;
  };
}
