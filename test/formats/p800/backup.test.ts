import { describe, expect, it } from "vitest";
import { imageBytes, openImage } from "../../../formats/index.ts";
import { transfer } from "../../../formats/p800/index.ts";
import { seeded } from "../../support/random.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { expectedIn, hasShared, sharedBytes } from "../../support/shared.ts";
import { CONTENTS, Model, scattered, simh, swapBytes, USERS } from "./builder.ts";
import { contentsOf, findingsIn, open, rulesIn, without } from "./reading.ts";

const model = new Model(USERS, { granules: scattered(), cylinderWords: false, firstSector: 2 });
const other = (image: Uint8Array, user?: string) => imageBytes(transfer(openImage(image), { user }).image);

describe.each([404, 410, 512])("backups with %i-byte sectors", (size) => {
  const [sag, branch, label] = [model.blocksOf("SAG", size), model.blocksOf("BRANCH", size), model.granule(0, size)];
  const inSectors = (blocks: Uint8Array[]) =>
    blocks.flatMap((block) => [0, 1, 2, 3, 4, 5, 6, 7].map((at) => block.subarray(at * size, (at + 1) * size)));
  const lateCatalogue = new Model(USERS, { catalogueSector: 8, granules: scattered().slice(1) });

  it.each([
    ["no label", [sag, branch]],
    ["the label in a tape file of its own", [[label], sag, branch]],
    ["the label before the first directory", [[label, ...sag], branch]],
    ["a label of one sector", [[label.subarray(0, size), ...sag], branch]],
    ["all users in one tape file", [[label, ...sag, ...branch]]],
    ["the catalogue in the second granule", [[0, 8].map((first) => lateCatalogue.granule(first, size)), sag, branch]],
    ["a block for each sector", [inSectors([label]), inSectors(sag), inSectors(branch)]],
    ["swapped bytes", [[label], sag, branch].map((blocks) => blocks.map(swapBytes))],
  ])("reads a whole disc with %s", (_, tapeFiles) => {
    expect(contentsOf(simh(tapeFiles))).toEqual(CONTENTS);
    expect(rulesIn(simh(tapeFiles))).toEqual([]);
  });

  it("reads one user, and encodes its dump to the same bytes", () => {
    expect(contentsOf(simh([sag]))).toEqual(USERS.SAG);
    expect(JSON.stringify(expectRoundTrip(simh([[label], sag])))).toContain('"p800.volume-label"');
  });
});

describe("backups", () => {
  it("reads the granules of a disc in their own order", () => {
    const tape = simh([Array.from({ length: 800 }, (_, index) => model.granule(index * 8))]);
    expect(contentsOf(tape)).toEqual(CONTENTS);
    expect(rulesIn(tape)).toEqual([]);
  });

  it("follows the directory's order, whatever its words hold", () => {
    const random = seeded(1);
    const scrambled = new Model(USERS, { words: () => [0, 1, 2, 3].map(() => random.below(0x10000)) });
    expect(contentsOf(simh([scrambled.blocksOf("SAG"), scrambled.blocksOf("BRANCH")]))).toEqual(CONTENTS);
  });

  it("takes a user whose name ends like a type for a user", () => {
    const files = { "A.SC": ["ONE"] };
    expect(contentsOf(simh([new Model({ DATAMISC: files }).blocksOf("DATAMISC")]))).toEqual(files);
  });

  it("passes over a deleted entry, whose file was not backed up", () => {
    const blocks = model.blocksOf("SAG").toSpliced(1 + model.granulesOf("SAG/MAIN.SC").length, 2);
    blocks[0].fill(0, 36, 38);
    expect(contentsOf(simh([blocks]))).toEqual(without(USERS.SAG, "MAIN.LM"));
    expect(open(simh([blocks])).deletedFiles.map(({ name }) => name)).toEqual(["??IN.LM"]);
    expect(rulesIn(simh([blocks]))).toEqual([]);
  });

  it.each([
    ["a lost block", (blocks: Uint8Array[]) => blocks.toSpliced(2, 1), "file-cut"],
    ["a wrong count", (blocks: Uint8Array[]) => (blocks[1].set([0, 40], 412), blocks), "table-count"],
    ["a wiped table", (blocks: Uint8Array[]) => (blocks[1].fill(0, 410, 820), blocks), "table-count"],
    ["a looping table", (blocks: Uint8Array[]) => (blocks[1].copyWithin(418, 414, 416), blocks), "granule-loop"],
  ])("reports %s, and reads the other files", (_, damage, rule) => {
    const tape = simh([damage(model.blocksOf("SAG"))]);
    expect(findingsIn(tape)[0]).toMatchObject({ rule: `p800.${rule}`, file: "MAIN.SC" });
    expect(without(contentsOf(tape), "MAIN.SC")).toEqual(without(USERS.SAG, "MAIN.SC"));
  });

  it("names the files that a cut tape lacks", () => {
    const findings = findingsIn(simh([model.blocksOf("SAG").slice(0, -1)]));
    expect(findings).toMatchObject([{ rule: "p800.file-unlocated", file: "SUB.SC" }]);
  });

  it("notices a whole-disc backup that stops between users", () => {
    expect(rulesIn(simh([[model.granule(0)]]))).toEqual(["directory-lost"]);
    expect(rulesIn(simh([[model.granule(0)], model.blocksOf("SAG")]))).toEqual(["user-absent"]);
  });

  it("finds the files when the directory is lost", () => {
    expect(Object.values(contentsOf(simh([model.blocksOf("SAG").slice(1)])))).toEqual(Object.values(USERS.SAG));
  });
});

describe("transfers", () => {
  it("restores files to the granules that they came from, and backs them up again", () => {
    const disc = other(simh([[model.granule(0)], model.blocksOf("SAG"), model.blocksOf("BRANCH")]));
    expect(disc).toHaveLength(2_676_480);
    expect(open(disc).summaries[0].name).toBe("PACK1");
    for (const image of [disc, other(disc)]) {
      expect(contentsOf(image)).toEqual(CONTENTS);
      expect(rulesIn(image)).toEqual([]);
    }
    expect(contentsOf(other(disc, "branch"))).toEqual(USERS.BRANCH);
  });

  it("moves files whose granules clash, and keeps two backups of one user apart", () => {
    const disc = other(simh([model.blocksOf("SAG"), model.blocksOf("SAG")]));
    expect(contentsOf(open(disc, { user: "SAG-2" }))).toEqual(USERS.SAG);
    expect(rulesIn(disc)).toEqual([]);
  });

  it("says what is provisional, and what was damaged", () => {
    const { provisional, warnings } = transfer(openImage(simh([model.blocksOf("SAG").slice(0, -1)])));
    expect(provisional.join()).toMatch(/BITAB.*catalogue/);
    expect(warnings?.join()).toContain("SUB.SC");
  });
});

describe.skipIf(!hasShared)("the independently written backup", () => {
  it("gives its lines directly, on a disc, and on tape again", () => {
    const tape = sharedBytes("fixtures/dos-pts-backup.tap");
    for (const image of [tape, other(tape), other(other(tape))]) {
      expect(contentsOf(image)).toEqual(expectedIn("fixtures")["dos-pts-backup.tap"]);
      expect(rulesIn(image)).toEqual([]);
      expectRoundTrip(image);
    }
  });
});
