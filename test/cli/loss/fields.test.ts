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
    ["toss --device PTS6879", []],
    ["os3 --device 8416", []],
    ["p800 --device X1215", []],
    ["p800 --device X1215", ["--backslash", "tab"]],
    ["labelled-tape", []],
    ["ibm-diskette --device diskette-1", []],
  ])("on %s %j", async (system, flags) => {
    const { at, layout } = folder(8, [
      { name: "id", offset: 0, length: 7, type: "text" },
      { name: "n", offset: 7, length: 1, type: "uint" },
    ]);
    const csv = ["\ufeffid,n", ...CODES.map((code) => `ID${code},${code}`), ""].join("\r\n");
    writeFileSync(at("in.csv"), csv);
    await platter("create", "--system", ...system.split(" "), "--name", "WORK", "-o", at("volume"));
    await platter("import", at("volume"), "--file", "DATA", "--from", at("in.csv"), ...layout);
    const extract = (...more: string[]) => platter("extract", at("volume"), "--file", "DATA", ...flags, ...more);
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
