// Areas, unions, optional tails and the special forms, in Kaitai.
import type { Field, Fields, Shape } from "../../field.ts";
import { group } from "../../fields/group.ts";
import { Inexpressible, orRaw, snakeCase } from "../target.ts";
import { idScope, safeText } from "./definitions.ts";
import { inside, roomExpression, type Place } from "./places.ts";
import type { FormWriter, KaitaiWriter, Reading } from "./writer.ts";
import type { Node } from "./yaml.ts";

type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

const RAW: Node = { id: "raw", "size-eos": true };

/** The start of a room that has a stream of its own. */
function inRoom(place: Place, path: string): Place {
  return { ...inside(place, path), phase: 0, bit: NaN, isInWords: false };
}

/** The type of one way to read a room; undefined if Kaitai cannot say it, so that the bytes must do. */
function viewType(fields: Fields, place: Place, writer: KaitaiWriter, whole: string): string | undefined {
  return orRaw(whole, writer.onRaw, () =>
    writer.definitions.type(`${place.path}_type`, writer.sequence(fields, place).type),
  );
}

/** A room with its bytes as `raw`, and its fields as an instance, which is parsed only when asked for. */
function areaReading({ length, fields, needs = [] }: ShapeOf<"area">, place: Place, writer: KaitaiWriter): Reading {
  const type = viewType(fields, inRoom(place, `${place.path}_fields`), writer, place.path);
  const isGiven = needs.map((option) => `${writer.expressions.option(option)} >= 0`).join(" and ");
  const instances = type && { fields: { pos: 0, type, if: isGiven || undefined } };
  return {
    node: {
      size: writer.count(length, 8, place),
      type: writer.definitions.type(`${place.path}_type`, { seq: [RAW], instances }),
    },
  };
}

/** `variant` names the one that is chosen, and `value` has its fields. A room of whole bytes shows every variant too. */
function unionReading(
  { bits }: Field,
  { variants, cases }: ShapeOf<"tagged">,
  place: Place,
  writer: KaitaiWriter,
): Reading {
  const { definitions, expressions } = writer;
  const isRoom = bits !== undefined && place.phase === 0;
  if (cases === undefined && !isRoom) throw new Inexpressible(`the size of ${place.path} is chosen by code`);
  const ids = idScope();
  ids.claim("raw");
  const views = Object.entries(variants).map(([name, fields]) => {
    const id = ids.claim(snakeCase(name));
    const path = `${place.path}_${id}`;
    const type = isRoom
      ? viewType(fields, inRoom(place, path), writer, place.path)
      : definitions.type(`${path}_type`, writer.sequence(fields, inside(place, path)).type);
    return { name, id, type };
  });
  const instances: Record<string, Node> = {};
  for (const { id, type } of isRoom ? views : []) if (type !== undefined) instances[id] = { pos: 0, type };
  const seq = isRoom ? [RAW] : [];
  if (cases !== undefined) {
    const [variant, value] = ["variant", "value"].map((id) => ids.claim(id));
    const codes = definitions.enum(
      `${place.path}_variant`,
      ["raw", ...views.map(({ id }) => id)].map((id, code) => [code, id]),
    );
    const rows = cases.map(
      (row) =>
        `${expressions.test(row.when, inside(place).earlier)} ? ${views.findIndex(({ name }) => name === row.variant) + 1} : `,
    );
    instances[variant] = { value: `${rows.join("")}0`, enum: codes };
    const types = views.flatMap(({ id, type }) => (type === undefined ? [] : [[`${codes}::${id}`, type]]));
    const skipped = { seq: [{ id: "raw", type: "b8", repeat: "expr", "repeat-expr": (bits ?? 0) / 8 }] };
    if (!isRoom && bits) types.push([`${codes}::raw`, definitions.type(`${place.path}_raw_type`, skipped)]);
    const type = { "switch-on": variant, cases: Object.fromEntries(types) };
    if (!isRoom) seq.push({ id: value, type });
    else if (types.length > 0) instances[value] = { pos: 0, type };
  }
  return {
    node: { size: isRoom ? bits / 8 : undefined, type: definitions.type(`${place.path}_type`, { seq, instances }) },
  };
}

function optionalReading({ part, when }: ShapeOf<"optional">, place: Place, writer: KaitaiWriter): Reading {
  const room = roomExpression(place);
  const test = `${room} == ${part.bits} or (${room} > ${part.bits} and ${writer.expressions.test(when, place.earlier)})`;
  return { node: { ...writer.item(part, place, true).node, if: test } };
}

