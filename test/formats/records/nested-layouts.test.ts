import { writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, expectTypeOf, it } from "vitest";
import { packed72 } from "../../../codecs/words36.ts";
import { layoutFromCopybook, recordLayout, recordLayoutSchema, type InvalidCell } from "../../../formats/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { seeded } from "../../support/random.ts";

const bytes = (text: string) => Uint8Array.from(Buffer.from(text, "latin1"));
const digit = <const Name extends string>(name: Name, offset: number) =>
  ({ name, offset, length: 1, type: "zoned", sign: "none" }) as const;

describe("arrays", () => {
  const fields = [
    digit("n", 0),
    {
      name: "items",
      offset: 1,
      length: 2,
      type: "group",
      occurs: 3,
      dependingOn: "n",
      fields: [digit("n", 1), digit("size", 2)],
    },
    digit("last", 7),
  ] as const;
  const row = { n: 1, items: [{ n: 2, size: 3 }], last: 9 };

  it.each([
    ["shrunk", "1239"],
    ["full", "123    9"],
  ] as const)("may be stored %s", (arrays, stored) => {
    const layout = recordLayout({ version: 2, arrays, fields });
    expect(layout.decode(bytes(stored))).toEqual(row);
    expect(layout.encode(row)).toEqual(bytes(stored));
    expectTypeOf(layout.decode(bytes(stored)).items[0].size).toEqualTypeOf<number | InvalidCell>();
  });

  it("flatten to plain names", () => {
    const { leaves } = recordLayout({ fields });
    expect(leaves.map(({ name }) => name).join(" ")).toBe("n items_n_1 size_1 items_n_2 size_2 items_n_3 size_3 last");
    expect(leaves.map(({ offset }) => offset)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });

  it("are given whole if their count makes no sense", () => {
    expect(recordLayout({ fields }).decode(bytes("71122339")).items).toHaveLength(3);
  });

  it("must have as many elements as their count says", () => {
    const layout = recordLayout({ fields });
    expect(() => layout.encode({ ...row, n: 2 })).toThrow("$.items[1].n: the value is missing");
    expect(() => layout.encode({ ...row, n: 0 })).toThrow("leaves no place");
    expect(() => layout.encode({ ...row, items: 5 as never })).toThrow("must be an array");
  });
});

it("views of the same bytes must agree, and any may be left out", () => {
  const layout = recordLayout({
    fields: [
      { name: "number", offset: 0, length: 2, type: "zoned", sign: "overpunch" },
      { name: "code", offset: 0, length: 2, type: "text", redefines: "number" },
    ],
  });
  expect(layout.encode({ number: 12, code: "12" })).toEqual(bytes("12"));
  expect(layout.encode({ number: 12 })).toEqual(bytes("1B"));
  expect(() => layout.encode({ number: 13, code: "12" })).toThrow("disagrees with code");
  expect(() => layout.encode({})).toThrow("missing");
});

it("bit fields and little-endian integers", () => {
  const layout = recordLayout({
    fields: [
      { name: "flag", offset: 0, length: 2, type: "uint", bits: 1 },
      { name: "small", offset: 0, length: 2, type: "int", bit: 6, bits: 4 },
      { name: "little", offset: 2, length: 3, type: "int", byteOrder: "little" },
      { name: "low", offset: 5, length: 2, type: "uint", byteOrder: "little", bit: 4 },
    ],
  });
  const [record, row] = [
    Uint8Array.of(0b1000_0011, 0b0100_0000, 0xfe, 0xff, 0xff, 0x34, 0x02),
    { flag: 1, small: -3, little: -2, low: 0x234 },
  ];
  expect(layout.decode(record)).toEqual(row);
  expect(layout.encode(row)).toEqual(record);
  expect(() => layout.encode({ ...row, small: 8 })).toThrow("from -8 to 7");
});

it("36-bit words, with characters of six and nine bits", () => {
  const layout = recordLayout({
    unit: "word",
    fields: [
      { name: "part", offset: 0, length: 1, type: "text" },
      { name: "stock", offset: 1, length: 1, type: "int", bits: 18 },
      { name: "bin", offset: 1, length: 1, type: "text", charset: "ascii9", bit: 18 },
      { name: "sum", offset: 2, length: 1, type: "zoned", scale: 2 },
    ],
  });
  const packed = (...words: number[]) => {
    const record = new Uint8Array(packed72.sizeOf(words.length));
    words.forEach((word, index) => packed72.setWord(record, index, word));
    return record;
  };
  const [record, row] = [
    packed(0o212223012020, 0o777776141102, 0o000001020500),
    { part: "ABC1", stock: -2, bin: "aB", sum: "12.50" },
  ];
  expect(layout.decode(record)).toEqual(row);
  expect(layout.encode(row)).toEqual(record);
  const spoilt = packed(0o212223012020, 0o777776501102, 0o000001020521);
  expect(layout.decode(spoilt)).toMatchObject({ bin: { hex: "028242" }, sum: { hex: "0000042151" } });
  expect(layout.encode(layout.decode(spoilt))).toEqual(spoilt);
});

it.each([
  ["000000000001020304", true],
  ["123456789000000000", false],
  ["123456789410410410", false],
])("a filler among words is looked at as words: %s", async (hex, holdsData) => {
  const path = scratch();
  const fields = [
    { name: "count", offset: 0, length: 1, type: "int" },
    { name: "spare", offset: 1, length: 1, type: "filler" },
  ];
  writeFileSync(path("words.json"), JSON.stringify({ version: 2, unit: "word", fields }));
  writeFileSync(path("words.bin"), hex, "hex");
  const { code, stderr } = await platter("extract", path("words.bin"), "--layout", path("words.json"));
  expect([code, stderr.includes('the filler "spare"')]).toEqual([0, holdsData]);
});

it.each([4, 8])("every normal IBM float of %d bytes comes back to the bit", (length) => {
  const [layout, random] = [
    recordLayout({ fields: [{ name: "x", offset: 0, length, type: "float" }] }),
    seeded(length),
  ];
  for (let round = 0; round < 500; round++) {
    const record = random.bytes(length);
    if (record[1] < 0x10) record[1] |= 0x10;
    expect(layout.encode(layout.decode(record))).toEqual(record);
  }
});

it.each<[string, object[]]>([
  ["lies outside its group", [{ name: "g", offset: 4, length: 2, type: "group", fields: [digit("a", 0)] }]],
  ['"fields" is missing', [{ name: "g", offset: 0, length: 2, type: "group" }]],
  ["overlap", [{ ...digit("a", 0), occurs: 2 }, digit("b", 1)]],
  ["overlap", [0, 3].map((bit) => ({ name: `b${bit}`, offset: 0, length: 1, type: "uint", bit, bits: 4 }))],
  ["run past the 8", [{ name: "a", offset: 0, length: 1, type: "uint", bit: 6, bits: 3 }]],
  ["no earlier field", [digit("a", 0), { ...digit("b", 1), redefines: "a" }]],
  ["must come before", [{ ...digit("a", 0), occurs: 2, dependingOn: "b" }, digit("b", 2)]],
  ['there is no field "kynd"', [digit("kind", 0), { ...digit("b", 1), when: { field: "kynd", values: ["1"] } }]],
  ["cannot hold a value", [digit("kind", 0), { ...digit("b", 1), when: { field: "kind", values: ["X"] } }]],
  ["has 3 characters, not 4", [{ name: "a", offset: 0, length: 4, type: "edited", picture: "ZZ9" }]],
  [
    "more than 250000 fields",
    [{ name: "g", offset: 0, length: 1000, type: "group", occurs: 1000, fields: [{ ...digit("a", 0), occurs: 1000 }] }],
  ],
])("a layout is refused: %s", (message, fields) => expect(() => recordLayout({ fields } as never)).toThrow(message));

it("the schema takes what a copybook gives", () => {
  const source = "05 N PIC 9. 05 A PIC ZZ9. 05 B REDEFINES A. 10 C PIC X OCCURS 3 DEPENDING ON N. 05 PIC X VALUE '-'.";
  const validate = new Ajv().compile(recordLayoutSchema);
  expect(validate(layoutFromCopybook(source, { kinds: "B:N=1,2" }))).toBe(true);
  expect(validate({ fields: [{ name: "g", offset: 0, length: 1, type: "group", fields: [{}] }] })).toBe(false);
});
