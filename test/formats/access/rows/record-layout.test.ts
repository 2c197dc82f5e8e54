import { Ajv } from "ajv";
import { describe, expect, expectTypeOf, it } from "vitest";
import { fromHex, toHex } from "../../../../codecs/index.ts";
import {
  recordLayout,
  recordLayoutSchema,
  type FieldDefinition,
  type InvalidCell,
} from "../../../../formats/records/layout/index.ts";

type Keys = Omit<FieldDefinition, "name" | "offset" | "length">;
const one = (keys: Keys, length: number) => recordLayout({ fields: [{ name: "v", offset: 0, length, ...keys }] });
const ascii = (text: string) => Buffer.from(text).toString("hex");
const ebcdic = "ebcdic";

describe("field types", () => {
  it.each<[Keys, string, string | number | null]>([
    [{ type: "text" }, ascii(" AB  "), " AB"],
    [{ type: "text", charset: ebcdic }, "c1814040", "Aa"],
    [{ type: "text", charset: "iso646-dk" }, ascii("S\\REN"), "SØREN"],
    [{ type: "text", pad: "zeros" }, "410000", "A"],
    [{ type: "uint" }, "fffe", 65534],
    [{ type: "uint" }, "ffffffffffffffff", "18446744073709551615"],
    [{ type: "int" }, "fffe", -2],
    [{ type: "int", scale: 2 }, "80000000", "-21474836.48"],
    [{ type: "packed" }, "00000c", 0],
    [{ type: "packed", scale: 2 }, "00005d", "-0.05"],
    [{ type: "packed", sign: "none" }, "123f", 123],
    [{ type: "packed", scale: 2 }, "1234567890123456789c", "12345678901234567.89"],
    [{ type: "packed", blank: "spaces" }, "2020", null],
    [{ type: "zoned" }, ascii("0120"), 120],
    [{ type: "zoned" }, ascii("012}"), -120],
    [{ type: "zoned", charset: "iso646-dk" }, ascii("012}"), -120],
    [{ type: "zoned", sign: "overpunch" }, ascii("12C"), 123],
    [{ type: "zoned", charset: ebcdic, scale: 1 }, "f1f2d3", "-12.3"],
    [{ type: "zoned", charset: ebcdic, sign: "overpunch" }, "f1f2c0", 120],
    [{ type: "zoned", sign: "system-ten" }, ascii("007U"), -75],
    [{ type: "zoned", charset: "sixbit" }, "101735", -75],
    [{ type: "zoned", sign: "lower-case" }, ascii("07u"), -75],
    [{ type: "zoned", sign: "leading" }, ascii("-075"), -75],
    [{ type: "zoned", sign: "trailing" }, ascii("075+"), 75],
    [{ type: "bytes" }, "00ff", "00ff"],
    [{ type: "date" }, ascii("830403"), "1983-04-03"],
    [{ type: "date" }, ascii("000229"), "2000-02-29"],
    [{ type: "date", firstYear: 1900 }, ascii("120403"), "1912-04-03"],
    [{ type: "date" }, ascii("84366"), "1984-12-31"],
    [{ type: "date" }, "83093f", "1983-04-03"],
    [{ type: "date" }, "0830403f", "1983-04-03"],
    [{ type: "date", format: "DDMMYY" }, "030483", "1983-04-03"],
    [{ type: "date", format: "MMDDYY" }, ascii("040383"), "1983-04-03"],
    [{ type: "date" }, ascii("18991231"), "1899-12-31"],
    [{ type: "date" }, ascii("      "), null],
    [{ type: "date", blank: "zeros" }, ascii("000000"), null],
  ])("%j holds %s as %j", (keys, hex, value) => {
    const layout = one(keys, hex.length / 2);
    expect(layout.decode(fromHex(hex)!).v).toBe(value);
    expect(toHex(layout.encode({ v: value }))).toBe(hex);
  });

  it.each<[Keys, string, number]>([
    [{ type: "packed" }, "123f", 123],
    [{ type: "packed" }, "123b", -123],
    [{ type: "packed" }, "000d", 0],
    [{ type: "zoned" }, ascii("12{"), 120],
    [{ type: "zoned", charset: ebcdic }, "f1c2", 12],
  ])("%j also reads %s as %i", (keys, hex, value) => {
    expect(one(keys, hex.length / 2).decode(fromHex(hex)!).v).toBe(value);
  });

  it.each<[Keys, string]>([
    [{ type: "text" }, "41ff"],
    [{ type: "text" }, "4100"],
    [{ type: "packed" }, "1a3c"],
    [{ type: "packed" }, "1234"],
    [{ type: "packed", sign: "none" }, "123d"],
    [{ type: "zoned" }, ascii("1 3")],
    [{ type: "zoned" }, ascii("   ")],
    [{ type: "zoned" }, ascii("007U")],
    [{ type: "zoned", sign: "none" }, ascii("12J")],
    [{ type: "zoned", sign: "leading" }, ascii("112")],
    [{ type: "date" }, ascii("830229")],
    [{ type: "date" }, ascii("83366")],
    [{ type: "date" }, ascii("000000")],
  ])("%j keeps the invalid %s as hex", (keys, hex) => {
    const layout = one(keys, hex.length / 2);
    const row = layout.decode(fromHex(hex)!);
    expect([row.v, toHex(layout.encode(row))]).toEqual([{ hex }, hex]);
  });

  it.each<[Keys, unknown, RegExp]>([
    [{ type: "text" }, "ABCDEFG", /has 7 characters, and the field holds 6/],
    [{ type: "text" }, "Zoë", /character 3, "ë", is not in the iso646/],
    [{ type: "text" }, "A\0", /character 2 is a control character/],
    [{ type: "zoned", scale: 2 }, "1.005", /at most 2 decimals/],
    [{ type: "zoned", scale: 2 }, 0.1 + 0.2, /at most 2 decimals/],
    [{ type: "zoned", scale: 2 }, "10000", /from -9999.99 to 9999.99/],
    [{ type: "uint" }, -1, /from 0 to/],
    [{ type: "packed" }, 2 ** 60, /give it as a string/],
    [{ type: "packed" }, null, /no value.*"blank"/],
    [{ type: "int" }, undefined, /missing/],
    [{ type: "date" }, "2050-01-01", /from 1950-01-01 to 2049-12-31/],
    [{ type: "bytes" }, "00", /6 bytes of hex/],
  ])("%j refuses %j", (keys, value, message) => {
    expect(() => one(keys, 6).encode({ v: value as string })).toThrow(message);
  });
});

