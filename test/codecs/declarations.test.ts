import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { optionSets, spoiltBytes } from "../../codecs/bindings/vectors.ts";
import * as kit from "../../codecs/index.ts";
import { catalogue, structureNamed } from "../../formats/index.ts";
import { outcomeOf } from "../support/outcomes.ts";
import { endedByValue, fixedKinds, why } from "../support/kinds.ts";
import { seeded } from "../support/random.ts";

const { declarationOf, layoutFrom, layoutsFrom, fromHex, toHex, u8 } = kit;
const hex = (digits: string) => fromHex(digits)!;
const throughJson = (layout: kit.Layout) => layoutFrom(JSON.parse(JSON.stringify(declarationOf(layout))));

describe.each(catalogue.map((layout) => [layout.name, layout] as const))("%s as JSON", (_name, layout) => {
  it("decodes, explains, encodes and describes as the layout does", () => {
    const copy = throughJson(layout);
    const random = seeded(Number(process.env.PLATTER_SEED ?? 1983));
    const { sample, sampleOptions } = layout.declaration;
    expect(copy.encode(sample, sampleOptions)).toEqual(layout.encode(sample, sampleOptions));
    for (let turn = 0; turn < 30; turn++) {
      const [bytes, options] = [spoiltBytes(layout, random), random.pick(optionSets(layout))];
      const results = [copy, layout].map((each) =>
        outcomeOf(() => {
          const { value, ...places } = each.explain(bytes, 0, options);
          return JSON.stringify([value, places, each.decode(bytes, 0, options), toHex(each.encode(value, options))]);
        }),
      );
      expect(results[0]).toEqual(results[1]);
    }
    expect(declarationOf(copy)).toEqual(declarationOf(layout));
    expect(copy.schema()).toEqual(layout.asDeclared.schema());
    for (const language of ["c", "kaitai"] as const)
      expect(kit.bindings([copy], language)).toEqual(kit.bindings([layout], language));
  });
});

it("the schema of declarations is valid, and takes ours", () => {
  const validate = new Ajv({ allowUnionTypes: true, strictTypes: true }).compile(
    JSON.parse(JSON.stringify(kit.declarationSchema())),
  );
  expect(catalogue.filter((layout) => !validate(declarationOf(layout)))).toEqual([]);
  expect(validate({ ...declarationOf(catalogue[0]), fields: [{ name: "a", type: "uint" }] })).toBe(false);
});

const declare = (fields: unknown[], more: object = {}) => ({ version: 1, name: "my.block", fields, ...more });
const byte = (name: string, more: object = {}) => ({ name, type: "uint", bits: 8, ...more });

describe("a declaration written by hand", () => {
  const entry = layoutFrom(
    declare([
      byte("CUST-NO", { names: { 1: "first" }, default: "first" }),
      byte("length"),
      { name: 'a"]; throw 1; //', type: "text", length: { from: "length" }, charset: "cp037" },
      { name: "day", type: "bytes", length: 3, as: { name: "date", form: "YYMMDD" } },
    ]),
  );

  it("reads and writes, whatever its names", () => {
    const value = { "CUST-NO": { code: 1, name: "first" }, length: 2, 'a"]; throw 1; //': "HI", day: "1983-06-01" };
    expect(entry.decode(hex("01 02 c8c9 830601"))).toEqual(value);
    expect(toHex(entry.encode({ 'a"]; throw 1; //': "HI", day: "1983-06-01" }))).toBe("0102c8c9830601");
    expect(entry.evidence.level).toBe("provisional");
  });

  it("is not changed by a later change to its JSON", () => {
    const declaration = declare([byte("n"), { name: "t", type: "text", length: { from: "n", plus: 0 } }]);
    const layout = layoutFrom(declaration);
    (declaration.fields[1] as { length: { plus: number } }).length.plus = 1;
    expect(layout.decode(hex("014142")).t).toBe("A");
  });

  it("cannot make decoding or encoding take all memory", () => {
    const bits = { type: "array", count: { option: "n" }, item: { type: "array", count: 8, item: { type: "flag" } } };
    const layout = layoutFrom(
      declare([{ name: "a", type: "array", count: { option: "n" }, item: bits }], {
        options: { n: { minimum: 1, maximum: 5000 } },
      }),
    );
    expect(() => layout.decode(new Uint8Array(1 << 20), 0, { n: 1000 })).toThrow(
      "more values than a loaded declaration may",
    );
    expect(() => layout.encode({}, { n: 5000 })).toThrow("more values than a loaded declaration may");
    const empty = layoutFrom(
      declare([
        byte("z"),
        { name: "a", type: "list", prefix: { type: "uint", bits: 48 }, item: { type: "text", length: { from: "z" } } },
      ]),
    );
    expect(() => empty.decode(hex("00 ffffffffffff"))).toThrow("item 0 takes no room");
  });
});

