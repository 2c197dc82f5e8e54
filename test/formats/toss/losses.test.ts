import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Draft, importFile, LossError, openImage, openVolumes, repair, validate } from "../../../formats/index.ts";
import { convert, Engine, orThrow, rebuildIndexes, recover, reorganise } from "../../../formats/toss/index.ts";
import { FREE } from "../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../formats/toss/volume/store.ts";
import { withMissingSectors } from "./images.ts";
import { ascii, people, readAll, reopened, verdicts, volumeWith } from "./indexes/support.ts";
import { expectClean, newDraft } from "./support.ts";

const sample = (name: string) => new Uint8Array(readFileSync(`samples/${name}`));
const draftOf = (bytes: Uint8Array) => new Draft(openImage(bytes));
const accountOf = (draft: Draft, name = "PEOPLE") => openVolumes(reopened(draft)).account(name);

/** Zeroes the sector in which a byte of a record lies. */
function wipe(draft: Draft, key: number, offset = 0, name = "PEOPLE") {
  draft.payload.write(openStore([draft]).named(name).place(key, offset).sector * 256, new Uint8Array(256));
  return draft;
}

describe("a zeroed sector of ACCOUNTS", () => {
  // It has five records in each sector from sector 12 on.
  const worn = () => draftOf(sample("bank.img").fill(0, 15 * 256, 16 * 256));

  it("is accounted for, by key", () => {
    const { delivered, lost, doubtful, findings } = accountOf(worn(), "ACCOUNTS");
    expect({ delivered, lost, doubtful }).toEqual({ delivered: 35, lost: 5, doubtful: 0 });
    const keys = findings.flatMap(({ lost }) => lost?.records?.map(({ key }) => key) ?? []);
    expect(keys).toEqual(expect.arrayContaining(["101850", "DUNE GLASSWORKS"]));
  });

  it.each<[string, (draft: Draft, acceptLoss: boolean) => { warnings?: readonly string[]; drafts?: readonly Draft[] }]>(
    [
      ["convert", (draft, acceptLoss) => convert([draft.medium], { file: "ACCOUNTS", acceptLoss })],
      ["reorganise", (draft, acceptLoss) => reorganise([draft], "ACCOUNTS", { acceptLoss })],
      ["rebuildIndexes", (draft, acceptLoss) => rebuildIndexes([draft], "ACCOUNTS", { acceptLoss })],
    ],
  )("stops %s until the loss is accepted", (_, change) => {
    const draft = worn();
    expect(() => change(draft, false)).toThrow(LossError);
    expect(draft.toBytes()).toEqual(worn().toBytes());
    const { warnings = [], drafts = [draft] } = change(draft, true);
    expect(warnings.join()).toContain("DUNE GLASS");
    expect(accountOf(drafts[0], "ACCOUNTS")).toMatchObject({ delivered: 35, isComplete: true });
  });

  it("stops repair until the loss is accepted", () => {
    const draft = worn();
    expect(repair(draft).isStopped).toBe(true);
    expect(draft.toBytes()).toEqual(worn().toBytes());
    repair(draft, { acceptLoss: true });
    expect(accountOf(draft, "ACCOUNTS")).toMatchObject({ delivered: 35, isComplete: true });
  });

  it("is counted once, however the file is read", () => {
    const volumes = openVolumes(worn().medium);
    for (const index of [1, 2, 1]) expect([...volumes.records("ACCOUNTS", { index })].length).toBeGreaterThan(30);
    expect(volumes.account("ACCOUNTS").lost).toBe(accountOf(worn(), "ACCOUNTS").lost);
  });
});

