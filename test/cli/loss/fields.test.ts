// Fields lie on a record's bytes, whatever its system makes of them as text.
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Deck } from "../../../formats/os3/index.ts";
import { ebcdicCode } from "../../../codecs/notations/card-code.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

const CODES = Array.from({ length: 256 }, (_, code) => code);

function folder(recordLength: number, fields: object[]) {
  const at = scratch();
  writeFileSync(at("layout.json"), JSON.stringify({ recordLength, fields }));
  return { at, layout: ["--layout", at("layout.json")] };
}

const warningsOf = (stderr: string) => stderr.split("\n").filter((line) => /^(warning|error)/.test(line));

describe("a binary field at the end of a record gives every value", () => {
  it.each([
    "toss --device PTS6879",
    "os3 --device 8416",
    "p800 --device X1215",
    "labelled-tape",
    "ibm-diskette --device diskette-1",
  ])("on %s", async (system) => {
    const { at, layout } = folder(8, [
      { name: "id", offset: 0, length: 7, type: "text" },
      { name: "n", offset: 7, length: 1, type: "uint" },
    ]);
    const csv = ["\ufeffid,n", ...CODES.map((code) => `ID${code},${code}`), ""].join("\r\n");
    writeFileSync(at("in.csv"), csv);
    await platter("create", "--system", ...system.split(" "), "--name", "WORK", "-o", at("volume"));
    await platter("import", at("volume"), "--file", "DATA", "--from", at("in.csv"), ...layout);
    const extract = (...more: string[]) => platter("extract", at("volume"), "--file", "DATA", ...more);
    const all = await extract(...layout);
    expect([all.stdout, warningsOf(all.stderr)]).toEqual([csv, []]);
    expect((await extract(...layout, "--where", "n=32")).stdout).toBe("\ufeffid,n\r\nID32,32\r\n");
    expect((await extract("--format", "csv")).stdout).toContain("\r\n1,ID0    .,");
    expect((await platter("validate", at("volume"))).code).toBe(0);
  });

  it.each([[[]], [["--charset", "cp278"]]])("on cards %j", async (flags) => {
    const { at, layout } = folder(80, [{ name: "n", offset: 79, length: 1, type: "uint" }]);
    const cards = CODES.map((code) => ebcdicCode().punch(new Uint8Array(80).fill(0x40).fill(code, 79)));
    writeFileSync(at("deck.h80"), new Deck(cards).toBytes("h80"));
    const { stdout } = await platter(
      "extract",
      at("deck.h80"),
      "--system",
      "os3-cards",
      "--file",
      "DECK",
      ...layout,
      ...flags,
    );
    expect(stdout.trimEnd().split("\r\n")).toEqual(["\ufeffn", ...CODES.map(String)]);
  });
});

it("reads cards in the code page that is named", async () => {
  const at = scratch();
  writeFileSync(at("deck.h80"), Deck.fromText("$KE @\n").toBytes("h80"));
  const flags = ["--system", "os3-cards", "--file", "DECK", "--format", "text", "--charset", "cp278"];
  expect((await platter("extract", at("deck.h80"), ...flags)).stdout.trimEnd()).toBe("ÅKE Ö");
});

it("judges a layout by the records that --where chooses", async () => {
  const { at, layout } = folder(6, [
    { name: "kind", offset: 0, length: 1, type: "text" },
    { name: "sum", offset: 1, length: 5, type: "zoned", sign: "none" },
  ]);
  writeFileSync(at("records"), `${"TWORDS".repeat(20)}N00012`);
  const extract = (...more: string[]) => platter("extract", at("records"), "--charset", "iso646", ...layout, ...more);
  expect(await extract("--where", "kind=N")).toMatchObject({ stdout: "\ufeffkind,sum\r\nN,12\r\n", stderr: "" });
  for (const flags of [[], ["--where", "kind=T"], ["--where", "kind=X"]])
    expect((await extract(...flags)).stderr).toContain("the layout does not fit");
});

it("lays a layout on a P800 line with its tabs, and takes no filling blank for a misfit", async () => {
  const { at, layout } = folder(7, [{ name: "line", offset: 0, length: 7, type: "text" }]);
  writeFileSync(at("lines.txt"), "001AB\\D\n002EFGH\n");
  await platter("create", "--system", "p800", "--device", "X1215", "--name", "WORK", "-o", at("disc"));
  await platter("import", at("disc"), "--file", "T", "--from", at("lines.txt"));
  for (const [flags, line] of [
    [[], "001AB\\D"],
    [["--backslash", "tab"], "001AB\tD"],
  ] as const) {
    const { stdout, stderr } = await platter("extract", at("disc"), "--file", "T", "--json", ...layout, ...flags);
    expect([JSON.parse(stdout.split("\n")[0]), warningsOf(stderr)]).toEqual([{ line }, []]);
  }
});

describe("a card with a column that is no character", () => {
  function deck() {
    const made = folder(80, [{ name: "n", offset: 0, length: 1, type: "uint" }]);
    const card = ebcdicCode().punch(new Uint8Array(80).fill(0xc1).fill(2, 0, 1));
    writeFileSync(made.at("deck.h80"), new Deck([card]).toBytes("h80"));
    const extract = (...flags: string[]) =>
      platter("extract", made.at("deck.h80"), "--system", "os3-cards", "--file", "DECK", ...flags);
    return { ...made, extract };
  }

  it.each(["--card-mode binary", "--charset latin1"])(
    "gets a warning where %s puts a layout on its text",
    async (flags) => {
      const { extract, layout } = deck();
      expect((await extract(...layout, ...flags.split(" "))).stderr).toContain("no character reads as 00");
    },
  );

  it("goes from CSV to a tape as it was, and is refused as text", async () => {
    const { at, extract } = deck();
    await platter("create", "--system", "labelled-tape", "--name", "WORK", "-o", at("tape.aws"));
    const imported = async (format: string) => {
      await extract("--format", format, "-o", at(format));
      return platter("import", at("tape.aws"), "--file", "A", "--from", at(format), "--format", format);
    };
    expect(await imported("text")).toMatchObject({ code: 1, stderr: expect.stringContaining("line 1, column 1") });
    expect(warningsOf((await imported("csv")).stderr)).toEqual([]);
    expect((await platter("extract", at("tape.aws"), "--file", "A", "--json")).stdout).toContain(
      `"02${"c1".repeat(79)}"`,
    );
  });
});
