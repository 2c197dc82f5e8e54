import { describe, expect, expectTypeOf, it } from "vitest";
import { date, EncodeError, fromHex, layout, tagged, text, toHex, u8, yyddd, type Value } from "../../codecs/index.ts";
import { fixedKinds, threeWords, varyingKinds, why } from "../support/kinds.ts";

const hex = (digits: string) => fromHex(digits)!;

// Worked out by hand from the declaration.
const FIXED = hex(`414243202020 0102 ed 8000000007 0102 02 383330363031 30303432 001fa0fff000 0aff
  00011170 0241424320 09 0000000000`);

describe("decoding", () => {
  it("gives names beside codes, text as text and dates as dates", () => {
    expect(fixedKinds.decode(FIXED, 0, { device: "TAPE" })).toStrictEqual({
      name: "ABC",
      count: 258,
      flags: { ready: true, level: -3, spare: 5 },
      wide: 2 ** 39 + 7,
      little: 513,
      kind: { code: 2, name: "card" },
      made: "1983-06-01",
      serial: 42,
      pairs: [
        { left: 1, right: 4000 },
        { left: 4095, right: 0 },
      ],
      reserved: "0aff",
      detail: { variant: "tape", block: 70000 },
      packed: { names: ["AB", "C"], slack: "09" },
    });
  });

  it("keeps what it cannot name", () => {
    const value = fixedKinds.decode(new Uint8Array(50).fill(0xff));
    expect(value).toMatchObject({
      name: "\uf7ff".repeat(6),
      kind: { code: 255, name: null },
      made: "\uf7ff".repeat(6),
    });
    expect(value.detail).toEqual({ raw: "ffffffff", note: "--device would explain these bytes" });
    expect(value.packed).toMatchObject({ raw: "ff".repeat(11) });
  });

  it("gives both sizes for input that is too short", () => {
    expect(() => fixedKinds.decode(FIXED, 10)).toThrow(
      "test.fixed needs 50 bytes, but the input has only 40 from offset 10",
    );
    expect(() => varyingKinds.decode(hex("09c1"))).toThrow("needs at least 8 bytes, but the input has only 2");
  });

  it("gives each field's range and evidence", () => {
    const { spans } = fixedKinds.explain(Uint8Array.of(0, 0, ...FIXED), 2);
    expect(spans.find(({ path }) => path === "count")).toMatchObject({ offset: 8, length: 2, evidence: "provisional" });
    expect(spans.find(({ path }) => path === "pairs[1].right")).toMatchObject({
      offset: 33,
      length: 2,
      bit: 252,
      bits: 12,
    });
  });

  it("has the declaration's type", () => {
    expectTypeOf<Value<typeof fixedKinds>["flags"]>().toEqualTypeOf<{ ready: boolean; level: number; spare: number }>();
    expectTypeOf<Value<typeof fixedKinds>["kind"]["name"]>().toEqualTypeOf<"disk" | "card" | null>();
    expect(fixedKinds.offsets).toMatchObject({ name: 0, count: 6, kind: 16 });
  });
});

