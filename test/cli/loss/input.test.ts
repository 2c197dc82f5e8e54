import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { platter, platterWith } from "../../support/cli.ts";
import { desk, LAYOUT } from "./support.ts";

const HEADER = "number,name,branch,opened,balance,kind,transactions";
const account = (number: number, balance = "1.00", opened = "1983-04-03") => `${number},A,B,${opened},${balance},S,1`;
const lines = (...rows: unknown[]) =>
  rows.map((row) => `${typeof row === "string" ? row : JSON.stringify(row)}\n`).join("");

describe("lines above a CSV header", () => {
  it.each([1, 3])("are refused if %i of them are data", async (count) => {
    const { add, volume } = await desk();
    const before = readFileSync(volume);
    const above = Array.from({ length: count }, (_, at) => account(at + 1));
    const done = await add("a.csv", lines(...above, HEADER, account(9)), "--layout", LAYOUT);
    expect([done.code, done.stderr]).toEqual([1, expect.stringContaining(`above the header in line ${count + 1}`)]);
    expect(readFileSync(volume).equals(before)).toBe(true);
  });

  it("get a warning if they are as wide as data, but do not fit", async () => {
    const { add, rows } = await desk();
    const done = await add("a.csv", lines(account(1, "much"), HEADER, account(9)), "--layout", LAYOUT);
    expect([done.code, done.stderr]).toEqual([
      0,
      expect.stringMatching(/warning: .*line 1: .*1 row there may be data/),
    ]);
    expect(await rows()).toHaveLength(1);
  });

  it("pass in silence if they are titles", async () => {
    const { add } = await desk();
    const done = await add(
      "a.csv",
      lines("Accounts,,,,,,", "Printed,today", "", HEADER, account(9)),
      "--layout",
      LAYOUT,
    );
    expect([done.code, done.stderr.includes("warning")]).toEqual([0, false]);
  });
});

describe("record numbers", () => {
  const inputs = [
    ["a.jsonl", lines(...[22, 1, 2].map((number) => ({ number, hex: "4142" }))), []],
    ["a.csv", lines("number,text,hex", "22,AB,4142", "1,AB,4142", "2,AB,4142"), []],
    ["b.csv", lines(`$number,${HEADER}`, ...[22, 1, 2].map((at) => `${at},${account(at)}`)), ["--layout", LAYOUT]],
  ] as const;

  it.each(inputs)("of %s are said to change, unless they are kept", async (name, text, flags) => {
    const [plain, kept] = [await desk(), await desk()];
    expect((await plain.add(name, text, ...flags)).stderr).toMatch(/warning: 3 of 3 records .* 22 becomes 1/);
    expect((await kept.add(name, text, ...flags, "--keep-numbers")).stderr).not.toContain("warning");
    expect((await kept.rows()).map(({ number }) => number)).toEqual([1, 2, 22]);
    expect((await platter("validate", kept.volume)).stdout).toContain("no findings");
  });

  it.each([
    [lines({ number: 1, hex: "41" }, { hex: "41" }), "line 2 has no number"],
    [lines({ number: 3, hex: "41" }, { number: 3, hex: "42" }), "line 2 has the number 3"],
    [lines({ number: 0, hex: "41" }), "numbers start from 1"],
  ])("cannot be kept from %j", async (text, reason) => {
    const done = await (await desk()).add("a.jsonl", text, "--keep-numbers");
    expect([done.code, done.stderr]).toEqual([1, expect.stringContaining(reason)]);
  });
});

it.each([
  ["a.jsonl", lines({ text: "EDITED", hex: "414243444546" }), '"text" and "hex" differ'],
  ["a.jsonl", lines({ hex: "41", colour: "red" }), "no field for colour"],
  ["a.jsonl", lines({ hex: "41", $doubt: "a bad sector" }), "marked as doubtful"],
  ["a.csv", lines("text,hex,colour", "A,41,red"), "no field for colour"],
  ["a.csv", lines("number,text", "1,A", "number,text"), "the header comes again"],
])("warns of what %s loses: %j", async (name, text, warning) => {
  const done = await (await desk()).add(name, text);
  expect([done.code, done.stderr]).toEqual([0, expect.stringMatching(new RegExp(`warning: .*${warning}`))]);
});

it("takes text that only repeats the hex in silence", async () => {
  const done = await (await desk()).add("a.jsonl", lines({ number: 1, text: "AB", hex: "41422020" }));
  expect([done.code, done.stderr.includes("warning")]).toEqual([0, false]);
});

