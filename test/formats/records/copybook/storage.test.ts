import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { layoutFromCopybook, recordLayout, type CopybookOptions } from "../../../../formats/index.ts";

const layoutOf = (source: string, options?: CopybookOptions) =>
  recordLayout(layoutFromCopybook(source, options), { charset: "ebcdic" });
const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
const text = (characters: string) => hexOf(ebcdic037.encode(characters));

describe("an elementary item", () => {
  it.each<[string, string, string | number, CopybookOptions?]>([
    ["PIC S999", "f1f2c3", 123],
    ["PIC S999 SIGN LEADING", "d0f2f0", -20],
    ["PIC S9(3)PP COMP-3", "123d", "-12300"],
    ["PIC PP99 COMP", "000c", "0.0012"],
    ["PIC S9(4) COMP-5", "8000", -32768],
    ["PIC S9(4) COMP-5", "feff", -2, { littleEndian: true }],
    ["PIC 9(6) COMP", "0f423f", 999999, { binarySizes: "1-8" }],
    ["PIC 9(4) COMP-6", "1234", 1234],
    ["PIC 9(4) COMP-3U", "1234", 1234],
    ["PIC 9(4) COMP-9", "0201", 258],
    ["PIC XXX COMP-X", "010000", 65536],
    ["COMP-1", "c276a000", -118.625],
    ["COMP-1", "4019999a", 0.1],
    ["COMP-2", "401999999999999a", "0.1"],
    ["COMP-2", "41ffffffffffffff", "15.9999999999999998"],
    ["COMP-1", "3dcccccd", 0.1, { float: "ieee" }],
    ["PIC N(3)", "03a900410020", "ΩA"],
    ["PIC 99/99/99", text("03/04/83"), "03/04/83"],
    ["PIC XXBXX", text("AB CD"), "AB CD"],
    ["PIC Z.ZZ9,99-", text("1.234,50-"), "-1234.50"],
    ["PIC $ZZZZ9999", text("$    0012"), "12"],
    ["PIC ZZ9PP", text(" 12"), "1200"],
  ])("%s holds %s as %s", (clauses, hex, value, options) => {
    const layout = layoutOf(`01 A ${clauses}.`, options);
    expect(layout.decode(Buffer.from(hex, "hex"))).toEqual({ A: value });
    expect(hexOf(layout.encode({ A: value }))).toBe(hex);
  });

  it.each([
    ["PIC ZZ9.99", "1 2.50"],
    ["PIC ZZ9.99", " 12,50"],
    ["PIC ZZ9.99", "-12.50"],
    ["PIC 99CR", "12DB"],
  ])("%s does not take %s for a number", (clauses, stored) => {
    expect(layoutOf(`01 A ${clauses}.`).decode(ebcdic037.encode(stored))).toEqual({ A: { hex: text(stored) } });
  });

  it("refuses a value that it would have to round, or that has no sign to take", () => {
    expect(() => layoutOf("01 A PIC 99PP.").encode({ A: 150 })).toThrow("a multiple of 100");
    expect(() => layoutOf("01 A PIC ZZ9.").encode({ A: -1 })).toThrow("from 0 to 999");
    expect(() => layoutOf("01 A COMP-1.").encode({ A: "1e80" })).toThrow("small enough");
  });
});

it("slack bytes lie as in the examples of IBM's Language Reference", () => {
  const table = layoutOf(`01 R. 05 A PIC X. 05 T OCCURS 10. 10 B PIC X. 10 C PIC S9(4)V99 COMP SYNC.
    10 D PIC S9(3) COMP SYNC. 10 E PIC X(5).`);
  expect(table.leaves.slice(0, 7).map(({ offset }) => offset)).toEqual([0, 1, 4, 8, 10, 17, 20]);
  expect(table.recordLength).toBe(161);
  const { fields } = layoutFromCopybook("01 R. 05 M PIC X(5). 05 N PIC XX. 05 O. 10 P COMP PIC S9(6) SYNC.");
  expect(fields[2]).toMatchObject({ name: "O", offset: 8, length: 4 });
});

it("a longer redefinition moves what follows", () => {
  const { leaves } = layoutOf("05 A PIC XX. 05 B REDEFINES A PIC X(4). 05 C REDEFINES B PIC X. 05 D PIC X.");
  expect(leaves.map(({ offset }) => offset)).toEqual([0, 0, 0, 4]);
});

it("a count is found by its qualified name", () => {
  const layout = layoutOf(
    "01 R. 05 P. 10 N PIC 9. 05 Q. 10 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING N IN P INDEXED BY I J.",
  );
  expect(layout.decode(ebcdic037.encode("13ABC"))).toEqual({ P: { N: 1 }, Q: { N: 3 }, T: ["A"] });
});

it("a filler is left out, and its value written", () => {
  const source = "01 R. 05 A PIC X. 05 FILLER PIC XX VALUE ALL '-'. 05 FILLER. 10 B PIC X. 10 PIC X.";
  expect(ebcdic037.decode(layoutOf(source).encode({ A: "a", B: "b" }))).toBe("a--b ");
  expect(layoutOf(source, { keepFiller: true }).decode(ebcdic037.encode("a+-bc"))).toEqual({
    A: "a",
    FILLER: "+-",
    B: "b",
    "FILLER-2": "c",
  });
});

it("records with constants in one place tell themselves apart", () => {
  const layout = layoutOf(
    "01 HEAD. 05 T PIC X VALUE 'H'. 05 D PIC 99. 01 BODY. 05 T PIC X. 88 OK VALUE 'B' 'C'. 05 N PIC X(4).",
  );
  const rows = ["H12", "CNAME", "?ELSE"].map((record) => layout.decode(ebcdic037.encode(record)));
  expect(rows).toEqual([{ HEAD: { T: "H", D: 12 } }, { BODY: { T: "C", N: "NAME" } }, { $unmatched: text("?ELSE") }]);
  expect(rows.map((row) => ebcdic037.decode(layout.encode(row)))).toEqual(["H12", "CNAME", "?ELSE"]);
});
