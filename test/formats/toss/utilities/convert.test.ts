import { describe, expect, it } from "vitest";
import { concatBytes, fromHex } from "../../../../codecs/bytes.ts";
import { convert } from "../../../../formats/toss/changes/index.ts";
import { readBack } from "../../../../formats/toss/changes/read-back.ts";
import { FREE } from "../../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { sha256 } from "../../../support/files.ts";
import { expectedIn, hasShared } from "../../../support/shared.ts";
import { ascii, fixture, keysFrom, load, people, readAll, reopened, verdicts, volumeWith } from "../indexes/support.ts";
import { expectClean, newDraft } from "../support.ts";

const file = "PEOPLE";
const indexed = (count = 300) => volumeWith(people(count), ["0:6", "6:9,dup"]);

describe("convert", () => {
  it("gives the same records in the same orders, drops the old indexes and leaves the rest", () => {
    const draft = indexed();
    load([draft], people(40), ["0:6"], { name: "OTHER" });
    const input = reopened(draft);
    const { drafts, files } = convert([input], { file });
    for (const index of [undefined, 1, 2])
      expect(readAll([...drafts], file, index)).toEqual(readAll([input], file, index));
    expect(readAll([...drafts], "OTHER", 1)).toEqual(readAll([input], "OTHER", 1));
    const names = openStore(drafts).files.map(({ name, organisation }) => `${name} ${organisation}`);
    expect(names.sort()).toEqual(["I$PEOPLE I", "I1OTHER S", "M1OTHER S", "OTHER S", "PEOPLE D"]);
    const [{ before, after }] = files;
    expect(after.indexes.map(({ key }) => key)).toEqual(keysFrom("0:6", "6:9,dup"));
    expect(openStore(drafts).freeSectors() - openStore([input]).freeSectors()).toBe(before.sectors - after.sectors);
    expect(sha256(input.file.read(0, input.file.size))).toBe(sha256(draft.toBytes()));
    expect(verdicts(...drafts)).toEqual([]);
  });

  it("builds from the data, with records past the LRN and without discarded ones", () => {
    const draft = indexed(20);
    const data = openStore([draft]).named(file);
    data.setStatus(3, FREE);
    data.write(28, ascii("000001TOWN0    F"));
    const { drafts, files, warnings } = convert([reopened(draft)], { file, acceptLoss: true });
    expect(warnings.join()).toMatch(
      /lost: 1 record \(3 "015851"\).*1 discarded record left out.*18 records renumbered/,
    );
    expect(readAll([...drafts]).hex).toEqual(readAll([draft]).hex);
    expect(readAll([...drafts], file, 1).numbers[0]).toBe(20);
    expect(files[0]).toMatchObject({ pastLrn: 1, after: { records: 20 } });
    expectClean(...drafts);
  });

  it("takes other keys, a name, a load factor and spare room", () => {
    const input = [reopened(volumeWith(people(300), []))];
    const keys = keysFrom("15:1+0:6", "6:9,dup,if:15=F");
    const [loose, tight] = [30, "static" as const].map((loadFactor) =>
      convert(input, { file, keys, name: "folk", loadFactor, spare: 200 }),
    );
    expect(readAll([...loose.drafts], "FOLK", 2).numbers).toHaveLength(100);
    expect(loose.files[0].after.capacity).toBeGreaterThanOrEqual(900);
    expect(loose.files[0].after.sectors).toBeGreaterThan(tight.files[0].after.sectors);
    expect(openStore(loose.drafts).find(file)).toBeUndefined();
    expectClean(...loose.drafts);
  });

  it("converts every indexed file, even where the first one's spare room would crowd out the last", () => {
    const draft = newDraft();
    for (const name of ["FIRST", "SECOND"])
      load([draft], people(3900), ["0:6"], { name, settings: { spare: 0, loadFactor: 100 } });
    load([draft], people(5), [], { name: "PLAIN" });
    const { files, drafts } = convert([reopened(draft)], { all: true });
    expect(files.map(({ after }) => after.name)).toEqual(["FIRST", "SECOND"]);
    expectClean(...drafts);
  });

  it("converts a file over several volumes, and wants them all", () => {
    const set = ["ONE", "TWO"].map((name) => newDraft("MEMORY", name, { sectors: 192 }));
    load(set, people(3000), []);
    const options = { file, keys: keysFrom("0:6") };
    const { drafts } = convert(set.map(reopened), options);
    expect(readAll([...drafts]).hex).toEqual(readAll(set).hex);
    expectClean(...drafts);
    expect(() => convert([reopened(set[0])], options)).toThrow("give all its volumes");
  });

  it("explains a lack of room, and moves to a larger device if asked", () => {
    const draft = volumeWith(people(14000), []);
    load([draft], people(9), ["0:6"], { name: "OTHER" });
    const [input, keys] = [[reopened(draft)], keysFrom("0:6")];
    expect(() => convert(input, { file, keys })).toThrow(/needs \d+ sectors .* are free.*--device/);
    expect(() => convert(input, { file, keys, device: "CMOS" })).toThrow("fewer than the 1001");
    const { drafts } = convert(input, { file, keys, device: "pts6875" });
    expect(drafts[0].toBytes()).toHaveLength(9792 * 256);
    expect(readAll([...drafts], "OTHER", 1)).toEqual(readAll(input, "OTHER", 1));
    expectClean(...drafts);
  });

  it("names the records that share a prime key by their old numbers", () => {
    const draft = indexed(20);
    const data = openStore([draft]).named(file);
    data.setStatus(1, FREE);
    data.write(9, people(4)[3]);
    expect(() => convert([reopened(draft)], { file, acceptLoss: true })).toThrow(
      "record 4 of PEOPLE and record 9 of PEOPLE both have",
    );
  });

  it("refuses what it cannot convert", () => {
    const draft = indexed(20);
    load([draft], [ascii("abc")], ["0:1"], { name: "SHORT" });
    load([draft], people(3), [], { name: "PLAIN" });
    load([draft], people(3), ["0:6"], { name: "DONE", organisation: "E" });
    openStore([draft]).named(file).setStatus(5, 0x7f);
    const refusal = (name?: string) => () => convert([reopened(draft)], { file: name });
    expect(refusal("SHORT")).toThrow("the records have 3 bytes; an E-file's need 4");
    expect(refusal("PLAIN")).toThrow("give --key");
    expect(refusal("DONE")).toThrow("is an E-file already");
    expect(refusal("I1PEOPLE")).toThrow("serves PEOPLE");
    expect(refusal(file)).toThrow("record 5 of PEOPLE is damaged");
    expect(refusal()).toThrow("--file, or give --all");
  });

  it("would notice a result that differs from its source", () => {
    const input = [reopened(indexed(50))];
    function readBackAfter(name: string, key: number, offset: number) {
      const store = openStore(convert(input, { file }).drafts);
      store.named(name).patch(key, offset, ascii("?"));
      return () => readBack(openStore(input).named(file), store, store.named(file), keysFrom("0:6", "6:9,dup"));
    }
    expect(readBackAfter(file, 7, 15)).toThrow("record 7 differs");
    expect(readBackAfter("I$PEOPLE", 4, 11)).toThrow("index 1 has another order");
  });
});

it.skipIf(!hasShared).each([
  ["names.img", "NAMES"],
  ["bank01.img bank02.img", "ACCOUNTS"],
])("%s: %s converts, and keeps its records and their orders", (images, name) => {
  const input = images.split(" ").map(fixture);
  const { rawSha256, indexOrders } = expectedIn("fixtures")[images][name];
  const drafts = [...convert(input, { file: name }).drafts];
  const { numbers } = readAll(input, name);
  expect(sha256(concatBytes(readAll(drafts, name).hex.map((hex) => fromHex(hex)!)))).toBe(rawSha256);
  const orders = [1, 2].map((index) => readAll(drafts, name, index).numbers.map((number) => numbers[number - 1]));
  expect(orders).toEqual(indexOrders);
  expectClean(...drafts);
});
