import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { businessFile } from "../../support/business/file.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

const BANK = ["samples/bank.img", "--file", "ACCOUNTS"];
const COPYBOOK = "       01  PART.\n           05  NAME   PIC X(10).\n           05  PRICE  PIC S9(5)V99 COMP-3.\n";
const NAMES = ["ABEL", "DE VRIES", "ANDERSSON", "NG", "=MILLER", "O'BRIEN", "FOX"];

/** A number, a name, a packed amount and a zoned one. */
const part = (row: number, packed = `${String(row * 37).padStart(7, "0")}c`, last = `c${row % 10}`) =>
  Buffer.concat([
    ebcdic037.encode(String(row).padStart(6, "0") + NAMES[row % 7].padEnd(12)),
    Buffer.from(`${packed}f0f0f${row % 7}${last}`, "hex"),
  ]);
const parts = (count: number) => Array.from({ length: count }, (_, row) => part(row));
const described = (records: Uint8Array[]) =>
  Buffer.concat(records.flatMap((record) => [Buffer.of((record.length + 4) >> 8, record.length + 4, 0, 0), record]));

function saved(content: string | Uint8Array) {
  const at = scratch();
  writeFileSync(at("data"), content);
  return { at, path: at("data") };
}

describe("layout", () => {
  it("finds the fields of the sample's accounts", async () => {
    const { code, json } = await platter("layout", ...BANK);
    const truth = JSON.parse(readFileSync("samples/accounts.layout.json", "utf8")).fields;
    expect([code, json().inferred, json().recordLength]).toEqual([0, true, 48]);
    const expected = truth.map(({ offset, type }: { offset: number; type: string }) => ({ offset, type }));
    expect(json().fields.slice(0, truth.length)).toMatchObject(expected);
  });

  it("finds the length and character set of a plain file, and says so", async () => {
    const { path } = saved(Buffer.concat(parts(40)));
    const [guessed, told] = [await platter("layout", path), await platter("layout", path, "--record-length", "26")];
    expect(guessed.json()).toMatchObject({ recordLength: 26, charset: "ebcdic-037" });
    expect(guessed.stderr).toMatch(/^note: the records seem to have 26 bytes/);
    expect([told.stdout, told.stderr]).toEqual([guessed.stdout, ""]);
  });

  it("reports a file that is cut short, and does not take its lengths to vary", async () => {
    const { code, json, stderr } = await platter("layout", saved(Buffer.concat(parts(40)).subarray(0, -5)).path);
    expect([code, json().recordLength, json().varyingLength]).toEqual([1, 26, undefined]);
    expect(stderr).toContain("the file ends after 21 bytes of a record of 26");
  });

  it("finds descriptors", async () => {
    const { code, json, stderr } = await platter("layout", "samples/staff.vb");
    expect([code, json().varyingLength, stderr]).toEqual([0, true, expect.stringContaining("--record-format VB")]);
  });

  it("divides the blocks of a tape file into records", async () => {
    const block = Buffer.concat(parts(20));
    const length = Buffer.of(block.length & 255, block.length >> 8, 0, 0);
    const at = scratch();
    writeFileSync(at("a.tap"), Buffer.concat([length, block, length, length, block, length, Buffer.alloc(8)]));
    expect((await platter("layout", at("a.tap"), "--tape-file", "1")).json().recordLength).toBe(26);
    const { stdout } = await platter(
      "extract",
      at("a.tap"),
      "--tape-file",
      "0001",
      "--layout",
      "auto",
      "--format",
      "jsonl",
    );
    expect(stdout.trim().split("\n")).toHaveLength(40);
  });

  it("looks at one kind of record", async () => {
    const { json } = await platter("layout", ...BANK, "--where", "42:1=S");
    expect(json().fields.find(({ offset }: { offset: number }) => offset === 42).samples).toEqual(["S"]);
  });

  it("converts a copybook, in EBCDIC too", async () => {
    const cards = ebcdic037.encode(COPYBOOK.replace(/.*\n/g, (line) => line.trimEnd().padEnd(80)));
    for (const input of [COPYBOOK, cards]) {
      const { code, json } = await platterWith({ input }, "layout", "-");
      expect([code, json().inferred, json().recordLength]).toEqual([0, undefined, 14]);
      expect(json().fields[1]).toMatchObject({ name: "PRICE", offset: 10, type: "packed", scale: 2 });
    }
  });

  it("gives the place of a copybook's fault, and infers nothing from it", async () => {
    const { code, stdout, stderr } = await platter("layout", saved(COPYBOOK.replace("COMP-3", "COMP-33")).path);
    expect([code > 0, stdout, stderr]).toEqual([true, "", expect.stringMatching(/line 3, column/)]);
  });

  it("knows a copybook with no sound entry by its ending", async () => {
    const path = scratch()("only.cpy");
    writeFileSync(path, "       COPY OTHER.\n");
    expect((await platter("layout", path)).stderr).toContain("line 1, column 8");
  });

  it.each([
    ["", /is empty/],
    ["x", /shows no records of one length; give --record-length/],
    ["one\nand two\nand then three\n", /lines differ in length/],
  ])("refuses the plain file %j", async (content, message) => {
    expect(await platter("layout", saved(content).path)).toMatchObject({
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  it.each(["samples/bank.img", "samples/bank.imd", "samples/ibm-labels.aws"])(
    "asks which file of %s",
    async (image) => {
      expect(await platter("layout", image)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("give --file NAME"),
      });
    },
  );
});

describe.each(["csv", "jsonl"])("--layout auto, as %s", (format) => {
  /** The records, after `extract --layout auto` and an import with what `layout` prints. */
  async function roundTrip(content: Uint8Array, stated: string[], ...importFlags: string[]) {
    const { at, path } = saved(content);
    const [tape, rows] = [at("out.aws"), at(`rows.${format}`)];
    const results = [
      await platter("extract", path, ...stated, "--layout", "auto", "-o", rows),
      await platter("layout", path, ...stated, "-o", at("layout.json")),
      await platter("create", "--system", "labelled-tape", "--name", "WORK", "-o", tape),
      await platter("import", tape, "--file", "DATA", "--from", rows, "--layout", at("layout.json"), ...importFlags),
    ];
    expect(results.filter(({ code }) => code !== 0).map(({ stderr }) => stderr)).toEqual([]);
    const { bytes } = await platter("extract", tape, "--file", "DATA", "--format", "rdw");
    return { bytes: Buffer.from(bytes), rows: readFileSync(rows, "utf8") };
  }

  it("keeps other signs, minus zero and stray bytes in records that were not sampled", async () => {
    const odd = [
      part(1, "0000000d", "d0"),
      part(2, "0000012f", "f2"),
      part(3, "0000012a", "b2"),
      part(4, "40404040", "40"),
    ];
    const records = parts(600);
    records.splice(17, 0, ...odd, Buffer.alloc(26), Buffer.alloc(26, 0x25));
    const { bytes, rows } = await roundTrip(Buffer.concat(records), []);
    expect(bytes.equals(described(records))).toBe(true);
    expect(rows).toMatch(/hex(:|":")0000000d/);
    expect(rows).toContain("22163");
  });

  it("keeps the length of each record", async () => {
    const records = parts(60).map((record, row) => record.subarray(0, row % 3 === 0 ? 1 + (row % 26) : 26));
    records.push(...Array.from({ length: 26 }, (_, length) => part(length).subarray(0, length + 1)));
    const { bytes } = await roundTrip(described(records), [], "--record-format", "VB");
    expect(bytes.equals(described(records))).toBe(true);
  });

  it.each([1, 2, 3])("gives back generated file %i", async (seed) => {
    const { records } = businessFile(seed);
    const { bytes } = await roundTrip(described(records), ["--record-format", "V"], "--record-format", "VB");
    expect(bytes.equals(described(records))).toBe(true);
  });
});

describe("--layout auto", () => {
  it("is what layout prints, and says that it is a guess", async () => {
    const at = scratch();
    await platter("layout", ...BANK, "-o", at("layout.json"));
    const flags = ["--where", "flag_42=S", "--index", "2"];
    const auto = await platter("extract", ...BANK, "--layout", "auto", ...flags);
    expect(auto.stdout).toBe((await platter("extract", ...BANK, "--layout", at("layout.json"), ...flags)).stdout);
    expect([auto.code, auto.stderr]).toEqual([0, expect.stringMatching(/^note: .*inferred/)]);
  });

  it("gives each file its own layout", async () => {
    const at = scratch();
    expect(
      (await platter("extract", "samples/ibm-labels.aws", "--all", "--layout", "auto", "-o", at("all"))).code,
    ).toBe(0);
    const single = await platter("extract", "samples/ibm-labels.aws", "--file", "NOTES", "--layout", "auto");
    expect(readFileSync(at("all", "NOTES.csv"), "utf8")).toBe(single.stdout);
  });

  it("is refused by import, which has no records to look at", async () => {
    const { at, path } = saved(readFileSync("samples/bank.img"));
    writeFileSync(at("rows.csv"), "a,b\n");
    const { code, stderr } = await platter("import", path, "--file", "X", "--from", at("rows.csv"), "--layout", "auto");
    expect([code, stderr]).toEqual([2, expect.stringContaining("platter layout")]);
  });
});
