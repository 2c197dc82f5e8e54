import { closedObject, type JsonObject } from "../json.ts";
import type { Conversion } from "../terms.ts";
import { DECLARATION_VERSION, LIMITS, type FieldKind } from "./format.ts";

const ref = (name: string): JsonObject => ({ $ref: `#/definitions/${name}` });
const whole = (minimum: number, maximum: number = LIMITS.size): JsonObject => ({ type: "integer", minimum, maximum });
const arrayOf = (items: JsonObject, maxItems: number, minItems: number = 0): JsonObject => ({
  type: "array",
  items,
  minItems,
  maxItems,
});
const textOf = (maxLength: number, pattern?: string): JsonObject => ({ type: "string", maxLength, pattern });

/** Keys that end with `?` may be left out. */
function record(members: JsonObject): JsonObject {
  const properties = Object.entries(members).map(([key, schema]) => [key.replace(/\?$/, ""), schema]);
  return closedObject(
    Object.fromEntries(properties),
    Object.keys(members).filter((key) => !key.endsWith("?")),
  );
}

/** One of several forms, told by a key, so that an error speaks of the form that was meant. The last has no key. */
function byKey(forms: readonly (readonly [key: string, schema: JsonObject])[], otherwise: JsonObject): JsonObject {
  return forms.reduceRight(
    (rest, [key, then]) => ({ if: { type: "object", required: [key] }, then, else: rest }),
    otherwise,
  );
}

/** One of several forms, told by the value of `key`. */
function byValue(key: string, forms: Readonly<Record<string, JsonObject>>, common: JsonObject = {}): JsonObject {
  const each = Object.entries(forms).map(([value, members]) => ({
    if: { properties: { [key]: { const: value } }, required: [key] },
    then: record({ [key]: true, ...common, ...members }),
  }));
  return { type: "object", required: [key], properties: { [key]: { enum: Object.keys(forms) } }, allOf: each };
}

const NAME = ref("name");
const CONDITIONS = ref("conditions");
const MEMBERS = ref("members");
const FIELD = ref("field");
const PLUS = whole(-LIMITS.size);
const STORED = whole(0, 2 ** 48 - 1);
const OPTION_NAME = textOf(40, "^[a-z][A-Za-z0-9]*$");
const NEEDS = arrayOf(OPTION_NAME, 16);
const CODE = textOf(4, "^[0-9A-Fa-f]{4}$");
const LEAVING = record({ leaving: whole(0) });
const FROM_OPTION = record({ option: OPTION_NAME, "plus?": PLUS });
const RESPELLING = { "as?": ref("conversion"), "names?": ref("names") };

const KINDS: Readonly<Record<FieldKind["type"], JsonObject>> = {
  uint: { bits: whole(1, 48), "littleEndian?": { type: "boolean" }, ...RESPELLING },
  int: { bits: whole(1, 48), ...RESPELLING },
  flag: {},
  text: { length: ref("count"), "charset?": ref("charset"), "pad?": whole(0, 2047), ...RESPELLING },
  bytes: { length: ref("count"), ...RESPELLING },
  content: { length: ref("count") },
  group: { fields: MEMBERS },
  area: { size: byKey([["leaving", LEAVING]], whole(0)), "fill?": whole(0, 255), "needs?": NEEDS, fields: MEMBERS },
  tagged: {
    "size?": whole(0),
    "needs?": NEEDS,
    cases: arrayOf(record({ when: CONDITIONS, variant: { type: ["string", "null"] } }), 256),
    variants: arrayOf(record({ name: NAME, fields: MEMBERS }), 256, 1),
  },
  array: { count: ref("count"), item: FIELD },
  list: { prefix: FIELD, item: FIELD },
  repeat: { "until?": CONDITIONS, item: FIELD },
  optional: { when: CONDITIONS, part: FIELD },
  frontCoded: {
    key: NAME,
    keyLength: byKey([["option", FROM_OPTION]], whole(1)),
    "until?": CONDITIONS,
    fields: MEMBERS,
  },
  wordRecords: {
    words: NAME,
    recordWords: NAME,
    views: arrayOf(
      record({
        name: NAME,
        when: CONDITIONS,
        "charset?": ref("charset"),
        "pad?": whole(0, 2047),
        "implies?": { type: "object" },
        "remainder?": NAME,
      }),
      16,
      1,
    ),
    control: FIELD,
  },
  backLinked: {
    size: whole(1, 0xffff),
    used: NAME,
    origin: whole(0, 0xffff),
    longest: whole(2, 0xffff),
    fields: MEMBERS,
  },
  keywordList: {
    end: CODE,
    codes: arrayOf(
      record({ code: CODE, keyword: NAME, size: whole(1, 6), "values?": arrayOf(ref("operand"), 256, 1) }),
      1024,
    ),
  },
  keywordListEnd: { list: NAME },
  keywordCall: { list: NAME, operation: NAME },
};

