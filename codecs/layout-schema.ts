// The JSON Schema of a whole structure.
import type { Charset } from "./charset.ts";
import { isDeclared, type Field, type Fields } from "./field.ts";
import { hexSchema } from "./fields/bytes.ts";
import { nameSchema } from "./fields/enumeration.ts";
import { objectSchema } from "./fields/group.ts";
import { isVariant } from "./fields/tag-rules.ts";
import type { JsonObject } from "./json.ts";
import { charsetPattern } from "./patterns.ts";

/** The keys of a structure's JSON that say what it is and how it was read. */
export const META_KEYS: readonly string[] = [
  ...["$schema", "$structure", "$version", "$options"],
  ...["$offset", "$size", "$spans", "$declaration"],
  ...["$address", "$confidence", "$doubt", "$follows"],
];

const TEXT = { $ref: "#/definitions/text" };

function textInFields(fields: Fields): JsonObject | undefined {
  const properties = Object.entries(fields).flatMap(([name, field]) => {
    const inner = textIn(field);
    return inner === undefined ? [] : [[name, inner] as const];
  });
  return properties.length === 0 ? undefined : { type: "object", properties: Object.fromEntries(properties) };
}

/** A schema that reaches just the text that is in the layout's character set; undefined if there is none. */
function textIn(field: Field): JsonObject | undefined {
  const { shape } = field;
  if (!isDeclared(field)) return undefined;
  if (shape.kind === "text" || shape.kind === "bytes")
    return (shape.kind === "text" ? shape.charset === undefined : shape.isContent) ? TEXT : undefined;
  if ("fields" in shape) {
    const inner = textInFields(shape.fields);
    return inner && shape.kind === "frontCoded" ? { type: "array", items: inner } : inner;
  }
  if (shape.kind === "tagged") {
    const allOf = Object.entries(shape.variants).flatMap(([name, fields]): JsonObject[] => {
      const then = textInFields(fields);
      return then === undefined ? [] : [{ if: isVariant(name, fields), then }];
    });
    return allOf.length === 0 ? undefined : { allOf };
  }
  const inner =
    "item" in shape
      ? textIn(shape.item)
      : "part" in shape
        ? textIn(shape.part)
        : "base" in shape
          ? textIn(shape.base)
          : undefined;
  if (inner === undefined) return undefined;
  if (shape.kind === "enumeration") return { anyOf: [inner, nameSchema(shape.names.values())] };
  if (shape.kind === "optional") return { anyOf: [inner, { type: "null" }] };
  if (shape.kind === "interpreted") return shape.conversion === undefined ? undefined : inner;
  return { type: "array", items: inner };
}

/** Text must be in the layout's character set, unless the JSON names another. */
function charsetRule(fields: Fields, charset: Charset): JsonObject {
  const texts = textInFields(fields);
  const text = {
    anyOf: [
      { type: "string", pattern: charsetPattern(charset) },
      { type: "object", properties: { text: TEXT, code: TEXT } },
      { type: "number" },
      { type: "null" },
    ],
  };
  const namesAnother = { required: ["$options"], properties: { $options: { type: "object", required: ["charset"] } } };
  return texts === undefined ? {} : { if: namesAnother, else: texts, definitions: { text } };
}

export function layoutSchema(fields: Fields, charset: Charset, isOfWords: boolean): JsonObject {
  return {
    ...objectSchema(fields, isOfWords ? { $padding: hexSchema() } : {}),
    patternProperties: { [`^\\$(${META_KEYS.map((key) => key.slice(1)).join("|")})$`]: true },
    ...charsetRule(fields, charset),
  };
}
