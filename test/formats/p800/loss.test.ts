import { describe, expect, it } from "vitest";
import { imageBytes, importFile, openImage, repair } from "../../../formats/index.ts";
import { Monitor, transfer } from "../../../formats/p800/index.ts";
import { seeded } from "../../support/random.ts";
import { CONTENTS, lines, Model, physicalSlot, simh, USERS, words, type Body, type Plan } from "./builder.ts";
import { bodyOf, contentsOf, draftOf, findingsIn, open, rulesIn } from "./reading.ts";

/** The directory is granule 8, and the file starts at 16 unless the plan says otherwise: its data are from sector 18. */
const one = (name: string, body: Body, plan?: Plan) => new Model({ SAG: { [name]: body } }, plan);
const TWO = ["FIRST!", "SECOND"];
const module = (length: number) => seeded(2).bytes(length);
const same = (left: Uint8Array, right: Uint8Array) => Buffer.compare(left, right) === 0;

function saidOf(model: Model) {
  const volumes = open(model.disc());
  const [file] = volumes.files;
  const { findings } = volumes.account(file);
  return { rules: findings.map(({ rule, count }) => `${rule} ${count}`), left: bodyOf(volumes, file, true) };
}

describe("a count against the data", () => {
  it.each([
    [0, TWO],
    [14, ["SECOND"]],
  ])("finds the records past a count of %i", (used, left) => {
    expect(saidOf(one("A.SC", TWO).set(18, 2, used))).toEqual({ rules: ["p800.data-past-count 1"], left });
  });

  it.each([
    [19, 256],
    [19, 0],
    [18, 100],
  ])("finds the bytes of a load module past sector %i's count of %i", (sector, used) => {
    const start = (sector - 18) * 400;
    expect(saidOf(one("A.LM", module(800)).set(sector, 2, used))).toEqual({
      rules: ["p800.data-past-count 1"],
      left: module(800).slice(start + used, start + 400),
    });
  });

  it("finds the sectors after a wiped one", () => {
    const model = one("A.LM", module(1200));
    model.sectors[19].fill(0);
    expect(saidOf(model)).toEqual({ rules: ["p800.data-past-count 1"], left: module(1200).slice(800) });
  });

  it("knows a wiped last sector by its cylinder word", () => {
    const model = one("A.LM", module(800), { granules: [8, 64] });
    model.sectors[67].fill(0);
    expect(saidOf(model).rules).toEqual(["p800.wrong-cylinder 1"]);
  });

  it("does not take a spoilt last length for the end in silence", () => {
    expect(saidOf(one("A.SC", TWO).set(18, 18, 0x800a)).rules).toEqual(["p800.data-past-count 1"]);
  });

  it("keeps the character that an odd length leaves out", () => {
    const image = one("A.SC", TWO).set(18, 4, 9).disc();
    expect([contentsOf(image), rulesIn(image)]).toEqual([{ "A.SC": TWO }, ["text-past-length"]]);
  });

  it("still reads a user file as records when its first is spoilt", () => {
    expect(contentsOf(one("A.UF", TWO).set(18, 16, 0).disc())).toEqual({ "A.UF": TWO });
  });

  it("does not warn of old data where they are usual, or are the sector before's", () => {
    const files = Object.fromEntries([..."ABC"].map((name) => [`${name}.LM`, module(500)]));
    const [usual, buffered] = [new Model({ SAG: files }), one("A.LM", module(500))];
    for (const sector of [19, 27, 35]) usual.set(sector, 300, 0x4142);
    buffered.sectors[19].set(buffered.sectors[18].subarray(104), 104);
    expect(findingsIn(usual.disc()).map(({ severity }) => severity)).toEqual(["note", "note", "note"]);
    expect(rulesIn(buffered.disc())).toEqual([]);
  });
});

describe("what the allocation vouches for", () => {
  it("gets back a last granule whose entry is wiped, and does not lower the count", () => {
    const sound = one("A.LM", module(5000)).disc();
    const draft = draftOf(one("A.LM", module(5000)).set(17, 6, 0).disc());
    expect(repair(draft).findings).toEqual([]);
    expect(same(draft.toBytes(), sound)).toBe(true);
  });

  it("stops before it replaces a directory whose file is gone", () => {
    const model = new Model(USERS);
    for (const sector of [8, 49]) model.sectors[sector].fill(0);
    const draft = draftOf(model.disc());
    expect(repair(draft).isStopped).toBe(true);
    expect(repair(draft, { acceptLoss: true }).findings.filter(({ severity }) => severity === "error")).toEqual([]);
  });

  it("warns of a file whose entry is spoilt into a deleted one, or is gone with its table", () => {
    expect(rulesIn(one("A.SC", TWO).set(8, 20, 0).disc())).toContain("file-unlisted");
    expect(rulesIn(one("A.SC", TWO).set(8, 20, 0xffff).set(17, 2, 0, 0).disc())).toContain("records-unowned");
  });

  it("gives files their own names when a tape has them in another order", () => {
    const [directory, first, second] = new Model({ SAG: { "A.SC": ["A"], "B.SC": ["B"] } }).blocksOf("SAG");
    expect(contentsOf(simh([[directory, second, first]]))).toEqual({ "A.SC": ["A"], "B.SC": ["B"] });
  });
});

