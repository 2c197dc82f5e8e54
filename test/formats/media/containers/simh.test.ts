import { describe, expect, it } from "vitest";
import { concatBytes } from "../../../../codecs/index.ts";
import { contentsOf, imageBytes, memorySource, openImage, TAPE_MARK } from "../../../../formats/media/index.ts";
import { seeded } from "../../../support/random.ts";
import { expectReassembly, faultsOf, filled, join, payloadOf, shapeOf, tapeIn, word } from "../support.ts";

const MARK = word(0);
const END = word(0xffffffff);
const block = (length: number, { pad = length % 2 === 1 ? [0] : [], opens = length, closes = length } = {}) =>
  join(word(opens), filled(length, 0x41), pad, word(closes));
const bigEndian = (length: number) => join(word(length).reverse(), filled(length, 0x41), word(length).reverse());
const ofClass = (kind: number, length: number) =>
  block(length, { opens: kind * 2 ** 28 + length, closes: kind * 2 ** 28 + length });
const flagged = 2 ** 31 + 20;

describe("reading a SIMH tape", () => {
  const around = (middle: Uint8Array | number[]) => join(block(20), middle, block(40), block(50), MARK);
  it.each<[string, Uint8Array, string, string[]]>([
    ["an odd block with its pad byte", join(block(11), block(11), MARK), "11 11 |", []],
    ["an odd block without one", join(block(11, { pad: [] }), block(20), MARK), "11 20 |", []],
    ["both kinds, and a pad that is not zero", join(block(11, { pad: [] }), block(11, { pad: [7] })), "11 11", []],
    ["big-endian lengths", join(bigEndian(80), MARK, bigEndian(300)), "80 | 300", []],
    ["a 256 KB block", join(block(2 ** 18), MARK), "262144 |", []],
    ["data after a double tape mark", join(block(20), MARK, MARK, block(30)), "20 | | 30", []],
    ["a leading tape mark", join(MARK, block(20), MARK), "| 20 |", []],
    ["nothing but tape marks", join(MARK, MARK), "| |", []],
    ["gaps and a half gap", around(join(word(0xfffffffe), [255, 255], word(0xfffffffe))), "20 40 50 |", []],
    ["the end-of-medium marker", join(block(20), MARK, END), "20 |", []],
    ["data after that", join(block(20), END, block(30)), "20", ["tape.data-after-end 28"]],
    ["a wrong opening length", around(block(30, { opens: 9999 })), "20 30 40 50 |", ["tape.bad-length 28"]],
    ["that marker over an old length", around(block(30, { opens: 2 ** 32 - 1 })), "20", ["tape.data-after-end 28"]],
    ["zeroes after it", join(block(20), END, filled(300, 0)), "20", []],
    ["an opening length of 4 GB", around(block(30, { opens: 2 ** 32 - 9 })), "20 30 40 50 |", ["tape.bad-length 28"]],
    ["one like a marker", around(block(30, { opens: 0x7000001e })), "20 30 40 50 |", ["tape.bad-length 28"]],
    ["a private marker", around(word(0x70000005)), "20 40 50 |", ["tape.private-record 28"]],
    ["one at the end", join(block(20), MARK, word(0x73533250)), "20 |", ["tape.private-record 32"]],
    ["one at the start", join(word(0x70000000), block(20), MARK), "20 |", ["tape.private-record 0"]],
    ["a reserved marker", around(word(0xf0001234)), "20 40 50 |", ["tape.private-record 28"]],
    ["a marker that is not allowed", around(word(0xfffe0001)), "20 40 50 |", ["tape.broken-framing 28"]],
    ["a long gap first", join(...Array(700).fill(word(0xfffffffe)), block(20), MARK), "20 |", []],
    ["a long description first", join(ofClass(0xe, 70_001), block(20), MARK), "20 |", ["tape.private-record 0"]],
    ["an empty private record", around(ofClass(3, 0)), "20 40 50 |", ["tape.private-record 28"]],
    ...[1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13].map((kind): [string, Uint8Array, string, string[]] => [
      `a record of class ${kind}`,
      around(ofClass(kind, 7)),
      "20 40 50 |",
      ["tape.private-record 28"],
    ]),
    ["a wiped opening length", around(block(31, { opens: 0 })), "20 31 40 50 |", ["tape.bad-length 28"]],
    ["a wrong closing length", around(block(30, { closes: 31 })), "20 30 40 50 |", ["tape.bad-length 62"]],
    ["two wrong lengths", around(block(30, { opens: 7, closes: 9 })), "20 40 50 |", ["tape.broken-framing 28"]],
    ["a wrong first length", join(block(30, { opens: 7 }), block(20), MARK), "30 20 |", ["tape.bad-length 0"]],
    ["a cut block", join(block(20), block(30).subarray(0, 14)), "20 10", ["tape.cut-short 28"]],
    ["a cut first block", block(80).subarray(0, 50), "46", ["tape.cut-short 0"]],
    ["a cut length", join(block(20), [80, 0]), "20", ["tape.cut-short 28"]],
    ["an error with no data", around(join(word(2 ** 31), word(2 ** 31))), "20 40 50 |", ["tape.lost-block 28"]],
    [
      "a description",
      around(block(8, { opens: 0xe0000008, closes: 0xe0000008 })),
      "20 40 50 |",
      ["tape.private-record 28"],
    ],
    ["zero fill", join(block(20), filled(100_002, 0)), "20 | |", ["tape.zero-fill 36", "tape.cut-short 100028"]],
  ])("takes %s", (_, bytes, shape, faults) => {
    const tape = tapeIn(bytes);
    expect([tape.container.name, shapeOf(tape), faultsOf(tape)]).toEqual(["simh", shape, faults]);
    expect(payloadOf(tape).every((byte) => byte === 0x41)).toBe(true);
    expectReassembly(tape);
  });

  it("makes an error flag a flaw, and writes it again", () => {
    const bytes = join(block(10), MARK, block(20, { opens: flagged, closes: flagged }), MARK);
    const tape = tapeIn(bytes);
    expect(tape.flaws).toEqual([{ kind: "bad", offset: 10, length: 20, place: "tape file 2, block 1" }]);
    expect(tape.fileOffset(15)).toBe(31);
    expect(imageBytes(contentsOf(tape))).toEqual(bytes);
    expectReassembly(tape);
  });

  it("stops at the limit of tape marks, and keeps the rest", () => {
    const tape = tapeIn(concatBytes(Array(60).fill(join(block(20), filled(16_000, 0)))));
    expect(tape.findings().map(({ rule }) => rule)).toEqual(["container.over-limit"]);
    expectReassembly(tape);
  });

  it.each([
    ["zeroes", filled(256_256, 0)],
    ["zeroes and then data", join(filled(768, 0), seeded(1).bytes(5120))],
    ["one repeated length", concatBytes(Array(1024).fill(Uint8Array.from(word(16))))],
    ["a few bytes", join(word(80), [1, 2, 3])],
    ["a length and then noise", join(word(4000), seeded(3).bytes(301))],
    ["erased memory", filled(4096, 0xff)],
    ["random bytes", seeded(2).bytes(70_001)],
  ])("does not take %s for a tape", (_, bytes) => {
    expect(openImage(bytes).container.name).toBe("flat");
  });
});

