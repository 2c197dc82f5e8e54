import { describe, expect, it } from "vitest";
import { Draft, openVolumes, removeFile, repair } from "../../../../formats/index.ts";
import { rebuildIndexes } from "../../../../formats/toss/changes/maintenance.ts";
import { checkVolumes } from "../../../../formats/toss/checks/check.ts";
import { Engine } from "../../../../formats/toss/engine/index.ts";
import { EntryList } from "../../../../formats/toss/indexes/e/entry-list.ts";
import { entryAfter, pointerOf } from "../../../../formats/toss/indexes/e/packed-block.ts";
import { indexNode } from "../../../../formats/toss/indexes/reading.ts";
import { blockSectors } from "../../../../formats/toss/volume/blocking.ts";
import { FREE, USED, type Place } from "../../../../formats/toss/volume/record-file.ts";
import { openStore, type Store } from "../../../../formats/toss/volume/store.ts";
import { sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { expectedIn, hasShared } from "../../../support/shared.ts";
import { fill, NAMES, PEOPLE } from "../engine/support.ts";
import { expectClean, newDraft } from "../support.ts";
import { ascii, copyOf, fixture, load, people, readAll, verdicts, volumeWith } from "./support.ts";

const RECORDS = people(120);
const S_VOLUME = volumeWith(RECORDS, ["0:6", "6:9,dup"]);
const E_VOLUME = volumeWith(RECORDS, ["0:6", "6:9,dup", "6:9,dup,if:15=F"], { organisation: "E" });
/** The first leaf of index 1 in `E_VOLUME`, which follows the descriptors and three roots. */
const LEAF = 5;

/** Damages a volume, and returns where the finding should point, if that matters. */
type Damage = (store: Store) => Place | undefined;

const patch =
  (name: string, key: number, offset: number, bytes: ArrayLike<number>, pointedAt = offset): Damage =>
  (store) => {
    store.named(name).patch(key, offset, Uint8Array.from(bytes));
    return store.named(name).place(key, pointedAt);
  };

const setLrn =
  (name: string, lrn: number): Damage =>
  (store) => {
    store.named(name).lrn = lrn;
    return store.named(name).entryPlace("lrn");
  };

const remove =
  (...names: string[]): Damage =>
  (store) =>
    void store.deleteFiles(names.map((name) => store.named(name)));

const swap =
  (name: string, key: number): Damage =>
  (store) => {
    const file = store.named(name);
    file.patch(key, 0, Uint8Array.of(...file.slot(key + 1), ...file.slot(key)));
    return file.place(key);
  };

/** Changes the entries of a block of index 1, and packs them again. */
const editBlock =
  (number: number, edit: (list: EntryList) => void): Damage =>
  (store) => {
    const iFile = store.named("I$PEOPLE");
    const list = new EntryList(6).addBlock(iFile.slot(number));
    edit(list);
    return void iFile.patch(number, 0, list.measure().pack(0, list.count, iFile.slot(number)[0]));
  };

const unpackSecondEntry: Damage = (store) => {
  const iFile = store.named("I$PEOPLE");
  const block = iFile.slot(LEAF).slice();
  const at = entryAfter(block, 1);
  iFile.patch(LEAF, at, Uint8Array.of(block[at] + 1, block[7 - block[at]], ...block.subarray(at + 1, 254)));
  return iFile.place(LEAF, at);
};

const failCondition: Damage = (store) => void store.named("PEOPLE").patch(1, 15, ascii("M"));
const directWrite: Damage = (store) => void store.named("PEOPLE").write(125, ascii("555555TOWN1    M"));

const wrongKeyAddress: Damage = (store) => {
  store.named("I1PEOPLE").keyAddress = 1;
  return store.named("I1PEOPLE").entryPlace("keyAddress");
};

const pointAtFreeBlock: Damage = (store) => patch("I$PEOPLE", 2, 8, [0, 0, 0, store.named("I$PEOPLE").lrn])(store);

const strayBlock: Damage = (store) => {
  const iFile = store.named("I$PEOPLE");
  const number = iFile.lrn;
  iFile.lrn = number + 1;
  iFile.setStatus(number, USED);
  return iFile.place(number);
};

const S_FAULTS: [string, Damage, string][] = [
  ["a changed pointer", patch("I1PEOPLE", 3, 9, [0, 0, 77]), "error index-entry-wrong"],
  ["a pointer past the file", patch("I2PEOPLE", 3, 12, [9, 9, 9]), "error index-entry-wrong"],
  ["a changed key", patch("I1PEOPLE", 3, 0, ascii("9")), "error index-entry-wrong"],
  ["a lost entry", patch("I2PEOPLE", 4, 15, [FREE]), "error index-entry-missing"],
  ["an entry for a free record", (store) => void store.named("PEOPLE").setStatus(9, FREE), "error index-entry-wrong"],
  ["entries that changed places", swap("I1PEOPLE", 6), "error index-out-of-order"],
  ["equal keys that changed places", swap("I2PEOPLE", 1), "warning index-equal-keys-order"],
  ["a direct write past the LRN", directWrite, "warning index-misses-direct-write"],
  ["an LRN from before a crash", setLrn("I1PEOPLE", 40), "warning index-lrn-behind"],
  ["a master record that points nowhere", patch("M1PEOPLE", 2, 6, [1, 0, 0]), "error master-index-broken"],
  ["a master key out of order", patch("M1PEOPLE", 2, 0, ascii("9")), "error master-index-broken"],
  [
    "a master key that is too low",
    (store) => void store.named("M1PEOPLE").patch(1, 0, ascii("     ")),
    "warning master-index-misleads",
  ],
  ["a broken status in the master", patch("M1PEOPLE", 2, 9, [0x55]), "error status-byte"],
  ["a changed key address", wrongKeyAddress, "error index-definition"],
  ["a lost master file", remove("M2PEOPLE"), "error index-file-missing"],
];

const E_FAULTS: [string, Damage, string][] = [
  ["a changed record pointer", patch("I$PEOPLE", LEAF, 8, [0, 0, 0, 77]), "error index-entry-wrong"],
  ["a record pointer past the file", patch("I$PEOPLE", LEAF, 8, [0, 0, 9, 9]), "error index-entry-wrong"],
  ["a lost entry", editBlock(LEAF, (list) => list.remove(3)), "error index-entry-missing"],
  ["a wrong level", patch("I$PEOPLE", LEAF, 0, [3]), "error index-block-broken"],
  ["a stored length beyond the key's", patch("I$PEOPLE", LEAF, 12, [40]), "error index-block-broken"],
  ["a block pointer past the file", patch("I$PEOPLE", 2, 8, [0, 0, 9, 9]), "error index-block-pointer"],
  ["a pointer to a free block", pointAtFreeBlock, "error index-block-pointer"],
  ["a block that is marked free", patch("I$PEOPLE", LEAF, 255, [FREE]), "error index-block-broken"],
  ["a block with a broken status", patch("I$PEOPLE", LEAF, 255, [0x55]), "error status-byte"],
  ["a separator that is too low", editBlock(2, (list) => list.setKey(0, ascii("000020"), 0)), "error index-separator"],
  ["a separator that is too high", editBlock(2, (list) => list.setKey(0, list.keys, 6)), "error index-separator"],
  ["loose packing", unpackSecondEntry, "warning index-packing"],
  ["a record that no longer meets the condition", failCondition, "error index-condition"],
  ["a block that no index reaches", strayBlock, "warning index-block-unreachable"],
  ["the corrupt mark", patch("I$PEOPLE", 1, 0, [1]), "error i-file-marked-corrupt"],
  ["a free chain that starts at a used record", setLrn("PEOPLE", 7), "error free-chain-broken"],
  ["a free chain that loops", patch("PEOPLE", 123, 0, [0, 0, 0, 121]), "error free-chain-broken"],
  [
    "a free chain that ends early",
    (store) => void store.named("PEOPLE").patch(123, 3, Uint8Array.of(0)),
    "warning free-chain-incomplete",
  ],
  ["an I-file chain that starts at a used block", setLrn("I$PEOPLE", 2), "error free-chain-broken"],
];

const faultsIn = (draft: Draft) => checkVolumes([draft]).filter(({ severity }) => severity !== "note");

function damaged(volume: Draft, damage: Damage) {
  const draft = copyOf(volume);
  return { draft, place: damage(openStore([draft])) };
}

describe.each([
  ["S", S_VOLUME, S_FAULTS],
  ["E", E_VOLUME, E_FAULTS],
] as const)("an %s-file", (_, volume, faults) => {
  it("is sound as it is made", () => expect(verdicts(volume)).toEqual([]));

  it.each(faults)("with %s gets one finding, and is repaired", (fault, damage, verdict) => {
    const { draft, place } = damaged(volume, damage);
    expect([...new Set(verdicts(draft).filter((found) => !found.startsWith("note")))]).toEqual([verdict]);
    if (place !== undefined) expect(faultsIn(draft)).toMatchObject([{ offset: place.offset }]);
    const { hex } = readAll([draft]);
    expect(repair([copyOf(draft)]).isStopped).toBe(fault === "an entry for a free record");
    repair([draft], { acceptLoss: true });
    expectClean(draft);
    expect(readAll([draft]).hex).toEqual(hex);
  });

  it("never reads in another order without a finding, whatever byte of its indexes changes", () => {
    const random = seeded(5);
    const orders = [1, 2].map((index) => readAll([volume], "PEOPLE", index).numbers);
    for (let round = 0; round < 150; round++) {
      const draft = new Draft(volume.medium);
      const file = random.pick(openStore([draft]).files.filter(({ name }) => name.startsWith("I")));
      const [key, offset] = [2 + random.below(Math.min(file.capacity - 1, 120)), random.below(file.stride)];
      file.patch(key, offset, random.below(2) ? random.bytes(1) : Uint8Array.of(0));
      for (const index of [1, 2]) {
        const { numbers, findings } = readAll([draft], "PEOPLE", index);
        if (findings.length === 0) expect(numbers).toEqual(orders[index - 1]);
      }
      if (round % 10 !== 0) continue;
      repair([draft]);
      expectClean(draft);
    }
  });
});

describe("what the manual allows, or our layout cannot judge", () => {
  it.each<[string, Draft, Damage, string]>([
    [
      "a rightmost key that is not FF",
      E_VOLUME,
      editBlock(2, (list) => list.setKey(list.count - 1, ascii("999999"), 0)),
      "warning index-rightmost-key",
    ],
    [
      "an empty master index",
      S_VOLUME,
      (store) => void (store.named("M1PEOPLE").format(), (store.named("M1PEOPLE").lrn = 0)),
      "note master-index-stale",
    ],
    [
      "S indexes on another volume",
      S_VOLUME,
      remove("I1PEOPLE", "M1PEOPLE", "I2PEOPLE", "M2PEOPLE"),
      "warning index-volume-not-given",
    ],
    [
      "an S index that no data file counts",
      S_VOLUME,
      (store) => void (store.named("PEOPLE").indexes = 1),
      "warning index-without-data",
    ],
    ["an I-file on another volume", E_VOLUME, remove("I$PEOPLE"), "warning index-volume-not-given"],
    ["a D-file on another volume", E_VOLUME, remove("PEOPLE"), "warning index-without-data"],
    ["descriptors of another layout", E_VOLUME, patch("I$PEOPLE", 1, 1, [0, 3, 1]), "warning i-file-not-parsed"],
    [
      "roots that lie elsewhere",
      E_VOLUME,
      (store) => void store.named("I$PEOPLE").format(2, 4),
      "warning i-file-not-parsed",
    ],
  ])("%s is no error, and repair leaves it", (_, volume, damage, verdict) => {
    const { draft } = damaged(volume, damage);
    expect(verdicts(draft)).toEqual([verdict]);
    expect(repair([draft]).changes).toEqual([]);
  });

  it("a D-file that goes on on a volume that was not given is no error", () => {
    const drafts = ["ONE", "TWO"].map((name) => newDraft("MEMORY", name, { sectors: 96 }));
    load(drafts, people(1400), ["0:6"], { organisation: "E" });
    expectClean(...drafts);
    for (const draft of drafts) {
      expect(verdicts(draft).filter((verdict) => !verdict.startsWith("warning"))).toEqual([]);
      expect(repair([draft]).changes).toEqual([]);
    }
  });

  it("nor is one whose further section holds only free records", () => {
    const drafts = ["ONE", "TWO"].map((name) => newDraft("MEMORY", name, { sectors: 96 }));
    const sections = ["ONE", "TWO"].map((volume) => ({ volume, records: 30 }));
    fill(drafts, { ...NAMES, sections, indexVolume: "ONE" }, PEOPLE);
    expect(verdicts(drafts[0])).toEqual(["warning index-leads-elsewhere"]);
    expect(repair([drafts[0]]).changes).toEqual([]);
    expect(() => removeFile(drafts[0], "NAMES")).toThrow("give all its volumes");
    expect(new Engine(drafts[0]).task().open("NAMES", "INOUT").condition).toBe("volume unknown");
    const volumes = openVolumes(drafts[0].medium);
    expect([...volumes.records("NAMES")]).toHaveLength(18);
    expect(volumes.findings).toMatchObject([{ rule: "toss.index-leads-elsewhere" }]);
  });

  it("an index that cannot be read is an error for whoever asks for its order", () => {
    const { draft } = damaged(E_VOLUME, (store) => void store.named("I$PEOPLE").format(2, 4));
    const { numbers, findings } = readAll([draft], "PEOPLE", 1);
    expect(numbers).toEqual([]);
    expect(findings.map(({ rule }) => rule)).toContain("toss.index-unreadable");
  });
});

it("repair does not choose between two records with one prime key", () => {
  const { draft } = damaged(S_VOLUME, patch("PEOPLE", 2, 0, RECORDS[0].subarray(0, 6)));
  const { changes, left } = repair([draft]);
  expect(changes).toEqual([]);
  expect(left[0].reason).toContain('record 1 and record 2 both have "000013"');
});

it("repair does not lay the free chain through a record that only its status calls free", () => {
  const { draft } = damaged(E_VOLUME, patch("PEOPLE", 9, 16, [FREE]));
  expect(verdicts(draft)).toEqual(["error index-entry-wrong", "error index-entry-wrong"]);
  expect(() => rebuildIndexes([draft], "PEOPLE")).toThrow("use platter repair");
  repair([draft]);
  expect(sha256(draft.toBytes())).toBe(sha256(E_VOLUME.toBytes()));
});

it("repair does not replace a sound tree because its descriptor has changed", () => {
  const { draft } = damaged(E_VOLUME, patch("I$PEOPLE", 1, 11, [1]));
  const { changes, left } = repair([draft]);
  expect(changes).toEqual([]);
  expect(left[0].reason).toContain("is defined on key 1:6, but its entries are those of 0:6");
});

it("entries that are lost with their sector are looked for in that sector", () => {
  const { draft, place } = damaged(S_VOLUME, (store) => {
    const index = store.named("I1PEOPLE");
    index.format(index.blocking + 1, 2 * index.blocking);
    return index.place(index.blocking + 1);
  });
  const [{ sector }] = faultsIn(draft);
  expect(sector! - place!.sector).toBeLessThan(blockSectors(openStore([draft]).named("I1PEOPLE")));
  expect(sector).toBeGreaterThanOrEqual(place!.sector);
});

it("a tree is shown a block at a time", () => {
  const store = openStore([E_VOLUME]);
  const root = indexNode(store, store.named("PEOPLE"), 1)!;
  const leaf = indexNode(store, store.named("PEOPLE"), 1, root.entries[0].pointer)!;
  expect([root.number, root.level, leaf.level]).toEqual([2, 1, 0]);
  expect(leaf.entries[0]).toEqual({ key: ascii("000013"), pointer: 1 });
  expect(leaf.entries.at(-1)!.key).toEqual(root.entries[0].key);
  expect(pointerOf(E_VOLUME.payload.read(leaf.offset, 256), 1)).toBe(1);
});

describe.skipIf(!hasShared)("the fixtures", () => {
  const expected = expectedIn("fixtures");

  it.each([
    ["names.img", "NAMES"],
    ["bank01.img bank02.img", "ACCOUNTS"],
    ["bank01.img bank02.img", "CLIENTS"],
  ])("%s: %s reads in the order of each index", (images, name) => {
    const orders: number[][] = expected[images][name].indexOrders;
    const read = orders.map((_, at) => readAll(images.split(" ").map(fixture), name, at + 1));
    expect(read.map(({ numbers }) => numbers)).toEqual(orders);
    expect(read.flatMap(({ findings }) => findings)).toEqual([]);
  });

  it.each(["index-entry-lost", "index-out-of-order", "index-points-at-wrong-record"])(
    "%s is found and mended",
    (fault) => {
      const draft = new Draft(fixture(`damaged/${fault}.img`));
      expect(checkVolumes([draft])).toMatchObject([
        { severity: "error", offset: expected[`damaged/${fault}.img`].changedAt },
      ]);
      repair([draft]);
      expect(verdicts(draft)).toEqual([]);
      expect(readAll([draft], "NAMES", 1).numbers).toEqual(expected["names.img"].NAMES.indexOrders[0]);
    },
  );
});
