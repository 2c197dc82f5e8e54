import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { packed72 } from "../../../codecs/words36.ts";
import { standardFile } from "../../../formats/gcos8/index.ts";
import { gcos8Systems } from "../../../formats/gcos8/system.ts";
import {
  createVolume,
  Draft,
  imageBytes,
  importFile,
  openImage,
  openVolumes,
  removeFile,
  validate,
} from "../../../formats/index.ts";
import type { Medium, ReadOptions } from "../../../formats/index.ts";
import { itemsOf } from "../../../formats/media/index.ts";
import { copyOf, edit, reopened } from "../system-calls.ts";

const [gcos8] = gcos8Systems;
const LINES = ["fass", "", "a longer line", "x".repeat(3000)];

const fresh = (device: string, options: ReadOptions = { blocks: 12 }) =>
  openImage(imageBytes(createVolume({ system: "gcos8", name: "12345", device }, options).image));

function withFile(image: Medium, name: string, records: string[] | Uint8Array[], options: ReadOptions = {}) {
  const draft = new Draft(image);
  importFile(draft, { name, records }, { created: "1979-11-09", ...options });
  return reopened(draft);
}

function without(image: Medium, name: string) {
  const draft = new Draft(image);
  removeFile(draft, name);
  return reopened(draft);
}

const bytesIn = (image: Medium, name: string) => [...openVolumes(image).records(name)].map(({ bytes }) => [...bytes]);
const linesIn = (image: Medium, name: string) => bytesIn(image, name).map((codes) => String.fromCharCode(...codes));
const namesOn = (image: Medium) => openVolumes(image).files.map(({ name }) => name);
const items = (tape: Medium) => (tape.kind === "tape" ? Array.from(itemsOf(tape), String) : []);

function octalWords({ payload }: Medium, first: number, count: number) {
  const bytes = payload.read(0, payload.size);
  return Array.from({ length: count }, (_, at) =>
    packed72
      .wordAt(bytes, first + at)
      .toString(8)
      .padStart(12, "0"),
  );
}

describe("a disc file", () => {
  it("has the control words, the header and the padding of a real one", () => {
    const file = withFile(fresh("disc"), "FILE1", ["fass", ".po10"]);
    expect(octalWords(file, 0, 2)).toEqual(["000001000033", "000024001000"]);
    expect(octalWords(file, 22, 7)).toEqual([
      ...["000001000600", "146141163163"],
      ...["000002200600", "056160157061", "060177177177"],
      ...["000000170000", "000000000000"],
    ]);
  });

  it("is filled once, and says that it keeps no name", () => {
    const draft = new Draft(fresh("disc"));
    expect(importFile(draft, { name: "NOTES", records: LINES }).warnings?.join()).toContain("is FILE1, not NOTES");
    expect(() => withFile(reopened(draft), "MORE", LINES)).toThrow("--append or --replace");
    const emptied = without(reopened(draft), "FILE1");
    expect([linesIn(emptied, "FILE1"), validate(emptied)]).toEqual([[], []]);
  });

  it("says how much room a larger file needs", () => {
    expect(() => withFile(fresh("disc", { blocks: 2 }), "FILE1", LINES)).toThrow("--blocks 4");
    expect(validate(withFile(fresh("disc", { blocks: 4 }), "FILE1", LINES))).toEqual([]);
  });

  it("keeps the media code of each record when it is edited, and is not copied to one code", () => {
    const deck = openImage(standardFile([{ bcd: "OBJECT" }, { words: [1, 2] }, { bcd: "DKEND" }]));
    const [edited] = edit(gcos8, [deck], "FILE1", { updates: { 1: "SOURCE" }, additions: ["END"] }).media;
    const expected = standardFile([{ bcd: "SOURCE" }, { words: [1, 2] }, { bcd: "DKEND" }, { bcd: "END" }]);
    expect([...edited.payload.read(0, 1440)]).toEqual([...expected]);
    expect(() => copyOf(gcos8, deck, "FILE1", fresh("tape"))).toThrow("several media");
  });
});

