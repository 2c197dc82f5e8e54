// What the compiled decoder remembers between calls must never show. `explain` interprets, and remembers no bytes.
import { expect, it } from "vitest";
import { compileDecoder } from "../../codecs/adapters/binary-parser.ts";
import * as kit from "../../codecs/index.ts";
import { seeded } from "../support/random.ts";

const evidence = kit.provisional("a test");
const declared = <F extends kit.Fields>(size: number, fields: F) =>
  kit.layout("test.record", { title: "Test", source: evidence, size, sample: {} }, fields);

it("binary-parser's code is of the form that is expected, and reads each integer as a DataView does", () => {
  const fields = {
    a: kit.int(8, "a", evidence),
    b: kit.int(16, "b", evidence),
    c: kit.int(32, "c", evidence),
    d: kit.u32("d", evidence),
    e: kit.uintLittleEndian(16, "e", evidence),
    f: kit.uintLittleEndian(32, "f", evidence),
  };
  expect(compileDecoder(fields, 17 * 8)).toBeDefined();
  const [record, random] = [declared(17, fields), seeded(1)];
  for (let round = 0; round < 100; round++) {
    const bytes = Uint8Array.from({ length: 20 }, () => random.below(256)).subarray(1);
    const view = new DataView(bytes.buffer, 3);
    expect(record.decode(bytes, 2)).toEqual({
      a: view.getInt8(0),
      b: view.getInt16(1),
      c: view.getInt32(3),
      d: view.getUint32(7),
      e: view.getUint16(11, true),
      f: view.getUint32(13, true),
    });
  }
});

it("short fields read as the interpreter reads them, with few values or too many, in any character set", () => {
  const record = declared(24, {
    name: kit.text(8, "name", evidence),
    code: kit.enumeration(kit.text(1, "code", evidence), { 1: "one" }),
    day: kit.date(kit.text(6, "day", evidence), kit.yymmdd()),
    count: kit.digits(4, "count", evidence),
    spare: kit.bytes(5, "spare", evidence),
  });
  const random = seeded(2);
  const codes = [0, 0x20, 0x30, 0x31, 0xf1];
  for (let round = 0; round < 16_000; round++) {
    const bytes = Uint8Array.from({ length: 24 }, () => random.pick(round % 8 === 0 ? codes.slice(2, 4) : codes));
    const options = round % 16 === 1 ? { charset: "ebcdic" } : undefined;
    const [compiled, interpreted] = [record.decode(bytes, 0, options), record.explain(bytes, 0, options).value];
    expect(JSON.stringify(compiled)).toBe(JSON.stringify(interpreted));
  }
});

it("a caller may change a value, and the next is as it should be", () => {
  const boxed = kit.interpreted(kit.text(1, "boxed", evidence), {
    label: "boxed",
    allowed: "a box",
    schema: {},
    recognises: (input): input is { inside: string } => typeof input === "object",
    interpret: (inside) => ({ inside }),
    store: ({ inside }) => inside,
  });
  const record = declared(2, { code: kit.enumeration(kit.text(1, "code", evidence), { A: "first" }), boxed });
  const bytes = Uint8Array.of(0x41, 0x42);
  for (let round = 0; round < 3; round++) {
    const value = record.decode(bytes);
    expect(value).toEqual({ code: { code: "A", name: "first" }, boxed: { inside: "B" } });
    Object.assign(value.code, { name: null });
    Object.assign(value.boxed, { inside: "" });
  }
});