const CONVERSIONS: Readonly<Record<Conversion["name"], JsonObject>> = {
  digits: {},
  date: { form: { enum: ["YYMMDD", "YYDDD", "bYYDDD", "cYYDDD", "year-and-day"] }, "firstYear?": whole(1000, 9900) },
  "null-if-zero": {},
  octal: {},
  "word-views": {},
  "system-ten-address": {},
  "system-ten-partition": {},
  "system-ten-instruction": {},
  "system-ten-signed": {},
  "punched-card": { form: { enum: ["h16", "h80"] } },
};

function conditionSchema(): JsonObject {
  const values = arrayOf({ anyOf: ["string", "number", "boolean", "null"].map((type) => ({ type })) }, 1024);
  const tests = (subject: JsonObject): JsonObject =>
    byKey([["isNot", record({ ...subject, isNot: values })]], record({ ...subject, is: values }));
  return byKey(
    [["option", tests({ option: OPTION_NAME })]],
    tests({ field: { anyOf: [NAME, arrayOf(NAME, LIMITS.depth)] } }),
  );
}

function operandFormSchema(): JsonObject {
  const [place, range] = [
    { name: NAME, shift: whole(0, 47) },
    { minimum: STORED, maximum: STORED },
  ];
  const part = byKey(
    [["bits", record({ ...place, bits: whole(1, 48), ...range })]],
    record({ ...place, off: NAME, on: NAME }),
  );
  return byKey(
    [
      ["parts", record({ parts: arrayOf(part, 48, 1), "plus?": STORED, text: textOf(200) })],
      ["name", record({ name: NAME, stored: STORED })],
    ],
    record({ ...range, "hex?": { type: "boolean" } }),
  );
}

/** The JSON Schema of a declaration. `layoutFrom` also checks what a schema cannot, such as what a name refers to. */
export function declarationSchema(): JsonObject {
  const remark = textOf(2000);
  const meaning = { "meaning?": remark };
  const option = byKey(
    [
      ["choices", record({ ...meaning, choices: arrayOf(NAME, 256, 1) })],
      ["minimum", record({ ...meaning, minimum: whole(0), maximum: whole(0) })],
    ],
    record(meaning),
  );
  const citation = record({ maker: remark, title: remark, section: remark });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Platter structure declaration",
    ...record({
      "$schema?": { type: "string" },
      version: { const: DECLARATION_VERSION },
      name: textOf(64, "^[A-Za-z][\\w-]*(?:\\.[\\w-]+)*$"),
      "title?": remark,
      "source?": byKey([["maker", citation]], ref("evidence")),
      "size?": byKey([["option", record({ option: OPTION_NAME, "plus?": PLUS, "default?": whole(0) })]], whole(0)),
      "words?": { anyOf: [whole(0), { const: "varies" }] },
      "charset?": ref("charset"),
      "options?": { type: "object", maxProperties: 16, propertyNames: OPTION_NAME, additionalProperties: option },
      fields: MEMBERS,
      "sample?": { type: "object" },
      "sampleOptions?": { type: "object", additionalProperties: { anyOf: [{ type: "string" }, { type: "number" }] } },
    }),
    definitions: {
      name: { type: "string", minLength: 1, maxLength: 100 },
      evidence: record({ level: { enum: ["documented", "observed", "inferred", "provisional"] }, basis: remark }),
      charset: byKey([["characters", record({ name: NAME, characters: textOf(2048), "bits?": whole(1, 11) })]], NAME),
      count: byKey(
        [
          ["from", record({ from: NAME, "plus?": PLUS })],
          ["option", FROM_OPTION],
          ["leaving", LEAVING],
        ],
        whole(0),
      ),
      conditions: arrayOf(conditionSchema(), 16),
      conversion: byValue("name", CONVERSIONS),
      names: { type: "object", maxProperties: 4096, additionalProperties: textOf(200) },
      operand: operandFormSchema(),
      members: arrayOf(
        { type: "object", required: ["name"], properties: { name: NAME }, allOf: [FIELD] },
        LIMITS.fields,
      ),
      field: byValue("type", KINDS, { "name?": true, ...meaning, "evidence?": ref("evidence"), "default?": true }),
    },
  };
}
