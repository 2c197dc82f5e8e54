import { describe, expect, it } from "vitest";
import { compareBytes, equalBytes, toHex } from "../../../../codecs/bytes.ts";
import { Draft, openImage } from "../../../../formats/index.ts";
import { format2 } from "../../../../formats/os3/layouts/file-labels.ts";
import { miramLabel } from "../../../../formats/os3/layouts/miram-label.ts";
import type { MiramFormat } from "../../../../formats/os3/miram/format.ts";
import type { IndexEntry } from "../../../../formats/os3/miram/index-node.ts";
import { MiramFile } from "../../../../formats/os3/miram/miram-file.ts";
import { findFile } from "../../../../formats/os3/volume/files.ts";
import { WritablePack } from "../../../../formats/os3/volume/writable-pack.ts";
import { seeded } from "../../../support/random.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import { ebcdic, expectSound, HandMadePack, numbered, padded, shortPack, textsOf, volumesOf } from "../packs.ts";

const key = (location: number, size: number, duplicates = false, changeable = false) => ({
  location,
  size,
  duplicates,
  changeable,
});

function create(
  drafts: Draft[],
  format: Partial<MiramFormat>,
  name = "F",
  packs = drafts.map((draft) => new WritablePack(draft)),
) {
  const defaults = {
    recordSize: 4,
    variable: false,
    rcb: false,
    keys: [],
    indexOnlyOutput: false,
    oneVolumeMounted: false,
  };
  return MiramFile.create(packs, name, { ...defaults, indexBlockSize: format.keys ? 256 : 0, ...format })!;
}

function reopen(drafts: Draft[], name = "F") {
  const packs = drafts.map((draft) => new WritablePack(draft));
  return MiramFile.open(packs, findFile(packs, name)!);
}

function entriesOf(file: MiramFile, keyNumber: number) {
  const entries: IndexEntry[] = [];
  for (let entry = file.first(keyNumber); entry !== undefined; entry = file.step(keyNumber, entry)) entries.push(entry);
  return entries;
}

/** A file with control bytes, as plain maps. */
class Model {
  readonly records = new Map<number, { bytes: Uint8Array; keyed: boolean }>();
  extra: (IndexEntry & { keyNumber: number })[] = [];
  count = 0;
  constructor(readonly keys: MiramFormat["keys"]) {}

  keyOf = (keyNumber: number, bytes: Uint8Array) =>
    bytes.slice(this.keys[keyNumber - 1].location).slice(0, this.keys[keyNumber - 1].size);
  numbers = () => this.keys.map((_, index) => index + 1);

  unsorted(keyNumber: number): IndexEntry[] {
    const own = [...this.records].flatMap(([record, { bytes, keyed }]) =>
      keyed ? [{ key: this.keyOf(keyNumber, bytes), record, indexOnly: false }] : [],
    );
    return [...own, ...this.extra.flatMap(({ keyNumber: its, ...entry }) => (its === keyNumber ? [entry] : []))];
  }

  entries(keyNumber: number) {
    return this.unsorted(keyNumber).sort(
      (a, b) => compareBytes(a.key, b.key) || a.record - b.record || Number(a.indexOnly) - Number(b.indexOnly),
    );
  }

  has = (keyNumber: number, value: Uint8Array) =>
    this.unsorted(keyNumber).some((entry) => equalBytes(entry.key, value));

  write(bytes: Uint8Array, keyed: boolean, number = this.count + 1) {
    if (this.records.has(number)) return { status: "occupied", keys: [] };
    const keys = this.numbers().filter((each) => keyed && this.has(each, this.keyOf(each, bytes)));
    const forbidden = keys.filter((each) => !this.keys[each - 1].duplicates);
    if (forbidden.length > 0) return { status: "duplicate-key", keys: forbidden };
    this.records.set(number, { bytes, keyed });
    this.count = Math.max(this.count, number);
    return { status: "ok", number, keys };
  }

  update(number: number, bytes: Uint8Array) {
    const old = this.records.get(number);
    if (old === undefined) return { status: "not-found", keys: [] };
    const keys: number[] = [];
    for (const each of this.numbers()) {
      if (!old.keyed || equalBytes(this.keyOf(each, old.bytes), this.keyOf(each, bytes))) continue;
      if (!this.keys[each - 1].changeable) return { status: "key-changed", keys: [each] };
      if (!this.has(each, this.keyOf(each, bytes))) continue;
      if (!this.keys[each - 1].duplicates) return { status: "duplicate-key", keys: [each] };
      keys.push(each);
    }
    old.bytes = bytes;
    return { status: "ok", number, keys };
  }