describe("encoding", () => {
  it("stores the sample", () => {
    expect(fixedKinds.encode(fixedKinds.declaration.sample)).toEqual(FIXED);
  });

  it("fills in defaults and counts", () => {
    expect(toHex(fixedKinds.encode(), 0, 9)).toBe("202020202020000700");
    expect(toHex(varyingKinds.encode(varyingKinds.declaration.sample))).toBe("07c8c5d3d3d60200010203d9c5e2e3ff");
  });

  it("pads data to a given size", () => {
    expect(toHex(varyingKinds.encode({ data: "A", status: 1 }, {}, 6))).toBe("0200c1404001");
  });

  it.each([
    [{ count: 65536 }, "$.count: 65536 is not a whole number from 0 to 65535"],
    [{ count: 1.5 }, "$.count: 1.5 is not a whole number"],
    [{ count: "12" }, '$.count: "12" is not a whole number'],
    [{ count: null }, "$.count: null is not"],
    [{ flags: { level: 8 } }, "$.flags.level: 8 is not a whole number from -8 to 7"],
    [{ flags: { ready: 1 } }, "$.flags.ready: 1 is not true or false"],
    [{ name: "SEVENTY" }, '$.name: "SEVENTY" is not text of 0 to 6 characters'],
    [{ name: "Æ" }, '$.name: character 1, "Æ", is not in the iso646 character set'],
    [{ kind: "crad" }, 'did you mean "card"?'],
    [{ kind: { code: 1, name: "card" } }, "$.kind: the code and the name disagree"],
    [{ made: "1949-12-31" }, "is not a date from 1950-01-01 to 2049-12-31"],
    [{ made: "1983-02-29" }, '$.made: "1983-02-29" is not a date'],
    [{ serial: 10000 }, "from 0 to 9999"],
    [{ pairs: [{}, { right: 4096 }] }, "$.pairs[1].right: 4096 is not a whole number from 0 to 4095"],
    [{ pairs: [{}, {}, {}] }, "$.pairs: has 3 items; 0 to 2 fit"],
    [{ reserved: "0a" }, "is not 2 bytes of hex"],
    [{ detail: { variant: "tapes" } }, '$.detail.variant: "tapes" is unknown; did you mean "tape"?'],
    [{ detail: { raw: "00000000", block: 1 } }, 'has both "raw" and "block"'],
    [{ packed: { names: ["A", "B", "C", "D", "E", "F"] } }, "$.packed.names[5]: does not fit"],
    [{ cuont: 1 }, 'unknown key "cuont"; did you mean "count"?'],
    [[], "is not an object"],
  ])("refuses %j", (value, message) => {
    expect(() => fixedKinds.encode(value as never)).toThrow(EncodeError);
    expect(() => fixedKinds.encode(value as never)).toThrow(message);
  });

  it("refuses a count that disagrees with what it counts", () => {
    expect(() => varyingKinds.encode({ length: 3, label: "AB" })).toThrow('$.length: is 3, but "label" makes it 4');
  });

  it("sets one field and leaves the rest", () => {
    const bytes = FIXED.slice();
    fixedKinds.set(bytes, 0, "name", "Z");
    expect(bytes).toEqual(Uint8Array.of(0x5a, 0x20, 0x20, ...FIXED.subarray(3)));
    expect(fixedKinds.get(bytes, 0, "made")).toBe("1983-06-01");
  });
});

it("reads days of the year, leap years too", () => {
  const dated = layout(
    "test.dated",
    { title: "Dated", source: why, size: 5, sample: {} },
    { on: date(text(5, "On", why), yyddd()) },
  );
  const read = (stored: string) => dated.decode(new TextEncoder().encode(stored)).on;
  expect(["89346", "80366", "81366", "00060", "78000"].map(read)).toEqual([
    "1989-12-12",
    "1980-12-31",
    "81366",
    "2000-02-29",
    "78000",
  ]);
});

it("refuses a declaration whose fields do not make its size", () => {
  expect(() => layout("test.wrong", { title: "", source: why, size: 2, sample: {} }, { only: u8("", why) })).toThrow(
    "declares 16 bits and has 8",
  );
});

describe("36-bit words", () => {
  // "fass" is 146141163163 octal, and "OBJECT" is 462241252363 in a real GCOS file.
  const words = [0o146141163163n, 0o000001001225n, 0o462241252363n];
  const forms = {
    packed72: words.map((word) => word.toString(16).padStart(9, "0")).join("") + "0",
    data8: words.map((word) => toHex(hex(word.toString(16).padStart(16, "0")).reverse())).join(""),
    dot9: words
      .flatMap((word) => [27n, 18n, 9n, 0n].map((shift) => ((word >> shift) & 511n).toString(16).padStart(4, "0")))
      .join(""),
  };

  it.each(Object.entries(forms))("are read and written as %s", (packing, digits) => {
    const { sample } = threeWords.declaration;
    expect(threeWords.decode(hex(digits), 0, { packing })).toEqual(sample);
    expect(toHex(threeWords.encode(sample, { packing }))).toBe(digits);
  });

  it("keep host bits that belong to no word", () => {
    expect(threeWords.decode(hex(forms.packed72.replace(/0$/, "a")))).toMatchObject({ $padding: `${"0".repeat(27)}a` });
  });

  it("have byte ranges in the host's packing", () => {
    const lower = (packing: keyof typeof forms) =>
      threeWords.explain(hex(forms[packing]), 0, { packing }).spans.find(({ path }) => path === "halves.lower");
    expect(lower("packed72")).toMatchObject({ offset: 6, length: 3, bit: 54, bits: 18 });
    expect(lower("data8")).toMatchObject({ offset: 8, length: 3 });
    expect(lower("dot9")).toMatchObject({ offset: 12, length: 4 });
  });
});

it("chooses a variant by an earlier field", () => {
  const choice = { size: 1, choose: ({ tag }: { tag?: unknown }) => (tag === 1 ? ("one" as const) : undefined) };
  const fields = { tag: u8("Tag", why), body: tagged("Body", why, choice, { one: { value: u8("Value", why) } }) };
  const union = layout("test.union", { title: "Union", source: why, size: 2, sample: {} }, fields);
  expect(union.decode(hex("0107")).body).toEqual({ variant: "one", value: 7 });
  expect(union.decode(hex("0207")).body).toEqual({ raw: "07", note: "no known variant applies" });
});
