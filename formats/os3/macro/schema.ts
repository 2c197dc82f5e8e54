// The JSON Schema of what the assembler takes beyond the RIB's declaration: keywords by name, and looser spellings.
import { nameSchema } from "../../../codecs/fields/enumeration.ts";
import { entrySchema } from "../../../codecs/forms/keyword-list.ts";
import { closedObject, type JsonObject } from "../../../codecs/json.ts";
import { anyCase, rangePattern } from "../../../codecs/patterns.ts";
import type { OperandForm, OperandPart } from "../../../codecs/terms.ts";
import type { CodeTable } from "./code-table.ts";
import { keywordNames, keywords, type Keyword } from "./keywords.ts";
import { operandText } from "./specification.ts";

const TERM = String.raw`(?:\d+|0[Xx][0-9A-Fa-f]+|[Xx]'[0-9A-Fa-f]+'|[Bb]'[01]+'|[A-Za-z$#@?_][\w$#@?]*)`;
const EXPRESSION = String.raw`\s*[+-]?\s*${TERM}(?:\s*[-+*/]\s*${TERM})*\s*`;
const LAST_ADDRESS = 0xffffff;

const matching = (pattern: string): JsonObject => ({ type: "string", pattern: `^(?:${pattern})$` });
const reference = (name: string): JsonObject => ({ $ref: `#/definitions/${name}` });

/** An expression's value is known here only if it is a plain number. */
function numeric(minimum: number, maximum: number): JsonObject {
  const inRange = matching(String.raw`\s*0*${rangePattern(minimum, maximum)}\s*`);
  return { anyOf: [{ type: "integer", minimum, maximum }, inRange, reference("expression")] };
}

function listSpellings(keyword: Keyword, parts: readonly OperandPart[]): JsonObject[] {
  const members = parts.map((part): [string, JsonObject] => [
    part.name,
    "bits" in part
      ? numeric(part.minimum, part.maximum)
      : { anyOf: [{ type: "boolean" }, nameSchema([part.off, part.on])] },
  ]);
  if (keyword === "BASE") members.push(["tag", reference("address")]);
  const required = parts.filter((part) => "bits" in part && (part.minimum > 0 || keyword === "BASE"));
  const arrays = members.slice(keyword === "BASE" ? 1 : 0).map(([last]) => {
    const items = members.slice(0, members.findIndex(([name]) => name === last) + 1).map(([, schema]) => schema);
    return { type: "array", items, minItems: items.length, additionalItems: false };
  });
  // Only a key may be left empty, which means that there is none.
  const empty = required.length === 0 ? [{ enum: [null, "", []] }] : [];
  return [
    ...empty,
    closedObject(
      Object.fromEntries(members),
      required.map(({ name }) => name),
    ),
    ...arrays,
    matching(String.raw`\s*\([\w\s$#@?'+*/,-]*\)\s*`),
    ...(keyword === "BASE" || keyword === "RCSZ" ? [] : [members[0][1]]),
  ];
}

function spellingsOf(keyword: Keyword, form: OperandForm): JsonObject[] {
  if ("parts" in form) return listSpellings(keyword, form.parts);
  if (!("name" in form)) return [numeric(form.minimum, form.maximum)];
  const others = [true, false, Number(form.name)].filter((value) => operandText(keyword, value) === form.name);
  return [matching(String.raw`\s*${anyCase([form.name])}\s*`), ...others.map((value) => ({ const: value }))];
}

/** `plain` is the schema of the RIB's declaration. */
export function ribSchema(plain: JsonObject, codes: CodeTable): JsonObject {
  const properties = plain.properties as Record<string, JsonObject>;
  const operands = keywordNames.map((keyword) => {
    const direct = codes.formsOf(keyword).flatMap((form) => spellingsOf(keyword, form));
    return [keyword, { anyOf: keyword === "BASE" ? direct : [...direct, reference("indirect")] }];
  });
  const named = (keyword: Keyword): JsonObject => ({
    description: keywords[keyword].meaning,
    examples: keywords[keyword].operand.choices,
    allOf: [reference(keyword === "NUMREC" ? "indirect" : keyword)],
  });
  const items = entrySchema(codes.list.declaration, ({ keyword, values }) => reference(values ? keyword : "address"));
  return {
    ...plain,
    properties: {
      ...properties,
      entries: { ...properties.entries, items },
      ...Object.fromEntries(keywordNames.map((keyword) => [keyword, named(keyword)])),
    },
    patternProperties: {
      ...(plain.patternProperties as JsonObject),
      ...Object.fromEntries(
        keywordNames.map((keyword) => [`^(?!${keyword}$)${anyCase([keyword])}$`, { $ref: `#/properties/${keyword}` }]),
      ),
    },
    dependencies: { entries: { propertyNames: { pattern: `^(?:${Object.keys(properties).join("|")}|\\$.*)$` } } },
    definitions: {
      expression: { ...matching(EXPRESSION), not: matching(String.raw`\s*-?\d+\s*`) },
      address: numeric(0, LAST_ADDRESS),
      indirect: {
        anyOf: [closedObject({ indirect: reference("address") }, ["indirect"]), matching(`\\s*\\.${EXPRESSION}`)],
      },
      ...Object.fromEntries(operands),
    },
  };
}
