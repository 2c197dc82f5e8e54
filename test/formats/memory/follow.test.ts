import { describe, expect, it } from "vitest";
import { ebcdic037, toHex } from "../../../codecs/index.ts";
import { packed72 } from "../../../codecs/words36.ts";
import {
  decodeRecords,
  decodeStructure,
  encodeStructure,
  structureNamed,
  type StructureRequest,
} from "../../../formats/index.ts";

function dumpOf(size: number, parts: Record<number, ArrayLike<number>>, fill = 0) {
  const dump = new Uint8Array(size).fill(fill);
  for (const [offset, bytes] of Object.entries(parts)) dump.set(bytes, Number(offset));
  return dump;
}

const made = (name: string, value: object) => structureNamed(name).encode(value as never);

function decoded(dump: Uint8Array, name: string, request: StructureRequest) {
  const { values, warnings } = decodeStructure(dump, name, request);
  const [value] = values();
  return { value, follows: value.$follows, warnings };
}

describe("addresses", () => {
  const dump = dumpOf(0x200, { 0x120: made("os3.cdib", { filename: "MASTER" }) });

  it.each(["4120", "004120", "0x4120", "X'4120'", "20(11)", 0x4120])("%s is hex on OS/3", (address) => {
    const { value } = decoded(dump, "os3.cdib", { origin: "4000", address, registers: { 11: "4100" } });
    expect(value).toMatchObject({ $address: "004120", $offset: 0x120, filename: "MASTER" });
  });

  it.each([
    [{ address: "3FFF" }, "003FFF lies outside the input, which runs from 004000 to 0041FF"],
    [{ address: "41F0" }, "needs 44 bytes"],
    [{ address: "41G0" }, "this machine's are hex"],
    [{ address: "20(5)" }, "needs --register 5=ADDRESS"],
    [{ address: "4120", offset: 0 }, "not both"],
    [{ address: "4120", scan: true }, "takes no --address"],
  ])("%j is refused", (request, message) => {
    expect(() => decoded(dump, "os3.cdib", { origin: "4000", ...request })).toThrow(message);
  });

  it("count words in octal on GCOS 8", () => {
    const words = new Uint8Array(packed72.sizeOf(20));
    for (let at = 0; at < 20; at++) packed72.setWord(words, at, at);
    const { values } = decodeStructure(words, "gcos8.status-word", { origin: "1000", address: "1007", count: 2 });
    expect([...values()]).toMatchObject([
      { $address: "001007", $offset: 31.5, minor: 7 },
      { $address: "001010", $offset: 36, minor: 8 },
    ]);
    expect(() => decoded(words, "gcos8.word", { address: "8" })).toThrow("octal");
  });

  it("are decimal on System Ten, where common is apart", () => {
    const table = dumpOf(600, { 510: Buffer.from("3") }, 0x20);
    expect(decoded(table, "dmf.drive-lock-table", { origin: "0000C", address: "510C" }).value).toMatchObject({
      $address: "0510C",
      drives: { 0: 3 },
    });
    expect(() => decoded(table, "dmf.drive-lock-table", { origin: "0000C", address: "510" })).toThrow("lies outside");
  });
});

describe("a RIB", () => {
  it("leads to its areas, with their lengths", () => {
    const rib = made("os3.rib", { BFSZ: 256, IOA1: 0x100, KEY1: [10, 0], KARG: 0x80, SKAD: 0x900 });
    const dump = dumpOf(0x200, { 0: rib, 0x100: ebcdic037.encode("ABCD".repeat(64)) });
    const { value, follows, warnings } = decoded(dump, "os3.rib", { follow: true });
    expect(follows).toMatchObject([
      {
        from: "000000",
        pointer: "IOA1",
        address: "000100",
        length: 256,
        hex: "c1c2c3c4".repeat(64),
        text: "ABCD".repeat(64),
      },
      { pointer: "KARG", length: 13 },
      { pointer: "SKAD", finding: expect.stringContaining("lies outside") },
    ]);
    expect(warnings).toEqual([expect.stringContaining("SKAD of the block at 000000: 000900 lies outside")]);
    expect(toHex(encodeStructure(value, "os3.rib").bytes)).toBe(toHex(rib));
  });

  it("counts from its base register, as in appendix B.2", () => {
    const rib = made("os3.rib", { BASE: [11, 0], IOA1: { indirect: 1 }, BFSZ: { indirect: 4 } });
    const dump = dumpOf(0x200, { 0: rib, 0x80: [0, 0, 1, 0, 0, 2], 0x100: [7, 8] });
    expect(decoded(dump, "os3.rib", { follow: true, registers: { 11: "80" } }).follows).toMatchObject([
      { pointer: ".BFSZ", address: "000084", value: 2 },
      { pointer: ".IOA1", address: "000081", value: 0x100 },
      { pointer: "IOA1", address: "000100", hex: "0708" },
    ]);
    expect(decoded(dump, "os3.rib", { follow: true }).warnings[0]).toContain("needs --register 11=ADDRESS");
  });
});

