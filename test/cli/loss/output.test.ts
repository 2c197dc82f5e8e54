import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/index.ts";
import { TAPE_MARK } from "../../../formats/media/index.ts";
import { zipFile } from "../../formats/media/builders.ts";
import { platter } from "../../support/cli.ts";
import { userProject } from "../../support/project.ts";
import { desk, firstData, LAYOUT, simhTape, tapeItems } from "./support.ts";

const items = tapeItems("ibm-labels.aws");
const withBadBlock = simhTape(items, new Set([firstData(items) - 1]));

describe("doubtful records", () => {
  it.each(["csv", "jsonl"])("have $doubt in %s, and sound ones have no such column", async (format) => {
    const { put } = await desk();
    const extract = (image: string) => platter("extract", image, "--file", "STAFF", "--format", format);
    const [bad, sound] = [await extract(put("bad.tap", withBadBlock)), await extract("samples/ibm-labels.aws")];
    expect([bad.code, bad.stdout]).toEqual([1, expect.stringMatching(/\$doubt[^]*read with an error/)]);
    expect([sound.code, sound.stdout.includes("doubt"), sound.stderr]).toEqual([0, false, ""]);
  });

  it("are said to lose their mark in a container that has none", async () => {
    const { put, at } = await desk();
    const done = await platter("repair", put("bad.tap", withBadBlock), "-o", at("mended.aws"));
    expect([done.code, done.stderr]).toEqual([1, expect.stringMatching(/warning: .*1 bad block.*cannot mark/)]);
  });
});

describe("a labelled tape that has lost a block", () => {
  const short = simhTape(items.toSpliced(firstData(items), 1));

  it("is not repaired until the loss is accepted", async () => {
    const { put, at } = await desk();
    const args = ["repair", put("short.tap", short), "-o", at("mended.tap")];
    expect([(await platter(...args)).code, existsSync(at("mended.tap"))]).toEqual([1, false]);
    expect((await platter(...args, "--accept-loss")).code).toBe(0);
    expect((await platter("validate", at("mended.tap"))).stdout).toContain("no findings");
  });

  it("has its loss in the report", async () => {
    const { put, at } = await desk();
    const done = await platter("report", put("short.tap", short), "-o", at("page.html"));
    expect([done.code, done.stderr]).toEqual([1, expect.stringContaining("at least 1 record lost")]);
  });

  it("has its loss in the survey", () => {
    const { at, shell } = userProject();
    writeFileSync(at("samples", "short.tap"), short);
    expect(
      shell("mkdir shelf; cp samples/short.tap samples/bank.img shelf; platter survey shelf -o out").output,
    ).toContain("1 with lost records");
    const { images } = JSON.parse(readFileSync(at("out", "survey.json"), "utf8"));
    expect(images).toMatchObject([{ lost: 0 }, { lost: 1, reason: expect.stringContaining("lost: ") }]);
  });
});

it("a tape that was cut between two files still shows it after a change", async () => {
  const { put } = await desk();
  const marks = items.flatMap((item, at) => (item === TAPE_MARK ? [at] : []));
  const tape = put("cut.tap", simhTape(items.slice(0, marks[2] + 1)));
  const done = await platter("import", tape, "--file", "NEW", "--from", put("new.txt", "ONE\n"));
  expect([done.code, done.stderr]).toEqual([0, expect.stringContaining("left open")]);
  expect((await platter("validate", tape)).stdout).toContain("labelled-tape.no-end-mark");
});

it("an image whose archive fails its checksum is not copied out as repaired", async () => {
  const { put, at } = await desk();
  const zip = Buffer.from(zipFile({ "a.tap": simhTape(items) }));
  for (const header of ["PK\x03\x04", "PK\x01\x02"])
    zip[zip.indexOf(header, 0, "latin1") + (header[2] === "\x03" ? 14 : 16)] ^= 1;
  const done = await platter("repair", put("a.zip", zip), "-o", at("a.tap"));
  expect([done.code, existsSync(at("a.tap"))]).toEqual([1, false]);
});

it("a name that two files have is said, and #1 names the first alone", async () => {
  const { put } = await desk();
  const renamed = items.map((item) =>
    item !== TAPE_MARK && /^(HDR|EOF)1NOTES/.test(ebcdic037.decode(item))
      ? ebcdic037.encode(ebcdic037.decode(item).replace("NOTES", "STAFF"))
      : item,
  );
  const tape = put("twins.tap", simhTape(renamed));
  const extract = (name: string) => platter("extract", tape, "--file", name);
  const [vague, first] = [await extract("staff"), await extract("STAFF#1")];
  expect([vague.code, vague.stderr]).toEqual([0, expect.stringMatching(/warning: .*fits 2 files \(STAFF, STAFF#2\)/)]);
  expect([first.stderr, first.stdout]).toEqual(["", vague.stdout]);
  expect((await platter("rm", tape, "--file", "STAFF")).stderr).toContain('warning: "STAFF" fits 2 files');
});

it.each([
  ["AB\nCDEFG", true],
  ["ABCDE\rFG", true],
  ["ABC\rEFG\r", false],
])("text from the records %j has a warning of line ends: %s", async (bytes, isSaid) => {
  const { add, volume } = await desk();
  await add("a.bin", bytes, "--record-length", "4");
  const done = await platter("extract", volume, "--file", "NEW", "--format", "text");
  expect([done.code, done.stderr.includes("line ends inside 1 record")]).toEqual([0, isSaid]);
});

describe("no output replaces an input", () => {
  it("that is a layout", async () => {
    const { at } = await desk();
    copyFileSync(LAYOUT, at("layout.json"));
    const flags = ["--layout", at("layout.json"), "-o", at("layout.json"), "--force"];
    expect((await platter("extract", "samples/bank.img", "--file", "ACCOUNTS", ...flags)).code).toBe(2);
    expect(readFileSync(at("layout.json"), "utf8")).toBe(readFileSync(LAYOUT, "utf8"));
  });

  it("that came by stdin", () => {
    const { shell } = userProject();
    expect(shell("platter decode - -o samples/bank.img --force < samples/bank.img")).toEqual({
      status: 2,
      output: expect.stringContaining("is an input"),
    });
  });
});

it("a closed pipe leaves the exit code as it would have been", async () => {
  const { put } = await desk();
  const { shell } = userProject();
  const bad = put("bad.tap", withBadBlock);
  const closed = (line: string) => shell(`exec 3> >(true); wait $!; platter ${line} >&3 2>&3`).status;
  const lines = [
    `validate ${bad}`,
    `extract ${bad} --file STAFF`,
    "extract samples/bank.img --file NOTES",
    "ls absent",
  ];
  expect(lines.map(closed)).toEqual([1, 1, 0, 2]);
});

it("records that a file and both its indexes vouch for are counted once", () => {
  const { at, shell } = userProject();
  // The sector holds five records of ACCOUNTS.
  writeFileSync(at("worn.img"), readFileSync("samples/bank.img").fill(0, 15 * 256, 16 * 256));
  expect(shell("platter report worn.img -o page.html").output).toContain("at least 5 records lost");
  shell("mkdir shelf; mv worn.img shelf; platter survey shelf -o out");
  expect(JSON.parse(readFileSync(at("out", "survey.json"), "utf8")).images).toMatchObject([{ lost: 5 }]);
});
