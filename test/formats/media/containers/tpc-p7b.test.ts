import { describe, expect, it } from "vitest";
import {
  contentsOf,
  Draft,
  imageBytes,
  itemsOf,
  openImage,
  TAPE_MARK,
  type Tape,
} from "../../../../formats/media/index.ts";
import { seeded } from "../../../support/random.ts";
import { ascii, expectReassembly, faultsOf, filled, join, shapeOf, tapeIn } from "../support.ts";

const named = (bytes: Uint8Array, name: string) => openImage(bytes, name) as Tape;

describe("a TPC tape", () => {
  const block = (length: number, pad = 0) =>
    join([length & 255, length >> 8], filled(length, 0x41), filled(length % 2, pad));
  const MARK = [0, 0];

  it.each<[string, Uint8Array, string, string[]]>([
    ["odd blocks", join(block(11), block(11, 7), block(300), MARK, MARK), "11 11 300 | |", []],
    ["an odd last block without its pad", block(11).subarray(0, 13), "11", []],
    ["a cut block", join(block(20), block(30).subarray(0, 12)), "20 10", ["tape.cut-short 22"]],
    ["a cut length", join(block(20), [9]), "20", ["tape.cut-short 22"]],
    ["the end-of-medium marker", join(block(20), [255, 255]), "20", []],
    ["data after that", join(block(20), [255, 255], block(30)), "20", ["tape.data-after-end 22"]],
    ["zero fill", join(block(20), filled(20_000, 0)), "20 | |", ["tape.zero-fill 26"]],
  ])("may have %s", (_, bytes, shape, faults) => {
    const tape = named(bytes, "A.TPC");
    expect([tape.container.name, shapeOf(tape), faultsOf(tape)]).toEqual(["tpc", shape, faults]);
    expectReassembly(tape);
  });

  it.each([
    ["a label", join([80, 0], ascii("VOL1".padEnd(80)), block(500).subarray(0, 99))],
    ["its last tape mark", join(block(14), block(512), MARK, MARK)],
  ])("is known under any name by %s", (_, bytes) => {
    expect(named(bytes, "a.tap").container.name).toBe("tpc");
  });

  it("is written with a length before each block", () => {
    const items = [filled(11, 0x41), TAPE_MARK, filled(300, 0x41)] as const;
    expect(imageBytes({ kind: "tape", items }, "tpc")).toEqual(join(block(11), MARK, block(300)));
    expect(() => imageBytes({ kind: "tape", items: [filled(65_535, 0)] }, "tpc")).toThrow("block 1 has 65535 bytes");
  });
});

describe("a P7B tape", () => {
  const odd = join(...Array(10).fill([0x01, 0x43, 0x07, 0x40]));
  const even = join(...Array(10).fill([0x41, 0x03, 0x50, 0x05]));
  const block = (frames: Uint8Array) => frames.with(0, frames[0] | 0x80);
  const bytes = join(block(odd), block(even), [0x8f], block(odd), [0x8f, 0x0f]);

  it("is known by its parity, and gives each frame with that bit", () => {
    const tape = tapeIn(bytes);
    expect([tape.container.name, [...itemsOf(tape)], tape.flaws]).toEqual([
      "p7b",
      [odd, even, TAPE_MARK, odd, TAPE_MARK],
      [],
    ]);
    expectReassembly(tape);
    expect(imageBytes(contentsOf(tape), "p7b")).toEqual(bytes.subarray(0, -1));
  });

  it("marks a block bad in which the parity changes", () => {
    expect(tapeIn(bytes.with(50, bytes[50] ^ 0x40)).flaws).toMatchObject([{ kind: "bad", offset: 40, length: 40 }]);
  });

  it("marks none in a file that keeps no parity", () => {
    const tape = named(join(block(ascii("PLAIN TEXT OF SEVEN BITS")), [0x8f]), "a.bcd");
    expect([tape.container.name, tape.flaws]).toEqual(["p7b", []]);
  });

  it("refuses what seven tracks cannot hold", () => {
    const write = (frames: Uint8Array) => imageBytes({ kind: "tape", items: [odd, frames] }, "p7b");
    expect(() => write(filled(5, 0xc1))).toThrow("block 2 has the byte c1 hex");
    expect(() => write(filled(1, 0x0f))).toThrow("tape mark");
    const draft = new Draft(tapeIn(bytes));
    draft.payload.write(3, filled(1, 0x80));
    expect(() => draft.toBytes()).toThrow("seven tracks");
  });
});

it("takes neither noise, text nor fill for a tape with no signature", () => {
  const random = seeded(9);
  const texts = ["\ufeffSome text, with a mark.\n".repeat(50), "Æble, pære og rødgrød. ".repeat(50)].map(ascii);
  const noise = Array.from({ length: 300 }, (_, index) => random.bytes(128 * (1 + index)));
  const sparse = noise.map((bytes) => bytes.map((byte) => random.pick([0, 0, 0, 0x40, byte])));
  const taken = [...texts, ...noise, ...sparse, filled(256_256, 0xe5)].map((bytes) => openImage(bytes).container.name);
  expect(taken.filter((name) => name === "tpc" || name === "p7b")).toEqual([]);
});