it("refuses cents for a field of whole units, and warns of mixed currencies", async () => {
  const { add } = await desk();
  const cents = await add("a.csv", lines(HEADER, account(1, "50¢")), "--layout", LAYOUT);
  expect([cents.code, cents.stderr]).toEqual([1, expect.stringContaining("write 50 cents as 0.50")]);
  const mixed = await add("a.csv", lines(HEADER, account(1, "$5"), account(2, "€5")), "--layout", LAYOUT);
  expect([mixed.code, mixed.stderr]).toEqual([0, expect.stringContaining("amounts in $ and €")]);
});

it("refuses a cell that is too long to be a date before looking into it", async () => {
  const row = account(1, "1", `1${" ".repeat(200_000)}x`);
  const done = await (await desk()).add("a.csv", lines(HEADER, row), "--layout", LAYOUT);
  expect([done.code, done.stderr]).toEqual([1, expect.stringContaining("... is not a date\n")]);
});

describe("JSON that nests deeply is refused", () => {
  const deep = "[".repeat(20_000) + "]".repeat(20_000);
  it.each([
    ["a structure", (file: string) => ["encode", file, "--as", "toss.vtoc-record", "-o", `${file}.bin`]],
    ["a layout", (file: string) => ["extract", "samples/bank.img", "--file", "NOTES", "--layout", file]],
    ["records", (file: string, volume: string) => ["import", volume, "--file", "A", "--from", file]],
  ])("as %s", async (_, args) => {
    const { put, volume } = await desk();
    const done = await platter(...args(put("deep.json", `{"hex":${deep}}`), volume));
    expect([done.code, done.stderr]).toEqual([1, expect.stringContaining("nest more than 100 deep")]);
  });
});

describe("a flag that does nothing", () => {
  it.each([
    [["ls", "samples/bank.img", "--packing", "data8"], "--packing is not used, since it is for gcos8, not toss"],
    [["validate", "samples/bank.img", "--user", "X"], "--user is not used"],
    [["identify", "samples/bank.imd", "--geometry", "77x1x26x128"], "--geometry is not used"],
    [["extract", "samples/bank.img", "--file", "NOTES", "--delimiter", "tab"], "--delimiter is not used"],
    [["ls", "samples/dmf.img", "--link", "first"], "--link is not used, since there is no --salvage"],
    [["validate", "samples/dmf.img", "--salvage-length", "9"], "--salvage-length is not used"],
    [["ls", "samples/p800-disc.tap", "--sector-order", "logical"], "--sector-order is not used, since a tape has"],
    [["grep", "BAKER", "samples/bank.img", "--packing", "data8"], "--packing is not used"],
    [["grep", "BAKER", "samples/bank.img", "--record-length", "9"], "--record-length is not used"],
    [["create", "--system", "toss", "--device", "PTS6791", "--name", "W", "--owner", "ME", "-o", "-"], "--owner"],
  ])("is said by %j, which goes on", async (args, warning) => {
    const done = await platter(...args);
    expect([done.code, done.stderr]).toEqual([0, expect.stringContaining(`warning: ${warning}`)]);
  });

  it.each([
    "ls samples/dmf-unlabelled.img --salvage --link first",
    "image samples/p800-disc.tap --sector-order logical --to flat -o -",
    "grep BAKER samples/bank.img samples/stock.gcos --packing packed72",
  ])("is not what %s has", async (line) => {
    const done = await platter(...line.split(" "));
    expect([done.code, done.stderr]).toEqual([0, expect.not.stringContaining("is not used")]);
  });

  it.each([
    ["--longest-record 90", true],
    ["--longest-record 90 --record-format VB --record-length 50", true],
    ["--longest-record 90 --record-format VB", false],
  ])("is in the import of even lines with %s: %s", async (flags, isIdle) => {
    const line = `import samples/ibm-labels.aws --file NEW --from - --format text --dry-run ${flags}`;
    const done = await platterWith({ input: "ONE\nTWO\n" }, ...line.split(" "));
    expect([done.code, done.stderr.includes("--longest-record is not used")]).toEqual([0, isIdle]);
  });

  it("is not one that some image of several has", async () => {
    const done = await platter("validate", "samples/bank.img", "samples/stock.gcos", "--packing", "packed72");
    expect([done.code, done.stderr]).toEqual([0, ""]);
  });
});
