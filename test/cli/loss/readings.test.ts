// What one command knows of a file, the others must not pass over.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { platter, platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { volumeSet } from "../report/support.ts";

async function created(...flags: string[]) {
  const at = scratch();
  await platter("create", "--name", "WORK", ...flags, "-o", at("volume"));
  const add = (input: string, ...more: string[]) =>
    platterWith({ input }, "import", at("volume"), "--from", "-", ...more);
  return { at, volume: at("volume"), add };
}

describe("GCOS 8 words in octal", () => {
  async function withWords(count: number) {
    const made = await created("--system", "gcos8");
    const digits = Array.from({ length: count }, (_, at) => (8 + at).toString(16).padStart(9, "0")).join("");
    const hex = digits.padEnd(digits.length + (digits.length % 2), "0");
    await made.add(`{"hex":"${hex}"}\n`, "--file", "FILE1");
    return { ...made, hex };
  }

  // The text of seven words is itself a whole number of words.
  it.each([2, 7])("go back in as words: %i", async (count) => {
    const { volume, add, hex } = await withWords(count);
    const { stdout: text } = await platter("extract", volume, "--file", "FILE1", "--format", "text");
    expect(text).toMatch(/^000000000010 000000000011/);
    for (const how of ["--replace", "--append"]) await add(text, "--file", "FILE1", "--format", "text", how);
    expect((await platter("extract", volume, "--file", "FILE1", "--json")).stdout).toBe(
      `{"number":1,"hex":"${hex}"}\n{"number":2,"hex":"${hex}"}\n`,
    );
    expect((await platter("validate", volume)).code).toBe(0);
  });

  it("are stored as text in a new file only with a warning, and come back from CSV with none", async () => {
    const { volume, add } = await created("--system", "gcos8", "--device", "tape");
    const words = ["extract", "samples/gcos8.tap", "--file", "FILE3", "--format"];
    const [text, csv] = [(await platter(...words, "text")).stdout, (await platter(...words, "csv")).stdout];
    expect((await add(text, "--file", "A", "--format", "text")).stderr).toContain("--media binary");
    expect((await add(text, "--file", "B", "--format", "text", "--media", "binary")).stderr).not.toContain("warning");
    expect((await add(csv, "--file", "C", "--format", "csv")).stderr).not.toContain("warning");
    for (const name of ["B", "C"])
      expect((await platter("extract", volume, "--file", name, "--format", "csv")).stdout).toBe(csv);
  });

  it.each([["layout"], ["extract", "--layout", "auto"]])("are not taken for decimal by %s", async (name, ...flags) => {
    const { volume } = await withWords(7);
    expect((await platter(name, volume, "--file", "FILE1", ...flags)).stderr).toMatch(/warning: .*octal digits/);
    expect((await platter(name, "samples/stock.gcos", "--file", "FILE1", ...flags)).stderr).not.toContain("octal");
  });
});

describe("a layout says what a GCOS 8 record is made of", () => {
  const WORD = { version: 2, unit: "word", fields: [{ name: "n", offset: 0, length: 1, type: "uint" }] };
  const NINE_BYTES = { recordLength: 9, fields: [{ name: "n", offset: 0, length: 6, type: "uint" }] };

  // The word's five bytes are "ABCD@", and nine bytes are two words.
  it.each([
    ["words", WORD, NINE_BYTES, "202411032104\n"],
    ["bytes", NINE_BYTES, WORD, "\0\x04\x14$4D   \n"],
  ])("%s", async (_unit, own, other, text) => {
    const { at, volume, add } = await created("--system", "gcos8", "--device", "tape");
    for (const [name, layout] of Object.entries({ own, other })) writeFileSync(at(name), JSON.stringify(layout));
    await add("n\n17517786180\n", "--file", "A", "--format", "csv", "--layout", at("own"));
    const extract = (...flags: string[]) => platter("extract", volume, "--file", "A", ...flags);
    expect((await extract("--format", "text")).stdout).toBe(text);
    const fields = await extract("--layout", at("own"));
    expect([fields.stdout, fields.stderr.includes("warning")]).toEqual(["\ufeffn\r\n17517786180\r\n", false]);
    expect((await extract("--layout", at("other"))).stderr).toMatch(/warning: record 1 of A is/);
  });
});

it("a print image has the letters of --charset", async () => {
  const { volume, add } = await created("--system", "gcos8");
  const danish = ["--file", "FILE1", "--charset", "iso646-dk", "--format", "text"];
  await add("ÆBLE ØL\n", ...danish, "--media", "ASCII print");
  expect((await platter("extract", volume, ...danish)).stdout).toBe("ÆBLE ØL\n");
});

it("P800 tabs do not become backslashes unsaid", async () => {
  const { add } = await created("--system", "p800", "--device", "X1215");
  for (const how of [[], ["--append"]])
    expect((await add("A\tB\n", "--file", "X", "--backslash", "tab", ...how)).stderr).toContain("byte 09, not 5C");
  expect((await add("A\tB\n", "--file", "Y")).stderr).not.toContain("5C");
});

it("an update leaves the record length of spanned ANSI records", async () => {
  const { volume, add } = await created("--system", "labelled-tape", "--label-code", "ascii");
  await add("AAAAAA ONE\nBBBBBB TWO\n", "--file", "A", "--record-format", "SB");
  expect((await add('{"number":2,"text":"BBBBBB TEN"}\n', "--file", "A", "--update")).stderr).not.toContain("warning");
  expect(JSON.parse((await platter("ls", volume, "--json")).stdout).files).toMatchObject([{ recordLength: 10 }]);
  expect((await platter("validate", volume)).code).toBe(0);
});

