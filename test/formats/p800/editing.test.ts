import { describe, expect, it } from "vitest";
import { RecordBatch } from "../../../formats/access/record-batch.ts";
import { createVolume, imageBytes, importFile } from "../../../formats/index.ts";
import { editFile } from "../../../formats/p800/changes/edit.ts";
import { formOf } from "../../../formats/p800/changes/form.ts";
import { renameFile } from "../../../formats/p800/changes/rename.ts";
import { seeded } from "../../support/random.ts";
import { CONTENTS, joined, lines, Model, USERS } from "./builder.ts";
import { contentsOf, draftOf, open, rulesIn, without } from "./reading.ts";

const DISC = new Model(USERS).disc();
const text = (given: readonly string[]) =>
  RecordBatch.of(
    given.map((line) => new TextEncoder().encode(line)),
    { pad: 0x20 },
  );

describe("editFile", () => {
  it("updates and appends as a plain list does, while the file grows and shrinks", () => {
    const [draft, random] = [draftOf(DISC), seeded(1)];
    const model = [...(CONTENTS["SUB.SC"] as string[])];
    for (let round = 0; round < 4; round++) {
      const numbers = model.map((_, at) => at + 1).filter(() => round === 3 || random.below(4) === 0);
      const [fresh, added] = [
        round === 3 ? numbers.map(() => "") : lines(round, numbers.length),
        lines(9 + round, round === 3 ? 0 : 150),
      ];
      editFile([draft], {
        name: "sub",
        updates: { records: text(fresh), numbers },
        additions: { records: text(added) },
        settings: {},
      });
      numbers.forEach((number, at) => (model[number - 1] = fresh[at]));
      model.push(...added);
      const image = draft.toBytes();
      expect([contentsOf(image), rulesIn(image)]).toEqual([{ ...CONTENTS, "SUB.SC": model }, []]);
    }
  });

  it("changes and adds sectors in a file that has no records", () => {
    const [draft, old] = [draftOf(DISC), CONTENTS["TABLE.UF"] as Uint8Array];
    const [second, more] = [seeded(8).bytes(400), seeded(9).bytes(4000)];
    const updates = { records: RecordBatch.of([second]), numbers: [2] };
    editFile([draft], {
      name: "TABLE.UF",
      updates,
      additions: { records: RecordBatch.of([more], { isStream: true }) },
      settings: {},
    });
    const image = draft.toBytes();
    expect([contentsOf(image)["TABLE.UF"], rulesIn(image)]).toEqual([
      joined([old.slice(0, 400), second, old.slice(800), more]),
      [],
    ]);
  });

  it("refuses a record that is not there or too long, and a damaged file", () => {
    const edit = (image: Uint8Array, line: string, number: number) => () =>
      editFile([draftOf(image)], {
        name: "SUB.SC",
        updates: { records: text([line]), numbers: [number] },
        settings: {},
      });
    expect(edit(DISC, "X", 21)).toThrow("is for record 21, and SUB.SC has 20");
    expect(edit(DISC, "X".repeat(81), 1)).toThrow("the most is 80");
    const model = new Model(USERS);
    expect(edit(model.set(model.files.get("SAG/SUB.SC")![0] + 2, 4, 999).disc(), "X", 1)).toThrow(
      /may be damaged.*platter repair/,
    );
  });
});

it("renames within a directory and into another, and keeps how a file reads", () => {
  const draft = draftOf(DISC);
  renameFile([draft], "SUB", "part", {});
  renameFile([draft], "MAIN.LM", "GUEST/PROG.OB", {});
  expect(() => renameFile([draft], "PART", "MAIN", {})).toThrow("SAG/MAIN.SC is on");
  expect(() => renameFile([draft], "PART", "PART.LM", {})).toThrow("would read as sectors");
  expect(() => renameFile([draft], "PART", "SEVENTH", {})).toThrow("1 to 6 letters");
  const image = draft.toBytes();
  const expected = {
    ...without(CONTENTS, "SUB.SC", "MAIN.LM"),
    "PART.SC": CONTENTS["SUB.SC"],
    "PROG.OB": CONTENTS["MAIN.LM"],
  };
  expect([contentsOf(image), open(image).deletedFiles, rulesIn(image)]).toEqual([expected, [], []]);
  expect(open(image).file("PROG").details?.user).toBe("GUEST");
});

it("gives the form from which a like file is made", () => {
  const [source, draft] = [open(DISC), draftOf(DISC)];
  for (const [name, copy] of [
    ["RATES.UF", "A"],
    ["MAIN.LM", "B"],
  ]) {
    const file = source.file(name);
    const { settings, ...form } = formOf(source.media, file, {});
    importFile(
      draft,
      { ...form, name: copy, records: Array.from(source.records(file), ({ bytes }) => bytes) },
      settings,
    );
    const made = open(draft.toBytes()).file(copy);
    expect([made.organisation, made.recordLength, made.details]).toEqual([
      file.organisation,
      file.recordLength,
      file.details,
    ]);
    expect(contentsOf(draft.toBytes())[made.name]).toEqual(CONTENTS[name]);
  }
  expect(rulesIn(draft.toBytes())).toEqual([]);
});

it("takes the label's date as --created or as --date, and checks it", () => {
  const create = (options: Record<string, string>) =>
    imageBytes(createVolume({ system: "p800", name: "A" }, options).image);
  expect(open(create({ created: "830615" })).summaries[0].details?.date).toBe("15 06 83");
  expect(() => create({ date: "1983-13-45" })).toThrow("is none");
});