const nestedTimes = (depth: number): object =>
  depth === 0 ? byte("a") : { name: "a", type: "group", fields: [nestedTimes(depth - 1)] };
const huge = (item: object) => ({ type: "array", count: 1_000_000, item });
const union = (cases: object[]) => ({ name: "u", type: "tagged", cases, variants: [{ name: "one", fields: [] }] });

it.each(
  [
    [declare([], { version: 2 }), "$.version: is 2, and this release reads version 1"],
    [{ name: "my.block", fields: [] }, "$: must have required property 'version'"],
    [declare([], { name: "../up" }), "$.name: must match"],
    [declare([], { feilds: [] }), '$: unknown key "feilds"; did you mean "fields"?'],
    [declare([{ name: "a", type: "unit" }]), '$.fields[0].type: "unit" is not allowed; did you mean "uint"?'],
    [declare([byte("a", { bits: 64 })]), "$.fields[0].bits: must be <= 48"],
    [declare([byte("a", { defualt: 1 })]), '$.fields[0]: unknown key "defualt"; did you mean "default"?'],
    [declare([byte("a", { default: 256 })]), "$.fields[0].default: 256 is not a whole number from 0 to 255"],
    [declare([byte("a"), byte("a")]), '$.fields[1].name: "a" is declared twice'],
    [declare([byte("__proto__")]), '$.fields[0].name: "__proto__" cannot be a name'],
    [declare([byte("$version")]), "$.fields[0]: this name is reserved here"],
    [declare([byte("a", { names: { x: "ex" } })]), '$.fields[0].names: "x" is not a number'],
    [
      declare([byte("a", { as: { name: "octal" } })]),
      '$.fields[0].as: the conversion "octal" is for a uint of 36 bits',
    ],
    [declare([byte("a", { bits: 12, littleEndian: true })]), "$.fields[0]: a little-endian integer is whole bytes"],
    [declare([byte("a")], { size: 2 }), "$.size: my.block declares 16 bits and has 8"],
    [declare([byte("a")], { charset: "klingon" }), '$.charset: no character set is named "klingon"'],
    [declare([byte("a")], { size: { option: "n" } }), "$.size:"],
    [
      declare([byte("size"), { name: "t", type: "text", length: { from: "sise" } }]),
      '$.fields[1]: "sise" is not an earlier field of its group; did you mean "size"?',
    ],
    [
      declare([byte("a", { bits: 4 }), { name: "b", type: "bytes", length: 1 }, byte("c", { bits: 4 })]),
      "$.fields[1]: it may start inside a byte",
    ],
    [
      declare([{ name: "a", type: "list", prefix: byte("n"), item: { type: "flag" } }]),
      "$.fields: its fields may end inside a byte",
    ],
    [declare([byte("a"), union([{ when: [], variant: "two" }])]), '$.fields[1]: it has no variant "two"'],
    [
      declare([byte("a"), union([{ when: [{ field: "a", is: ["1"] }], variant: "one" }])]),
      '"a" is a number, and never "1"',
    ],
    [
      declare([union([{ when: [{ option: "kind", is: [1] }], variant: "one" }])]),
      '"kind" is not declared as an option',
    ],
    [declare([nestedTimes(20)]), "fields nest more than 16 deep"],
    [declare([nestedTimes(2000)]), "nest more than 100 deep"],
    [declare([{ name: "a", ...huge(huge({ type: "flag" })) }]), "$.fields[0]: it is too large"],
    [declare([{ name: "a", type: "bytes", length: 1e12 }]), "$.fields[0].length: must be <= 1048576"],
    [
      declare([{ name: "a", type: "repeat", item: { type: "group", fields: [] } }]),
      "$.fields[0]: its items take no room",
    ],
    [42, "$: must be object"],
  ].map(([declaration, message]) => [message as string, declaration] as const),
)("refuses with %s", (message, declaration) => {
  expect(() => layoutFrom(declaration)).toThrow(kit.InputError);
  expect(() => layoutFrom(declaration)).toThrow(message);
});

