import { describe, expect, it } from "vitest";
import { fromHex, toHex } from "../../../../codecs/bytes.ts";
import { rebuildIndexes } from "../../../../formats/toss/changes/index.ts";
import { createEFile, openEFile } from "../../../../formats/toss/indexes/e-file.ts";
import { isRefused, type IndexEntry, type Relation } from "../../../../formats/toss/indexes/record-index.ts";
import { createSFile, openSIndexes } from "../../../../formats/toss/indexes/s-file.ts";
import { FREE } from "../../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { seeded, type Random } from "../../../support/random.ts";
import { expectClean, newDraft } from "../support.ts";
import { entriesOf, keysFrom } from "./support.ts";

interface Row {
  key: string;
  record: number;
  /** Orders equal keys: by arrival in an E index, and by relative key in an S index, which here is the same. */
  arrival: number;
}

const STEPS = 900;
const isBefore = (a: Row, b: Row) => a.key < b.key || (a.key === b.key && a.arrival < b.arrival);
const counter = (length: number, value: number) => fromHex(value.toString(16).padStart(length * 2, "0"))!;

const KEYS: Record<string, [length: number, make: (random: Random, step: number) => Uint8Array]> = {
  "1-byte keys": [1, (random) => random.bytes(1)],
  "64-byte keys that share nothing": [64, (random) => random.bytes(64)],
  "64-byte keys that share any amount": [
    64,
    (random) => random.bytes(64).fill(255 * random.below(2), 0, random.below(65)),
  ],
  "long runs of duplicates": [9, (random) => new Uint8Array(9).fill(random.pick([0, 65, 255]))],
  "rising keys": [20, (random, step) => Uint8Array.of(...counter(2, step), ...random.bytes(18))],
  "falling keys": [20, (random, step) => Uint8Array.of(...counter(2, STEPS - step), ...random.bytes(18))],
};

/** A file whose second index has the keys under test, with a sorted array beside it. */
function start(type: "S" | "E", length: number) {
  const draft = newDraft("PTS6791");
  const keys = keysFrom("0:4", `4:${length},dup`);
  const sections = [{ records: STEPS }];
  const request = {
    data: { name: "MODEL", organisation: "S", recordLength: 4 + length, blocking: 7, sections },
    keys,
  } as const;
  if (type === "S") createSFile(openStore([draft]), request);
  else createEFile(openStore([draft]), { ...request, indexBlocks: 3 });
  function open() {
    const store = openStore([draft]);
    const data = store.named("MODEL");
    const file = type === "E" ? openEFile(store, data) : undefined;
    return { data, chain: file?.freeRecords, indexes: file?.indexes ?? openSIndexes(store, data) };
  }
  return { draft, open };
}

describe.each(["S", "E"] as const)("an %s index against a sorted array", (type) => {
  it.each(Object.entries(KEYS))("with %s", (name, [length, make]) => {
    const random = seeded(name.length);
    const { draft, open } = start(type, length);
    let { data, chain, indexes } = open();
    let rows: Row[] = [];
    let cursor: { entry: IndexEntry; row: Row } | undefined;

    function expectEntry(entry: IndexEntry | undefined, row: Row | undefined) {
      expect(entry && [toHex(entry.key), entry.record]).toEqual(row && [row.key, row.record]);
      cursor = entry && row && { entry, row };
    }

    function insert(arrival: number) {
      const key = make(random, arrival);
      const record = chain?.take() ?? ++data.lrn;
      data.write(record, Uint8Array.of(...counter(4, arrival), ...key));
      expect(isRefused(indexes[0].insert(counter(4, arrival), record))).toBe(false);
      expect(indexes[0].insert(counter(4, arrival), record)).toBe("duplicate");
      expect(isRefused(indexes[1].insert(key, record))).toBe(false);
      const row = { key: toHex(key), record, arrival };
      const after = rows.findIndex((other) => isBefore(row, other));
      rows.splice(after < 0 ? rows.length : after, 0, row);
    }

    function remove(row: Row) {
      expect(indexes[0].remove(counter(4, row.arrival), row.record)).toBe(true);
      expect(indexes[1].remove(fromHex(row.key)!, row.record)).toBe(true);
      expect(indexes[1].remove(fromHex(row.key)!, row.record)).toBe(false);
      if (chain === undefined) data.setStatus(row.record, FREE);
      else chain.give(row.record);
      rows = rows.filter((other) => other !== row);
    }

    function seek(step: number) {
      const whole = rows.length > 0 && random.below(2) ? fromHex(random.pick(rows).key)! : make(random, step);
      expect(indexes[1].find(whole)).toBe(rows.find(({ key }) => key === toHex(whole))?.record ?? 0);
      const part = whole.subarray(0, 1 + random.below(length));
      const [sought, relation] = [toHex(part), random.pick<Relation>(["equal", "greater", "not-less"])];
      const row = rows.find(({ key }) => {
        const lead = key.slice(0, sought.length);
        return relation === "equal" ? lead === sought : relation === "greater" ? lead > sought : lead >= sought;
      });
      expectEntry(indexes[1].seek(part, relation), row);
    }

    function move({ entry, row }: NonNullable<typeof cursor>) {
      if (random.below(2))
        expectEntry(
          indexes[1].next(entry),
          rows.find((other) => isBefore(row, other)),
        );
      else
        expectEntry(
          indexes[1].resume(entry),
          rows.find((other) => !isBefore(other, row)),
        );
    }

    for (let step = 1; step <= STEPS; step++) {
      // The file grows, empties almost wholly, and grows again.
      const isShrinking = step > STEPS / 2 && step < (STEPS * 5) / 6;
      if (rows.length > 0 && random.below(10) < (isShrinking ? 10 : 1)) {
        remove(cursor !== undefined && rows.includes(cursor.row) && random.below(2) ? cursor.row : random.pick(rows));
      } else insert(step);
      if (random.below(8) === 0) seek(step);
      else if (cursor !== undefined && random.below(3) === 0) move(cursor);
      if (step % 150 !== 0) continue;
      expect(entriesOf(indexes[1]).map(({ record }) => record)).toEqual(rows.map(({ record }) => record));
      expectClean(draft);
      if (step !== 300) continue;
      rebuildIndexes([draft], "MODEL");
      ({ data, chain, indexes } = open());
      cursor = undefined;
    }
    while (rows.length > 0) remove(random.pick(rows));
    expect(indexes[1].first()).toBeUndefined();
    expectClean(draft);
  });
});
