import { describe, expect, it } from "vitest";
import { Draft } from "../../../../formats/media/index.ts";
import { rebuildIndexes, reorganise } from "../../../../formats/toss/changes/index.ts";
import { openEFile } from "../../../../formats/toss/indexes/e-file.ts";
import { endOfEntries, ROOM } from "../../../../formats/toss/indexes/e/packed-block.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { ascii, keysFrom, people, readAll, reopened, sortedBy, verdicts, volumeWith } from "../indexes/support.ts";
import { expectClean } from "../support.ts";

const RECORDS = people(400);
const KEYS = ["0:6", "6:9,dup"];

describe.each(["S", "E"])("for an %s-file", (organisation) => {
  const indexFile = organisation === "S" ? "I1PEOPLE" : "I$PEOPLE";

  it("reorganise enlarges an index that the load factor outgrows", () => {
    const draft = volumeWith(RECORDS, KEYS, { organisation });
    const { capacity } = openStore([draft]).named(indexFile);
    reorganise([draft], "people", { loadFactor: 25 });
    expect(openStore([draft]).named(indexFile).capacity).toBeGreaterThan(capacity * 2);
    expect(readAll([draft], "PEOPLE", 2).numbers).toEqual(sortedBy(RECORDS, 6, 15));
    expect(verdicts(draft)).toEqual([]);
  });

  it("reorganise refuses indexes that disagree with the data, and rebuilding mends them", () => {
    const draft = volumeWith(RECORDS, KEYS, { organisation });
    openStore([draft]).named("PEOPLE").patch(400, 0, ascii("000000"));
    expect(() => reorganise([draft], "PEOPLE")).toThrow("toss rebuild-indexes");
    rebuildIndexes([draft], "PEOPLE");
    expect(readAll([draft], "PEOPLE", 1).numbers[0]).toBe(400);
    expect(verdicts(draft)).toEqual([]);
  });

  it("rebuilding needs the keys when the index file is lost", () => {
    const draft = volumeWith(RECORDS, KEYS, { organisation });
    const store = openStore([draft]);
    store.deleteFiles([store.named(indexFile)]);
    expect(() => rebuildIndexes([draft], "PEOPLE")).toThrow(`${indexFile} is missing`);
    rebuildIndexes([draft], "PEOPLE", { keys: keysFrom("0:6", "15:1,dup", "6:9,dup") });
    expect(readAll([draft], "PEOPLE", 2).numbers).toEqual(sortedBy(RECORDS, 15, 16));
    expect(verdicts(draft)).toEqual([]);
  });

  it("rebuilding moves an index off a bad sector", () => {
    const sound = volumeWith(RECORDS, KEYS, { organisation });
    const { offset } = openStore([sound]).named(indexFile).place(5);
    const draft = new Draft({ ...reopened(sound), flaws: [{ kind: "bad", offset, length: 128, place: "a sector" }] });
    rebuildIndexes([draft], "PEOPLE");
    expect(openStore([draft]).named(indexFile).touchesDamage).toBe(false);
    expect(readAll([draft], "PEOPLE", 1).numbers).toEqual(sortedBy(RECORDS, 0, 6));
    expect(verdicts(draft)).toEqual([]);
  });

  it("rebuilding refuses two records with one prime key", () => {
    const draft = volumeWith(RECORDS, KEYS, { organisation });
    openStore([draft]).named("PEOPLE").write(9, RECORDS[0]);
    expect(() => rebuildIndexes([draft], "PEOPLE")).toThrow("record 1 and record 9 both have");
  });
});

it.each([
  ["static", 95],
  ["dynamic", 75],
] as const)("%s use fills an E-file's blocks to %i per cent", (loadFactor, percentage) => {
  const draft = volumeWith(RECORDS, KEYS, { organisation: "E", settings: { loadFactor: 40 } });
  reorganise([draft], "PEOPLE", { loadFactor });
  const filled = (100 * (endOfEntries(openStore([draft]).named("I$PEOPLE").slot(4)) - 1)) / ROOM;
  expect(filled).toBeLessThanOrEqual(percentage);
  expect(filled).toBeGreaterThan(percentage - 5);
  expect(verdicts(draft)).toEqual([]);
});

it("an E-file's equal keys keep their order of arrival, and the corrupt mark goes", () => {
  const draft = volumeWith(RECORDS, KEYS, { organisation: "E" });
  const store = openStore([draft]);
  const file = openEFile(store, store.named("PEOPLE"));
  file.indexes[1].remove(RECORDS[0].subarray(6, 15), 1);
  file.indexes[1].insert(RECORDS[0].subarray(6, 15), 1);
  file.isCorrupt = true;
  const { numbers } = readAll([draft], "PEOPLE", 2);
  expect(numbers[0]).toBe(24);
  for (const utility of [reorganise, rebuildIndexes]) {
    utility([draft], "PEOPLE");
    expect(readAll([draft], "PEOPLE", 2)).toMatchObject({ numbers, findings: [] });
  }
});

describe("the size of the master index (8.5.3)", () => {
  const masterOf = (draft: Draft) => openStore([draft]).named("M2PEOPLE");

  // 8.3.4: a partition has the used index records divided by the master's records. With none, it is left empty.
  it.each([
    [0, 400, 0],
    [1, 400, 1],
    [8, 50, 8],
    [200, 2, 200],
    [999, 1, 400],
  ])("of %i records gives partitions of %i entries, and an LRN of %i", (masterRecords, size, lrn) => {
    for (const utility of [reorganise, rebuildIndexes]) {
      const draft = volumeWith(RECORDS, KEYS);
      expect(utility([draft], "PEOPLE", { masterRecords }).summary).toContain(` and ${size} to a partition`);
      expect(masterOf(draft).lrn).toBe(lrn);
      expect(readAll([draft], "PEOPLE", 2).numbers).toEqual(sortedBy(RECORDS, 6, 15));
      expectClean(draft);
    }
  });

  it("is kept by a later run (8.3.4)", () => {
    const draft = volumeWith(RECORDS, KEYS);
    reorganise([draft], "PEOPLE", { masterRecords: 6 });
    reorganise([draft], "PEOPLE");
    expect([masterOf(draft).capacity, masterOf(draft).lrn]).toEqual([6, 6]);
    expectClean(draft);
  });

  it("is refused for an E-file, and must be a count", () => {
    const draft = volumeWith(RECORDS, KEYS, { organisation: "E" });
    expect(() => reorganise([draft], "PEOPLE", { masterRecords: 6 })).toThrow("PEOPLE is an E-file");
    expect(() => reorganise([draft], "PEOPLE", { masterRecords: 1.5 })).toThrow("not 1.5");
  });
});

it("a standard file gets indexes only with keys", () => {
  const draft = volumeWith(RECORDS, []);
  expect(() => rebuildIndexes([draft], "PEOPLE")).toThrow("PEOPLE has no indexes");
  rebuildIndexes([draft], "PEOPLE", { keys: keysFrom("0:6") });
  expect(readAll([draft], "PEOPLE", 1).numbers).toEqual(sortedBy(RECORDS, 0, 6));
  expect(() => reorganise([draft], "M1PEOPLE")).toThrow("M1PEOPLE serves PEOPLE");
  expect(verdicts(draft)).toEqual([]);
});