  delete(number: number) {
    if (!this.records.delete(number)) return { status: "not-found", keys: [] };
    this.extra = this.extra.filter(({ record }) => record !== number);
    return { status: "ok", number, keys: [] };
  }

  writeIndexOnly(keyNumber: number, value: Uint8Array, record: number) {
    const isRepeat = this.has(keyNumber, value);
    const isThere = this.extra.some(
      (entry) => entry.keyNumber === keyNumber && entry.record === record && equalBytes(entry.key, value),
    );
    if (isThere || (isRepeat && !this.keys[keyNumber - 1].duplicates))
      return { status: "duplicate-key", keys: [keyNumber] };
    this.extra.push({ keyNumber, key: value, record, indexOnly: true });
    return { status: "ok", number: record, keys: isRepeat ? [keyNumber] : [] };
  }
}

describe("against a model", () => {
  const keys = [key(4, 5), key(9, 1, true, true), key(6, 80, true, true), key(10, 6, false, true), key(4, 2, true)];

  it.each([
    [1, false, [60]],
    [2, true, [9, 9, 60]],
  ])("seed %i, variable %s, on packs of %j tracks", (seed, variable, sizes) => {
    const random = seeded(seed);
    const drafts = sizes.map((tracks, index) => shortPack(tracks, `VOL${index}`));
    const model = new Model(keys);
    let file = create(drafts, { recordSize: 100, variable, rcb: true, keys });
    const values = (length: number) => Uint8Array.from({ length }, () => random.pick([0, 1, 0x80, 0xff]));
    const record = () => {
      const bytes = values(variable ? 86 + random.below(15) : 100);
      if (variable) bytes.set([0, bytes.length, 0, 0]);
      return bytes;
    };
    for (let step = 0; step < 1300; step++) {
      const [number, keyNumber, roll] = [
        1 + random.below(model.count + 4),
        1 + random.below(5),
        random.below(step < 700 ? 10 : 20),
      ];
      if (roll < 5) {
        const [bytes, keyed, at] = [record(), roll > 0, roll === 4 ? number : undefined];
        expect(file.write(bytes, keyed, at)).toEqual(model.write(bytes, keyed, at));
      } else if (roll < 7) {
        const bytes = record();
        if (roll === 5) bytes.set(model.records.get(number)?.bytes.subarray(4, 9) ?? [], 4);
        expect(file.update(number, bytes)).toEqual(model.update(number, bytes));
      } else if (roll === 7) {
        const value = values(keys[keyNumber - 1].size);
        expect(file.writeIndexOnly(keyNumber, value, number)).toEqual(model.writeIndexOnly(keyNumber, value, number));
      } else if (roll === 8) {
        const [partial, relation] = [
          values(1 + random.below(Math.min(4, keys[keyNumber - 1].size))),
          random.pick(["EQ", "GE", "GT"] as const),
        ];
        const accepts = {
          EQ: (order: number) => order === 0,
          GE: (order: number) => order >= 0,
          GT: (order: number) => order > 0,
        }[relation];
        const expected = model
          .entries(keyNumber)
          .find((entry) => accepts(compareBytes(entry.key.subarray(0, partial.length), partial)));
        expect(file.seek(keyNumber, relation, partial)).toEqual(expected);
      } else expect(file.delete(number)).toEqual(model.delete(number));
      expect(file.read(number)).toEqual(
        model.records.has(number) ? { number, ...model.records.get(number) } : undefined,
      );
      if (step % 325 !== 324) continue;
      file = reopen(drafts);
      for (const each of model.numbers()) expect(entriesOf(file, each)).toEqual(model.entries(each));
      expectSound(drafts);
    }
    expect([file.recordCount, file.volumeEnds.length]).toEqual([model.count, sizes.length]);
    expect(volumesOf(drafts).files[0].records).toBe(model.records.size);
    expectRoundTrip(drafts[0].toBytes());
    for (const number of [...model.records.keys()]) expect(file.delete(number)).toEqual(model.delete(number));
    for (const each of model.numbers()) expect(entriesOf(file, each)).toEqual(model.entries(each));
    expectSound(drafts);
  });
});

describe("with control bytes", () => {
  it("fills a gap with deleted slots, and keeps deleted records for recovery", () => {
    const draft = shortPack(4);
    const file = create([draft], { rcb: true });
    file.write(ebcdic("ONE "), false);
    file.write(ebcdic("FIVE"), false, 5);
    file.delete(1);
    expect([file.readFrom(1)?.number, file.read(3), file.recordCount]).toEqual([5, undefined, 5]);
    expect([textsOf(draft, "F"), textsOf(draft, "F", { deleted: true })]).toEqual([["FIVE"], ["ONE"]]);
    expect(file.erase(4).status).toBe("ok");
    expect([file.recordCount, file.erase(5).status]).toEqual([3, "invalid-number"]);
    expectSound(draft);
  });

  it("uses an emptied index's blocks again", () => {
    const draft = shortPack(6);
    const file = create([draft], { rcb: true, keys: [key(0, 4)] });
    for (let round = 0; round < 8; round++) {
      for (let number = 1; number <= 300; number++)
        expect(file.write(ebcdic(String(1000 + round * 300 + number)), true, number).status).toBe("ok");
      expect(file.erase(1).status).toBe("not-allowed");
      for (let number = 1; number <= 300; number++) file.delete(number);
    }
    expectSound(draft);
  });
});

