import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/bytes.ts";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { importFile } from "../../../../formats/toss/changes/import.ts";
import { checkVolumes } from "../../../../formats/toss/checks/check.ts";
import { openSIndexes } from "../../../../formats/toss/indexes/s-file.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { seeded } from "../../../support/random.ts";
import { ascii, keysFrom, load, people, readAll, sortedBy, verdicts, volumeWith } from "../indexes/support.ts";
import { expectClean, newDraft } from "../support.ts";

describe.each(["S", "E"])("an imported %s-file", (organisation) => {
  it.each([0, 1, 700])("of %i records reads back in the input's order and by each index", (count) => {
    const records = people(count);
    const draft = volumeWith(records, ["0:6", "6:9,dup"], { organisation, recordLength: 16 });
    expect(readAll([draft]).hex).toEqual(records.map((record) => toHex(record)));
    expect(readAll([draft], "PEOPLE", 1).numbers).toEqual(sortedBy(records, 0, 6));
    expect(readAll([draft], "PEOPLE", 2).numbers).toEqual(sortedBy(records, 6, 15));
    expect(openStore([draft]).named("PEOPLE").capacity).toBeGreaterThanOrEqual(count * 1.25);
    expect(verdicts(draft)).toEqual([]);
  });

  it("goes over several volumes when no one has room", () => {
    const drafts = ["ONE", "TWO", "THREE"].map((name) => newDraft("MEMORY", name, { sectors: 192 }));
    const records = people(3000);
    load(drafts, records, ["0:6"], { organisation });
    expect(openStore(drafts).named("PEOPLE").sections.length).toBeGreaterThan(1);
    expect(readAll(drafts, "PEOPLE", 1).numbers).toEqual(sortedBy(records, 0, 6));
    expectClean(...drafts);
  });

  it("gives up spare room that does not fit, unless it was asked for", () => {
    const records = people(organisation === "S" ? 7500 : 9000);
    expectClean(volumeWith(records, ["0:6"], { organisation }));
    const asked = { organisation, settings: { spare: 25 } };
    expect(() => volumeWith(records, ["0:6"], asked)).toThrow(/needs \d+ sectors .* only 987 are free/);
  });

  it("names the lines that share a prime key, and writes nothing", () => {
    const [draft, records] = [newDraft(), new RecordBatch({ pad: 32 })];
    for (const [line, text] of ["0001 a", "0002 b", "0001 c"].entries()) records.add(ascii(text), 10 + line);
    const request = { name: "TWICE", records, keys: keysFrom("0:4"), organisation, settings: {} };
    expect(() => importFile([draft], request)).toThrow('line 10 and line 12 both have "0001"');
    expect(draft.payload.patches()).toEqual([]);
  });
});