describe("a layout", () => {
  const fields = [
    { name: "name", offset: 0, length: 4, type: "text" },
    { name: "count", offset: 5, length: 2, type: "uint" },
    { name: "sum", offset: 7, length: 2, type: "packed", scale: 1 },
  ] as const;

  it("gives typed rows, and fills gaps", () => {
    const layout = recordLayout({ fields, recordLength: 10 });
    const bytes = layout.encode({ name: "A", count: 1n, sum: 1.5 });
    expect(toHex(bytes)).toBe("41202020200001015c20");
    const [row] = layout.rows([{ bytes }]);
    expect(row).toEqual({ name: "A", count: 1, sum: "1.5" });
    expectTypeOf(row).toEqualTypeOf<{ name: string | InvalidCell; count: number; sum: string | InvalidCell }>();
  });

  it("never makes a number of a record that stops short", () => {
    expect(recordLayout({ fields }).decode(fromHex("4142")!).name).toBe("AB");
    expect(recordLayout({ fields }).decode(fromHex("414220202001")!)).toMatchObject({
      count: { hex: "01" },
      sum: { hex: "" },
    });
  });

  const withThird = (more: object) => ({ fields: [fields[0], fields[1], { ...fields[2], ...more }] });

  it.each<[unknown, RegExp, boolean]>([
    [
      withThird({ offset: 3, length: 3 }),
      /"name" \(bytes 0-3\) and "sum" \(bytes 3-5\) overlap\n.*"sum".* and "count"/,
      true,
    ],
    [{ fields, recordLength: 8 }, /"sum" \(bytes 7-8\) runs past the record of 8 bytes/, true],
    [withThird({ name: "NAME" }), /two fields are named "NAME"/, true],
    [withThird({ name: "__proto__" }), /cannot name a field/, true],
    [withThird({ type: "text" }), /field "sum": a text field takes no "scale"/, true],
    [withThird({ type: "date", scale: undefined }), /field "sum": a YYMMDD date has 6 bytes/, true],
    [withThird({ type: "pakced" }), /did you mean "packed"/, false],
    [withThird({ lenght: 2, length: undefined }), /did you mean "length"\?\n.*"length" is missing/, false],
    [withThird({ offset: "7" }), /"offset" is "7", not a whole number/, false],
    [{ fields: [] }, /one or more fields/, false],
    [[], /must be an object with "fields"/, false],
  ])("names what is wrong (%#)", (definition, message, suitsSchema) => {
    expect(() => recordLayout(definition as never)).toThrow(message);
    expect(new Ajv().validate(recordLayoutSchema, definition)).toBe(suitsSchema);
  });
});