describe("a System Ten FCB", () => {
  const record = { 300: Buffer.from("HELLO") };

  it("leads to its work area and its routine", () => {
    const ufcb = made("dmf.ufcb", { pool: "P", file: "F", workArea: 300, recordSize: 5, eofRoutine: "1200C" });
    expect(
      decoded(dumpOf(400, { 100: ufcb, ...record }, 0x20), "dmf.ufcb", { address: "100", follow: true }).follows,
    ).toMatchObject([
      { pointer: "workArea", address: "0300", text: "HELLO" },
      { pointer: "eofRoutine", finding: expect.stringContaining("1200C lies outside") },
    ]);
  });

  it("leads to the POFCB that OPEN made of it", () => {
    const pofcb = made("dmf.pofcb", { workArea: 300, recordSize: 5, open: "!" });
    expect(
      decoded(dumpOf(400, { 100: pofcb, ...record }, 0x20), "dmf.ufcb", { address: "100", follow: true }).follows,
    ).toMatchObject([
      { pointer: "open", value: { $structure: "dmf.pofcb", workArea: 300 } },
      { pointer: "workArea", text: "HELLO" },
    ]);
  });
});

it("a private pool leads to the file list that descriptor 1 frames", () => {
  const dump = dumpOf(90, {
    0: made("gcos8.bpcb", { type: "private" }),
    36: made("gcos8.private-file-list", { files: [[1, 2]] }),
  });
  expect(decoded(dump, "gcos8.bpcb", { follow: true, registers: { 1: "10" } }).follows).toMatchObject([
    { address: "000010", value: { files: [[1, 2]] } },
  ]);
});

it("a loop is a finding, and a table that two blocks share is not", () => {
  const block = (next: number) => made("p800.key-in-block", { next, pct: 0x80 });
  const dump = dumpOf(0x100, { 0x20: block(0x40), 0x40: block(0x20), 0x80: made("p800.pct", { name: "MAIN" }) });
  const { follows, warnings } = decoded(dump, "p800.key-in-block", { address: "/20", follow: true });
  expect(follows).toMatchObject([
    { from: "0020", pointer: "next", value: { next: 0x20 } },
    { from: "0020", pointer: "pct", value: { name: "MAIN" } },
    { from: "0040", pointer: "next", finding: "it makes a loop, back to the p800.key-in-block at 0020" },
    { from: "0040", pointer: "pct", note: "shown above" },
  ]);
  expect(warnings).toHaveLength(1);
});

it("says so when a structure has no pointers", () => {
  expect(decoded(new Uint8Array(50), "toss.vtoc-record", { follow: true }).warnings).toEqual([
    expect.stringContaining("nothing to follow"),
  ]);
});

it("shows records as fields, in the system's character set", () => {
  const layout = {
    fields: [
      { name: "name", offset: 0, length: 3, type: "text" },
      { name: "sum", offset: 3, length: 2, type: "packed" },
    ],
  } as const;
  const dump = Buffer.from("0000c1c2c3012cc4c5c6ffff", "hex");
  const { values, warnings } = decodeRecords(dump, layout, { system: "os3", origin: "FE", address: "100", count: 2 });
  expect([...values()]).toEqual([
    { $address: "000100", $offset: 2, name: "ABC", sum: 12 },
    { $address: "000105", $offset: 7, name: "DEF", sum: { hex: "ffff" } },
  ]);
  expect(warnings).toEqual([expect.stringContaining('"sum" is not valid for its type in the record at 000105')]);
  expect(() => decodeRecords(dump, layout, { count: 3 })).toThrow("has room for 2 records");
});
