import { describe, expect, it } from "vitest";
import { addFile, LiocsC, rebuildIndexes } from "../../../formats/dmf/index.ts";
import { Draft, importFile, openImage, openVolumes, repair, salvageVolumes, validate } from "../../../formats/index.ts";
import { ascii, expectSound, key, open, packWith, recordsOf, text } from "./support.ts";

const KEYS = ["K1", "K2", "K3", "K4", "K5", "K6"];
const LONG = ["ONE", "TWO"].map((word) => word.padEnd(110, ".") + "END");

/** Sectors: A's label 2, records 3-8 and index 9-10; B's label 11 and records 12-15; NULL's label 16; free from 17. */
const build = (charset?: string) =>
  packWith(
    {
      A: { recordLength: 10, records: KEYS, keys: [key(0, 2)], density: 1 },
      B: { recordLength: 120, records: LONG },
      NULL: { recordLength: 10 },
    },
    40,
    charset,
  ).toBytes();
const good = build();
const draftOf = (image: Uint8Array) => new Draft(openImage(image));

function damaged(...changes: [offset: number, text: string][]) {
  const image = good.slice();
  for (const [offset, characters] of changes) image.set(ascii(characters), offset);
  return draftOf(image);
}

const accountOf = (draft: Draft, name: string) => openVolumes(draft.medium).account(name);
const lostIn = (draft: Draft) => validate(draft.medium).flatMap(({ lost }) => lost ?? []);
const numbersIn = (draft: Draft, name: string) =>
  Array.from(openVolumes(draft.medium).records(name), ({ number }) => number);

function expectStopped(draft: Draft) {
  const before = draft.toBytes();
  expect(repair(draft).isStopped).toBe(true);
  expect(draft.toBytes()).toEqual(before);
  expect(() => importFile(draft, { name: "NEW", records: ["X"] })).toThrow(/repair it first/);
  expect(repair(draft, { acceptLoss: true }).findings.filter(({ severity }) => severity === "error")).toEqual([]);
}

describe("lost records", () => {
  it.each([undefined, "sixbit"])("names those of wiped sectors, and keeps the others' numbers (%s)", (charset) => {
    for (const count of [1, 2]) {
      const draft = draftOf(build(charset).fill(0, 500, 500 + 100 * count));
      const records = [3, 4].slice(0, count).map((number) => ({ number, key: `K${number}` }));
      expect(lostIn(draft)).toEqual([{ count, records }]);
      expect(numbersIn(draft, "A")).toEqual([1, 2, 3, 4, 5, 6].toSpliced(2, count));
      expectStopped(draft);
      expect(recordsOf(draft, "A")).toEqual(KEYS.toSpliced(2, count));
    }
  });

  it("admits what a cut takes, and nothing if that is free space", () => {
    const draft = draftOf(good.slice(0, 1500));
    expect(accountOf(draft, "B")).toMatchObject({ delivered: 1, lost: 1 });
    expectStopped(draft);
    expect(repair(draftOf(good.slice(0, 2000)))).toMatchObject({ isStopped: false, losses: [], findings: [] });
  });

  it("does not join halves of two records across a wrong link", () => {
    const draft = damaged([1294, "000015"]);
    expect(recordsOf(draft, "B")).toEqual(LONG);
    expect(accountOf(draft, "B")).toMatchObject({ lost: 0, doubtful: 2 });
  });

  it("gives records past the label's count as doubtful", () => {
    expect(accountOf(damaged([233, "000004"]), "A")).toMatchObject({ delivered: 6, doubtful: 2, lost: 0 });
  });

  it("believes an index that leads to records which a wrong size swallows", () => {
    const draft = damaged([217, "0188"]);
    expect(lostIn(draft)).toEqual([{ count: 3, records: [{ key: "K2" }, { key: "K4" }, { key: "K6" }] }]);
    expectStopped(draft);
  });

  it("stops for a destroyed label, though its sectors would come back as a file", () => {
    expectStopped(draftOf(good.slice().fill(0, 1100, 1200)));
  });

  it.each([
    [294, [{ count: 2 }]],
    [1194, []],
  ])("goes on when the files behind the directory's link at %i come back", (offset, lost) => {
    const draft = damaged([offset, "??????"]);
    expect(lostIn(draft)).toEqual(lost);
    expect(repair(draft).losses).toEqual([]);
    expect(draft.toBytes()).toEqual(good);
  });

  it("puts a loss down to the file of the right pack", () => {
    const volumes = openVolumes([openImage(good), damaged([500, "\0".repeat(100)]).medium]);
    expect(["SYSPOL.A", "SYSPOL.A#2"].map((name) => volumes.account(name).lost)).toEqual([0, 1]);
  });

  it("says where a salvaged chain breaks off", () => {
    const { findings } = salvageVolumes(damaged([594, "??????"]).medium);
    expect(findings).toMatchObject([
      { rule: "dmf.unlabelled-chain", sector: 6 },
      { file: "SYSPOL.A", message: expect.stringContaining("breaks off at sector 5") },
    ]);
  });
});

