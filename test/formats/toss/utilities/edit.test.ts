import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/bytes.ts";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { Draft, openVolumes } from "../../../../formats/index.ts";
import { editFile } from "../../../../formats/toss/changes/edit.ts";
import { formOf } from "../../../../formats/toss/changes/file-form.ts";
import { importFile } from "../../../../formats/toss/changes/import.ts";
import { renameFile } from "../../../../formats/toss/changes/rename.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { seeded } from "../../../support/random.ts";
import { hasShared } from "../../../support/shared.ts";
import { ascii, fixture, load, people, readAll, sortedBy, verdicts, volumeWith } from "../indexes/support.ts";
import { expectClean, newDraft } from "../support.ts";

const hexOf = (records: Uint8Array[]) => records.map((record) => toHex(record));
const append = (drafts: Draft[], records: Uint8Array[], numbers?: number[], name = "PEOPLE") =>
  editFile(drafts, { name, additions: { records: RecordBatch.of(records), numbers }, settings: {} });
const update = (drafts: Draft[], records: Uint8Array[], numbers: number[], name = "PEOPLE") =>
  editFile(drafts, { name, updates: { records: RecordBatch.of(records), numbers }, settings: {} });
const volumesOf = (drafts: Draft[]) => openVolumes(drafts.map(({ medium }) => medium));

describe.each(["S", "E"])("editing an %s-file", (organisation) => {
  it("follows a model through appends and updates of both keys, and grows", () => {
    const [random, pool] = [seeded(22), people(900)];
    const model = pool.splice(0, 5);
    const draft = volumeWith(model, ["0:6", "6:9,dup"], { organisation });
    let arrivals = model.map((_, at) => at + 1);
    for (let round = 0; round < 16; round++) {
      const added = pool.splice(0, 1 + random.below(50));
      append([draft], added);
      for (const record of added) arrivals.push(model.push(record));
      const [number, [record]] = [1 + random.below(model.length), pool.splice(0, 1)];
      update([draft], [record], [number]);
      if (toHex(record, 6, 15) !== toHex(model[number - 1], 6, 15))
        arrivals = [...arrivals.filter((other) => other !== number), number];
      model[number - 1] = record;
      expect(verdicts(draft)).toEqual([]);
    }
    expect(readAll([draft]).hex).toEqual(hexOf(model));
    expect(readAll([draft], "PEOPLE", 1).numbers).toEqual(sortedBy(model, 0, 6));
    const order = organisation === "S" ? model.map((_, at) => at + 1) : arrivals;
    const inOrder = order.map((number) => model[number - 1]);
    expect(readAll([draft], "PEOPLE", 2).numbers).toEqual(sortedBy(inOrder, 6, 15).map((at) => order[at - 1]));
  });

  it("lets two records swap their prime keys, and names the line that repeats one", () => {
    const records = people(3);
    const draft = volumeWith(records, ["0:6"], { organisation });
    update([draft], [records[1], records[0]], [1, 2]);
    const [before, batch] = [draft.toBytes().slice(), new RecordBatch()];
    batch.add(records[2], 7);
    const request = { name: "PEOPLE", additions: { records: batch }, settings: {} };
    expect(() => editFile([draft], request)).toThrow("record 3 of PEOPLE and line 7 of the input both have");
    expect(toHex(draft.toBytes())).toBe(toHex(before));
    expectClean(draft);
  });

  it("puts records under given numbers, and refuses those in use or absent", () => {
    const records = people(6);
    const draft = volumeWith(records.slice(0, 2), ["0:6"], { organisation, numbers: [1, 5] });
    append([draft], records.slice(2, 5), [3, 9, 400]);
    append([draft], records.slice(5));
    expect(readAll([draft]).numbers).toEqual([1, 3, 5, 9, 400, 401]);
    expect(() => append([draft], [records[0]], [5])).toThrow("record 5, which PEOPLE has already");
    expect(() => update([draft], [records[0]], [2])).toThrow("record 2, which PEOPLE does not have");
    expectClean(draft);
  });

  it("goes on to further volumes, and says what to do when all are full", () => {
    const drafts = ["ONE", "TWO", "THREE"].map((name) => newDraft("MEMORY", name, { sectors: 192 }));
    const records = people(9000);
    load(drafts, records.slice(0, 600), ["0:6"], { organisation });
    append(drafts, records.slice(600, 2200));
    expect(openStore(drafts).named("PEOPLE").sections.length).toBeGreaterThan(1);
    expect(readAll(drafts, "PEOPLE", 1).numbers).toEqual(sortedBy(records.slice(0, 2200), 0, 6));
    expect(() => append(drafts, records.slice(2200))).toThrow(/is full.*cp copies PEOPLE/);
    expectClean(...drafts);
  });

  it("is renamed with its index files, and only to a free and legal name", () => {
    const draft = volumeWith(people(9), ["0:6"], { organisation });
    load([draft], people(1), [], { name: "CLIENTS1" });
    const rename = (name: string, newName: string) => () => renameFile([draft], name, newName, {});
    expect(rename("PEOPLE", "CLIENTS2")).toThrow("first six characters");
    expect(rename("PEOPLE", "1ST")).toThrow("is not a letter followed by");
    expect(rename("PEOPLE", "Maße")).toThrow('"MAßE" is not 1 to 8');
    expect(rename(organisation === "S" ? "I1PEOPLE" : "I$PEOPLE", "OTHER")).toThrow("only together with it");
    rename("PEOPLE", "customer")();
    const companions = organisation === "S" ? ["I1CUSTOM", "M1CUSTOM"] : ["I$CUSTOM"];
    expect(openStore([draft]).files.map(({ name }) => name)).toEqual(["CUSTOMER", ...companions, "CLIENTS1"]);
    expect(verdicts(draft)).toEqual([]);
  });
});

