import { describe, expect, it, vi } from "vitest";
import type { Draft } from "../../../../formats/media/index.ts";
import { rebuildIndexes, reorganise } from "../../../../formats/toss/changes/index.ts";
import { IndexDamage } from "../../../../formats/toss/indexes/record-index.ts";
import { createSFile, openSIndexes } from "../../../../formats/toss/indexes/s-file.ts";
import { USED } from "../../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { expectClean, newDraft } from "../support.ts";
import { ascii, entriesOf, FIGURE, keysFrom, people, textOf, verdicts, volumeWith } from "./support.ts";

/** The first 7 records of Figure 8-2, with 10 index records to a block and a load factor of 30. */
function figure() {
  const draft = newDraft();
  const store = openStore([draft]);
  const common = { organisation: "S", sections: [{ records: 20 }] } as const;
  const [data] = store.createFiles([
    { ...common, name: "NAMES", recordLength: 16, blocking: 15, indexes: 1 },
    { ...common, name: "I1NAMES", recordLength: 9, blocking: 10, keyAddress: 13 },
    { ...common, name: "M1NAMES", recordLength: 6, blocking: 36 },
  ]);
  for (const record of FIGURE.slice(0, 7)) data.write(++data.lrn, record);
  rebuildIndexes([draft], "NAMES", { loadFactor: 30 });
  return draft;
}

function write(draft: Draft, records: Uint8Array[]) {
  const store = openStore([draft]);
  const data = store.named("NAMES");
  const [index] = openSIndexes(store, data);
  return records.map((record) => {
    const outcome = index.insert(record.subarray(13), data.lrn + 1);
    if (outcome !== "full") data.write(++data.lrn, record);
    return outcome;
  });
}

/** Each block's keys with their relative keys, and a dot for each free record. */
function blocks(draft: Draft) {
  const file = openStore([draft]).named("I1NAMES");
  const shown = (slot: Uint8Array) => (slot[9] === USED ? `${textOf(slot.subarray(0, 3))}:${slot[8]}` : ".");
  return [0, 10, 20].map((first) => Array.from({ length: 10 }, (_, at) => shown(file.slot(first + at + 1))).join(" "));
}

describe("Figure 8-2", () => {
  it("is followed step by step", () => {
    const draft = figure();
    // The figure shows no master index, and its entries fall where a search from the start puts them.
    openStore([draft]).named("M1NAMES").lrn = 0;
    expect(blocks(draft)).toEqual([
      "537:7 657:3 732:5 . . . . . . .",
      "743:2 815:4 826:1 . . . . . . .",
      "882:6 . . . . . . . . .",
    ]);
    write(draft, FIGURE.slice(7, 8));
    expect(blocks(draft)[1]).toBe("743:2 791:8 815:4 826:1 . . . . . .");
    write(draft, FIGURE.slice(8));
    expect(blocks(draft)).toEqual([
      "022:14 207:10 229:9 251:17 330:12 537:7 596:18 647:15 657:3 732:5",
      "743:2 772:13 791:8 815:4 826:1 863:16 . . . .",
      "882:6 888:11 . . . . . . . .",
    ]);
    expectClean(draft);
    reorganise([draft], "NAMES", { loadFactor: 90 });
    expect(blocks(draft)).toEqual([
      "022:14 207:10 229:9 251:17 330:12 537:7 596:18 647:15 657:3 .",
      "732:5 743:2 772:13 791:8 815:4 826:1 863:16 882:6 888:11 .",
      ". . . . . . . . . .",
    ]);
    expect(verdicts(draft)).toEqual([]);
  });

  it("puts an entry in the partition where its master index will look for it", () => {
    const draft = figure();
    write(draft, FIGURE.slice(7));
    expect(blocks(draft)[2]).toBe("863:16 882:6 888:11 . . . . . . .");
    expect(verdicts(draft)).toEqual(["note master-index-stale"]);
  });

  it("reports each free block that it starts, and a full last block", () => {
    const draft = figure();
    rebuildIndexes([draft], "NAMES", { loadFactor: 100 });
    const outcomes = write(
      draft,
      Array.from({ length: 24 }, (_, at) => ascii(`Newcomer    F${900 + at}`)),
    );
    const others = outcomes.flatMap((outcome, at) => (outcome === "inserted" ? [] : [`${at + 8} ${outcome}`]));
    expect(others).toEqual(["11 new-block", "21 new-block", "31 full"]);
    expectClean(draft);
    rebuildIndexes([draft], "NAMES");
    expect(write(draft, [ascii("Newcomer    F999")])).toEqual(["new-block"]);
    expectClean(draft);
  });

  it("keeps the hint of how much the next key shares", () => {
    const draft = figure();
    write(draft, FIGURE.slice(7));
    const file = openStore([draft]).named("I1NAMES");
    expect([1, 2, 3, 4, 21, 22, 23].map((position) => file.slot(position)[5])).toEqual([0, 1, 1, 0, 1, 2, 0]);
  });
});

