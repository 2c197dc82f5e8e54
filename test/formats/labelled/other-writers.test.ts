// Labels and records as other systems write them.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037, iso646 } from "../../../codecs/index.ts";
import { Draft, imageBytes, openImage, openVolumes, removeFile, validate } from "../../../formats/index.ts";
import { itemsOf, memorySource, TAPE_MARK } from "../../../formats/media/index.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { ascii, filled, join, tapeIn } from "../media/support.ts";
import { disketteFile, tapeFile, tapeItems, variableDiskette, type TestFile } from "./builders.ts";
import { expectDumpEncodesBack, namesOn, rulesBroken, textsOf } from "./support.ts";

const E = (text: string) => ebcdic037.encode(text);
const tape = (...args: Parameters<typeof tapeFile>) => tapeIn(tapeFile(...args));
const rdw = (data: Uint8Array, code = 0) => join([(data.length + 4) >> 8, (data.length + 4) & 255, code, 0], data);
const extract = (input: Uint8Array, ...flags: string[]) => platterWith({ input }, "extract", "-", ...flags);

function layoutFile(more = {}) {
  const path = scratch()("layout.json");
  writeFileSync(path, JSON.stringify({ ...more, fields: [{ name: "id", offset: 0, length: 4, type: "text" }] }));
  return path;
}

describe("a tape without HDR2", () => {
  const bytes = tapeFile([{ blocks: [E("AAAABBBB"), E("CCCCDDDD")], second: null }]);
  const rows = ["AAAA", "BBBB", "CCCC", "DDDD"].map((id) => `{"id":"${id}"}\n`).join("");

  it("gives blocks, with a note, until the user says more", () => {
    expect([textsOf(tapeIn(bytes), "DATA"), rulesBroken(tapeIn(bytes))]).toEqual([
      ["AAAABBBB", "CCCCDDDD"],
      ["no-record-format"],
    ]);
    expect(textsOf(tapeIn(bytes), "DATA", { recordLength: 4 })).toEqual(["AAAA", "BBBB", "CCCC", "DDDD"]);
    const variable = tape([{ blocks: [rdw(join(rdw(E("A")), rdw(E("BB"))))], second: null }]);
    expect(textsOf(variable, "DATA", { recordFormat: "vb" })).toEqual(["A", "BB"]);
  });

  it("takes the length that a layout states, and warns of one that states none", async () => {
    const flags = ["--format", "jsonl", "--layout", layoutFile({ recordLength: 4 })];
    expect(await extract(bytes, "--file", "DATA", ...flags)).toMatchObject({ stdout: rows, stderr: "" });
    expect((await extract(bytes, "--tape-file", "2", ...flags)).stdout).toBe(rows);
    expect((await extract(bytes, "--file", "DATA", "--layout", layoutFile())).stderr).toMatch(/warning: each block/);
  });

  it("is the only kind that takes a length", async () => {
    const labelled = await extract(
      tapeFile([{ blocks: [E("AAAABBBB")] }]),
      "--file",
      "DATA",
      "--record-length",
      "2",
      "--format",
      "text",
    );
    expect(labelled).toMatchObject({ stdout: "AAAA\nBBBB\n", stderr: expect.stringMatching(/warning: .*not used/) });
  });
});

describe("tape labels", () => {
  it.each([0, undefined])("may start long blocks that go on with %s, and keep those", (fill) => {
    const rest = fill === undefined ? ascii("junk".repeat(108)) : filled(432, fill);
    const files = ["A", "B"].map((name): TestFile => ({ name, blocks: [ascii(name.repeat(80))], second: null }));
    const items = tapeItems(files, { charset: iso646 }).map((item) => (item === TAPE_MARK ? item : join(item, rest)));
    const draft = new Draft(tapeIn(imageBytes({ kind: "tape", items })));
    expect(namesOn(draft.medium)).toEqual(["A", "B"]);
    expectDumpEncodesBack(draft.medium);
    removeFile(draft, "A");
    const lengths = [...itemsOf(tapeIn(draft.toBytes()))].flatMap((item) => (item === TAPE_MARK ? [] : item.length));
    expect([lengths, rulesBroken(draft.medium)]).toEqual([[512, 512, 512, 512], ["no-record-format"]]);
  });

  it("go on with a name in HDR4, and the short name still works", () => {
    const file = (rest: string): TestFile => ({
      name: "QUARTERLY_REPORT_",
      blocks: [E(rest)],
      more: [{}, { 6: rest, 68: "04" }],
    });
    const medium = tape([file(".ONE"), file(".TWO")]);
    expect(namesOn(medium)).toEqual(["QUARTERLY_REPORT_.ONE", "QUARTERLY_REPORT_.TWO"]);
    expect(textsOf(medium, "QUARTERLY_REPORT_#2")).toEqual([".TWO"]);
  });

  it("give a large block length and the millions of a count", () => {
    const large = (length: number) =>
      tape([{ blocks: [filled(length, 0x40)], second: { 6: "00000", 71: "0000100000" } }]);
    expect([rulesBroken(large(100_000)), rulesBroken(large(100_004))]).toEqual([[], ["long-block"]]);
    expect(openVolumes(large(4)).files[0].details?.blockLength).toBe(100_000);
    expect(rulesBroken(tape([{ blocks: [E("AAAA")], first: { 77: "0000" } }]))).toEqual([]);
    expect(validate(tape([{ blocks: [E("AAAA")], first: { 77: "0002" } }]))[0].message).toMatch(
      /counts 2000001 blocks/,
    );
  });
});

