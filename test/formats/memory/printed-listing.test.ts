import { expect, it } from "vitest";
import { toHex } from "../../../codecs/index.ts";
import { parseHexListing, readListing } from "../../../formats/index.ts";
import { platterWith } from "../../support/cli.ts";
import { outcomeOf } from "../../support/outcomes.ts";
import { seeded } from "../../support/random.ts";

function read(lines: string[], words = false) {
  const [warnings, notes]: string[][] = [[], []];
  const { stretches } = readListing(lines.join("\r\n"), "dump", {
    words,
    warn: (text) => warnings.push(text),
    note: (text) => notes.push(text),
  });
  return {
    memory: Object.fromEntries(stretches.map(({ address, bytes }) => [address, toHex(bytes)])),
    warnings,
    notes,
  };
}

const [A, B] = ["C1C2C3C4 C5C6C7C8  *ABCDEFGH*", "F1F2F3F4 5C40405C  *1234*  **"];
const [a, b] = ["c1c2c3c4c5c6c7c8", "f1f2f3f45c40405c"];

it.each([
  ["one line", [`001A20 ${A}`], a],
  ["a colon, and small letters", [`001a20: ${A.toLowerCase()}`, `001a28: ${B}`], a + b],
  [
    "carriage control",
    ["1JOB X   PAGE 1", `0001A20 ${A}`, "1JOB X   PAGE 2", `-001A28 ${B}`, ` 001A30 ${A}`],
    a + b + a,
  ],
  ["carriage control on every line", [`1 001A20 ${A}`, `0 001A28 ${B}`], a + b],
  ["form feeds and registers", ["REGS 0-1 00000000 0030F000", `001A20 ${A}`, "\fCORE DUMP", "", `001A28 ${B}`], a + b],
  ["one line the same", [`001A20 ${A}`, "  LINE 001A28 SAME AS ABOVE", `001A30 ${B}`], a + a + b],
  ["lines the same, over a page", [`001A20 ${A}`, "DUMP  PAGE 2", "  LINES 001A28-001A30  SAME AS ABOVE"], a + a + a],
  ["the same to a last byte", [`001A20 ${A}`, "001A28 TO 001A37 SAME AS ABOVE", `001A38 ${B}`], a + a + a + b],
  ["the same with no address", [`001A20 ${A}`, "   same as above", `001A38 ${B}`], a + a + a + b],
  ["a word that repeats", ["001A20 40404040 --SAME--", `001A28 ${B}`, `001A30 ${A}`], "40".repeat(8) + b + a],
  [
    "a line that starts late and one that ends early",
    ["001A1C          00000001  *    ....*", `001A24 ${A}`, "001A2C F1F2               *12*"],
    `00000001${a}f1f2`,
  ],
  ["no gutter, under a heading", ["STORAGE", "001A20 C1C2C3C4 C5C6C7C8", "001A28 F1F2F3F4 5C40405C"], a + b],
  ["16-bit words", ["1A20 C1C2 C3C4", "1A24 C5C6 C7C8", "1A28 F1F2 F3F4"], `${a}f1f2f3f4`],
  ["parts out of order, and one twice", [`001A28 ${B}`, `001A20 ${A}`, `001A28 ${B}`], a + b],
])("reads %s", (_what, lines, hex) => {
  const { memory, warnings } = read(lines);
  expect([memory, warnings]).toEqual([{ 0x1a20: hex }, []]);
});

it("reads octal words at octal addresses", () => {
  // Both words are from real GCOS files, where they are packed as these nine bytes.
  const [line, hex] = ["000001001225 000001000025", "000040295000040015"];
  expect(read([`001006  ${line}`, `001010  ${line}`]).memory).toEqual({ 0o1006: hex + hex });
  expect(read([`001006  ${line}  *0010:E00100E*`, `001012* ${line}`]).memory).toEqual({ 0o1006: hex + hex + hex });
  expect(read(["001006  000001 001225  000001 000025"], true).memory).toEqual({ 0o1006: hex });
});

it("takes decimal addresses where only those follow on", () => {
  expect(read([`001992 ${A}`, `002000 ${B}`]).memory).toEqual({ 1992: a + b });
});

it("keeps a gap, and names it, the headings, other text and a misread digit", () => {
  const lines = ["DUMP", `001A20 ${A}`, "SUBPOOL TWO", `7FFF00 ${A}`, "7FFF08 C1C2C3C4 C5C6C7C3  *ABCDEFGH*"];
  expect(read(lines)).toEqual({
    memory: { 0x1a20: a, 0x7fff00: `${a}c1c2c3c4c5c6c7c3` },
    notes: ["line 1: taken for headings"],
    warnings: [
      "line 3: neither memory nor a heading, so not read",
      "it has 1 gap: 001A28 to 7FFEFF, before line 4",
      "line 5: the text differs from the digits, which are used",
    ],
  });
  expect(toHex(parseHexListing(`001A20 ${A}\n001A2A ${B}`, "dump"))).toBe(`${a}0000${b}`);
});

it.each([
  ["001A28 C1C2C3C4 C5C6O7C8  *ABCDEFGH*", '"C5C6O7C8" is not a number'],
  ["OO1A28 C1C2C3C4 C5C6C7C8  *ABCDEFGH*", '"OO1A28" is not a number'],
  ["001A28 C1C2C3C4 C5C6C7XX", '"C5C6C7XX" is not a number'],
  ["001A28 C1C2C3C C5C6C7C8  *ABCDEFGH*", '"C1C2C3C" is not a group of 8 digits'],
  [`001A20 ${B}`, "another line has the same address"],
  ["LINE 001A30 SAME AS ABOVE", "its address does not follow"],
  ["LINES 001A28-FFFFFFFFF8 SAME AS ABOVE", "what it repeats does not fit"],
])("names the line %j", (line, message) => {
  expect(() => read([`001A20 ${A}`, line, `001A38 ${A}`])).toThrow(`dump, line 2: ${message}`);
});

it("refuses a structure that runs into a gap", async () => {
  const input = `001A20 ${A}\n001A30 ${A}\n`;
  const { code, stderr } = await platterWith(
    { input },
    "decode",
    "-",
    "--hex",
    "--as",
    "toss.fsat-entry",
    "--address",
    "1A24",
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining("1A28 lies in a gap of stdin")]);
});

it("reads or refuses any listing with a few characters changed", () => {
  const random = seeded(1983);
  const listing = [
    "1DUMP PAGE 1",
    `0001A20 ${A}`,
    "   LINES 001A28-001A30 SAME AS ABOVE",
    ` 001A38 ${B}`,
    " 001A40 F1F2 --SAME--",
    ` 001A48* ${B}`,
  ].join("\n");
  const outcomes = Array.from({ length: 1500 }, () =>
    outcomeOf(() =>
      parseHexListing(
        listing.replace(/./gs, (letter) => (random.below(60) === 0 ? random.pick([..."07A *\n-", ""]) : letter)),
        "dump",
      ),
    ),
  );
  expect(outcomes.filter(({ result }) => result).length).toBeGreaterThan(100);
  expect(outcomes.filter(({ refusal }) => refusal).length).toBeGreaterThan(100);
});
