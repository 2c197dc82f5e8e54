import { describe, expect, it, vi } from "vitest";
import { toHex } from "../../../../codecs/bytes.ts";
import { createEFile, openEFile, standardIndexBlocks } from "../../../../formats/toss/indexes/e-file.ts";
import { EntryList } from "../../../../formats/toss/indexes/e/entry-list.ts";
import { IndexDamage, isRefused } from "../../../../formats/toss/indexes/record-index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { expectClean, newDraft } from "../support.ts";
import { ascii, entriesOf, keysFrom, people, readAll, verdicts, volumeWith } from "./support.ts";

/** An empty E-file whose records are just their key. */
function emptyFile(length: number, records: number, drafts = [newDraft()], indexBlocks = 3) {
  const store = openStore(drafts);
  const data = { name: "TREE", organisation: "D", recordLength: length, blocking: 3, sections: [{ records }] } as const;
  const file = openEFile(store, createEFile(store, { data, keys: keysFrom(`0:${length}`), indexBlocks }));
  function write(key: Uint8Array) {
    const outcome = file.indexes[0].insert(key, file.freeRecords.head);
    if (!isRefused(outcome)) file.data.write(file.freeRecords.take(), key);
    return outcome;
  }
  return { drafts, file, write };
}

/** A block of 4-byte keys, all `byte`. */
function blockOf(level: number, byte: number, pointers: number[]) {
  const list = new EntryList(4);
  pointers.forEach((pointer, slot) => list.insert(slot, new Uint8Array(4).fill(byte), 0, pointer));
  return list.measure().pack(0, pointers.length, level);
}

describe("an I-file's bytes", () => {
  it("start with the descriptors, an empty root and a chain of free blocks", () => {
    const { iFile } = emptyFile(4, 9, [newDraft()], 6).file;
    const shown = (number: number) => toHex(iFile.slot(number)).replace(/(00){8,}/, "..");
    expect([1, 2, 3, 6].map(shown)).toEqual(["00010100000000000001000004..ff", "0004ffffffff..ff", "00000004..", ".."]);
    expect(iFile.lrn).toBe(3);
  });

  it("pack each key against the one before, the dummy too", () => {
    const { file, write, drafts } = emptyFile(4, 9);
    for (const key of [ascii("ABXY"), Uint8Array.of(255, 255, 1, 2), ascii("ABCD")]) write(key);
    const entries = ["04 41424344 00000003", "02 5859 00000001", "04 ffff0102 00000002", "02 ffff 00000000"];
    expect(toHex(file.iFile.slot(2), 0, 34)).toBe(`00${entries.join("")}00`.replaceAll(" ", ""));
    expectClean(...drafts);
  });

  it("are sized by the formula of section 9.3.2", () => {
    expect(standardIndexBlocks(keysFrom("0:8", "8:12,dup"), 254)).toBe(3 + 13 * 3 + 17 * 3);
  });
});