describe("an S index", () => {
  it("reads only about one partition for a search", () => {
    const records = people(5000);
    const store = openStore([volumeWith(records, ["0:6"])]);
    const [index] = openSIndexes(store, store.named("PEOPLE"));
    const slot = vi.spyOn(store.named("I1PEOPLE"), "slot");
    for (const number of [1, 2500, 5000]) {
      slot.mockClear();
      expect(index.find(records[number - 1].subarray(0, 6))).toBe(number);
      const positions = slot.mock.calls.map(([position]) => position);
      expect(Math.max(...positions) - Math.min(...positions)).toBeLessThan(30);
    }
  });

  it("finds every key when its master index points too far", () => {
    const records = people(200);
    const store = openStore([volumeWith(records, ["0:6"])]);
    const master = store.named("M1PEOPLE");
    for (let key = 1; key <= master.lrn; key++) master.patch(key, 6, Uint8Array.of(0, 0, 150));
    const [index] = openSIndexes(store, store.named("PEOPLE"));
    expect(records.map((record) => index.find(record.subarray(0, 6)))).toEqual(records.map((_, at) => at + 1));
  });

  it("keeps the entries that a crash left past its LRN", () => {
    const store = openStore([volumeWith(people(50), ["0:6"])]);
    store.named("I1PEOPLE").lrn = 3;
    expect(entriesOf(openSIndexes(store, store.named("PEOPLE"))[0])).toHaveLength(50);
  });

  it("refuses to step backwards, or to open without its file", () => {
    const store = openStore([volumeWith(people(50), ["0:6"])]);
    store.named("I1PEOPLE").patch(5, 0, ascii("999999"));
    expect(() => entriesOf(openSIndexes(store, store.named("PEOPLE"))[0])).toThrow(IndexDamage);
    store.deleteFiles([store.named("I1PEOPLE")]);
    expect(() => openSIndexes(store, store.named("PEOPLE"))).toThrow("I1PEOPLE is on none of the volumes");
  });

  it("is created with the sizes of section 8.5.1 and an empty master index", () => {
    const draft = newDraft();
    const store = openStore([draft]);
    const data = {
      name: "ACCOUNTS",
      organisation: "S",
      recordLength: 84,
      blocking: 3,
      sections: [{ records: 900 }],
    } as const;
    createSFile(store, { data, keys: keysFrom("2:10") });
    const [index, master] = [store.named("I1ACCOUN"), store.named("M1ACCOUN")];
    expect([index.recordLength, index.keyAddress, master.recordLength, master.lrn]).toEqual([16, 2, 13, 0]);
    expect(index.capacity).toBeGreaterThanOrEqual(900);
    expect(master.capacity).toBeGreaterThanOrEqual(900 / 8);
    expectClean(draft);
  });
});