it("names the place in an array of declarations", () => {
  expect(() => layoutsFrom([declare([]), declare([7], { name: "my.other" })], "mine.json")).toThrow(
    "mine.json: $[1].fields[0]: must be object",
  );
  expect(() => layoutsFrom([declare([]), declare([])])).toThrow('$[1].name: "my.block" is declared twice');
});

const made = (fields: kit.Fields, more: object = {}) =>
  kit.layout("my.block", { title: "", source: why, sample: {}, ...more }, fields);

describe("a layout with functions of the user's", () => {
  const doubled = { ...u8("", why), read: (from: never) => 2 * u8("", why).read(from) };
  const shouting = {
    label: "capitals",
    allowed: "",
    schema: {},
    recognises: (input: unknown): input is number => input === -1,
    interpret: () => undefined,
    store: () => undefined,
  };
  const changedForm = { ...kit.yyddd(), read: () => undefined };

  it.each([
    [fixedKinds as never, "the variant of detail is chosen by a function"],
    [endedByValue as never, "the end of items is found by a function"],
    [made({ a: u8("", why) }, { size: 1 }), undefined],
    [made({ a: doubled }, { size: 1 }), "the field a is read or written by functions of its own"],
    [
      made({ a: kit.interpreted(u8("", why), shouting) }, { size: 1 }),
      "the field a is interpreted by functions (capitals)",
    ],
    [made({ a: kit.date(kit.text(5, "", why), changedForm) }, { size: 5 }), "the field a is interpreted by functions"],
    [made({ a: kit.bytes({ leaving: 0 }, "", why) }, { size: () => 2 }), "its size is given by a function"],
  ])("is refused for export, with the reason (%#)", (layout, reason) => {
    expect(outcomeOf(() => declarationOf(layout)).refusal).toEqual(reason && expect.stringContaining(reason));
  });

  it("still decodes by them", () => {
    expect(made({ a: doubled }, { size: 1 }).decode(hex("15"))).toEqual({ a: 42 });
  });
});

describe("the builders refuse what could not round-trip", () => {
  const label = kit.text({ from: "n" }, "", why);
  it.each([
    [() => made({ n: u8("", why), g: kit.group("", why, { label }) }), 'field g.label: "n" is not an earlier field'],
    [() => made({ n: kit.enumeration(u8("", why), { 2: "two" }), label }), "so it cannot count"],
    [() => made({ a: kit.list(kit.int(8, "", why), u8("", why)) }), "must be an unsigned integer"],
    [() => made({ a: kit.date(kit.text(10, "", why), kit.yymmdd()) }, { size: 10 }), "text of 6 to 9 characters"],
    [
      () => made({ a: kit.text(1, "", why) }, { size: 1, charset: new kit.Charset("own", " ??") }),
      "one character to two codes",
    ],
    [() => made({ a: kit.text(1, "", why) }, { size: 1, charset: kit.bcd }), "characters of 6 bits"],
    [() => made({ a: kit.area("", why, { size: 1 }, { raw: u8("", why) }) }, { size: 1 }), "this name is reserved"],
    [
      () => made({ a: kit.uint(18, "", why), b: kit.repeat(kit.uint(9, "", why), () => true) }, { words: "varies" }),
      "inside a word",
    ],
  ])("%#: %s", (make, reason) => {
    expect(make).toThrow(RangeError);
    expect(make).toThrow(reason);
  });
});

