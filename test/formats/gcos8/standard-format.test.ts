import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ascii9, concatBytes, packings } from "../../../codecs/index.ts";
import { standardBlocks, standardFile, textToWords, type StandardRecord } from "../../../formats/gcos8/index.ts";
import { gcos8Systems } from "../../../formats/gcos8/system.ts";
import { imageBytes, openImage, openVolumes, validate, type ReadOptions } from "../../../formats/index.ts";
import { TAPE_MARK, type TapeItem } from "../../../formats/media/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { seeded } from "../../support/random.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { counting, pack, unpack } from "./support.ts";

const END = 0o170000;
const FASS = 0o146141163163;
const lines = counting(150).map((number) => `line ${number} `.padEnd(20 + (number % 7), "x"));

const tape = (items: TapeItem[], badBlocks?: Set<number>) =>
  imageBytes({ kind: "tape", items: [...items, TAPE_MARK, TAPE_MARK], badBlocks });
const block = (serial: number, words: number[]) => [serial * 2 ** 18 + words.length, ...words];
const padded = (words: number[]) => [...words, ...counting(320 - words.length).fill(0o525252525252)];
const rulesOf = (bytes: Uint8Array) => validate(openImage(bytes)).map(({ rule }) => rule);
const recordsOf = (bytes: Uint8Array, options?: ReadOptions) => [
  ...openVolumes(openImage(bytes), options).records("FILE1"),
];
const textOf = (bytes: Uint8Array, options?: ReadOptions) =>
  recordsOf(bytes, options).map(({ text, bytes }) => text ?? new TextDecoder().decode(bytes));

function changed(bytes: Uint8Array, at: number, change: (word: number) => number) {
  return pack(unpack(bytes).map((word, place) => (place === at ? change(word) : word)));
}

describe.each(packings.map(({ name }) => name))("as %s", (packing) => {
  const long = "0123456789".repeat(300) + "a";
  const records: StandardRecord[] = ["", ...lines, long, { bcd: "A DECK" }, { words: [1, 2 ** 36 - 1] }];
  const blocks = standardBlocks(records, { packing });

  it.each([
    ["a disc file", standardFile(records, { packing })],
    ["a tape", tape(blocks)],
    ["tape blocks end to end", concatBytes(blocks)],
  ])("finds and reads %s", (_form, bytes) => {
    expect(openVolumes(openImage(bytes)).summaries[0].details).toEqual({ packing });
    expect(textOf(bytes)).toEqual(["", ...lines, long, "A DECK", "000000000001 777777777777"]);
    expect(rulesOf(bytes)).toEqual([]);
    const { regions } = expectRoundTrip(bytes);
    expect(regions.filter(({ structure }: { structure?: string }) => structure === "gcos8.block")).toHaveLength(
      blocks.length,
    );
  });
});

describe("words as real files have them", () => {
  const header = [0o000024001000, ...counting(20).fill(0)];
  const words = block(1, [
    ...header,
    ...[0o000002200600, FASS, 0o041177177177],
    ...[0o000001200600, 0o177177177177],
    ...[0o000001600600, 0o141040040000],
    ...[0o000001000200, 0o462241252363],
    END,
  ]);
  const text = ["fass!", "", "a  ", "OBJECT"];

  it("drops the header and the padding, and ignores what follows the end", () => {
    const bytes = pack([...padded(words), ...padded(block(7, [0o000001000600, FASS]))]);
    expect([textOf(bytes), rulesOf(bytes)]).toEqual([text, []]);
    expectRoundTrip(bytes);
  });

  it.each([0, 1])("reads an archive whose preamble has %i words to spare", (spare) => {
    const name = (text: string, length: number) => textToWords(text.padEnd(length * 4, "\0"), ascii9);
    const preamble = [2 ** 18 + 14 + spare, 0, 0, 0, 0, 0, ...name("fass", 4), ...name("/skit notes", 3 + spare)];
    const link = (serial: number, data: number[]) => pack(block(serial, [...preamble, ...padded(data)]));
    const bytes = concatBytes([link(1, block(1, [0o000001000600, FASS])), link(2, block(2, words.slice(22)))]);
    expect([textOf(bytes), rulesOf(bytes)]).toEqual([["fass", ...text], []]);
    expect(openVolumes(openImage(bytes)).file("fass/skit").name).toBe("FILE1");
    expectRoundTrip(bytes);
  });

  it("does not take a sound archive of some other format for a damaged file", () => {
    const huffman = padded([0o150165146146]);
    const bytes = pack(block(1, [2 ** 18 + 21, ...counting(19).fill(0), ...huffman, ...huffman]));
    expect(openVolumes(openImage(bytes)).system).toBeNull();
  });

  it("lists the files of a tape between its labels", async () => {
    const path = scratch();
    const label = pack(counting(14).fill(0o202020202020));
    writeFileSync(path("t.tap"), tape([label, TAPE_MARK, pack(words), TAPE_MARK, label]));
    expect((await platter("ls", path("t.tap"), "--json")).json()).toMatchObject({
      system: "gcos8",
      files: [{ name: "FILE1", organisation: "SSF", tapeFile: 2, media: "ASCII, BCD card" }],
    });
    const extracted = await platter("extract", path("t.tap"), "--file", "file1", "--format", "text");
    expect(extracted.stdout).toBe(`${text.join("\n")}\n`);
    const checked = await platter("validate", path("t.tap"));
    expect([checked.code, checked.stdout]).toEqual([0, expect.stringContaining("gcos8.foreign-tape-file")]);
  });
});

