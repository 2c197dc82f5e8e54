import { readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { concatBytes } from "../../../../codecs/bytes.ts";
import { imageBytes, importFile, openImage, removeFile } from "../../../../formats/index.ts";
import { TAPE_MARK } from "../../../../formats/media/medium.ts";
import { transfer } from "../../../../formats/os3/changes/transfer.ts";
import { probe } from "../../../../formats/os3/volume/probe.ts";
import { platter } from "../../../support/cli.ts";
import { scratch, sha256 } from "../../../support/files.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import {
  ebcdic,
  expectSound,
  HandMadePack,
  numbered,
  padded,
  rulesOf,
  shortPack,
  textsOf,
  TRACK,
  volumesOf,
} from "../packs.ts";

it("creates, fills, dumps and restores a whole pack from the command line", async () => {
  const path = scratch();
  const run = async (...args: string[]) => {
    const result = await platter(...args);
    expect(result.code, result.stderr).toBe(0);
    return result;
  };
  await run("create", "--system", "os3", "--device", "8416", "--name", "pay001", "-o", path("a.img"));
  expect(statSync(path("a.img")).size).toBe(29_460_480);
  writeFileSync(path("in.txt"), "B2\nA1\n");
  await run("import", path("a.img"), "--file", "text", "--from", path("in.txt"), "--format", "text", "--key", "0:1");
  await run(
    "import",
    path("a.img"),
    "--file",
    "raw",
    "--from",
    path("in.txt"),
    "--format",
    "raw",
    "--record-length",
    "3",
  );
  expect((await run("extract", path("a.img"), "--file", "TEXT", "--index", "1", "--format", "raw")).bytes).toEqual(
    ebcdic("A1B2"),
  );
  expect((await run("extract", path("a.img"), "--file", "RAW", "--format", "raw")).stdout).toBe("B2\nA1\n");
  await run("rm", path("a.img"), "--file", "raw");
  expect((await run("ls", path("a.img"), "--json")).json()).toMatchObject({
    system: "os3",
    files: [{ name: "TEXT", organisation: "MIRAM", recordLength: 2 }],
  });
  expect((await run("validate", path("a.img"), "--json")).json().findings).toEqual([]);
  await run("image", path("a.img"), "-o", path("a.tap"));
  await run("image", path("a.tap"), "-o", path("b.img"));
  expect(sha256(readFileSync(path("b.img")))).toBe(sha256(readFileSync(path("a.img"))));
});

describe("import", () => {
  it("writes labels and slots where the emulator would look for them", () => {
    const draft = shortPack(8);
    importFile(draft, { name: "data", records: numbered(200), recordLength: 100 });
    const bytes = draft.toBytes();
    const [first, second] = [TRACK + 256, TRACK + 512];
    expect(bytes.subarray(first, first + 51)).toEqual(ebcdic(`${"DATA".padEnd(44)}1TEST01`));
    expect([...bytes.subarray(first + 59, first + 68)]).toEqual([1, 0, 1, 0x90, 0, 1, 0, 0, 100]);
    expect([...bytes.subarray(first + 107, first + 115), ...bytes.subarray(first + 135, first + 140)]).toEqual([
      0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 1, 3,
    ]);
    expect([bytes[second], ...bytes.subarray(second + 46, second + 52)]).toEqual([2, 0, 40, 0x20, 2, 0, 2]);
    expect(bytes.subarray(2 * TRACK, 2 * TRACK + 20000)).toEqual(concatBytes(padded(numbered(200), 100)));
  });

  it("keeps variable lengths, and counts keys from the data", () => {
    const draft = shortPack(8);
    importFile(draft, { name: "V", records: ["CC", "A LONG ONE", "BBB"], keys: ["0:2"] }, { rcfm: "var" });
    expect(volumesOf(draft).files).toMatchObject([
      { recordLength: 10, records: 3, indexes: [{ items: [{ offset: 0, length: 2 }] }] },
    ]);
    expect(Array.from(volumesOf(draft).records("V", { index: 1 }), ({ bytes }) => bytes)).toEqual(
      ["A LONG ONE", "BBB", "CC"].map(ebcdic),
    );
    expectSound(draft);
    expect(JSON.stringify(expectRoundTrip(draft.toBytes()))).toContain("os3.index-leaf");
  });

  it("uses the holes that deleted files leave, blank, with a format 3 label", () => {
    const draft = shortPack(14);
    for (let file = 0; file < 12; file++)
      importFile(draft, { name: `F${file}`, records: numbered(99), recordLength: 100 });
    for (let file = 0; file < 12; file += 2) removeFile(draft, `F${file}`);
    importFile(draft, { name: "BIG", records: numbered(520), recordLength: 100 });
    expect(textsOf(draft, "BIG")).toEqual(numbered(520));
    expect(textsOf(draft, "F5")).toEqual(numbered(99));
    expect(
      draft
        .toBytes()
        .subarray(12 * TRACK + 800, 13 * TRACK)
        .every((byte) => byte === 0),
    ).toBe(true);
    expectSound(draft);
    removeFile(draft, "BIG");
    expectSound(draft);
  });

  it("goes on to further volumes, each of which reads alone", () => {
    const drafts = ["A", "B", "C"].map((serial) => shortPack(5, serial));
    importFile(drafts, { name: "LONG", records: numbered(500), recordLength: 100, keys: ["7:3"] });
    expect(textsOf(drafts.toReversed(), "LONG")).toEqual(numbered(500));
    expect(textsOf(drafts, "LONG", { index: 1 })).toEqual(numbered(500).sort());
    expectSound(drafts);
    expect([...volumesOf(drafts[1]).records("LONG")][0].number).toBe(308);
    expect(rulesOf(drafts[1])).toEqual(["os3.volume-missing"]);
    expect(() => removeFile(drafts[0], "LONG")).toThrow(/volume 2/);
    removeFile(drafts, "LONG");
    expect(volumesOf(drafts).files).toEqual([]);
  });

  it("takes the organisation s, which every system has", () => {
    const draft = shortPack(8);
    importFile(draft, { name: "PLAIN", records: ["A"], organisation: "s" });
    expect(textsOf(draft, "PLAIN")).toEqual(["A"]);
  });

  it.each([
    [{ records: ["A", "B", "A"], keys: ["0:1"] }, /record 3 has the same key 1 as record 1/],
    [{ records: numbered(999), recordLength: 100 }, /no room/],
    [{ name: "old", records: ["A"] }, /already a file named OLD/],
    [{ name: "X".repeat(45), records: ["A"] }, /1 to 44/],
    [{ records: ["ABC"], keys: ["0:1+2:1"] }, /one run of bytes/],
    [{ records: ["ABC"], keys: ["2:2"] }, /does not lie in the record/],
    [{ records: ["A"], recordLength: 99, keys: ["0:81"] }, /1 to 80/],
    [{ records: ["A"], keys: Array(6).fill("0:1") }, /at most 5/],
    [{ records: ["A"], organisation: "e" }, /MIRAM/],
  ])("refuses and changes nothing (%#)", (file, message) => {
    const draft = shortPack(8);
    importFile(draft, { name: "OLD", records: ["A"] });
    const before = draft.toBytes();
    expect(() => importFile(draft, { name: "NEW", ...file })).toThrow(message);
    expect(sha256(draft.toBytes())).toBe(sha256(before));
  });

  it("says when the VTOC is full", () => {
    const draft = shortPack(3);
    for (let file = 0; file < 19; file++) importFile(draft, { name: `F${file}`, records: [], recordLength: 1 });
    expect(() => importFile(draft, { name: "MORE", records: [], recordLength: 1 })).toThrow(/VTOC has no room/);
    expectSound(draft);
  });
});