describe("a variant and its tag", () => {
  it("must agree", () => {
    const block = structureNamed("toss.file-parameter-block");
    expect(() => block.encode({ organisation: "standard", extension: { variant: "indexed" } })).toThrow(
      '$.extension: is the variant "indexed", but the earlier fields and the options choose "plain"',
    );
    // M23A 5.5: an indexed file's block has 12 more bytes before its descriptors.
    expect([block.encode({}).length, block.encode({ organisation: "indexed" }).length]).toEqual([66, 78]);
  });

  it("are taken on trust where an option that is not given would decide", () => {
    const [flags, value] = [structureNamed("os3.filenamec"), { flags: { variant: "printer", formsOverflow: true } }];
    expect(toHex(flags.encode(value))).toBe("00000040");
    expect(() => flags.encode(value, { device: "disk" })).toThrow('choose "disk"');
  });

  it("must agree under a user's function too", () => {
    const choice = { size: 1, choose: ({ tag }: { tag?: unknown }) => (tag === 1 ? "one" : "other") as "one" };
    const layout = made(
      { tag: u8("", why), body: kit.tagged("", why, choice, { one: { a: u8("", why) }, other: { b: u8("", why) } }) },
      { size: 2 },
    );
    expect(toHex(layout.encode({ tag: 1, body: { a: 7 } }))).toBe("0107");
    expect(() => layout.encode({ body: { a: 7 } })).toThrow('choose "other"');
  });
});

describe("wrong arguments from plain JavaScript", () => {
  const [record, block] = [structureNamed("toss.vtoc-record"), structureNamed("toss.e-index-block")] as never as Record<
    string,
    (...args: unknown[]) => unknown
  >[];
  const loose = kit as never as Record<string, (...args: unknown[]) => unknown>;
  const bytes = new Uint8Array(256);

  it.each([
    [() => record.decode("a.img"), "the bytes to decode must be a Uint8Array, not a string"],
    [() => record.decode(bytes, { charset: "latin1" }), "must be a number, before the options, not an object"],
    [() => record.decode(bytes, 0, null), "the options of toss.vtoc-record must be an object, not null"],
    [() => block.decode(bytes, 0, { keyLenght: 3 }), 'has no option "keyLenght"; did you mean "keyLength"?'],
    [() => block.encode({}, { "key-length": 3 }), 'did you mean "keyLength"?'],
    [() => record.encode({}, {}, "42"), "is a whole number"],
    [() => record.get(bytes, 0, "nmae"), 'has no field "nmae"; did you mean "name"?'],
    [() => record.set(bytes, 250, "base", 1), "lies outside the 256 bytes"],
    [() => loose.layout("my.block", { title: "" }, {}), "the source of my.block must be a citation or evidence"],
    [() => loose.layout("my.block", { title: "", source: why, szie: 1 }, {}), 'did you mean "size"?'],
    [
      () => loose.layout("my.block", { title: "", source: why }, { a: u8 }),
      '"a" in the fields of my.block must be a field',
    ],
    [() => loose.layout("my.block", { title: "", source: why, size: 1 }, { a: loose.u8("A") }), "the evidence of"],
    [() => loose.text(4, "A", why, { charset: "cp037" }), "must be a Charset"],
    [() => loose.text(4, "A", why, { padd: 0 }), 'did you mean "pad"?'],
    [() => loose.bindings(catalogue, "cobol"), 'no language is named "cobol"'],
  ])("%#: %s", (call, message) => {
    expect(call).toThrow(kit.UsageError);
    expect(call).toThrow(message);
  });

  it("takes an ArrayBuffer, and options that are meant for another layout", () => {
    expect(record.decode(bytes.buffer, 0, { keyLength: 3 })).toEqual(record.decode(bytes));
  });
});