describe("writing a SIMH tape", () => {
  it("pads odd blocks", () => {
    expect(imageBytes({ kind: "tape", items: [filled(11, 0x41), TAPE_MARK] })).toEqual(join(block(11), MARK));
  });

  it("refuses an empty block, which would read as a tape mark", () => {
    expect(() => imageBytes({ kind: "tape", items: [filled(0, 0)] })).toThrow("block 1 has 0 bytes");
  });

  it("gives one frame for a run of like blocks", () => {
    const tape = tapeIn(join(block(20), block(20), block(20), MARK, MARK));
    expect([...tape.frames()]).toEqual([{ blocks: 3, length: 20 }, { tapeMarks: 2 }]);
  });

  it.each([
    [[7], "frame 1 of the container: must be an object"],
    [[{ tapeMarks: 1 }, { block: 1 }], "frame 2 of the container: needs one of the keys"],
    [[{ blocks: 1, lenght: 20 }], 'did you mean "length"?'],
    [[{ blocks: 1, length: 2 ** 32 }], '"length" is 4294967296'],
    [[{ blocks: 2, length: 20 }], "run past the 20 bytes"],
    [[{ blocks: 1, length: 10 }], "blocks for 10 bytes, but there are 20"],
    [[{ tapeMarks: 1e12 }], '"tapeMarks" is'],
    [[{ fill: 0, length: 1e12 }], '"length" is'],
    [[{ hex: "xyz" }], "two digits a byte"],
  ])("refuses the frames %j", (frames, message) => {
    const { container } = tapeIn(block(20));
    expect(() => [...container.assemble(frames, memorySource(filled(20, 1)))]).toThrow(message);
  });
});