function wordRecordsReading(shape: ShapeOf<"wordRecords">, place: Place, writer: KaitaiWriter): Reading {
  const { definitions, expressions } = writer;
  if (place.bit % 36 !== 0) throw new Inexpressible(`${place.path} may start inside a word`);
  const within = { ...inside(place, `${place.path}_control`), phase: NaN, bit: NaN };
  const control = writer.reading(shape.control, within);
  const earlier = { attributes: control.members ?? new Map(), way: "control." };
  const ids = idScope();
  const views = shape.views.map(({ name, when, charset }) => {
    const id = ids.claim(snakeCase(name));
    const data = charset
      ? {
          id: "codes",
          type: `b${charset.bits}`,
          repeat: "expr",
          "repeat-expr": `num_words * ${36 / charset.bits}`,
          doc: safeText(`Text in ${charset.name}`),
        }
      : { id: "words", type: definitions.wideInteger(36, false), repeat: "expr", "repeat-expr": "num_words" };
    return {
      id,
      when,
      type: definitions.type(`${place.path}_${id}_type`, { params: [{ id: "num_words", type: "u4" }], seq: [data] }),
    };
  });
  const codes = definitions.enum(
    `${place.path}_view`,
    views.map(({ id }, code) => [code, id]),
  );
  const [words, claimed] = [
    expressions.number(shape.words, place.earlier),
    expressions.number(shape.recordWords, earlier),
  ];
  const [end, position] = [`${place.bit / 36} + ${words}`, "_io.pos * 8 / 36"];
  const cases = Object.fromEntries(views.map(({ id, type }) => [`${codes}::${id}`, `${type}(num_words)`]));
  const type = definitions.type(`${place.path}_item_type`, {
    params: [{ id: "end_word", type: "u4" }],
    seq: [
      { id: "control", ...control.node },
      { id: "data", type: { "switch-on": "view", cases } },
    ],
    instances: {
      view: {
        value: `${views
          .slice(0, -1)
          .map(({ when }, code) => `${expressions.test(when, earlier)} ? ${code} : `)
          .join("")}${views.length - 1}`,
        enum: codes,
      },
      num_words: {
        value: `${claimed} < end_word - ${position} ? ${claimed} : end_word - ${position}`,
        doc: "A record is cut at the end of its block.",
      },
    },
  });
  return {
    node: { type: `${type}(${end})`, repeat: "until", "repeat-until": `${position} >= ${end}`, if: `${words} > 0` },
  };
}

function keywordListReading(
  { codes, end }: ShapeOf<"keywordList">,
  place: Place,
  { definitions }: KaitaiWriter,
): Reading {
  const ids = idScope();
  const named = [{ code: end, keyword: "end", size: 0, values: [] }, ...codes];
  const keywords = named.map(({ code, keyword, values }): [number, string] => [
    parseInt(code, 16),
    ids.claim(snakeCase(values ? keyword : `${keyword}_indirect`)),
  ]);
  const sizes = named
    .filter(({ code, size }) => size !== parseInt(code, 16) % 256)
    .map(({ code, size }) => `code == 0x${code} ? ${size} : `);
  const digits = Array.from(
    { length: 6 },
    (_, at) => `(len_data > ${at} ? data[len_data - ${at + 1}] * ${256 ** at} : 0)`,
  );
  const type = definitions.type(`${place.path}_item_type`, {
    seq: [
      { id: "code", type: "u2" },
      { id: "data", size: "len_data" },
    ],
    instances: {
      len_data: { value: `${sizes.join("")}code & 0xff` },
      keyword: { value: "code", enum: definitions.enum(`${place.path}_keyword`, keywords) },
      value: {
        value: digits.join(" + "),
        if: "len_data <= 6",
        doc: "The data as a number: a stored value, or its address.",
      },
    },
  });
  return { node: { type, repeat: "until", "repeat-until": "_.len_data == 0" } };
}

export const formReading: FormWriter = (field, place, writer) => {
  const { shape, meaning, evidence } = field;
  switch (shape.kind) {
    case "area":
      return areaReading(shape, place, writer);
    case "tagged":
      return unionReading(field, shape, place, writer);
    case "optional":
      return optionalReading(shape, place, writer);
    case "frontCoded":
      return writer.repeated(group(meaning, evidence, shape.fields), shape.until, place);
    case "wordRecords":
      return wordRecordsReading(shape, place, writer);
    case "keywordList":
      return keywordListReading(shape, place, writer);
    case "keywordListEnd":
      return { node: { value: `${place.earlier.way}${place.earlier.attributes.get(shape.list)?.access}.last.code` } };
    default:
      return undefined;
  }
};