describe("damage", () => {
  const file = standardFile(lines);
  const blocks = standardBlocks(lines);
  const spanned = standardBlocks(["first", "x".repeat(3000), "last"]);
  const sound = block(1, [0o000001000600, FASS]);

  it.each([
    ["block-serial", "a wrong number", changed(file, 320, (word) => word + 5 * 2 ** 18)],
    ["block-serial", "a lost block", tape(blocks.toSpliced(1, 1))],
    ["block-serial", "a block of zeroes", file.slice().fill(0, 1440, 2880)],
    ["block-serial", "a lost segment", tape(spanned.toSpliced(2, 1))],
    ["block-length", "a cut file", file.slice(0, 2000)],
    ["block-length", "a cut tape block", tape(blocks.with(1, blocks[1].slice(0, 900)))],
    ["block-length", "a long tape block", tape(blocks.with(3, concatBytes([blocks[3], new Uint8Array(18)])))],
    ["record-length", "a long record", changed(file, 1, (word) => word + 400 * 2 ** 18)],
    ["record-length", "a file of one block", pack(block(1, [0o000005000600, FASS, END]))],
    ["block-length", "a file cut in its first block", file.slice(0, 700)],
    ["broken-segments", "no last segment", tape(spanned.slice(0, 3))],
    ["broken-segments", "no first segment", tape([pack(sound), pack(block(2, [0o000001006001, FASS]))])],
    ["unread-data", "a lost control word", concatBytes([blocks[0], blocks[1], new Uint8Array(9), blocks[2]])],
    ["no-end-of-file", "a file cut between blocks", file.slice(0, 2880)],
    ["records-after-end", "a second file", tape([pack(block(1, [...sound.slice(1), END, 0o000001000600, FASS]))])],
    ["unknown-media-code", "media 15", tape([pack(sound), pack(block(2, [0o000001001700, FASS]))])],
    ["not-ascii", "a ninth bit", tape([pack(block(1, [0o000001000600, FASS + 2 ** 35]))])],
  ])("is reported once, as %s, for %s", (rule, _fault, bytes) => {
    expect(validate(openImage(bytes))).toMatchObject([{ rule: `gcos8.${rule}`, count: 1 }]);
    expect(recordsOf(bytes).length).toBeGreaterThan(0);
    expectRoundTrip(bytes);
  });

  it("does not stop the later blocks being read", () => {
    const bytes = changed(file, 0, () => 0o777777777777);
    expect(textOf(bytes).slice(-100)).toEqual(lines.slice(-100));
  });

  it("puts in doubt the records of a bad block, and a record that lost a segment", () => {
    const doubts = (bytes: Uint8Array) => recordsOf(bytes).map(({ doubt }) => doubt !== undefined);
    expect(doubts(tape(spanned, new Set([2])))).toEqual([false, true, false]);
    expect(doubts(tape(spanned.toSpliced(2, 1)))).toEqual([false, true, false]);
  });
});

it("claims neither noise nor any other system's sample", () => {
  const random = seeded(8);
  const folder = new URL("../../../samples/", import.meta.url);
  const others = readdirSync(folder).filter((name) => /\.(img|imd|tap|aws|het)$/.test(name) && !name.includes("gcos"));
  const noise = counting(100).map(() => random.bytes(6000).map((byte) => random.pick([0, 0, 0, 0, 1, 0x40, byte])));
  const images = [...noise, new Uint8Array(5000), ...others.map((name) => readFileSync(new URL(name, folder)))];
  expect(images.filter((bytes) => gcos8Systems[0].probe(openImage(bytes), {}).confidence > 0)).toEqual([]);
});

it("takes the packing from the user", () => {
  const bytes = standardFile(lines, { packing: "dot9" });
  expect(textOf(bytes, { packing: "DOT9" })).toEqual(lines);
  expect(openVolumes(openImage(bytes), { packing: "data8" }).system).toBeNull();
});

it("names the record that cannot be written", () => {
  expect(() => standardFile(["a", { bcd: "a" }])).toThrow(
    'record 2: character 1, "a", is not in the bcd character set',
  );
  expect(() => standardFile([{ words: [2 ** 36] }])).toThrow("record 1: 68719476736 is not a 36-bit word");
  expect(() => standardFile([{ words: [] }])).toThrow("record 1: it has 0 words");
});
