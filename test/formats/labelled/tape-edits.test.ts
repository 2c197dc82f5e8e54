import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037, iso646, type Charset } from "../../../codecs/index.ts";
import { Draft, importFile, openVolumes, type Medium } from "../../../formats/index.ts";
import { labelledTape } from "../../../formats/labelled/tape/system.ts";
import { contentsOf, imageBytes, itemsOf, TAPE_MARK } from "../../../formats/media/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { copyOf, edit, type TextEdits } from "../system-calls.ts";
import { tapeIn } from "../media/support.ts";
import { tapeFile } from "./builders.ts";
import { namesOn, newTape, rulesBroken, textsOf, withFile } from "./support.ts";

const E = (text: string) => ebcdic037.encode(text);
const LINES = ["ONE", "TWO", "THREE", "FOUR", "FIVE"];
const textOf = (tape: Medium, charset: Charset = ebcdic037) =>
  [...(tape.kind === "tape" ? itemsOf(tape) : [])].map((item) => (item === TAPE_MARK ? "*" : charset.decode(item)));
const edited = (tapes: Medium[], name: string, edits: TextEdits) => edit(labelledTape, tapes, name, edits);

describe("editing a tape file", () => {
  it("changes only the record, the new block and the trailer's count", () => {
    const files = (blocks: string[]) =>
      tapeIn(tapeFile([{ name: "A", blocks: blocks.map(E), more: [{ 5: "KEEP" }] }, { blocks: [E("ZZZZ")] }]));
    const { media } = edited([files(["AAAABBBB", "CCCC"])], "A", { updates: { 2: "b" }, additions: ["DD", "EE"] });
    expect(textOf(media[0])).toEqual(textOf(files(["AAAAb   ", "CCCC", "DD  EE  "])));
    expect(rulesBroken(media)).toEqual([]);
  });

  it.each(["V", "VB", "VS", "VBS", "D", "DB", "S", "SB", "U"])("lengthens and adds records of format %s", (format) => {
    const options = { labelCode: format.startsWith("V") ? "ebcdic" : "ascii", blockNumbers: "yes" };
    const tape = withFile(withFile(newTape(options), "A", LINES, { recordFormat: format, blockSize: 20 }), "B", LINES);
    const [long, longer] = ["X".repeat(30), "Y".repeat(45)];
    const { media, warnings } = edited([tape], "A", { updates: { 1: "1", 3: long }, additions: [longer] });
    expect(textsOf(media, "A")).toEqual(["1", "TWO", long, "FOUR", "FIVE", longer]);
    expect(textsOf(media, "B")).toEqual(textsOf(tape, "B"));
    expect(warnings?.join()).toMatch(/length in the labels of A was \d+, and is now/);
    expect(rulesBroken(media)).toEqual([]);
  });

  it("numbers records through the volumes, and adds to the last", () => {
    const first = tapeIn(tapeFile([{ blocks: [E("AAAA")], end: "EOV" }]));
    const second = tapeIn(
      tapeFile([{ blocks: [E("BBBB")], first: { 22: "VOL001", 28: "0002" } }], { serial: "VOL002" }),
    );
    const { media } = edited([second, first], "DATA", { updates: { 1: "a", 2: "b" }, additions: ["c"] });
    expect([textsOf(media, "DATA"), rulesBroken(media)]).toEqual([["a   ", "b   ", "c   "], []]);
    expect(() => edited([first], "DATA", { additions: ["c"] })).toThrow("give them all");
  });

  it("takes each block for a record where there is no HDR2", () => {
    const tape = tapeIn(tapeFile([{ blocks: [E("AAAABBBB"), E("CC")], second: null }]));
    const { media } = edited([tape], "DATA", { updates: { 2: "CCC" }, additions: ["D"] });
    expect([textsOf(media, "DATA"), rulesBroken(media)]).toEqual([["AAAABBBB", "CCC", "D"], ["no-record-format"]]);
  });

  it("refuses what does not fit, with a step", () => {
    const tape = withFile(newTape(), "A", LINES);
    expect(() => edited([tape], "A", { additions: ["TOO LONG"] })).toThrow(/8 bytes.*have 5.*--replace/);
    expect(() => edited([tape], "A", { updates: { 6: "SIX" } })).toThrow("no record 6; --append");
    const broken = tapeIn(tapeFile([{ blocks: [E("AAAAB")] }]));
    expect(() => edited([broken], "DATA", { additions: ["C"] })).toThrow(/is not changed.*--replace/);
  });
});

