import { describe, expect, it } from "vitest";
import { InputError } from "../../../codecs/errors.ts";
import { RecordBatch } from "../../../formats/access/record-batch.ts";
import { editFile } from "../../../formats/dmf/changes/edit.ts";
import { formOf } from "../../../formats/dmf/changes/file-form.ts";
import { importFile } from "../../../formats/dmf/changes/import.ts";
import { renameFile } from "../../../formats/dmf/changes/rename.ts";
import { fileLabel } from "../../../formats/dmf/layouts/labels.ts";
import { Draft, openImage, openVolumes, removeFile, repair, validate } from "../../../formats/index.ts";
import { seeded } from "../../support/random.ts";
import { ascii, expectSound, key, packWith, recordsOf, text } from "./support.ts";

const batch = (...records: string[]) => RecordBatch.of(records.map(ascii), { pad: 0x20 });
const append = (draft: Draft, name: string, ...records: string[]) =>
  editFile([draft], { name, additions: { records: batch(...records) }, settings: {} });
const update = (draft: Draft, name: string, number: number, record: string) =>
  editFile([draft], { name, updates: { records: batch(record), numbers: [number] }, settings: {} });
const names = (draft: Draft) => openVolumes(draft.medium).files.map(({ name }) => name);

const RECORDS = ["10 C", "20 B", "30 B", "40 A"];
const PARTS = { recordLength: 120, records: RECORDS, keys: [key(0, 2), key(3, 1, true)], density: 2 };
const pack = () => packWith({ PARTS, "SALES.ORDERS": PARTS }, 80);

describe.each(["PARTS", "SALES.ORDERS"])("editing %s", (name) => {
  it("keeps both indexes right, and says when the file leaves key order", () => {
    const draft = pack();
    append(draft, name, "50 A", "60 Z");
    expectSound(draft);
    expect(update(draft, name, 2, "70 D").warnings).toEqual([expect.stringContaining("order of index 1")]);
    expect(recordsOf(draft, name)).toEqual(["10 C", "70 D", "30 B", "40 A", "50 A", "60 Z"]);
    expectSound(draft);
  });

  it("refuses a repeated key, an absent record, a strange character and too many records", () => {
    expect(() => append(pack(), name, "55", "30")).toThrow(/record 3 of .* and record 2 of the input both have/);
    expect(() => update(pack(), name, 5, "55")).toThrow("record 5, which");
    expect(() => append(pack(), name, "55 a")).toThrow("capital letters only");
    expect(() => append(pack(), name, ...Array(40).fill("55"))).toThrow("more sectors");
  });
});

it("renames within a pool, and into another or a new one", () => {
  const draft = pack();
  expect(() => renameFile([draft], "PARTS", "sales.orders", {})).toThrow("already exists");
  expect(() => renameFile([draft], "PARTS", "MAßE", {})).toThrow("cannot name");
  renameFile([draft], "PARTS", "stock", {});
  renameFile([draft], "SALES.ORDERS", "OLD.ORDERS", {});
  renameFile([draft], "STOCK", "SALES.STOCK", {});
  expect(names(draft)).toEqual(["SALES.STOCK", "OLD.ORDERS"]);
  expect(recordsOf(draft, "OLD.ORDERS")).toEqual(RECORDS);
  expectSound(draft);
});

it("gives a form from which a like file is made", () => {
  const [source, target] = [pack(), packWith()];
  const [file] = openVolumes(source.medium).files;
  importFile([target], { ...formOf([source.medium], file), name: "PARTS", records: batch(...RECORDS) });
  expect(openVolumes(target.medium).files).toEqual([file]);
  expectSound(target);
});

it("repair takes a record size that the sectors bear out", () => {
  const image = packWith({ LONG: { recordLength: 120, records: ["A".repeat(110), "B"] } }).toBytes();
  const worn = image.slice();
  worn.set(ascii("????"), text(image).indexOf("FILESYSPOL") + fileLabel.offsets.recordSize);
  const stated = (recordLength: number) => {
    const draft = new Draft(openImage(worn));
    repair(draft, { file: "long", recordLength });
    return draft;
  };
  expect(() => stated(100)).toThrow("text up to column 110");
  expect(() => stated(200)).toThrow("would take 3 sectors");
  expect(text(stated(120).toBytes())).toBe(text(image));
});

it("the advice of a refusal works on every mutant", () => {
  const [image, random] = [pack().toBytes(), seeded(22)];
  const options = { system: "dmf" };
  let refused = 0;
  for (let number = 0; number < 80; number++) {
    const mutant = image.slice();
    for (let hits = 1 + random.below(3); hits > 0; hits--) {
      const at = 100 * random.below(45) + random.pick([random.below(60), 94 + random.below(6)]);
      mutant.fill(random.pick([0, 0x20, 0x2f, 0x30 + random.below(10)]), at, at + random.pick([1, 1, 6, 100]));
    }
    const draft = new Draft(openImage(mutant));
    const add = () => importFile([draft], { name: "NEW", records: batch(), recordLength: 9, keys: [], settings: {} });
    try {
      add();
      continue;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message.includes("extract --salvage reads its chains, and cp")) continue;
      expect(error.message).toContain("platter repair -o");
    }
    refused++;
    repair(draft, { ...options, acceptLoss: true });
    for (const name of names(draft)) removeFile(draft, name, options);
    expect(validate(draft.medium).filter(({ severity }) => severity === "error")).toEqual([]);
  }
  expect(refused).toBeGreaterThan(20);
});