it.each(["L", "X"])("an %s-file takes updates, and grows past a neighbour", (organisation) => {
  const sectors = Array.from({ length: 9 }, (_, at) => ascii(`SECTOR ${at}`.padEnd(256)));
  const draft = volumeWith(sectors.slice(0, 2), [], { organisation, settings: { created: "830615" } });
  load([draft], people(1), [], { name: "NEXT" });
  append([draft], sectors.slice(2, 8));
  update([draft], [sectors[8]], [2]);
  expect(readAll([draft]).hex).toEqual(hexOf([sectors[0], sectors[8], ...sectors.slice(2, 8)]));
  expect(openStore([draft]).named("PEOPLE").created).toBe("830615");
  expectClean(draft);
});

describe("import", () => {
  const storedFor = (created: string) =>
    openStore([volumeWith(people(1), [], { settings: { created } })]).named("PEOPLE").created;

  it("checks the date, and keeps both forms that the manual recommends", () => {
    expect(["1983-06-15", "830615", "83166"].map(storedFor)).toEqual(["830615", "830615", "83166"]);
    expect(() => storedFor("831345")).toThrow("--created takes a date");
    expect(() => storedFor("2083-06-15")).toThrow("1950 to 2049");
  });

  it("takes the organisation as ls shows it", () => {
    const draft = volumeWith(people(1), ["0:6"], { organisation: "d" });
    expect(openStore([draft]).files.map(({ organisation }) => organisation)).toEqual(["D", "I"]);
    expect(() => volumeWith(people(1), [], { organisation: "I" })).toThrow("--organisation E with --key");
    expectClean(draft);
  });
});

describe.skipIf(!hasShared)("the bank's volume set", () => {
  const opened = () => ["bank01.img", "bank02.img"].map((name) => new Draft(fixture(name)));
  const usersFiles = (drafts: Draft[]) =>
    volumesOf(drafts).files.filter(({ partOf, organisation }) => partOf === undefined && organisation !== "B");

  it("keeps each file's records and remains when one is added", () => {
    const drafts = opened();
    for (const { name, recordLength, organisation } of usersFiles(drafts)) {
      // A free D record starts with its link.
      const listed = (deleted: boolean) =>
        [...volumesOf(drafts).records(name, { deleted })].map(
          ({ number, bytes }) => `${number} ${toHex(bytes, deleted && organisation === "D" ? 4 : 0)}`,
        );
      const [used, discarded, record] = [listed(false), listed(true), new Uint8Array(recordLength).fill(0x5a)];
      append(drafts, [record], undefined, name);
      expect(listed(false)).toEqual([...used, expect.stringContaining(toHex(record))]);
      expect(listed(true)).toEqual(discarded);
    }
    expectClean(...drafts);
  });

  it("gives forms from which like files are made", () => {
    const [drafts, target] = [opened(), newDraft("PTS6875")];
    const media = drafts.map(({ medium }) => medium);
    for (const file of usersFiles(drafts)) {
      const records = RecordBatch.of(Array.from(volumesOf(drafts).records(file.name), ({ bytes }) => bytes));
      importFile([target], { ...formOf(media, file, {}), name: file.name, records });
    }
    const forms = (own: Draft[]) =>
      usersFiles(own).map(({ name, organisation, recordLength, indexes, details }) => {
        const { blocking, created, retention } = openStore(own).named(name);
        return [name, organisation, recordLength, indexes, blocking, created, retention, details?.created];
      });
    expect(forms([target])).toEqual(forms(drafts));
    expectClean(target);
  });
});
