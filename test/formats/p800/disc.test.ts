import { describe, expect, it } from "vitest";
import { openImage, repair, salvageVolumes } from "../../../formats/index.ts";
import { sha256 } from "../../support/files.ts";
import { seeded } from "../../support/random.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { CONTENTS, lines, Model, rearranged, scattered, USERS, type Plan } from "./builder.ts";
import { bodiesIn, bodyOf, contentsOf, draftOf, open, rulesIn } from "./reading.ts";

const model = new Model(USERS, { granules: scattered() });

describe("the forms of an image", () => {
  const forms = [true, false].flatMap((physical) =>
    [410, 512].flatMap((size) => [false, true].map((swapped) => ({ physical, size, swapped }))),
  );

  it.each(forms)("finds and reads %j", (form) => {
    const image = model.disc(form);
    const volumes = open(image);
    const order = form.physical ? "physical" : "logical";
    expect(volumes.summaries[0].description).toBe(
      `X1215 disc, ${order} order, ${form.size}-byte sectors${form.swapped ? ", byte-swapped" : ""}`,
    );
    expect(contentsOf(volumes)).toEqual(CONTENTS);
    expect(rulesIn(image)).toEqual([]);
  });

  it("reads an X1216, whose sectors go past 2000 hex", () => {
    const large = new Model(USERS, { cylinders: 408, granules: scattered(1600).slice(25) });
    expect([...large.files.values()].some(([first]) => first > 0x2000)).toBe(true);
    const volumes = open(large.disc());
    expect(volumes.summaries[0].description).toMatch(/^X1216/);
    expect(contentsOf(volumes)).toEqual(CONTENTS);
  });

  it("reads one side after the other", () => {
    const image = rearranged(
      model.disc(),
      (slot) => ((slot >> 4) % 204) * 32 + (slot >= 204 * 16 ? 16 : 0) + (slot % 16),
    );
    expect(contentsOf(image)).toEqual(CONTENTS);
  });

  it.each([true, false])("tells the order of a disc with no label (physical: %s)", (physical) => {
    const bare = new Model(USERS, { cylinderWords: false });
    bare.sectors[0].fill(0);
    expect(contentsOf(bare.disc({ physical }))).toEqual(CONTENTS);
    expect(rulesIn(bare.disc({ physical }))).toEqual(["label-missing"]);
  });

  it("dumps every record by name, and encodes the dump to the same bytes", () => {
    const dump = JSON.stringify(expectRoundTrip(model.disc({ size: 512, swapped: true })));
    expect(dump.match(/"p800.sequential-record"/g)).toHaveLength(400 + 20 + 250 + 90);
    expect(dump.match(/"p800.grantb"/g)).toHaveLength(7);
  });
});

describe.each([true, false])("restorers' faults (cylinder words: %s)", (cylinderWords) => {
  const sound = new Model(USERS, { cylinderWords }).disc();
  const turned = (by: number) => (slot: number) => slot - (slot % 16) + ((slot + 16 - by) % 16);
  const faults: [string, (slot: number) => number, RegExp][] = [
    ["each track one sector late", turned(1), /sector offset: each track starts 1 sector late/],
    ["each track one sector early", turned(-1), /sector offset: each track starts 1 sector early/],
    ["the disc one sector late", (slot) => slot - 1, /sector offset: the disc starts 1 sector late/],
    ["the disc one track late", (slot) => slot - 16, /shifted tracks: the disc starts 1 track late/],
    ["the disc one cylinder late", (slot) => slot - 32, /shifted tracks: the disc starts 2 tracks late/],
    ["cylinder 1 read twice", (slot) => (slot < 64 ? slot : slot - 32), /shifted tracks: the shift changes/],
  ];

  it.each(faults)("reads, reports and repairs %s", (_, sourceOf, description) => {
    const image = rearranged(sound, sourceOf);
    const volumes = open(image);
    expect(volumes.summaries[0].description).toMatch(description);
    expect(contentsOf(volumes)).toEqual(CONTENTS);
    expect(rulesIn(image)).toEqual(["sectors-displaced"]);
    const draft = draftOf(image);
    expect(repair(draft).findings).toEqual([]);
    const firstCylinders = (bytes: Uint8Array) => sha256(bytes.subarray(0, 200 * 32 * 410));
    expect(firstCylinders(draft.toBytes())).toBe(firstCylinders(sound));
  });

  it("reads a disc that lost its first sector", () => {
    const image = sound.subarray(410);
    expect(contentsOf(image)).toEqual(CONTENTS);
    expect(rulesIn(image)).toEqual(["sectors-displaced", "label-missing"]);
  });

  it.each([0, 1])("gives only what is there when head %i was recorded for both", (head) => {
    const image = rearranged(sound, (slot) => (slot & ~16) | (head << 4));
    const volumes = open(image);
    expect(volumes.summaries[0].description).toMatch(`head ${head} recorded for both`);
    expect(rulesIn(image)).toContain("head-lost");
    const sources = Object.values(CONTENTS).filter((body) => Array.isArray(body));
    const read = Object.values(contentsOf(salvageVolumes(openImage(image)))).filter((body) => Array.isArray(body));
    expect(read.flat().length).toBeGreaterThan(100);
    const isPartOf = (part: string[], whole: string[]) =>
      whole.reduce((at, line) => at + Number(line === part[at]), 0) === part.length;
    for (const body of read) expect(sources.some((source) => isPartOf(body, source))).toBe(true);
  });
});