describe("import", () => {
  it("takes the best blocking of section 2.4.2 unless told", () => {
    const records = [new Uint8Array(150)];
    expect(openStore([volumeWith(records, [])]).named("PEOPLE")).toMatchObject({
      organisation: "S",
      blocking: 5,
      lrn: 1,
    });
    expect(openStore([volumeWith(records, [], { blocking: 3 })]).named("PEOPLE").blocking).toBe(3);
  });

  it("leaves an S index room for every spare record, even if all their keys come last", () => {
    const store = openStore([volumeWith(people(100), ["0:6"])]);
    const data = store.named("PEOPLE");
    const [index] = openSIndexes(store, data);
    for (let record = 101; record <= data.capacity; record++)
      expect(index.insert(ascii(`Z${10000 + record}`), record)).not.toBe("full");
  });

  it("lets an S-file's other keys repeat, as SDM always does", () =>
    expectClean(volumeWith(people(50), ["0:6", "6:9"])));

  it("builds concatenated and conditional keys, as in section 9.4.4", () => {
    const records = ["1 Williams  M", "2 Berry     F", "3 Williams  F", "4 Williams  G"].map(ascii);
    const keys = ["0:1", "2:10,dup,if:12=F", "2:10,dup,if:12!=F", "12:1+2:10"];
    const draft = volumeWith(records, keys, { organisation: "e" });
    expect([2, 3, 4].map((index) => readAll([draft], "PEOPLE", index).numbers)).toEqual([
      [2, 3],
      [1, 4],
      [2, 3, 4, 1],
    ]);
    expectClean(draft);
  });

  it.each([
    ["L", undefined, 256],
    ["X", 512, 512],
  ])("counts an %s-file's LRN in sectors", (organisation, recordLength, length) => {
    const [draft, bytes] = [newDraft(), seeded(1).bytes(1024)];
    const records = RecordBatch.of([bytes], { isStream: true });
    importFile([draft], { name: "$PROG:01", records, keys: [], organisation, recordLength, settings: {} });
    expect(openStore([draft]).named("$PROG:01")).toMatchObject({ recordLength: length, lrn: 4 });
    expect(readAll([draft], "$PROG:01").hex.join("")).toBe(toHex(bytes));
    expectClean(draft);
  });

  it.each<[string[], Parameters<typeof load>[3], string]>([
    [["0:6"], { name: "PEOPLE" }, "PEOPLE already exists"],
    [["0:6"], { name: "PEOPLE2" }, "first six characters"],
    [[], { name: "TLOGFILE" }, "is reserved"],
    [[], { recordLength: 20 }, "record 1 has 16 bytes, but the record length is 20"],
    [[], { recordLength: 1e9 }, "1 to 2047 bytes"],
    [[], { organisation: "E" }, "needs at least one --key"],
    [["0:6"], { organisation: "X" }, "takes no --key"],
    [["0:6+6:2"], {}, "Try --organisation e"],
    [["0:6,dup"], {}, "is the prime key, and must be unique"],
    [["0:6+7:1"], {}, "an S-file's key has one"],
    [["0:6", "6:9,if:15=F"], {}, "needs an E-file"],
    [["0:6,if:15=F"], { organisation: "E" }, "takes no condition"],
    [["10:7"], {}, "does not lie within the 16 bytes"],
    [["0:6", "6:9"], { organisation: "E" }, "key 2 (6:9) must be unique"],
    [Array(5).fill("0:6"), {}, "1 to 4 keys"],
    [Array(11).fill("0:6"), { organisation: "E" }, "1 to 10 keys"],
    [Array(10).fill("0:2+2:1+3:1+4:1+5:1"), { organisation: "E" }, "descriptors take 280 bytes"],
    [["0:16+0:16+0:16+0:16+0:1"], { organisation: "E" }, "the limit is 64"],
    [["0:6"], { settings: { loadFactor: 0 } }, "a load factor is"],
    [["0:6"], { settings: { spare: 100000 } }, "is full"],
  ])("refuses keys %j with %j", (keys, more, message) => {
    const draft = volumeWith(people(30), ["0:6"]);
    const before = toHex(draft.toBytes());
    expect(() => load([draft], people(30), keys, { name: "OTHER", ...more })).toThrow(message);
    expect(toHex(draft.toBytes())).toBe(before);
  });

  it("says from which record a volume is full", () => {
    // 987 free sectors hold 15 records each.
    expect(() => volumeWith(people(15000), [])).toThrow("there is no room from record 14806 on");
  });
});

it("an X-file takes records longer than those of an S-file", () => {
  const record = new Uint8Array(4096).fill(7);
  const draft = volumeWith([record], [], { organisation: "X" });
  expect(readAll([draft]).hex).toEqual(["07".repeat(4096)]);
});

it("an E-file takes national letters in its name, and keeps the code of I$ where that is another sign", () => {
  const settings = { charset: "iso646-se" };
  const draft = volumeWith(people(3), ["0:6"], { name: "köp", organisation: "E", settings });
  expect(openStore([draft]).files.map(({ name }) => name)).toEqual(["K\\P", "I$K\\P"]);
  expect(checkVolumes([draft], settings)).toEqual([]);
});
