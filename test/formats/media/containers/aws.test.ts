import { deflateSync, inflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { concatBytes } from "../../../../codecs/index.ts";
import { awsHeader } from "../../../../formats/media/containers/layouts.ts";
import { Draft, imageBytes, itemsOf, openImage, TAPE_MARK } from "../../../../formats/media/index.ts";
import { seeded } from "../../../support/random.ts";
import { BZIP2_OF_AS } from "../builders.ts";
import { expectReassembly, faultsOf, filled, join, payloadOf, shapeOf, tapeIn } from "../support.ts";

type Chunk = [flags: number, data: Uint8Array];
const MARK: Chunk = [0x40, filled(0, 0)];
const plain = (length: number, flags = 0xa0): Chunk => [flags, filled(length, 0x41)];
const zlib = (length: number): Chunk => [0xa1, deflateSync(filled(length, 0x41), { level: 1 })];

function aws(...chunks: Chunk[]) {
  const pair = (length = 0) => [length & 255, length >> 8];
  return concatBytes(
    chunks.map(([flags, data], index) =>
      join(pair(data.length), pair(chunks[index - 1]?.[1].length), pair(flags), data),
    ),
  );
}

function patched(at: number, ...values: number[]) {
  const bytes = aws(plain(20), plain(30), plain(40), MARK, plain(50), MARK);
  bytes.set(values, at);
  return bytes;
}

describe("reading an AWS or HET tape", () => {
  const [, stream] = zlib(500);
  const split = aws([0x81, stream.subarray(0, 5)], [0x21, stream.subarray(5)], MARK);
  it.each<[string, Uint8Array, string, string[]]>([
    ["a block in chunks", aws(plain(20, 0x80), plain(5, 0), plain(7, 0x20), MARK), "32 |", []],
    ["data after a double tape mark", aws(plain(20), MARK, MARK, plain(9)), "20 | | 9", []],
    ["compressed blocks", aws(plain(20), zlib(500), MARK), "20 500 |", []],
    ["a compressed block in chunks", split, "500 |", []],
    ["a wrong length", patched(26, 0x99, 0x99), "20 30 40 | 50 |", ["tape.bad-length 26"]],
    ["a wrong first length", patched(0, 3), "20 30 40 | 50 |", ["tape.bad-length 0"]],
    ["wrong flags", patched(30, 0x1f), "20 30 40 | 50 |", ["tape.bad-length 26"]],
    ["a wrecked header", patched(26, 9, 9, 9, 9, 9, 9), "20 30 40 | 50 |", ["tape.bad-length 26"]],
    ["a wrecked tape mark", patched(112, 0xff), "20 30 40 | 50 |", ["tape.bad-length 108"]],
    ["a wrong back link", patched(28, 1), "20 30 40 | 50 |", ["tape.wrong-back-link 26"]],
    ["a cut block", patched(0).subarray(0, 42), "20 10", ["tape.cut-short 26"]],
    ["a cut header", patched(0).subarray(0, 29), "20", ["tape.cut-short 26"]],
    ["bzip2", aws(plain(20), [0xa2, BZIP2_OF_AS], MARK), "20 500 |", []],
    [
      "Bus-Tech's zlib",
      aws([0x80a0, stream], [0x8080, stream.subarray(0, 5)], [0x8020, stream.subarray(5)], MARK),
      "500 500 |",
      [],
    ],
    ["broken bzip2", aws(plain(20), plain(30, 0xa2), MARK), "20 |", ["tape.bzip2 26"]],
    ["broken zlib", aws(plain(20), plain(30, 0xa1), MARK), "20 |", ["tape.lost-block 26"]],
    ["a zlib bomb", aws(plain(20), [0xa1, deflateSync(filled(2 ** 25, 0))], MARK), "20 |", ["tape.lost-block 26"]],
  ])("takes %s", (_, bytes, shape, faults) => {
    const tape = tapeIn(bytes);
    expect([shapeOf(tape), faultsOf(tape)]).toEqual([shape, faults]);
    expect(payloadOf(tape).every((byte) => byte === 0x41)).toBe(true);
    expectReassembly(tape);
  });

  it("knows HET under an .aws name", () => {
    expect(openImage(aws(zlib(80), MARK), "old.aws").container.name).toBe("het");
  });

  it("marks a block bad when its checksum is wrong", () => {
    const bytes = aws(zlib(80));
    bytes[bytes.length - 1] ^= 1;
    expect(tapeIn(bytes).flaws).toMatchObject([{ kind: "bad", offset: 0, length: 80 }]);
    expectReassembly(tapeIn(bytes));
  });

  it("places a byte of a later chunk exactly", () => {
    expect(tapeIn(aws(plain(20, 0x80), plain(7, 0x20))).fileOffset(21)).toBe(33);
  });
});

describe("writing an AWS or HET tape", () => {
  it("writes the headers that the layout declares", () => {
    const bytes = imageBytes({ kind: "tape", items: [filled(300, 0x41), TAPE_MARK] }, "aws");
    expect(bytes).toEqual(aws(plain(300), MARK));
    expect(awsHeader.decode(bytes, 306)).toMatchObject({ length: 0, previous: 300, flags: { tapeMark: true } });
  });

  it.each(["aws", "het"])("puts 256 KB blocks in %s chunks", (container) => {
    const block = seeded(3)
      .bytes(2 ** 18)
      .map((byte) => byte & 63);
    const tape = tapeIn(imageBytes({ kind: "tape", items: [block, TAPE_MARK] }, container));
    expect([tape.container.name, shapeOf(tape), tape.findings()]).toEqual([container, "262144 |", []]);
    expect(Buffer.compare([...itemsOf(tape)][0] as Uint8Array, block)).toBe(0);
    expectReassembly(tape);
  });

  it("compresses again only the block that was edited", () => {
    const draft = new Draft(tapeIn(aws(zlib(500), zlib(600), zlib(700), MARK)));
    draft.payload.write(510, Uint8Array.of(1, 2, 3));
    const after = draft.toBytes();
    const start = 12 + zlib(500)[1].length;
    const edited = after.subarray(start, start + after[start - 6]);
    expect([...inflateSync(edited).subarray(9, 14)]).toEqual([0x41, 1, 2, 3, 0x41]);
    expect(after).toEqual(aws(zlib(500), [0xa1, edited], zlib(700), MARK));
  });
});