describe("a transfer", () => {
  const model = new Model(USERS);
  const [label, sag, branch] = [[model.granule(0)], model.blocksOf("SAG"), model.blocksOf("BRANCH")];
  const warningsOf = (image: Uint8Array) => transfer(openImage(image)).warnings;

  it("has no warning for a sound disc or tape", () => {
    expect([warningsOf(model.disc()), warningsOf(simh([label, sag, branch]))]).toEqual([[], []]);
  });

  it.each([
    [
      "a missing block",
      () => simh([label, sag.toSpliced(2, 1), branch]),
      /SAG\/MAIN.SC: .* 4 granules, and the tape has 3/,
    ],
    ["a missing user", () => simh([label, sag]), /names BRANCH, whose directory is not on the tape/],
    ["a deleted file", () => new Model(USERS).set(8, 68, 0).disc(), /deleted files are not copied.*SAG\/\?\?B.SC/],
    ["data beside the label", () => new Model(USERS).set(3, 40, 1).disc(), /1 sector of the label's granule/],
    ["a sector's last words", () => new Model(USERS).set(18, 406, 1).disc(), /last three words of 1 sector/],
  ])("names %s", (_, image, warning) => {
    expect(warningsOf(image())?.join("\n")).toMatch(warning);
  });

  it("carries a bad mark to the disc and back", () => {
    const tape = imageBytes({ kind: "tape", items: [...label, ...sag, ...branch], badBlocks: new Set([3]) });
    const { image, warnings } = transfer(openImage(tape));
    const flaws = image.kind === "disk" ? (image.flaws ?? []) : [];
    const slots = Array.from({ length: 8 }, (_, at) => physicalSlot(24 + at)).sort((left, right) => left - right);
    expect(flaws).toMatchObject(slots.map((slot) => ({ kind: "bad", offset: slot * 410 })));
    expect(warnings?.join()).toContain("SAG/MAIN.SC");
    expect(transfer({ ...openImage(imageBytes(image)), flaws }).image).toMatchObject({ badBlocks: new Set([3]) });
  });
});

describe("a disc that differs from our guesses", () => {
  function changed(change: (model: Model) => unknown, plan?: Plan) {
    const model = new Model(USERS, plan);
    change(model);
    return model.disc();
  }
  const inverted = (model: Model) =>
    model.sectors[0].set(
      model.sectors[0].slice(86, 186).map((byte) => ~byte),
      86,
    );
  const numbered = (model: Model) => {
    for (const own of model.files.values()) model.set(own[0] + 1, 4, ...own.map((granule) => granule / 8));
  };

  it.each<[string, (model: Model) => unknown, string[]]>([
    ["1 for allocated", inverted, []],
    ["a BITAB that fits no form", (model) => model.sectors[0].set(seeded(1).bytes(100), 86), ["bitab-unknown"]],
    ["another word for BITAB's length", (model) => model.set(0, 84, 800), ["bitab-unknown"]],
    ["a narrower name", (model) => model.sectors[0].copyWithin(24, 34), ["label-unusual", "bitab-unknown"]],
    ["granule numbers in its tables", numbered, ["tables-unknown"]],
    [
      "more in its catalogue",
      (model) => model.set(7, 36, 0x4142, 0x2020, 0x2020, 0x2020, 5, 0, 0, 0, 0xffff),
      ["catalogue-unknown"],
    ],
  ])("is read, and left as it is, with %s", (_, change, rules) => {
    const draft = draftOf(changed(change));
    expect([contentsOf(draft.toBytes()), rulesIn(draft.toBytes())]).toEqual([CONTENTS, rules]);
    expect(repair(draft, { acceptLoss: true }).changes).toEqual([]);
  });

  it("has a backup with granule numbers in its tables read with a warning", () => {
    const model = new Model(USERS);
    numbered(model);
    const tape = simh([model.blocksOf("SAG")]);
    expect([contentsOf(tape), rulesIn(tape)]).toEqual([USERS.SAG, ["tables-unknown"]]);
  });

  it.each<[string, Plan, ((model: Model) => unknown)?]>([
    ["1 for allocated", {}, inverted],
    ["back pointers that count from 2", { firstSector: 2 }],
    ["2000 hex added to its pointers", { words: (sector) => [0, 0x2000 + sector, 0, 0] }],
  ])("keeps %s when a file is added", (_, plan, change) => {
    const [before, after] = [{}, { "B.SC": lines(1, 30) }].map((more) => {
      const model = new Model({ SAG: { "A.SC": TWO, ...more } }, plan);
      change?.(model);
      return model.disc();
    });
    const draft = draftOf(before);
    importFile(draft, { name: "B.SC", records: lines(1, 30) });
    // The builder counts a directory's bytes in use, which is not known to matter.
    const image = draft.toBytes();
    image.set(after.subarray(physicalSlot(8) * 410).subarray(0, 4), physicalSlot(8) * 410);
    expect(same(image, after)).toBe(true);
  });

  it("has the monitor count back pointers as the file does", () => {
    const draft = draftOf(one("A.SC", ["FIRST!"], { firstSector: 2 }).disc());
    const monitor = new Monitor(draft);
    monitor.assign(0x10, { kind: "catalogued", name: "A.SC" });
    monitor.read(0x10);
    monitor.write(0x10, "SECOND");
    monitor.close();
    expect([
      ...draft
        .toBytes()
        .subarray(physicalSlot(18) * 410 + 28)
        .subarray(0, 4),
    ]).toEqual(words(2, 18));
  });
});

it("refuses more records than any file holds by their count", () => {
  const records = Array<string>(100_000).fill("");
  expect(() => importFile(draftOf(one("A.SC", TWO).disc()), { name: "B.SC", records })).toThrow(/fit no file/);
});