describe.each(["disc", "tape"])("a new %s", (device) => {
  it.each(["packed72", "data8", "dot9"])("takes and edits text, as %s", (packing) => {
    const image = withFile(fresh(device, { packing, blocks: 12 }), "FILE1", LINES);
    expect([linesIn(image, "FILE1"), validate(image)]).toEqual([LINES, []]);
    const [edited] = edit(gcos8, [image], "FILE1", {
      updates: { 1: "y".repeat(1500), 4: "z" },
      additions: ["end"],
    }).media;
    expect([linesIn(edited, "FILE1"), validate(edited)]).toEqual([["y".repeat(1500), "", LINES[2], "z", "end"], []]);
  });

  it("takes words as binary records, and BCD when asked", () => {
    const words = [Uint8Array.of(0, 0, 0x40, 0x29, 0x50, 0, 4, 0, 0x15), Uint8Array.of(255, 255, 255, 255, 0xf0)];
    const image = withFile(fresh(device), "FILE1", words);
    const texts = [...openVolumes(image).records("FILE1")].map(({ text }) => text);
    expect([texts, validate(image)]).toEqual([["000001001225 000001000025", "777777777777"], []]);
    const cards = withFile(fresh(device), "FILE1", ["OBJECT", "END"], { media: "BCD card", reportCode: 5 });
    expect([linesIn(cards, "FILE1"), validate(cards)]).toEqual([["OBJECT", "END   "], []]);
    const copy = copyOf(gcos8, cards, "FILE1", fresh(device));
    expect([...copy.payload.read(0, copy.payload.size)]).toEqual([...cards.payload.read(0, cards.payload.size)]);
  });

  it("refuses records that would not come back", () => {
    expect(() => withFile(fresh(device), "FILE1", ["ok", "small"], { media: "BCD" })).toThrow(/record 1.*"o"/);
    expect(() => withFile(fresh(device), "FILE1", [Uint8Array.of(1, 2)], { media: "binary" })).toThrow("whole words");
    expect(() => withFile(fresh(device), "FILE1", ["a\x7f"])).toThrow("DEL");
  });
});

describe("a tape", () => {
  const two = () => withFile(withFile(fresh("tape"), "PAYROLL", LINES), "STOCK", ["one"], { created: "791110" });

  it("starts with no files, and is so again when they are deleted", () => {
    const empty = fresh("tape");
    expect([openVolumes(empty).set.volumes[0].name, namesOn(empty), validate(empty)]).toEqual(["12345", [], []]);
    expect(items(without(without(two(), "PAYROLL"), "STOCK"))).toEqual(items(empty));
  });

  it("labels its files, and keeps the others as they are", () => {
    const dates = openVolumes(two()).files.map(({ name, details }) => `${name} ${details?.created}`);
    expect(dates).toEqual(["PAYROLL 1979-11-09", "STOCK 1979-11-10"]);
    const [edited] = edit(gcos8, [two()], "PAYROLL", { additions: LINES }).media;
    expect([items(edited).slice(-7), validate(edited)]).toEqual([items(two()).slice(-7), []]);
  });

  it("renames a file, and refuses a name that BCD cannot hold", () => {
    const draft = new Draft(two());
    gcos8.renameFile?.([draft], "stock", "STORES", {});
    expect([namesOn(reopened(draft)), validate(reopened(draft))]).toEqual([["PAYROLL", "STORES"], []]);
    expect(() => withFile(two(), "notes", LINES)).toThrow("give NOTES");
    expect(() => withFile(two(), "THIRTEEN-LONG", LINES)).toThrow("1 to 12");
  });

  it("without labels numbers its files, and says when the numbers change", () => {
    const sample = openImage(readFileSync("samples/gcos8.tap"));
    const draft = new Draft(withFile(sample, "FILE4", LINES));
    expect(removeFile(draft, "FILE1").warnings).toEqual([expect.stringContaining("from FILE2 on")]);
    const tape = reopened(draft);
    expect([bytesIn(tape, "FILE1"), linesIn(tape, "FILE3"), validate(tape)]).toEqual([
      bytesIn(sample, "FILE2"),
      LINES,
      [],
    ]);
  });
});