describe("lost records", () => {
  // 15 slots of 17 bytes fill a sector.
  const plain = (count = 60) => volumeWith(people(count), [], { blocking: 15, settings: { spare: 100 } });

  it("of a file with no index are vouched for by its LRN", () => {
    const { findings, ...account } = accountOf(wipe(plain(), 16));
    expect(account).toMatchObject({ delivered: 45, lost: 15 });
    expect(findings[0].lost?.records?.map(({ number }) => number)).toEqual(
      Array.from({ length: 15 }, (_, at) => 16 + at),
    );
  });

  it("leave the record that starts in their zeroes in doubt", () => {
    const draft = wipe(volumeWith(people(60), [], { blocking: 45 }), 1);
    expect(accountOf(draft)).toMatchObject({ delivered: 45, lost: 15, doubtful: 1 });
  });

  it("may have lain past the LRN", () => {
    const draft = plain();
    openStore([draft]).named("PEOPLE").write(80, people(1)[0]);
    expect(accountOf(wipe(draft, 80))).toMatchObject({ delivered: 60, isComplete: false });
  });

  it("of an E-file are vouched for by its index", () => {
    const draft = wipe(volumeWith(people(60), ["0:6"], { organisation: "E", blocking: 15 }), 16);
    expect(accountOf(draft)).toMatchObject({ delivered: 45, lost: 15 });
    expect(repair(draft).isStopped).toBe(true);
    expect(() => rebuildIndexes([draft], "PEOPLE")).toThrow(LossError);
    repair(draft, { acceptLoss: true });
    expectClean(draft);
  });

  it("include a long record whose key is zeroed", () => {
    const long = people(6).map((record) => ascii(String.fromCharCode(...record).padEnd(700, "x")));
    const draft = wipe(volumeWith(long, ["0:6"], { blocking: 1 }), 2);
    expect(repair(draft).losses[0].lost).toEqual({ count: 1, records: [{ number: 2, key: "007932" }] });
  });

  it("in a missing sector are named by key", () => {
    const draft = volumeWith(people(60), ["0:6"], { blocking: 15 });
    const { offset } = openStore([draft]).named("PEOPLE").place(1);
    const medium = openImage(withMissingSectors(draft.toBytes(), [offset, offset + 128]));
    expect(() => convert([medium], { file: "PEOPLE" })).toThrow('1 "000013"');
    const { drafts } = convert([medium], { file: "PEOPLE", acceptLoss: true });
    expect(readAll([...drafts]).numbers).toHaveLength(45);
  });

  it("may hide in the padding of blocks whose factor is too low", () => {
    const draft = plain();
    const { volume, entry } = openStore([draft]).named("PEOPLE").stretches[0];
    volume.setField(entry, "blocking", 14);
    expect(verdicts(draft)).toEqual(["error format-misfit"]);
  });

  it("past the LRN of an X file are said, and given as deleted", () => {
    const draft = volumeWith(
      [0x41, 0x42, 0x43].map((byte) => new Uint8Array(256).fill(byte)),
      [],
      { organisation: "X" },
    );
    openStore([draft]).named("PEOPLE").lrn = 1;
    expect(verdicts(draft)).toEqual(["warning data-past-lrn"]);
    const deleted = openVolumes(draft.medium).records("PEOPLE", { deleted: true });
    expect(Array.from(deleted, ({ bytes }) => bytes[0])).toEqual([0x42, 0x43]);
  });

  it("in a backup stop a recovery that would change their file", () => {
    const [draft, log] = [draftOf(sample("toss-backup.img")), openImage(sample("toss-function-log.tap"))];
    const { file } = orThrow(new Engine([draft]).task().open("BALANCES", "INOUT"));
    orThrow(file.writeIndexed("9999UNTOUCHED   000000"));
    orThrow(file.close());
    openStore([draft]).named("BALANCES").setStatus(4, FREE);
    const bytes = draft.toBytes();
    expect(() => recover(draftOf(bytes), log)).toThrow(LossError);
    expect(recover(draftOf(bytes), log, {}, { acceptLoss: true }).warnings.join()).toContain("lost: 1 record (4");
  });

  it("are not seen in discarded records that end in zeroes as the used ones do", () => {
    const records = people(9).map((record) => Uint8Array.of(...record, ...new Uint8Array(400)));
    const draft = volumeWith(records, []);
    for (const key of [2, 3, 9]) openStore([draft]).named("PEOPLE").setStatus(key, FREE);
    expect(validate(draft.medium)).toEqual([]);
  });
});

describe.each(["s", "e"])("record numbers in an %s-file", (organisation) => {
  it("are kept, and its indexes follow them", () => {
    const draft = newDraft();
    importFile(draft, {
      name: "GAPS",
      organisation,
      records: ["CCCC", "AAAA", "BBBB"],
      numbers: [2, 3, 40],
      keys: ["0:4"],
    });
    expect(readAll([draft], "GAPS").numbers).toEqual([2, 3, 40]);
    expect(readAll([draft], "GAPS", 1).numbers).toEqual([3, 40, 2]);
    expect(verdicts(draft)).toEqual([]);
  });

  it("that no volume holds are refused", () => {
    const file = { name: "FAR", organisation, records: ["AAAA"], numbers: [8e6], keys: ["0:4"] };
    expect(() => importFile(newDraft(), file)).toThrow("is full");
  });
});

it("convert keeps record numbers if asked", () => {
  const draft = newDraft();
  importFile(draft, { name: "GAPS", records: ["CCCC", "AAAA"], numbers: [2, 9], keys: ["0:4"] });
  expect(convert([draft.medium], { file: "GAPS" }).warnings).toEqual([expect.stringContaining("2 records renumbered")]);
  const { drafts, warnings } = convert([draft.medium], { file: "GAPS", keepNumbers: true });
  expect([readAll([...drafts], "GAPS").numbers, warnings]).toEqual([[2, 9], []]);
  expectClean(...drafts);
});

describe("an image that is cut short", () => {
  const cutAt = (sectors: number) => openImage(sample("bank.img").subarray(0, sectors * 256));

  it("loses the records that each LRN counts, however often they are asked for", () => {
    const volumes = openVolumes(cutAt(32));
    for (let time = 0; time < 2; time++) expect(volumes.account("NOTES")).toMatchObject({ delivered: 0, lost: 4 });
    expect(volumes.account("ACCOUNTS")).toMatchObject({ delivered: 40, lost: 0 });
    const losses = validate(cutAt(32)).filter(({ lost }) => lost !== undefined);
    expect(Object.fromEntries(losses.map(({ file, lost }) => [file, lost]))).toEqual({
      NOTES: { count: 4, records: [1, 2, 3, 4].map((number) => ({ number })) },
      POSTINGS: {},
      "$BANK:01": { count: 2, records: [{ number: 1 }, { number: 2 }] },
    });
  });

  // ACCOUNTS has five records in each sector from sector 12 on, and room for 20 more than its 40.
  it.each([
    [15, 15, 25],
    [21, 40, 0],
  ])("after %i sectors gives %i records of ACCOUNTS, and loses %i", (sectors, delivered, lost) => {
    expect(openVolumes(cutAt(sectors)).account("ACCOUNTS")).toMatchObject({ delivered, lost });
  });
});

it("a missing sector is a loss, even where it held the only sign that its slots were used", () => {
  // NOTES starts at sector 48.
  const volumes = openVolumes(openImage(withMissingSectors(sample("bank.img"), [48 * 256, 48 * 256 + 128, 49 * 256])));
  expect(volumes.account("NOTES").delivered).toBe(0);
  expect(volumes.account("NOTES").lost).toBeGreaterThan(0);
});
