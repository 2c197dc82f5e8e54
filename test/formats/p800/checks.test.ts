import { describe, expect, it } from "vitest";
import { importFile, InputError, openImage, repair, salvageVolumes } from "../../../formats/index.ts";
import { seeded } from "../../support/random.ts";
import { CONTENTS, Model, physicalSlot, simh, USERS } from "./builder.ts";
import { bodiesIn, bodyOf, contentsOf, draftOf, findingsIn, open, rulesIn, without } from "./reading.ts";

// SAG's directory is granule 8. Its MAIN.SC has granules 16 to 40, with the table in sector 17, and MAIN.LM 48 and 56.
const MAIN = "SAG/MAIN.SC";
const firstRecordEnd = 4 + 8 + 2 * Math.ceil(USERS.SAG["MAIN.SC"][0].toString().length / 2);

describe("one fault on a disc", () => {
  it("starts from the granules that these tests suppose", () => {
    expect([...new Model(USERS).files.values()].slice(0, 2)).toEqual([
      [16, 24, 32, 40],
      [48, 56],
    ]);
  });

  it.each([
    ["granule-loop", 17, 8, 24, MAIN],
    ["granule-shared", 17, 8, 56, MAIN],
    ["granule-shared", 17, 8, 8, MAIN],
    ["granule-shared", 49, 6, 24, "MAIN.LM"],
    ["granule-invalid", 17, 8, 0x7ff8, MAIN],
    ["granule-invalid", 17, 8, 33, MAIN],
    ["table-count", 17, 2, 4, MAIN],
    ["table-not-own", 17, 4, 4000, MAIN],
    ["sector-count", 19, 2, 999, MAIN],
    ["record-damaged", 18, 4, 200, MAIN],
    ["record-past-end", 18, 4, 0x7ffe, MAIN],
    ["back-pointer", 18, firstRecordEnd - 2, 6, MAIN],
    ["back-pointer", 18, firstRecordEnd - 4, 9, MAIN],
    ["granule-marked-free", 0, 86, 0x2000, undefined],
    ["label-damaged", 0, 8, 0x5858, undefined],
  ])("locates and repairs %s at sector %i, byte %i", (rule, sector, at, word, file) => {
    const image = new Model(USERS).set(sector, at, word).disc();
    const findings = findingsIn(image);
    expect(findings.map((finding) => [finding.rule, finding.offset, finding.file])).toEqual([
      [`p800.${rule}`, physicalSlot(sector) * 410 + at, file],
    ]);
    expect(without(contentsOf(image), file ?? "")).toEqual(without(CONTENTS, file ?? ""));
    const draft = draftOf(image);
    expect(repair(draft).findings).toEqual([]);
    expect(contentsOf(draft.toBytes())).toEqual(CONTENTS);
  });

  it("points an entry at the one file that has none", () => {
    const draft = draftOf(new Model(USERS).set(8, 28, 4000).disc());
    expect(rulesIn(draft.toBytes())).toEqual(["file-unlisted", "file-unlocated"]);
    expect(() => importFile(draft, { name: "NEW.SC", records: ["X"] })).toThrow(/until it is repaired/);
    expect(repair(draft).findings).toEqual([]);
    expect(contentsOf(draft.toBytes())).toEqual(CONTENTS);
  });

  it.each([
    [0, "label-missing"],
    [8, "directory-lost"],
  ])("rebuilds sector %i", (sector, rule) => {
    const model = new Model(USERS);
    model.sectors[sector].fill(0);
    const draft = draftOf(model.disc());
    expect(rulesIn(model.disc())).toContain(rule);
    expect(repair(draft).findings).toEqual([]);
    expect(bodiesIn(contentsOf(draft.toBytes()))).toEqual(bodiesIn(CONTENTS));
  });

  it("reads on after a wiped sector, and does not pretend to repair it", () => {
    const model = new Model(USERS);
    model.sectors[20].fill(0);
    const [read, whole] = [contentsOf(model.disc())[MAIN], CONTENTS[MAIN]];
    expect(read.slice(-300)).toEqual(whole.slice(-300));
    expect(read.length).toBeLessThan(whole.length);
    const { changes, left } = repair(draftOf(model.disc()));
    expect([changes, left.length]).toEqual([[], 1]);
  });

  it("reports a last record that the file's end cuts", () => {
    const model = new Model({ SAG: { "A.SC": ["FIRST", "SECOND"] } }).set(18, 2, 20);
    expect(findingsIn(model.disc())).toMatchObject([
      { rule: "p800.record-past-end", offset: physicalSlot(18) * 410 + 18 },
    ]);
    expect(contentsOf(model.disc())).toEqual({ "A.SC": ["FIRST"] });
  });

  it("stops at an end mark, and gives what follows as deleted", () => {
    const image = new Model({ SAG: { "A.SC": ["ONE", "", "TWO"] } }).set(18, 16, 0x4004).disc();
    const volumes = open(image);
    expect([false, true].map((deleted) => bodyOf(volumes, volumes.files[0], deleted))).toEqual([["ONE"], ["TWO"]]);
    expect(rulesIn(image)).toEqual(["data-after-end"]);
  });

  it("says which files a cut image lacks", () => {
    const image = new Model(USERS).disc().subarray(0, 32 * 410);
    expect(findingsIn(image)).toContainEqual(expect.objectContaining({ rule: "p800.sector-missing", file: "MAIN.SC" }));
  });
});

describe("random damage", () => {
  const model = new Model(USERS, { cylinders: 6 });
  const images = {
    disc: model.disc(),
    tape: simh([[model.granule(0)], model.blocksOf("SAG"), model.blocksOf("BRANCH")]),
  };

  it.each(Object.entries(images))("never loses a file of a %s without a finding", (_, sound) => {
    const random = seeded(8);
    const usual = rulesIn(sound).length;
    for (let round = 0; round < 20; round++) {
      const image = sound.slice();
      const at = random.below(Math.floor(image.length / 410)) * 410 + random.below(round % 2 === 0 ? 24 : 410);
      image.set(
        random.pick([[0, 0], [0xff, 0xff], random.bytes(2), new Uint8Array(410)]).slice(0, image.length - at),
        at,
      );
      try {
        const contents = contentsOf(image);
        if (Object.keys(contents).length !== 7) expect(rulesIn(image).length).toBeGreaterThan(usual);
        contentsOf(salvageVolumes(openImage(image)));
        repair(draftOf(image));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(contentsOf(sound)).toEqual(CONTENTS);
  });
});
