import { expect, it } from "vitest";
import { idScope } from "../../../codecs/bindings/kaitai/definitions.ts";
import { numberedOptions, optionNumber, snakeCase } from "../../../codecs/bindings/target.ts";
import { storedField, type Field, type Fields } from "../../../codecs/field.ts";
import { bindings, fromHex } from "../../../codecs/index.ts";
import { textToWords } from "../../../codecs/notations/word-text.ts";
import { compileKaitai } from "../../support/kaitai.ts";
import { endedByValue } from "../../support/kinds.ts";
import { storedFields } from "./stored.ts";
import { named, subjects, vectorsFor } from "./subjects.ts";
import { parse as parseYaml } from "yaml";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what Kaitai's parsers give has no type
type Node = any;

const camelCase = (id: string) => id.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
const numberOf = (node: Node) => Number(typeof node === "object" ? node.value : node);
const itemsOf = (node: Node): Node[] => node?.items ?? node ?? [];

function fieldsOf(fields: Fields, node: Node) {
  const ids = idScope();
  const members = Object.entries(fields).map(
    ([key, field]) => [key, field, camelCase(ids.claim(snakeCase(key)))] as const,
  );
  const kept = members.filter(([, { shape }]) => shape.kind !== "keywordCall");
  const isTail = (field: Field, id: string) =>
    ["tagged", "optional"].includes(field.shape.kind) && node[id] instanceof Uint8Array && `${id}Value` in node;
  return Object.fromEntries(
    kept.map(([key, field, id]) => [key, valueOf(field, node[isTail(field, id) ? `${id}Value` : id])]),
  );
}

/** What a parser gave, in the form of `storedFields`. */
function valueOf(field: Field, node: Node): unknown {
  const { shape } = storedField(field);
  switch (shape.kind) {
    case "text":
    case "bytes":
    case "backLinked":
      return typeof node === "string"
        ? Array.from(node, (letter) => letter.charCodeAt(0))
        : Array.from(itemsOf(node), numberOf);
    case "group":
      return fieldsOf(shape.fields, node);
    case "area": {
      const raw = [...node.raw];
      try {
        return { raw, fields: fieldsOf(shape.fields, node.fields) };
      } catch {
        return { raw };
      }
    }
    case "tagged": {
      const variant = Object.keys(shape.variants)[node.variant - 1];
      if (variant === undefined) return { raw: [...(node.raw ?? node.value?.raw ?? [])] };
      return { variant, fields: fieldsOf(shape.variants[variant], node.value) };
    }
    case "optional":
      return node === undefined ? null : valueOf(shape.part, node);
    case "array":
    case "list":
    case "repeat":
      return itemsOf(node).map((item) => valueOf(shape.item, shape.item.shape.kind === "optional" ? item.items : item));
    case "frontCoded":
      return itemsOf(node).map((item) => fieldsOf(shape.fields, item));
    case "wordRecords":
      return itemsOf(node).map(({ control, view, data }) => {
        const { charset } = shape.views[view];
        const words =
          charset &&
          textToWords(data.codes.map((code: number) => String.fromCharCode(charset.units[code])).join(""), charset);
        return {
          control: valueOf(shape.control, control),
          words: words ?? data.words.map(numberOf),
          text: data.codes ?? [],
        };
      });
    case "keywordList":
      return node.slice(0, -1).map(({ code, data }: Node) => [code >> 8, code & 0xff, ...data]);
    default:
      return numberOf(node);
  }
}

/** A keyword list with no end mark is an error to Kaitai. */
const isUnended = (fields: Fields, value: Record<string, unknown>) =>
  Object.entries(fields).some(([key, { shape }]) => shape.kind === "keywordListEnd" && typeof value[key] !== "string");

const made = subjects.map((layout) => ({ layout, ...bindings([layout], "kaitai") }));

it("leaves out nothing of the catalogue, and little else", () => {
  const lacking = made.filter(({ leftOut, partlyRaw }) => leftOut.length + partlyRaw.length > 0);
  expect(lacking.filter(({ layout }) => named.includes(layout))).toEqual([]);
  for (const { reason } of lacking.flatMap(({ leftOut, partlyRaw }) => [...leftOut, ...partlyRaw]))
    expect(reason).toMatch(/may end inside a byte|run to the last word/);
  expect(bindings([endedByValue], "kaitai").leftOut).toEqual([
    { structure: endedByValue.name, reason: "the end of items is found by code" },
  ]);
});

it.each(
  made
    .filter(({ leftOut, partlyRaw }) => leftOut.length + partlyRaw.length === 0)
    .map((one) => [one.layout.name, one] as const),
)("Kaitai reads the vectors of %s", async (_name, { layout, files }) => {
  const parsers = [];
  for (const text of files.values())
    parsers.push({ ...(await compileKaitai(text)), params: (parseYaml(text).params ?? []) as { id: string }[] });
  const { parse, params } = parsers.at(-1)!;
  const { fields, charset, declaration } = layout.asDeclared;
  for (const vector of vectorsFor(layout).filter(
    ({ options }) => options.charset === undefined && (options.packing ?? "packed72") === "packed72",
  )) {
    const { options } = vector;
    const given = params.map(({ id }) => {
      const option = numberedOptions(layout.asDeclared).find(({ name }) => id === `option_${snakeCase(name)}`)!;
      return optionNumber(option, options[option.name] ?? null) ?? option.most;
    });
    const bytes = fromHex(vector.bytes);
    const where = JSON.stringify(vector).slice(0, 500);
    if ("refusal" in vector) {
      if (bytes.length < layout.size) expect(() => parse(bytes, ...given), where).toThrow();
    } else if (!isUnended(fields, vector.value)) {
      const { size } = declaration;
      const isSized = typeof size === "object" && (options[size.option] ?? size.default) !== undefined;
      const node = parse(isSized ? bytes.subarray(0, vector.size) : bytes, ...given);
      const expected = storedFields(fields, vector.value, {
        language: "kaitai",
        charset,
        options,
        character: (_, code) => code,
      });
      expect(fieldsOf(fields, node), where).toEqual(expected);
    }
  }
});
