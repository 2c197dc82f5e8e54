import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromHex, toHex } from "../../../../codecs/bytes.ts";
import { assembleRib, rib } from "../../../../formats/os3/index.ts";
import { codeTable } from "../../../../formats/os3/macro/code-table.ts";
import { keywordNames } from "../../../../formats/os3/macro/keywords.ts";
import { resolveRib, storeIndirect } from "../../../../formats/os3/macro/resolve.ts";
import { encodeJson } from "../../../support/schemas.ts";

describe("decoding", () => {
  it("keeps foreign marks, unknown entries, impossible data and the order found", () => {
    const bytes = fromHex("aaaa 190108 2a02beef 04020100 310107 7700")!;
    const value = rib.decode(bytes);
    expect(value).toMatchObject({ start: "aaaa", end: "7700" });
    expect(value.entries[1]).toEqual({ keyword: null, code: "2a02", data: "beef" });
    expect(value.macro).toBe("RIB MODE=SEQ,BFSZ=256  UNKNOWN ENTRIES X'2A02BEEF' X'310107'");
    expect(encodeJson(rib, value)).toEqual(bytes);
  });

  it("stops at the end mark, or keeps the bytes if there is none", () => {
    expect(rib.read(fromHex("fe00 310101 ff00 1234")!).size).toBe(7);
    expect(rib.decode(fromHex("fe00 310101 0b0300")!).end).toMatchObject({ raw: "0b0300" });
  });

  it("gives back any bytes, and any data after any known code", () => {
    const entry = fc.tuple(
      fc.constantFrom(...keywordNames),
      fc.boolean(),
      fc.array(fc.constantFrom(0, 1, 2, 8, 0x10, 0x11, 0x80, 0xff), { minLength: 4 }),
    );
    const known = entry.map(([keyword, indirect, data]) => {
      const { code, size } = codeTable().codeOf(keyword, indirect);
      return [code >> 8, code & 255, ...data.slice(0, size)];
    });
    fc.assert(
      fc.property(fc.array(known), fc.uint8Array({ maxLength: 300 }), (entries, tail) => {
        const bytes = Uint8Array.of(1, 2, ...entries.flat(), ...tail);
        const { value, size } = rib.read(bytes);
        expect(encodeJson(rib, JSON.parse(JSON.stringify(value)))).toEqual(bytes.subarray(0, size));
      }),
      { numRuns: 400 },
    );
  });
});

describe("hand-written JSON", () => {
  const expected = toHex(assembleRib("BFSZ=512,WORK=YES,IOA1=4096,MODE=.8,KEY1=(10,26,DUP)").bytes);
  it.each([
    { KEY1: { size: 10, location: 26, duplicates: true }, MODE: { indirect: 8 }, IOA1: "BUFF", WORK: true, BFSZ: 512 },
    { key1: [10, 26, "DUP"], mode: ".8", ioa1: "0x1000", work: "yes", bfsz: "512" },
    { macro: "RIB MODE=.8,KEY1=(10,26,DUP),WORK=YES,IOA1=BUFF", BFSZ: 512 },
  ])("takes keywords by name: %j", (json) =>
    expect(toHex(encodeJson(rib, json, { symbol: "BUFF=0x1000" }))).toBe(expected),
  );

  it("takes symbols as the assembler does, and products", () => {
    const symbols = { BUFF: 0x1000, PAGE: 256 };
    expect(toHex(rib.encode({ IOA1: "BUFF", BFSZ: "2*PAGE" }, { symbols }))).toBe(
      "fe00 04020200 0b03001000 ff00".replace(/ /g, ""),
    );
    expect(assembleRib("BFSZ=2*256+7/4*256-PAGE,IOA1=BUFF*2", { symbols }).macro).toBe("RIB BFSZ=512,IOA1=X'002000'");
    expect(() => assembleRib("BFSZ=256/0")).toThrow("256/0 divides by zero");
    expect(() => rib.encode({}, { symbolz: "A=1" })).toThrow('did you mean "symbol"');
    expect(() => assembleRib("BFSZ=256", { symbol: symbols } as never)).toThrow('did you mean "symbols"');
  });

  it("keeps the order of a list of entries", () => {
    const entries = [
      { keyword: "MODE", value: "SEQ" },
      { keyword: "BFSZ", value: 256 },
    ];
    expect(toHex(encodeJson(rib, { entries }))).toBe("fe00" + "190108" + "04020100" + "ff00");
  });

  it.each([
    [{ BFZS: 256 }, /did you mean "BFSZ"/],
    [{ entires: [] }, /did you mean "entries"/],
    [{ BFSZ: 1.5 }, /BFSZ=1.5/],
    [{ BFSZ: -1 }, /from 1 to 65535/],
    [{ KEY1: { lenght: 3 } }, /unknown key "lenght"/],
    [{ entries: [{ keyword: "BFSZ", value: 70000 }] }, /\$\.entries\[0\].*65535/],
    [{ entries: [{ keyword: "BFSZ", code: "0402", indirect: 4 }] }, /leave "code" out/],
    [{ entries: [{ code: "2a02", data: "00" }] }, /2 bytes of hex/],
    [{ entries: [], BFSZ: 256 }, /both/],
  ])("refuses %j", (json, message) => expect(() => encodeJson(rib, json)).toThrow(message));
});

describe("a RIB in memory", () => {
  function memoryWith(call: string) {
    const memory = new Uint8Array(0x1000);
    memory.set(assembleRib(call).bytes, 0x100);
    return memory;
  }

  it("adds the base to the addresses in the RIB, and not to those that it points to (B.2)", () => {
    const memory = memoryWith("BASE=(11,0),MODE=RAN,IOA1=.1,BFSZ=.4,SKAD=8,IOA2=.12");
    memory.set(fromHex("00000c00 0200")!, 0x800);
    const resolved = resolveRib(memory, 0x100, { length: 16, 11: 0xff000800 });
    expect(resolved?.values).toEqual({ BASE: { register: 11 }, MODE: "RAN", IOA1: 0xc00, BFSZ: 512, SKAD: 0x808 });
  });

  it("says where to store a query's answers, and which values are no good", () => {
    const memory = memoryWith("NUMREC=.0x200,KEY1=.0x204,MODE=.0x208,BFSZ=.0xfff");
    memory[0x208] = 0x77;
    const { places, invalid } = resolveRib(memory, 0x100)!;
    expect(invalid).toEqual(["BFSZ", "MODE"]);
    storeIndirect(memory, places.get("NUMREC")!, "NUMREC", 258);
    storeIndirect(memory, places.get("KEY1")!, "KEY1", { size: 10, location: 26, duplicates: true, changeable: false });
    expect(toHex(memory, 0x200, 0x208)).toBe("00010200001a0a80");
  });

  it("is not found without its marks", () => {
    expect([resolveRib(memoryWith("BFSZ=256"), 0x102), resolveRib(new Uint8Array(4), 3)]).toEqual([
      undefined,
      undefined,
    ]);
  });
});