it.each([
  ["BCD print", "TOTAL DUE! PAY NOW", true],
  ["special ASCII print", "TOTAL DUE", true],
  ["BCD print", "TOTAL DUE", false],
  ["ASCII print", "Total due! Pay now", false],
])("a line that is stored as %s, %j, gets a warning: %s", async (media, line, isChanged) => {
  const { volume, add } = await created("--system", "gcos8");
  for (const how of [["--media", media], ["--append"]]) {
    const { code, stderr } = await add(`${line}\n`, "--file", "FILE1", "--format", "text", ...how);
    expect([code, stderr.includes("control the printer")]).toEqual([0, isChanged]);
  }
  const { stdout } = await platter("extract", volume, "--file", "FILE1", "--format", "text");
  expect(stdout.startsWith(line)).toBe(!isChanged);
  expect((await platter("validate", volume)).code).toBe(0);
});

it("every command warns of P800 records that a wiped sector cuts off", async () => {
  const { volume, add } = await created("--system", "p800", "--device", "X1215");
  await add(Array.from({ length: 200 }, (_, at) => `LINE ${at} OF THE TEST FILE\n`).join(""), "--file", "X");
  const bytes = readFileSync(volume);
  const start = 410 * Math.floor(bytes.indexOf("LINE 0 ") / 410);
  writeFileSync(volume, bytes.fill(0, start, start + 410));
  const warning = /warning.* records follow its end/;
  expect((await platter("grep", "LINE 199", volume)).stderr).toMatch(warning);
  expect((await platter("rm", volume, "--file", "X", "--dry-run")).stderr).toMatch(warning);
  expect((await add("NEW\n", "--file", "X", "--replace", "--dry-run")).stderr).toMatch(warning);
  expect((await platter("ls", volume)).stderr).toContain("warning: the counts of X.SC may be wrong");
});

it("grep warns of a file whose label is wiped", async () => {
  const { volume, add } = await created("--system", "ibm-diskette", "--to", "flat");
  for (const name of ["A", "B"]) await add(`IN ${name}\n`, "--file", name, "--record-length", "80", "--format", "text");
  writeFileSync(volume, readFileSync(volume).fill(0, 8 * 128, 9 * 128));
  expect(await platter("grep", "IN B", volume)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("zeroed-label"),
  });
});

it("a key that only its index shows to be spoilt is a fault of the file", async () => {
  const at = scratch();
  const bytes = readFileSync("samples/bank.img");
  mkdirSync(at("shelf"));
  const image = at("shelf", "bank.img");
  writeFileSync(image, bytes.fill("9", bytes.indexOf("105740HARBOUR"), bytes.indexOf("105740HARBOUR") + 6));
  expect((await platter("grep", "105740HARBOUR", image)).stderr).toContain("warning");
  expect((await platter("rm", image, "--file", "ACCOUNTS", "--dry-run")).stderr).toContain("trace of that goes");
  expect((await platter("rm", image, "--file", "NOTES", "--dry-run")).stderr).not.toContain("warning");
  await platter("survey", at("shelf"), "-o", at("out"));
  const rows = parse(readFileSync(at("out", "catalogue.csv")), { bom: true, columns: true });
  const problemOf = (name: string) =>
    rows.find((row) => Object.values(row).includes(name) && row.partOf === "").problem;
  expect([problemOf("ACCOUNTS"), problemOf("NOTES")]).toEqual([expect.stringContaining("105740"), ""]);
});

it("System Ten salvage warns of chains whose labels are lost", async () => {
  const path = scratch()("wiped.img");
  writeFileSync(path, readFileSync("samples/dmf.img").fill(0, 0, 300));
  const salvaged = async (image: string) => (await platter("ls", image, "--salvage")).stderr;
  expect(await salvaged(path)).toContain("dmf.unlabelled-chain");
  expect(await salvaged("samples/dmf-unlabelled.img")).not.toContain("warning");
});

it("a labelled tape is not restored as an OS/3 dump", async () => {
  const done = await platter("image", "samples/block-numbers.het", "--system", "os3", "-o", scratch()("pack.img"));
  expect([done.code, done.stderr]).toEqual([1, expect.stringContaining("is no dump tape")]);
});

it("import names --format rdw for an input whose records have descriptors", async () => {
  const line = "import samples/ibm-labels.aws --file NEW --from samples/staff.vb --dry-run";
  const said = async (flags: string) => (await platter(...`${line} ${flags}`.split(" "))).stderr;
  for (const flags of ["--record-format VB", "--record-length 24"]) expect(await said(flags)).toContain("--format rdw");
  for (const flags of ["--format rdw", "--format raw --record-length 24"])
    expect(await said(flags)).not.toContain("--format rdw");
});

it("--salvage says where it makes no difference", async () => {
  expect((await platter("ls", "samples/gcos8.tap", "--salvage")).stderr).toContain("so it is read as usual");
  const copy = "cp samples/bank.img --salvage --file NOTES --to samples/ibm-labels.aws --dry-run";
  expect((await platter(...copy.split(" "))).stderr).not.toContain("read as usual");
});

it("grep does not fault the volumes of a set for each other", async () => {
  const at = scratch();
  const paths = volumeSet(["FIRST", "SECOND"]).map(
    (bytes, place) => (writeFileSync(at(`${place}`), bytes), at(`${place}`)),
  );
  const { stdout, stderr } = await platter("grep", "RECORD 44", ...paths);
  expect([stdout.includes("RECORD 44"), stderr.includes("warning"), stderr.includes("one volume of a set")]).toEqual([
    true,
    false,
    true,
  ]);
});

it("diff takes a file's short name, as extract does", async () => {
  expect((await platter("diff", "samples/dmf.img", "samples/dmf-sixbit.img", "--file", "stock")).code).toBe(0);
});
