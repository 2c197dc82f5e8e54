import { describe, expect, it } from "vitest";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { Draft, importFile, openImage } from "../../../../formats/index.ts";
import { editFile } from "../../../../formats/os3/changes/edit.ts";
import { formOf } from "../../../../formats/os3/changes/form.ts";
import { renameFile } from "../../../../formats/os3/changes/rename.ts";
import { seeded } from "../../../support/random.ts";
import { ebcdic, expectSound, shortPack, textsOf, TRACK, volumesOf } from "../packs.ts";
import { library } from "../sat/made.ts";

function text(lines: readonly string[]) {
  const batch = new RecordBatch({ pad: 0x40 });
  lines.forEach((line, at) => batch.add(ebcdic(line), at + 2));
  return batch;
}

const update = (drafts: Draft[], numbers: number[], lines: string[]) =>
  editFile(drafts, { name: "f", updates: { records: text(lines), numbers }, settings: {} });
const append = (drafts: Draft[], lines: string[], numbers?: number[]) =>
  editFile(drafts, { name: "f", additions: { records: text(lines), numbers }, settings: {} });

function withFile(settings: Record<string, string> = {}, drafts = [shortPack(12)]) {
  importFile(
    drafts,
    { name: "F", records: ["1000 B", "1001 A", "1002 B"], recordLength: 60, keys: ["0:4", "5:1,dup,chg"] },
    settings,
  );
  return drafts;
}

describe("editFile", () => {
  it.each([
    [{}, [90]],
    [{ rcb: "yes" }, [5, 30]],
    [{ rcfm: "var" }, [90]],
  ])("agrees with a plain list, with %j on packs of %j tracks", (settings, sizes) => {
    const drafts = withFile(
      { ...settings, created: "1983-06-15" },
      sizes.map((tracks, at) => shortPack(tracks, `PACK${at}`)),
    );
    const [random, model] = [seeded(3), textsOf(drafts, "F")];
    const line = (at: number) => `${1000 + at} ${random.pick([..."ABCDE"])}`;
    for (let round = 0; round < 5; round++) {
      const numbers = model.map((_, at) => at + 1).filter(() => random.below(5) === 0);
      update(
        drafts,
        numbers,
        numbers.map((number) => (model[number - 1] = line(number - 1))),
      );
      const added = Array.from({ length: 200 }, (_, at) => line(model.length + at));
      append(drafts, added);
      model.push(...added);
    }
    const bySecondKey = model.toSorted((left, right) => left.charCodeAt(5) - right.charCodeAt(5));
    expect([textsOf(drafts, "F"), textsOf(drafts, "F", { index: 2 })]).toEqual([model, bySecondKey]);
    expect(volumesOf(drafts).file("F")).toMatchObject({ records: 1003, details: { created: "1983-06-15" } });
    expectSound(drafts);
  });

  it("lets two records swap keys, and says that a program could not", () => {
    const drafts = withFile();
    expect(update(drafts, [1, 3], ["1002 X", "1000 Y"]).warnings).toEqual([
      expect.stringContaining("key 1 of F was changed"),
    ]);
    expect(textsOf(drafts, "F", { index: 1 })).toEqual(["1000 Y", "1001 A", "1002 X"]);
    expectSound(drafts);
  });

  it("fills gaps and leaves new ones, by number", () => {
    const drafts = withFile({ rcb: "yes" });
    append(drafts, ["1009 A"], [9]);
    append(drafts, ["1005 A", "1012 A"], [5, 12]);
    expect(Array.from(volumesOf(drafts).records("F"), ({ number }) => number)).toEqual([1, 2, 3, 5, 9, 12]);
    expectSound(drafts);
  });

  it("indexes a record of all zeroes", () => {
    const drafts = withFile();
    editFile(drafts, { name: "F", additions: { records: RecordBatch.of([new Uint8Array(60)]) }, settings: {} });
    expect(Array.from(volumesOf(drafts).records("F", { index: 1 }), ({ number }) => number)).toEqual([4, 1, 2, 3]);
    expectSound(drafts);
  });

  it.each<[(drafts: Draft[]) => unknown, string | RegExp]>([
    [(drafts) => append(drafts, ["1005 A", "1001 A"]), "line 3 has the same key 1 as record 2 of F"],
    [(drafts) => append(drafts, ["1005 A", "1005 A"]), "line 3 has the same key 1 as line 2"],
    [(drafts) => update(drafts, [1], ["1002 A"]), "line 2 has the same key 1 as record 3 of F"],
    [(drafts) => update(drafts, [4], ["1004 A"]), "line 2 is for record 4, which F does not have"],
    [(drafts) => append(drafts, ["1005 A"], [7]), "would read as records of zeroes"],
    [
      (drafts) =>
        append(
          drafts,
          Array.from({ length: 3000 }, (_, at) => `${2000 + at} A`),
        ),
      "no room for more of F",
    ],
    [
      (drafts) => (drafts[0].payload.write(2 * TRACK + 60, new Uint8Array(60)), append(drafts, ["1005 A"])),
      /F is damaged.*lost: 1 record.*platter repair/,
    ],
  ])("refuses, case %#", (change, message) => expect(() => change(withFile())).toThrow(message));
});

describe("names", () => {
  it("renames a file on all its packs", () => {
    const drafts = withFile({}, [shortPack(3, "ONE"), shortPack(9, "TWO")]);
    renameFile(drafts, "f", "stock.old");
    expect(volumesOf(drafts).files.map(({ name }) => name)).toEqual(["STOCK.OLD"]);
    expectSound(drafts);
  });

  it.each([
    ["L/M", "names a module of a library"],
    [" A", "without its first blank"],
    ["F#2", "two files of one name"],
    ["f", "already a file named F"],
  ])("refuses %j, for a new file and in a rename", (name, message) => {
    const drafts = withFile();
    importFile(drafts, { name: "G", records: ["A"] });
    expect(() => importFile(drafts, { name, records: ["A"] })).toThrow(message);
    expect(() => renameFile(drafts, "G", name)).toThrow(message);
  });

  it("renames a library, but not a module, and can make neither again", () => {
    const draft = new Draft(openImage(library().bytes));
    expect(() => renameFile([draft], "M3", "NEW")).toThrow("cannot rename one module of $Y$SRC");
    renameFile([draft], "$Y$SRC", "LIB");
    for (const name of ["LIB", "LIB/M3"])
      expect(() => formOf([draft.medium], volumesOf(draft).file(name), {})).toThrow("platter extract");
    expectSound(draft);
  });
});

it("gives the form from which a like file is made", () => {
  const drafts = withFile({ rcfm: "var", rcb: "yes", inds: "512", indout: "yes", created: "830615" });
  const formNamed = (name: string) => formOf([drafts[0].medium], volumesOf(drafts).file(name), {});
  const { settings, ...form } = formNamed("F");
  expect(settings).toEqual({ rcfm: "VAR", rcb: "YES", inds: 512, indout: "YES", created: "1983-06-15" });
  importFile(drafts, { ...form, name: "G", records: textsOf(drafts, "F") }, settings);
  expect(volumesOf(drafts).file("G")).toEqual({ ...volumesOf(drafts).file("F"), name: "G" });
  expect(() => importFile(drafts, { name: "H", records: ["A"] }, { created: "831345" })).toThrow("is none");
  expect(importFile(drafts, { name: "H", records: ["A"], organisation: "direct" }).warnings?.[0]).toContain(
    "in a MIRAM file",
  );
  expectSound(drafts);
});
