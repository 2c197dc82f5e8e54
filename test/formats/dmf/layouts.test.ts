import { describe, expect, it } from "vitest";
import * as dmf from "../../../formats/dmf/index.ts";
import { seeded } from "../../support/random.ts";
import { ascii, text } from "./support.ts";

const EXTFCB = "0PNAME FNAME1136404701080      010$$$$$$$$".padEnd(94);

describe("file control blocks", () => {
  it("decodes the listing's EXTFCB", () => {
    expect(dmf.ufcb.decode(ascii(EXTFCB))).toMatchObject({
      type: { name: "LS" },
      pool: "PNAME",
      file: "FNAME1",
      workArea: 1364,
      recordSize: 470,
      eofRoutine: 1080,
      action: { code: "010", name: "EXTEND" },
      primary: "$$$$",
      indexed: null,
    });
  });

  it("has the positions of Figures 2-6 and 2-7", () => {
    expect(Object.values(dmf.ufcb110.offsets)).toEqual([0, 1, 7, 13, 17, 21, 25, 31, 34, 38, 42, 46, 94]);
    expect(Object.values(dmf.pofcb110.offsets)).toEqual([
      0, 1, 7, 13, 17, 21, 25, 26, 30, 34, 38, 44, 50, 56, 62, 68, 74, 92, 93, 94,
    ]);
    const indexed = dmf.pofcb.decode(ascii("1".padEnd(93) + "!2022001206000040")).indexed;
    expect(indexed).toEqual({ keyAddress: 2022, keyDisplacement: 12, keyLength: 6, index: 40 });
  });

  it.each([dmf.ufcb, dmf.pofcb])("$name takes 94 or 110 characters by its type, in a longer dump too", (layout) => {
    expect(layout.read(ascii(EXTFCB + EXTFCB)).size).toBe(94);
    expect(layout.read(ascii(`X${EXTFCB}${EXTFCB}`)).size).toBe(110);
    expect([layout.encode({}).length, layout.encode({ type: "ILS" }).length]).toEqual([94, 110]);
    const random = seeded(1);
    for (let round = 0; round < 100; round++) {
      const bytes = random.bytes(random.pick([94, 110]));
      bytes[0] = random.pick([0x30, 0x31, bytes[0]]);
      expect(layout.encode(JSON.parse(JSON.stringify(layout.decode(bytes))))).toEqual(bytes);
    }
  });
});

describe("numbers, addresses and instructions", () => {
  it("reads a minus sign from the last digit", () => {
    expect(dmf.signedNumber.decode(ascii("007U")).number).toEqual({ value: -75, digits: 4 });
    expect(text(dmf.signedNumber.encode({ number: { value: -120 } }, { length: 6 }))).toBe("00012P");
    expect(() => dmf.signedNumber.encode({ number: { value: 1000 } }, { length: 3 })).toThrow(/fits its digits/);
  });

  it("keeps minus zero", () => {
    expect(dmf.parseSigned("00P")).toBe(-0);
    expect(text(dmf.signedNumber.encode(dmf.signedNumber.decode(ascii("00P"))))).toBe("00P");
  });

  it.each([
    ["1364", 1364],
    ["120P", "1200C"],
    ["000P", "0000C"],
    ["12 P", "12 P"],
  ])("reads the address %s", (stored, address) => {
    expect(dmf.memoryAddress.decode(ascii(stored))).toEqual({ address });
    expect(text(dmf.memoryAddress.encode({ address }))).toBe(stored);
  });

  it.each([
    ["V0PS15120P", { operation: 11, a: 31, la: 6, b: "1200C", lb: 5 }],
    ["P1RU491364", { operation: 11, a: 1254, la: 0, b: 1364, lb: 9 }],
  ])("reads the listing's %s", (stored, instruction) => {
    expect(dmf.machineInstruction.decode(ascii(stored))).toEqual({ instruction });
  });
});

describe("tables in common", () => {
  it("has the entry points of Figure 2-3", () => {
    expect(dmf.transferVector.offsets).toMatchObject({
      get: 0,
      updte: 80,
      eof: 120,
      open: 200,
      close: 210,
      getup: 220,
      readu: 230,
      ovlay: 250,
      retry: 270,
    });
  });

  it("reads partitions from 10 up as letters", () => {
    expect(dmf.driveLockTable.decode(ascii("0 42PQ   Y")).drives).toEqual([0, "", 4, 2, 10, 11, "", "", "", 19]);
  });

  it("names the codes of Table A-1 and keeps others", () => {
    expect(Object.keys(dmf.statusNames).join("")).toBe("1345689BCDEFGHIJKLMNQSVWXYZ");
    expect(dmf.statusCode.decode(ascii("7")).status).toEqual({ code: "7", name: null });
  });
});

describe("sectors", () => {
  it("reads the links of Figure 2-2", () => {
    expect(dmf.linkedSector.decode(ascii("EJECT".padEnd(94) + "010526"))).toEqual({ data: "EJECT", link: 10526 });
    expect(dmf.linkFirstSector.decode(ascii("//////END".padEnd(100)))).toEqual({ data: "END", link: "//////" });
  });

  it("needs a key length to explain an index sector", () => {
    const bytes = ascii("AB//////CD000007".padEnd(94) + "//////");
    expect(dmf.indexSector.decode(bytes).data).toMatchObject({ note: "--key-length would explain these bytes" });
    expect(dmf.indexSector.decode(bytes, 0, { keyLength: 2 }).data).toHaveProperty("entries.1", {
      key: "CD",
      prior: 7,
    });
  });
});