describe("an E index", () => {
  it("takes a key of all FF", () => {
    const { file, write, drafts } = emptyFile(30, 60);
    const [random, highest] = [seeded(1), new Uint8Array(30).fill(255)];
    expect(file.indexes[0].find(highest)).toBe(0);
    expect([write(highest), write(highest)]).toEqual(["inserted", "duplicate"]);
    for (let count = 0; count < 50; count++) write(random.bytes(30));
    expect(file.indexes[0].find(highest)).toBe(1);
    expect(file.indexes[0].seek(highest, "greater")).toBeUndefined();
    expectClean(...drafts);
  });

  it("touches one block a level for a keyed read", () => {
    const records = people(9000);
    const draft = volumeWith(records, ["0:6"], { organisation: "E" }, "PTS6875");
    for (const number of [1, 77, 4500, 9000]) {
      const store = openStore([draft]);
      const { iFile, indexes } = openEFile(store, store.named("PEOPLE"));
      const slot = vi.spyOn(iFile, "slot");
      expect(indexes[0].find(records[number - 1].subarray(0, 6))).toBe(number);
      expect([slot.mock.calls.length, indexes[0].levels]).toEqual([3, 3]);
    }
  });

  it.each(["random", "rising", "falling"])("stays shallow with two keys to a block, in %s order", (order) => {
    const { file, write, drafts } = emptyFile(64, 1000, [newDraft("PTS6875")]);
    const random = seeded(2);
    for (let count = 0; count < 1000; count++) {
      const key = random.bytes(64);
      if (order !== "random") new DataView(key.buffer).setUint16(0, order === "rising" ? count : 1000 - count);
      expect(isRefused(write(key))).toBe(false);
    }
    // A perfect binary tree of 1000 keys has 10 levels.
    expect(file.indexes[0].levels).toBeLessThanOrEqual(12);
    expectClean(...drafts);
  });

  it("refuses a 17th level, and changes nothing", () => {
    const { file, write, drafts } = emptyFile(64, 30, [newDraft()], 60);
    const { iFile } = file;
    // A spine of 16 full blocks, with full blocks beside it.
    const full = (level: number, left: number, right: number) => {
      const list = new EntryList(64);
      list.insert(0, new Uint8Array(64).fill(10 + 2 * level), 0, left);
      list.insert(1, new Uint8Array(64).fill(11 + 2 * level), 0, right);
      return list.measure().pack(0, 2, level);
    };
    for (let level = 0; level < 16; level++) {
      iFile.patch(17 - level, 0, full(level, 18 - level, 38 - level));
      iFile.patch(37 - level, 0, full(level, 1, 1));
    }
    iFile.lrn = 38;
    const before = sha256(drafts[0].toBytes());
    expect(write(new Uint8Array(64).fill(1))).toBe("too-many-levels");
    expect(sha256(drafts[0].toBytes())).toBe(before);
  });

  it("grows into new extents, then onto the next volume, and at last is full", () => {
    const small = (name: string, sectors: number) => newDraft("MEMORY", name, { sectors, vtocEntries: 30 });
    const { file, write, drafts } = emptyFile(40, 360, [small("ONE", 160), small("TWO", 48)]);
    const random = seeded(3);
    const outcomes = new Set<string>();
    while (!outcomes.has("full")) outcomes.add(write(random.bytes(40)));
    expect([...outcomes]).toEqual(["inserted", "enlarged", "full"]);
    expect(file.iFile.sections.map(({ volumeName }) => volumeName)).toEqual(["ONE", "TWO"]);
    expect(file.iFile.sections[0].extents).toBeGreaterThan(1);
    expectClean(...drafts);
    expect(verdicts(drafts[0])).toEqual(["warning index-leads-elsewhere"]);
  });

  it("frees the blocks that empty, down to the root", () => {
    const { file, write, drafts } = emptyFile(20, 600);
    const random = seeded(4);
    for (let count = 0; count < 600; count++) write(random.bytes(20));
    const [index] = file.indexes;
    expect(index.levels).toBeGreaterThan(2);
    for (const { key, record } of entriesOf(index)) {
      index.remove(key, record);
      file.freeRecords.give(record);
    }
    expect(index.levels).toBe(1);
    expect(readAll(drafts, "I$TREE").numbers).toEqual([1, 2]);
    expectClean(...drafts);
  });

  it("does not take a record that comes back for the entry that it once had", () => {
    const draft = volumeWith(people(3), ["0:6", "6:9,dup"], { organisation: "E" });
    const store = openStore([draft]);
    const index = openEFile(store, store.named("PEOPLE")).indexes[1];
    const entry = index.first()!;
    index.remove(entry.key, entry.record);
    index.insert(entry.key, 2);
    index.insert(entry.key, entry.record);
    expect(index.next(entry)).toMatchObject({ key: entry.key, record: 2 });
    index.remove(entry.key, 2);
    expectClean(draft);
  });

  it("keeps the corrupt mark in its first byte", () => {
    const { file, drafts } = emptyFile(4, 9);
    file.isCorrupt = true;
    expect(file.iFile.slot(1)[0]).toBe(1);
    expect(verdicts(...drafts)).toEqual(["error i-file-marked-corrupt"]);
    file.isCorrupt = false;
    expectClean(...drafts);
  });
});

describe("a hostile E index", () => {
  it("that leads back to its root is not followed", () => {
    const { file, drafts } = emptyFile(4, 9);
    file.iFile.patch(2, 0, blockOf(1, 255, [2]));
    expect(() => file.indexes[0].find(ascii("ABCD"))).toThrow("block 2 of I$TREE has level 1, where 0 is due");
    expect(verdicts(...drafts)).toEqual(["error index-block-pointer"]);
  });

  it.each([[[]], [[1]]])("that leads to one leaf %j in 40^15 ways ends soon", (records) => {
    const { file, drafts } = emptyFile(4, 9, [newDraft()], 18);
    for (let level = 1; level < 16; level++)
      file.iFile.patch(17 - level, 0, blockOf(level, 255, Array(40).fill(18 - level)));
    file.iFile.patch(17, 0, blockOf(0, 255, records));
    expect(() => entriesOf(file.indexes[0])).toThrow(IndexDamage);
    expect(verdicts(...drafts)).toContain("error index-block-pointer");
  });

  it("whose free chain loops takes no block twice", () => {
    const { file, write } = emptyFile(64, 9, [newDraft()], 6);
    file.iFile.patch(3, 0, Uint8Array.of(0, 0, 0, 3));
    for (const byte of [1, 2]) write(new Uint8Array(64).fill(byte));
    expect(() => write(new Uint8Array(64).fill(3))).toThrow("is in the free chain twice");
    expect(entriesOf(file.indexes[0])).toHaveLength(2);
  });
});
