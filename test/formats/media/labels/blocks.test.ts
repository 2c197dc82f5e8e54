import { describe, expect, it } from "vitest";
import { iso646 } from "../../../../codecs/index.ts";
import { blocked } from "../../../../formats/media/labels/block.ts";
import { withBlockNumbers } from "../../../../formats/media/labels/block-numbers.ts";
import { deblock } from "../../../../formats/media/labels/deblock.ts";
import type { RecordFormat } from "../../../../formats/media/labels/format.ts";
import { TAPE_MARK } from "../../../../formats/media/index.ts";
import { ascii } from "../support.ts";

const format = (kind: RecordFormat["kind"], more: Partial<RecordFormat> = {}): RecordFormat => ({
  ...{ kind, isBlocked: true, isSpanned: false, blockLength: 20, recordLength: 3, prefixLength: 0, charset: iso646 },
  ...more,
});

function segments(block: string, given: RecordFormat) {
  const { segments, fault } = deblock(ascii(block), given);
  return { texts: segments.map(({ start, length, count }) => block.slice(start, start + length * count)), fault };
}

describe("blocking", () => {
  it.each<[string, RecordFormat, string[], string[]]>([
    ["F", format("F", { isBlocked: false }), ["abc", "def"], ["abc", "def"]],
    ["FB", format("F", { blockLength: 6 }), ["abc", "def", "ghi"], ["abcdef", "ghi"]],
    ["VB", format("V"), ["ab", "", "cdefg"], ["\0\x0e\0\0\0\x06\0\0ab\0\x04\0\0", "\0\x0d\0\0\0\x09\0\0cdefg"]],
    [
      "VBS",
      format("V", { isSpanned: true, blockLength: 11 }),
      ["abcdefg"],
      ["\0\x0b\0\0\0\x07\x01\0abc", "\0\x0b\0\0\0\x07\x03\0def", "\0\x09\0\0\0\x05\x02\0g"],
    ],
    ["DB", format("D"), ["ab", "", "c"], ["0006ab00040005c"]],
    ["DB with a length prefix", format("D", { prefixLength: 4 }), ["ab"], ["00100006ab"]],
    ["ANSI S", format("S", { blockLength: 8 }), ["abcdefg", "h"], ["10008abc", "20008def", "30006g", "00006h"]],
    ["U", format("U", { isBlocked: false }), ["a", "bcd"], ["a", "bcd"]],
  ])("lays out %s, and finds the same bytes again", (_, given, records, blocks) => {
    expect([...blocked(records.map(ascii), given)].map((block) => iso646.decode(block))).toEqual(blocks);
    expect(blocks.flatMap((block) => segments(block, given).texts).join("")).toBe(records.join(""));
  });

  it("refuses a record that no block can hold", () => {
    expect(() => [...blocked([ascii("x".repeat(13))], format("V"))]).toThrow("has room for 12");
  });

  it("counts a tape mark in the block numbers without giving it one", () => {
    const one = Uint8Array.of(9);
    const numbered = [Uint8Array.of(0, 0, 1, 9), TAPE_MARK, Uint8Array.of(0x10, 0, 3, 9)];
    expect([...withBlockNumbers([one, TAPE_MARK, one])]).toEqual(numbered);
  });
});

describe("deblocking", () => {
  it.each<[string, RecordFormat, string, string[], number | undefined]>([
    ["circumflexes after fixed records", format("F"), "abc^^^^", ["abc"], undefined],
    ["circumflexes after decimal ones", format("D"), "0005a^^^^^^", ["a"], undefined],
    ["a V block padded to the shortest length", format("V"), "\0\x09\0\0\0\x05\0\0axxxxxxxxx", ["a"], undefined],
    ["a short last fixed record", format("F"), "abcde", ["abc", "de"], 3],
    ["a length that does not count its descriptor", format("V"), "\0\x0a\0\0\0\x02\0\0ab", ["\0\x02\0\0ab"], 4],
    ["a block length that does not", format("V"), "\0\x12\0\0\0\x12\0\0abcdefghijklmn", ["abcdefghijklmn"], 0],
    ["a decimal length of zero", format("D"), "0005a0000b", ["a", "0000b"], 5],
  ])("takes %s", (_, given, block, texts, faultAt) => {
    const found = segments(block, given);
    expect([found.texts, found.fault?.at]).toEqual([texts, faultAt]);
  });
});