describe("renaming a tape file", () => {
  const renamed = (tape: Medium, name: string, newName: string) => {
    const draft = new Draft(tape);
    labelledTape.renameFile([draft], name, newName, {});
    return tapeIn(draft.toBytes());
  };

  it("changes the name in both labels, and nothing else", () => {
    const named = (name: string) => tapeIn(tapeFile([{ name, blocks: [E("AAAA")] }, { blocks: [] }]));
    expect(textOf(renamed(named("PAYROLL"), "payroll", "PAY"))).toEqual(textOf(named("PAY")));
    expect(() => renamed(named("A"), "A", "data")).toThrow("named DATA already");
    expect(() => renamed(named("A"), "A", "É")).toThrow("plain characters");
  });

  it("drops the rest of a long name from HDR4", () => {
    const file = { name: "A_NAME_THAT_GOES_", blocks: [], more: [{}, { 6: "ON.TXT", 68: "06" }] };
    const tape = tapeIn(tapeFile([file], { charset: iso646 }));
    expect(namesOn(renamed(tape, "A_NAME_THAT_GOES_ON.TXT", "B".repeat(17)))).toEqual(["B".repeat(17)]);
  });
});

describe("a like file", () => {
  it.each(["F", "FB", "V", "VB", "VBS", "DB", "S", "SB", "U"])("has the labels and blocks of format %s", (format) => {
    const empty = newTape({ labelCode: format.startsWith("V") ? "ebcdic" : "ascii" });
    const tape = withFile(empty, "A", LINES, { recordFormat: format, blockSize: format === "F" ? 5 : 20 });
    expect(textOf(copyOf(labelledTape, tape, "A", empty))).toEqual(textOf(tape));
  });

  it("has no date if the original has none", () => {
    const tape = tapeIn(tapeFile([{ blocks: [E("AAAA")], first: { 42: " 00000" } }]));
    expect(textOf(copyOf(labelledTape, tape, "DATA", newTape()))[1].slice(41, 47)).toBe(" 00000");
  });
});

describe("importing to a tape", () => {
  it.each(["1983-06-01", "830601", "83152"])("takes the date %s", (created) => {
    expect(textOf(withFile(newTape(), "A", LINES, { created }))[1].slice(41, 47)).toBe(" 83152");
  });

  it.each(["F", "FB", "V", "VB", "VBS", "DB", "SB", "U"])(
    "takes the organisation %s, as ls shows it",
    (organisation) => {
      const draft = new Draft(newTape());
      importFile(draft, { name: "A", records: LINES, organisation });
      expect(openVolumes(draft.medium).files[0].organisation).toBe(organisation);
    },
  );
});

it("takes a longer line into a file of varying records, by the command", async () => {
  const path = scratch();
  writeFileSync(path("long.txt"), "A MUCH LONGER LINE\n");
  writeFileSync(path("t.tap"), imageBytes(contentsOf(withFile(newTape(), "A", LINES, { recordFormat: "VB" }))));
  const { code, stderr } = await platter(
    "import",
    path("t.tap"),
    "--file",
    "A",
    "--from",
    path("long.txt"),
    "--append",
  );
  const tape = tapeIn(readFileSync(path("t.tap")));
  expect([code, stderr]).toEqual([0, expect.stringContaining("was 9, and is now 22")]);
  expect([textsOf(tape, "A"), rulesBroken(tape)]).toEqual([[...LINES, "A MUCH LONGER LINE"], []]);
});