describe("without control bytes", () => {
  it("neither deletes, nor mixes, nor takes index-only entries unless told to", () => {
    const draft = shortPack(6);
    const file = create([draft], { keys: [key(0, 2)] });
    file.write(ebcdic("AAAA"), true);
    const results = [
      file.delete(1),
      file.write(ebcdic("BBBB"), false),
      file.writeIndexOnly(1, ebcdic("CC"), 1),
      file.write(ebcdic("B"), true),
    ];
    expect(results.map(({ status }) => status)).toEqual(["not-allowed", "not-allowed", "not-allowed", "invalid-size"]);
    expectSound(draft);
  });

  it("replaces a record, and tells a blank gap from a blank record", () => {
    const draft = shortPack(6);
    const file = create([draft], { keys: [key(0, 2)] });
    file.write(ebcdic("AAAA"), true, 3);
    file.write(ebcdic("BBBB"), true, 3);
    file.write(new Uint8Array(4), true, 2);
    expect([1, 2, 3].map((number) => file.read(number)?.keyed)).toEqual([false, true, true]);
    expect(entriesOf(file, 1).map((entry) => toHex(entry.key))).toEqual(["0000", "c2c2"]);
    expectSound(draft);
  });

  it("orders unkeyed records by index-only entries", () => {
    const draft = shortPack(6);
    const file = create([draft], { keys: [key(0, 1)], indexOnlyOutput: true });
    for (const text of ["ONE ", "TWO "]) file.write(ebcdic(text), false);
    file.writeIndexOnly(1, ebcdic("B"), 1);
    file.writeIndexOnly(1, ebcdic("A"), 2);
    expect(textsOf(draft, "F", { index: 1 })).toEqual(["TWO", "ONE"]);
    expectSound(draft);
  });
});

describe("growth", () => {
  it("lets two files that take turns fill a pack, and then refuses cleanly", () => {
    const draft = shortPack(400);
    const packs = [new WritablePack(draft)];
    const files = ["A", "B"].map((name) => create([draft], { recordSize: 5120 }, name, packs));
    while (files.map((file) => file.write(new Uint8Array(5120).fill(1), false).status).includes("ok"));
    expect(files[0].recordCount + files[1].recordCount).toBe(398 * 2);
    expect(files[0].write(new Uint8Array(5120), false).status).toBe("no-space");
    expectSound(draft);
  });

  it("ends a volume on request, and erases across volumes", () => {
    const drafts = [shortPack(4, "A"), shortPack(4, "B")];
    const file = create(drafts, { oneVolumeMounted: true });
    file.write(ebcdic("ON A"), false);
    expect([file.endVolume(), file.endVolume()]).toEqual([true, false]);
    file.write(ebcdic("ON B"), false);
    expect([file.volumeEnds, textsOf(drafts[1], "F")]).toEqual([[1, 2], ["ON B"]]);
    expect(() => reopen([drafts[0]])).toThrow(/volume 2/);
    file.erase(1);
    expect(file.volumeEnds).toEqual([0, 0]);
    expectSound(drafts);
  });
});

it("reads a file that OS/3 made, and does not change it", () => {
  const pack = new HandMadePack();
  pack.addMiram("F", 80, [[7, 1]], padded(numbered(9), 80));
  const file = reopen([new Draft(openImage(pack.bytes))]);
  expect([file.recordCount, file.read(9)?.bytes]).toEqual([9, padded(["RECORD 9"], 80)[0]]);
  expect(() => file.write(new Uint8Array(80), false)).toThrow(/no description that Platter wrote/);
});

it("finishes a change although the label counts too few entries", () => {
  const draft = shortPack(9);
  create([draft], { rcb: true, keys: [key(0, 4)] }).write(ebcdic("ONLY"), true);
  const at = new WritablePack(draft).sections[0].labels[1] + format2.offsets.extension;
  const label = miramLabel.decode(draft.payload.read(at, miramLabel.size));
  label.keys[0].entries = 0;
  draft.payload.write(at, miramLabel.encode(label));
  expect(reopen([draft]).delete(1).status).toBe("ok");
  expectSound(draft);
});