describe("text past the record length", () => {
  it("is said once, with the way to get it, and repair leaves it", () => {
    const draft = damaged([1117, "0100"]);
    const volumes = openVolumes(draft.medium);
    volumes.account("B");
    expect(volumes.account("A").isComplete).toBe(true);
    expect(volumes.account("B")).toMatchObject({
      doubtful: 2,
      findings: [{ rule: "dmf.text-past-length", count: 1, message: expect.stringContaining("--salvage-length 113") }],
    });
    const salvaged = salvageVolumes(draft.medium, { salvageLength: 113 }).records("B");
    expect(Array.from(salvaged, ({ bytes }) => text(bytes))).toEqual(LONG);
    expect(repair(draft).changes).toEqual([]);
  });

  it("keeps the index whose key lies there too, until the loss is accepted", () => {
    const draft = damaged([217, "0001"]);
    expect(repair(draft)).toMatchObject({ changes: [], left: [{ rule: "dmf.bad-label" }, {}] });
    expect(repair(draft, { acceptLoss: true }).findings).toMatchObject([{ rule: "dmf.text-past-length" }]);
  });
});

describe("an outdated index", () => {
  it.each([0, 2, 5])("is no warning after DLETE of record %i", (at) => {
    for (const records of [KEYS, KEYS.toReversed()]) {
      const draft = packWith({ A: { recordLength: 2, records, keys: [key(0, 2)], density: 1 } });
      const machine = new LiocsC();
      machine.mount(0, draft);
      const file = open(machine.load(1), "A", { use: "EXTEND" });
      file.read(records[at]);
      file.delete();
      file.close();
      expect(accountOf(draft, "A")).toMatchObject({ delivered: 5, isComplete: true });
    }
  });

  it("is a warning when a key has changed", () => {
    expect(accountOf(damaged([500, "K2"]), "A").findings).toMatchObject([{ severity: "warning" }]);
  });
});

describe("a pack that differs from our guesses", () => {
  const sectors = text(good).match(/.{100}/g)!;
  const each = (change: (sector: string, at: number) => string) => draftOf(ascii(sectors.map(change).join("")));
  const ownSectors = KEYS.map((known, at) => `${known}00000${3 + at}`).join("");

  it.each([
    ["no labels", each((sector, at) => ([0, 1, 2, 9, 11, 16].includes(at) ? " ".repeat(100) : sector))],
    ["the link first", each((sector) => sector.slice(94) + sector.slice(0, 94))],
    ["a drive digit", each((sector) => sector.replace(/0(\d{5})$/, "3$1"))],
    ["another end mark", each((sector) => sector.replaceAll("//////", "999999"))],
    ["entries that lead straight to their records", damaged([1000, ownSectors])],
  ])("is read, and left as it is, with %s", (what, draft) => {
    const before = draft.toBytes();
    const finding = ["no labels", "the link first"].includes(what)
      ? { rule: "dmf.bad-volume-label" }
      : { rule: "dmf.other-layout", severity: "warning" };
    expect(validate(draft.medium)).toMatchObject([finding]);
    expect(openVolumes(draft.medium).files.map(({ name }) => recordsOf(draft, name))).toContainEqual(KEYS);
    repair(draft, { acceptLoss: true });
    expect(draft.toBytes()).toEqual(before);
  });

  it("keeps its own character for an indexed file", () => {
    const draft = damaged([216, "I"]);
    expectSound(draft);
    expect(repair(draft).changes).toEqual([]);
    rebuildIndexes(draft, "A");
    expect(text(draft.toBytes(), 216, 1)).toBe("I");
  });
});

it("refuses an import that fits no pack before it pads the records", () => {
  const records = Array<string>(150_000).fill("X");
  expect(() => importFile(draftOf(good), { name: "BIG", records, recordLength: 9999 })).toThrow(/no pack has/);
  expect(() => addFile(draftOf(good), "BIG", { records, recordLength: 9999 })).toThrow(/no pack has/);
});