describe("reels", () => {
  const reel = (serial: string, first: string, section: number, last = 2) =>
    tape(
      [
        {
          blocks: [E(serial.slice(0, 3) + section)],
          first: { 22: first, 28: `000${section}` },
          end: section < last ? "EOV" : "EOF",
        },
      ],
      { serial },
    );

  it("of two sets with one file name are told apart by the first reel's serial", () => {
    const reels = [
      reel("JAN001", "JAN001", 1),
      reel("FEB002", "FEB001", 2),
      reel("JAN002", "JAN001", 2),
      reel("FEB001", "FEB001", 1),
    ];
    expect([textsOf(reels, "DATA"), textsOf(reels, "DATA#2"), rulesBroken(reels)]).toEqual([
      ["JAN1", "JAN2"],
      ["FEB1", "FEB2"],
      [],
    ]);
    expect(namesOn(reels.slice(0, 2))).toEqual(["DATA", "DATA#2"]);
  });

  it("are joined if each names itself", () => {
    expect(textsOf([reel("ONE001", "ONE001", 1), reel("TWO002", "TWO002", 2)], "DATA")).toEqual(["ONE1", "TWO2"]);
  });

  it("are joined around one that is missing, which is an error", () => {
    const reels = [reel("AAA001", "AAA001", 1, 3), reel("CCC003", "AAA001", 3, 3)];
    expect([textsOf(reels, "DATA"), validate(reels)]).toMatchObject([
      ["AAA1", "CCC3"],
      [{ rule: "labelled-tape.volume-missing", severity: "error" }],
    ]);
  });
});

describe("a diskette", () => {
  const open = (...args: Parameters<typeof disketteFile>) => openImage(disketteFile(...args));

  it("may have variable records", () => {
    const disk = openImage(variableDiskette());
    expect([textsOf(disk, "DATA"), rulesBroken(disk)]).toEqual([["ONE", "", "THREE", "FOUR"], []]);
    expectDumpEncodesBack(disk);
    expect(rulesBroken(open({ 23: "00128", 40: "V" }, { 26: "0007ONE00X9THREE" }))).toEqual(["bad-block"]);
  });

  it("may have records that span blocks", () => {
    expect(textsOf(open({ 23: "00009", 40: "S", 75: "01003" }, { 26: "10009ABCD", 27: "30007EF" }), "DATA")).toEqual([
      "ABCDEF",
    ]);
    const fixed = open({ 28: "R", 54: "000600000", 75: "01004" }, { 26: "ABCD", 27: "EFGH", 28: "IJKL" });
    expect([textsOf(fixed, "DATA"), rulesBroken(fixed)]).toEqual([["ABCDEF", "GHIJKL"], []]);
  });

  it("joins a set that has no numbers, and says when the order is a guess", () => {
    const [first, middle, last] = [
      ["C", "ONE "],
      ["C", "TWO "],
      ["L", "LAST"],
    ].map(([mark, text]) => open({ 45: mark }, { 26: text }));
    const rulesIn = (media: (typeof first)[]) => openVolumes(media).findings.map(({ rule }) => rule.split(".")[1]);
    expect([textsOf([last, first], "DATA"), rulesIn([last, first])]).toEqual([["ONE ", "LAST"], []]);
    expect([textsOf([first, last, middle], "DATA"), rulesIn([first, last, middle])]).toEqual([
      ["ONE ", "TWO ", "LAST"],
      ["order-unknown"],
    ]);
    expect(rulesIn([last])).toEqual(["volume-not-given"]);
  });

  it("passes over a bad cylinder that a flat image holds", () => {
    const extent = { 29: "01026", 35: "02026", 75: "02002" };
    const physical = open(extent, { 51: "ONE ", 78: "TWO " }, { errorMap: "020" });
    expect([textsOf(physical, "DATA"), rulesBroken(physical)]).toEqual([["ONE ", "TWO "], ["bad-cylinder"]]);
    expectDumpEncodesBack(physical);
    const logical = open(extent, { 51: "ONE ", 52: "TWO " }, { errorMap: "020", cylinders: 76 });
    expect([textsOf(logical, "DATA"), rulesBroken(logical)]).toEqual([["ONE ", "TWO "], []]);
  });
});