describe("a dump tape, as the emulator reads one", () => {
  const pack = new HandMadePack(2);
  pack.addMiram("DATA", 80, [[8, 2]], padded(numbered(200), 80));
  function unitOf(from: HandMadePack, track: number) {
    const bytes = Uint8Array.of(
      0x28,
      0x32,
      0,
      0,
      0,
      0,
      0,
      40,
      0,
      0,
      track % 7,
      0,
      0,
      Math.floor(track / 7),
      ...Array(36).fill(0xee),
    );
    const whole = concatBytes([bytes, from.bytes.subarray(track * TRACK, (track + 1) * TRACK)]);
    return [whole.subarray(0, 4000), whole.subarray(4000, 8000), whole.subarray(8000)];
  }
  const unit = (track: number) => unitOf(pack, track);
  const labels = ["VOL1DUMP01", "HDR1"].map((label) => ebcdic(label.padEnd(80)));
  const tapeOf = (blocks: Uint8Array[]) => imageBytes({ kind: "tape", items: [...labels, ...blocks, TAPE_MARK] });
  const tape = tapeOf([0, 1, 2, 8, 9].flatMap(unit));

  it("is restored from units that run over several blocks", () => {
    const restored = imageBytes(transfer(openImage(tape)).image);
    expect(restored.length).toBe(29_460_480);
    expect(sha256(restored.subarray(0, pack.bytes.length))).toBe(sha256(pack.bytes));
  });

  it("is read where it is, and dumped without loss", () => {
    expect(textsOf(tape, "DATA")).toEqual(numbered(200));
    expectSound(tape);
    expect(JSON.stringify(expectRoundTrip(tape))).toContain("DATA record 200");
  });

  it("may stop before the blank tracks of the VTOC, as a short image may", () => {
    expectSound(tapeOf([0, 1].flatMap((track) => unitOf(new HandMadePack(), track))));
    expect(rulesOf(new HandMadePack().bytes.subarray(0, 2 * TRACK))).not.toContain("os3.vtoc-counts");
  });

  it("is not seen in a tape of short blocks that starts like a header", () => {
    const block = new Uint8Array(255);
    block.set([3, 0, 0, 2, 0, 0, 0, 2]);
    expect(probe(openImage(tapeOf(Array(5).fill(block)))).confidence).toBe(0);
  });

  it("reports a cut unit, and a block that starts none", () => {
    expect(rulesOf(tapeOf([0, 1, 2, 8, 9].flatMap(unit).slice(0, -1)))).toEqual(["os3.dump-unit"]);
    expect(rulesOf(tapeOf([0, 1, 2, 8, 9].flatMap(unit).toSpliced(9, 1)))).toEqual([
      "os3.dump-unit",
      "os3.data-missing",
    ]);
  });
});
