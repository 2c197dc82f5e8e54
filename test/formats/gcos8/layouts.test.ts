import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ascii9, fromHex, packings, type Layout } from "../../../codecs/index.ts";
import * as gcos8 from "../../../formats/gcos8/index.ts";
import { identify, openImage } from "../../../formats/index.ts";
import { readBlock, type Tape } from "../../../formats/media/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { expectedIn, hasShared, sharedBytes, sharedPath } from "../../support/shared.ts";
import { pack, unpack } from "./support.ts";

const BLANKS = 0o040040040040;
const FASS = 0o146141163163;

describe.each(packings.map(({ name }) => name))("as %s", (packing) => {
  it("puts the FRCB's fields where figure 1.2-2 has them", () => {
    const words = [0o777777000412, 0o1013, 11, 12, 13, 14, 0o500003000500, FASS, BLANKS, BLANKS, 6400, 0];
    const value = gcos8.frcb.decode(pack(words, packing), 0, { packing });
    expect(value).toMatchObject({
      immediateStatus: { upper: 0o777777, major: 1, minor: 0o12 },
      originalStatus: { upper: 0, major: 2, minor: 0o13 },
      localFileId: { sctAddress: 11, descriptorSector: 12 },
      uniqueFileId: [13, 14],
      flags: { sharable: true, beforeJournal: false, afterJournal: true },
      reservationType: { code: 3 },
      intervalSize: 320,
      poolName: "fass",
      timer: 6400,
    });
    expect(unpack(gcos8.frcb.encode(value, { packing }), packing)).toEqual(words);
  });

  it.each<[string, unknown, object, number[]]>([
    ["OPCB", gcos8.opcb, { domain: 0o11, level: 0o22 }, [0, 0, 0o000011000022, 0]],
    ["CLCB", gcos8.clcb, { domain: 0o11, level: 0o22 }, [0, 0, 0o000011000022, 0]],
    ["GFCB", gcos8.gfcb, { flags: { reserved: 1 }, level: 0o22 }, [0, 0, 0o000001000022]],
    ["private file list", gcos8.privateFileList, { files: [[5, 6]] }, [0o000001000000, 0, 5, 6]],
    ["BPCB", gcos8.bpcb, { type: 3, level: 0, bufferSize: 1 }, [0, 0, 0, 0, 0, 0, 0o000600000001]],
  ])("lays out the %s as the manual does", (_name, layout, value, words) => {
    expect(unpack((layout as Layout).encode({ ...value }, { packing }), packing)).toEqual(words);
  });
});

describe("a plain word", () => {
  it("reads words from real files", () => {
    expect(gcos8.plainWord.decode(pack([FASS])).word).toMatchObject({ octal: "146141163163", ascii: "fass" });
    expect(gcos8.plainWord.decode(pack([0o462241252363])).word).toEqual({ octal: "462241252363", bcd: "OBJECT" });
  });

  it("takes any one view, and refuses views that disagree", () => {
    expect(unpack(gcos8.plainWord.encode({ word: { bcd: "OBJECT" } }))).toEqual([0o462241252363]);
    expect(() => gcos8.plainWord.encode({ word: { octal: "1", ascii: "fass" } })).toThrow(/several that agree/);
  });

  it("steps by words through a dump, and encodes it back", async () => {
    const path = scratch();
    const bytes = fromHex("00 00 40 29 50 00 04 00 15")!;
    writeFileSync(path("dump"), bytes);
    const decoded = await platter("decode", path("dump"), "--as", "gcos8.word", "--count", "2");
    expect(decoded.json()).toMatchObject([{ word: { octal: "000001001225" } }, { word: { octal: "000001000025" } }]);
    writeFileSync(path("json"), decoded.stdout);
    expect((await platter("encode", path("json"), "-o", "-")).bytes).toEqual(bytes);
  });
});

it("names a status word's meaning", async () => {
  const path = scratch();
  writeFileSync(path("status"), pack([0o412]));
  const { stderr } = await platter("decode", path("status"), "--as", "gcos8.status-word");
  expect(stderr).toContain("status 1/12 (octal): illegal buffer pool name");
});

it("works out a block's control words, and refuses a length that disagrees", () => {
  const block = gcos8.standardBlock.encode({ serial: 1, records: [{ ascii: ".po10" }, { control: { fileMark: 15 } }] });
  // The record is the first line of a Waterloo archive file.
  expect(unpack(block)).toEqual([0o000001000004, 0o000002200600, 0o056160157061, 0o060177177177, 0o170000]);
  const wrong = { records: [{ control: { length: 1 }, ascii: "too long" }] };
  expect(() => gcos8.standardBlock.encode(wrong)).toThrow("$.records[0].control.length: is 1, but the data makes it 2");
});

describe.skipIf(!hasShared)("a Multics tape", () => {
  it("has the words that are known for it, and is not taken for GCOS", async () => {
    const { words36 } = expectedIn("media")["multics-foo.tap"];
    const tape = openImage(sharedBytes("media/multics-foo.tap")) as Tape;
    const words = unpack(readBlock(tape, 0));
    expect(words).toHaveLength(words36.wordsPerBlock);
    expect(gcos8.wordsToText(words.slice(8, 24), ascii9)).toBe(words36.labelText9bit);
    const path = sharedPath("media/multics-foo.tap");
    const { json } = await platter("decode", path, "--as", "gcos8.word", "--offset", "4", "--count", "8");
    expect(json()).toMatchObject(words36.firstBlockHeaderOctal.map((octal: string) => ({ word: { octal } })));
    expect(identify(tape).system).not.toBe("gcos8");
  });
});
