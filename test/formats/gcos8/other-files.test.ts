import { statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ascii9, bcd, concatBytes } from "../../../codecs/index.ts";
import { standardBlocks, standardFile, textToWords } from "../../../formats/gcos8/index.ts";
import { openImage, openVolumes, validate } from "../../../formats/index.ts";
import { platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import {
  archiveFile,
  frozenWords,
  headerLabel,
  huffmanWords,
  labelledTape,
  tabledHuffmanWords,
  tapeOf,
  trailerLabel,
} from "./builders.ts";
import { counting, pack, unpack } from "./support.ts";

const END = 0o170000;
const extract = (input: Uint8Array, ...flags: string[]) => platterWith({ input }, "extract", "-", ...flags);
const textOf = async (bytes: Uint8Array, name = "FILE1", ...flags: string[]) =>
  (await extract(bytes, "--file", name, "--format", "text", ...flags)).stdout;
const rulesOf = (bytes: Uint8Array) => validate(openImage(bytes)).map(({ rule }) => rule.split(".")[1]);
const filesOf = (bytes: Uint8Array) => openVolumes(openImage(bytes)).files;
const disc = (...blocks: number[][]) =>
  pack(
    blocks.flatMap((words, index) => [
      (index + 1) * 2 ** 18 + words.length,
      ...words,
      ...counting(319 - words.length).fill(0),
    ]),
  );

function record(text: string, media = 6) {
  const isBcd = media === 3 || media === 9;
  const words = isBcd ? textToWords(text, bcd) : textToWords(text, ascii9, 0o177);
  return [words.length * 2 ** 18 + (isBcd ? 0 : text.length % 4) * 2 ** 16 + media * 64, ...words];
}

describe("the end-of-file record", () => {
  it("ends a file for good, and what follows is discarded", async () => {
    const bytes = disc([...record("live"), END], record("stale"), [...record("staler"), END]);
    expect([await textOf(bytes), await textOf(bytes, "FILE1", "--deleted")]).toEqual(["live\n", "stale\nstaler\n"]);
    expect(validate(openImage(bytes))).toMatchObject([{ rule: "gcos8.stale-blocks", severity: "note" }]);
    expectRoundTrip(bytes);
  });

  it("is suspect in the middle of a block", async () => {
    const bytes = disc([...record("live"), END, ...record("hidden"), END]);
    expect([await textOf(bytes, "FILE1", "--deleted"), rulesOf(bytes)]).toEqual(["hidden\n", ["records-after-end"]]);
  });

  it("is not what a zeroed control word means", () => {
    expect(rulesOf(disc(record("one"), record("two"), [0, 0, ...record("four"), END]))).toEqual(["empty-control-word"]);
  });
});

it.each([
  [7, "A\x1f\x03B\x0b\x01junk", "A   B\n"],
  [7, "A\x09\x05B\x0b\x03", "A   B\n\n\n"],
  [7, "UNDER\x0b\x00", "UNDER\r"],
  [7, "TOP\x0c\x01", "TOP\n\f"],
  [7, "NO ENDING", "NO ENDING\n"],
  [13, "01A\x1f\x01B\x0b\x01", "A B\n"],
  [3, "A??B!!?!!!!JC!2XY", "AB?!        C\n\n"],
  [3, "A! ", "A\n\f"],
])("a print image of media %i with %j comes out as on paper", async (media, stored, printed) => {
  const bytes = disc([...record(stored, media), END]);
  expect(await extract(bytes, "--file", "FILE1", "--format", "text")).toMatchObject({ stdout: printed, stderr: "" });
  expect((await extract(bytes, "--file", "FILE1")).stdout.trimEnd()).toBe(stored.trimEnd());
});

describe("an archive file", () => {
  const members = {
    first: ["", "a", "abc", "a longer line"],
    empty: [],
    long: counting(30).map((at) => `${at}`.padEnd(200, "x")),
  };
  const frozen = frozenWords(members);
  const text = "Some text,\nand some more.\n\nNo line feed here";

  it("has its name and date from the preamble", async () => {
    const bytes = archiveFile(unpack(standardFile(["line"])), false);
    expect(filesOf(bytes)[0].details).toMatchObject({
      archivedAs: "stores/stock",
      description: "list",
      created: "1983-01-28T10:20:30Z",
    });
    const at = scratch();
    await extract(bytes, "--all", "-o", at());
    expect(statSync(at("FILE1.bin")).mtime.toISOString()).toBe("1983-01-28T10:20:30.000Z");
  });

  it.each([
    ["with", archiveFile(frozen)],
    ["without", pack(frozen)],
  ])("that is frozen, %s preambles, has a file for each member", async (_, bytes) => {
    expect(filesOf(bytes).map(({ name, details }) => `${name} ${details?.created}`)).toEqual([
      "first 1978-11-01T01:01:01",
      "empty 1978-11-02T01:01:01",
      "long 1978-11-03T01:01:01",
    ]);
    for (const [name, lines] of Object.entries(members))
      expect(await textOf(bytes, name)).toBe(lines.map((line) => `${line}\n`).join(""));
    expect(rulesOf(bytes)).toEqual([]);
    expectRoundTrip(bytes);
  });

  it.each([
    ["a count of members", 1, 2],
    ["a member's length", 13, 1],
    ["a line's length", 36, 4 * 2 ** 21],
  ])("that is frozen is checked for %s", async (_, at, word) => {
    const bytes = archiveFile(frozen.with(at, word));
    expect([rulesOf(bytes), (await textOf(bytes, "long")).split("\n").length]).toEqual([["broken-frozen-file"], 31]);
  });

  it("that is compressed gives its text exactly", async () => {
    for (const bytes of [archiveFile(huffmanWords(text)), pack(huffmanWords(text))]) {
      expect([await textOf(bytes), rulesOf(bytes)]).toEqual([text, []]);
      expectRoundTrip(bytes);
    }
    expect(await textOf(archiveFile(tabledHuffmanWords()))).toBe("A     B\b_\n");
    expect(rulesOf(pack(huffmanWords(text).slice(0, -2)))).toEqual(["broken-huffman-file"]);
  });

  it("that is random gives its words, and says if some are missing", async () => {
    const words = counting(1600).map((at) => at * 0o1234567 + 5);
    const bytes = archiveFile(words);
    expect([(await extract(bytes, "--file", "stores/stock")).bytes, rulesOf(bytes)]).toEqual([
      pack(words),
      ["random-file"],
    ]);
    const link = pack(counting(655)).length;
    expect(rulesOf(bytes.subarray(0, 2 * link))).toEqual(["broken-archive", "random-file"]);
    expect(rulesOf(concatBytes([bytes.subarray(0, link), bytes.subarray(2 * link)]))).toEqual([
      "broken-archive",
      "random-file",
    ]);
    expect(rulesOf(archiveFile(words, false))).toEqual(["read-as-words"]);
  });
});

describe("a tape", () => {
  const blocks = standardBlocks(["one"]);

  it("has names and dates from its labels", async () => {
    const bytes = labelledTape();
    expect(filesOf(bytes)).toMatchObject([{ name: "PAYROLL", details: { created: "1979-11-09" } }, { name: "STOCK" }]);
    expect([await textOf(bytes, "payroll"), await textOf(bytes, "FILE2"), rulesOf(bytes)]).toEqual([
      "one\ntwo\n",
      "three\n",
      [],
    ]);
    expect(expectRoundTrip(bytes).regions[0]).toMatchObject({
      structure: "gcos8.header-label",
      value: { reel: " 12345" },
    });
  });

  it.each([
    [[trailerLabel(2)], ["block-count"]],
    [[trailerLabel(1, "EOR")], ["on-several-reels"]],
    [[], ["no-trailer-label"]],
  ])("has its trailer checked", (trailer, rules) => {
    expect(rulesOf(tapeOf([headerLabel("A")], blocks, trailer))).toEqual(rules);
  });

  it("keeps the numbers of its files when one cannot be read", async () => {
    const bytes = tapeOf(blocks, [pack([5, 6, 7, 8])], standardBlocks(["third"]));
    expect([await textOf(bytes, "FILE3"), rulesOf(bytes)]).toEqual(["third\n", ["read-as-words"]]);
  });
});