describe("what has not been seen", () => {
  const plans: [string, Plan][] = [
    ["the pointer in the third word", { words: (sector) => [80, 3, sector, 0] }],
    ["a pointer to the GRANTB itself", { words: (sector) => [0, sector + 1, 0, 0] }],
    ["pointers with 2000 hex added", { words: (sector) => [0x2000 + sector, 0, 0, 0] }],
    ["directories with no header", { header: false }],
    ["the catalogue in sector 2", { header: false, catalogueSector: 2, words: (sector) => [0, 0, 0, sector] }],
    ["the catalogue in sector 8", { header: false, catalogueSector: 8, granules: scattered().slice(1) }],
    ["back pointers that count from 2", { firstSector: 2 }],
  ];

  it.each(plans)("keeps every name with %s", (_, plan) => {
    const image = new Model(USERS, plan).disc();
    expect(contentsOf(image)).toEqual(CONTENTS);
    expect(rulesIn(image).filter((rule) => rule !== "catalogue-unknown")).toEqual([]);
  });

  it.each([1, 2, 3, 4, 5, 6])("gives up every file when the provisional fields are scrambled (%i)", (seed) => {
    const random = seeded(seed);
    const scrambled = new Model(USERS, {
      granules: scattered(),
      words: () => [0, 1, 2, 3].map(() => random.below(0x10000)),
    });
    scrambled.sectors[0].set(random.bytes(100), 86);
    scrambled.sectors[7].set(random.bytes(406), 4);
    for (const sector of seed > 3 ? scrambled.sectors : []) sector.set(random.bytes(2));
    const image = scrambled.disc({ physical: seed % 2 === 0 });
    expect(bodiesIn(contentsOf(image))).toEqual(bodiesIn(CONTENTS));
    expect(new Set(rulesIn(image))).toEqual(
      new Set(["file-unlisted", "pointers-unknown", "bitab-unknown", "catalogue-unknown"]),
    );
  });

  it("accepts BITAB with the lowest bit first", () => {
    const other = new Model({ SAG: { "A.SC": ["ONE"] } });
    expect(rulesIn(other.set(0, 86, 0xfff8).disc())).toEqual([]);
  });
});

describe("lost and deleted files", () => {
  it("salvages files by their GRANTB when label and directories are gone", () => {
    const wrecked = new Model(USERS);
    for (const sector of [0, 7, ...wrecked.directories.values()]) wrecked.sectors[sector].fill(0);
    const contents = contentsOf(salvageVolumes(openImage(wrecked.disc())));
    expect(bodiesIn(contents)).toEqual(bodiesIn(CONTENTS));
    expect(contents["G0010.SC"]).toEqual(USERS.SAG["MAIN.SC"]);
  });

  it.each([undefined, scattered()])("salvages the records of a file whose GRANTB is gone (%#)", (granules) => {
    const source = USERS.SAG["MAIN.SC"] as string[];
    const wrecked = new Model({ SAG: { "MAIN.SC": source } }, { granules });
    const own = wrecked.granulesOf("SAG/MAIN.SC");
    wrecked.sectors[own[0] + 1].fill(0);
    const found = Object.values(contentsOf(salvageVolumes(openImage(wrecked.disc())))).flat();
    // A record that spans two granules is lost unless they are neighbours.
    expect(found.length).toBeGreaterThan(source.length - (granules === undefined ? 1 : own.length));
    expect(source).toEqual(expect.arrayContaining(found));
  });

  it("keeps a deleted entry apart, and finds it by its full name", () => {
    const volumes = open(new Model(USERS).set(8, 4 + 4 * 16, 0).disc());
    expect(volumes.files.map(({ name }) => name)).not.toContain("SUB.SC");
    expect(volumes.deletedFiles.map(({ name }) => name)).toEqual(["??B.SC"]);
    expect(bodyOf(volumes, volumes.file("SUB.SC", { deleted: true }), true)).toEqual(USERS.SAG["SUB.SC"]);
  });

  it("reads a directory of several sectors", () => {
    const files = Object.fromEntries(Array.from({ length: 198 }, (_, index) => [`F${index}.SC`, lines(index, 3)]));
    expect(contentsOf(new Model({ DATAMISC: files }).disc())).toEqual(files);
  });
});