describe("a plain file of records", () => {
  const lines = ["FIRST LINE", "", "THE THIRD"];
  const text = `${lines.join("\n")}\n`;
  const records = lines.map(E);

  it.each<[string, string, Uint8Array]>([
    ["V", "descriptors", join(...records.map((data) => rdw(data)))],
    ["VB", "none for blocks", join(...records.map((data) => rdw(data)))],
    ["VB", "descriptors for blocks", join(rdw(join(rdw(records[0]), rdw(records[1]))), rdw(rdw(records[2])))],
    ["VBS", "segments", join(rdw(rdw(E("FIRST"), 1)), rdw(join(rdw(E(" LINE"), 2), rdw(records[1]), rdw(records[2]))))],
    ["V", "little-endian lengths", join(...records.flatMap((data) => [[0, 0, data.length, 0], data]))],
    ["D", "decimal lengths", ascii("0014FIRST LINE00040013THE THIRD")],
  ])("of format %s may have %s", async (format, _, bytes) => {
    const { code, stdout, stderr } = await extract(bytes, "--record-format", format, "--format", "text");
    expect([code, stdout, stderr.includes("warning")]).toEqual([0, text, false]);
  });

  it("of fixed records takes its length from the flag or the layout, and keeps a short last one", async () => {
    expect((await extract(ascii("AAAA^^^^"), "--record-length", "4", "--format", "text")).stdout).toBe("AAAA\n^^^^\n");
    expect((await extract(ascii("AAAABBBB"), "--layout", layoutFile(), "--format", "jsonl")).stdout).toBe(
      '{"id":"AAAA"}\n{"id":"BBBB"}\n',
    );
    const short = await extract(ascii("AAAABB"), "--record-length", "4", "--format", "text");
    expect(short).toMatchObject({
      code: 1,
      stdout: "AAAA\nBB\n",
      stderr: expect.stringContaining("the file ends after 2 bytes"),
    });
  });

  it("gives the rest as it is after a wrong descriptor", async () => {
    const result = await extract(
      join(rdw(E("GOOD")), [0, 99, 0, 0], E("CUT")),
      "--record-format",
      "V",
      "--format",
      "raw",
    );
    expect([result.code, result.bytes]).toEqual([1, join(E("GOOD"), [0, 99, 0, 0], E("CUT"))]);
  });

  it("is not what a volume is taken for", async () => {
    expect((await platter("extract", "samples/bank.img", "--record-length", "80")).code).toBe(2);
  });

  it("comes from --format rdw, long records too, and goes into a tape again", async () => {
    const at = scratch();
    const long = filled(70_000, 0xc1);
    const described = (await extract(join(long, long), "--record-length", "70000", "--format", "rdw")).bytes;
    const segments = [
      rdw(long.subarray(0, 32_756), 1),
      rdw(long.subarray(0, 32_756), 3),
      rdw(long.subarray(65_512), 2),
    ];
    expect(described).toEqual(join(...segments, ...segments));
    writeFileSync(at("a.rdw"), described);
    writeFileSync(at("t.tap"), tapeFile([{ blocks: [E("AAAA")] }]));
    await platter("import", at("t.tap"), "--file", "LONG", "--from", at("a.rdw"), "--record-format", "VBS");
    const medium = openImage(readFileSync(at("t.tap")));
    expect([textsOf(medium, "LONG").map(({ length }) => length), validate(medium)]).toEqual([[70_000, 70_000], []]);
  });
});

describe("extract --all", () => {
  it.each([
    ["a TOSS volume", readFileSync("samples/bank.img"), "ACCOUNTS", "1983-06-15"],
    ["a tape", tapeFile([{ blocks: [E("AAAA")] }]), "DATA", "1983-04-03"],
    ["a tape from an emulator", tapeFile([{ blocks: [E("AAAA")], first: { 42: " 21068" } }]), "DATA", "2021-03-09"],
    ["a diskette", disketteFile({ 48: "790228" }, {}), "DATA", "1979-02-28"],
  ])("dates the files of %s", async (_, bytes, name, day) => {
    const at = scratch();
    await extract(bytes, "--all", "-o", at());
    expect(statSync(at(`${name}.bin`)).mtime.toISOString()).toBe(`${day}T12:00:00.000Z`);
  });

  it("says why it finds nothing", async () => {
    const blank = imageBytes({ kind: "disk", payload: memorySource(filled(256_256, 0xe5)) }, "imd");
    expect((await extract(blank, "--all", "-o", scratch()())).stderr).toMatch(/warning: stdin holds no known system/);
  });
});
