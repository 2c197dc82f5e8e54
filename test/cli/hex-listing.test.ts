import { execSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { toHex } from "../../codecs/index.ts";
import { parseHexListing } from "../../formats/records/listings/read-listing.ts";
import { hasProgram } from "../support/files.ts";
import { seeded } from "../support/random.ts";

const text = (characters: string) => [...Buffer.from(characters)];
const inputs = [
  Uint8Array.of(
    ...text("cafe |ab| >12< 0011  2233 dead *"),
    ...new Uint8Array(80),
    ...seeded(1).bytes(300),
    ...text("odd"),
  ),
  Uint8Array.of(...text("ab  cd")),
  Uint8Array.of(1, ...new Uint8Array(63)),
  Uint8Array.of(0x41),
];
const LISTERS = [
  "xxd",
  "xxd -a",
  "xxd -p",
  "xxd -u -g1",
  "xxd -c 8 -g4",
  "xxd -i",
  "od",
  "od -x",
  "od -b",
  "od -tx1",
  "od -Ax -tx1z",
  "od -Ad -tx1",
  "od -An -v -tx1",
  "od -Ax",
  "od -tx4",
  "hexdump",
  "hexdump -C",
  "hexdump -b",
];
const listed = (command: string, input: Uint8Array) => execSync(command, { input, encoding: "latin1" });

describe.each(LISTERS)("%s", (command) => {
  it.skipIf(!hasProgram(command.split(" ")[0]))("lists bytes that read back", () => {
    for (const input of inputs) {
      expect(toHex(parseHexListing(listed(command, input).replaceAll("\n", "\r\n"), "dump"))).toBe(toHex(input));
    }
  });
});

it.each([
  "0402 0100  3101 01\n0B03 001000",
  "04020100 310101\n0B03001000",
  "0x04, 0x2, 0x01,0x00 0x31 0x01 0x01 0x0b 0x03 0x00 0x10 0x00",
  "04:02:01:00:31:01:01:0b:03:00:10:00",
])("reads bare hex: %j", (bare) => {
  expect(toHex(parseHexListing(bare, "dump"))).toBe("040201003101010b03001000");
});

it.each([
  ["00000000: 4142 4344  ABCD\n00000008: 4142 4344  ABCD", "line 2: its address does not follow"],
  ["00000000  41 42  |AB|\n*\nfffffff0", "line 3: its address does not follow"],
  ["00000000: 44434241  ABCD", "line 1: its groups are little-endian"],
  [`0000000${" 0000".repeat(8)}\n*\n0000100`, "line 3: this address could be octal or hex"],
  ["41 42\n*\n43", "line 2: without addresses"],
  ["41 42\n4G", 'line 2: "4G" is not hex'],
  ["414", "odd number"],
])("refuses %j", (listing, message) => {
  expect(() => parseHexListing(listing, "dump")).toThrow(message);
});
