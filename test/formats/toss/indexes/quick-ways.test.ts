// Each quick way must give what the plain way gives.
import { describe, expect, it, vi } from "vitest";
import { recordsIn } from "../../../../formats/access/records.ts";
import { copyKey, meetsCondition } from "../../../../formats/access/keys.ts";
import { openImage } from "../../../../formats/index.ts";
import { checkVolumes } from "../../../../formats/toss/checks/check.ts";
import { SoundLeaf } from "../../../../formats/toss/indexes/checks/sound-leaf.ts";
import { openEFile } from "../../../../formats/toss/indexes/e-file.ts";
import { columnOf, columnsOf } from "../../../../formats/toss/indexes/key-column.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { seeded, type Random } from "../../../support/random.ts";
import { keysFrom, people, volumeWith } from "./support.ts";

const KEYS = ["0:6", "6:9,dup", "2:4,dup,if:15=F", "9:2,dup", "6:9+0:6"];
const VOLUME = volumeWith(people(150), KEYS, { organisation: "E" });
const BYTES = VOLUME.toBytes();
const [DATA, I_FILE] = ["PEOPLE", "I$PEOPLE"].map((name) => openStore([VOLUME]).named(name));

/** The volume with a few bytes of used slots changed: by one, to a neighbour's value, or to anything. */
function mutant(random: Random) {
  const bytes = BYTES.slice();
  for (let left = 1 + random.below(2); left > 0; left--) {
    const [file, used] = random.pick([[DATA, 150] as const, [I_FILE, I_FILE.lrn - 1] as const]);
    const { offset } = file.place(1 + random.below(used), random.below(file.stride));
    bytes[offset] = random.pick([bytes[offset] + 1, bytes[offset] - 1, bytes[offset + 1], random.below(256)]);
  }
  return bytes;
}

describe("the quick test of a leaf", () => {
  it("passes every sound leaf whose keys are long enough for it", () => {
    using test = vi.spyOn(SoundLeaf.prototype, "test");
    const volume = volumeWith(people(150), KEYS.toSpliced(3, 1), { organisation: "E" });
    expect(checkVolumes([volume])).toEqual([]);
    expect(new Set(test.mock.results.map(({ value }) => value))).toEqual(new Set([true]));
  });

  it("changes no finding", () => {
    const random = seeded(24);
    const rules = new Set<string>();
    for (let round = 0; round < 400; round++) {
      const image = openImage(mutant(random));
      const quick = checkVolumes([image]);
      using test = vi.spyOn(SoundLeaf.prototype, "test");
      test.mockReturnValue(false);
      expect(quick, `round ${round}`).toEqual(checkVolumes([image]));
      for (const { rule } of quick) rules.add(rule);
    }
    expect(rules.size).toBeGreaterThan(5);
  });
});

it("one pass gathers the keys of just the used records, also where an image is cut or a status is broken", () => {
  const random = seeded(25);
  const keys = keysFrom(...KEYS);
  for (let round = 0; round < 40; round++) {
    const bytes = mutant(random);
    for (let left = 5; left > 0; left--)
      bytes[DATA.place(1 + random.below(DATA.capacity), DATA.recordLength).offset] = random.pick([0, 7]);
    const end = round % 2 === 0 ? bytes.length : DATA.place(1 + random.below(DATA.capacity)).offset;
    const data = openStore([openImage(bytes.subarray(0, end))]).named("PEOPLE");
    for (const column of columnsOf(data, keys)) {
      const [belongs, gathered] = [new Uint8Array(column.belongs.length), new Uint8Array(column.keys.length)];
      for (const { number, bytes: record } of recordsIn(data.usedRecords())) {
        if (!meetsCondition(column.key, record)) continue;
        belongs[number] = 1;
        copyKey(column.key, record, 0, gathered, column.at(number));
      }
      expect(Buffer.concat([column.belongs, column.keys]).equals(Buffer.concat([belongs, gathered]))).toBe(true);
    }
  }
});

it("merging new records into an order is the same as sorting them all", () => {
  const random = seeded(26);
  const column = columnOf(DATA, keysFrom(KEYS[1])[0]);
  for (let round = 0; round < 50; round++) {
    const [earlier, later] = [0, 1].map(() =>
      Uint32Array.from({ length: random.below(60) }, () => 1 + random.below(150)),
    );
    const ordered = column.sort(earlier);
    expect(column.merged(ordered, column.sort(later))).toEqual(column.sort(Uint32Array.of(...ordered, ...later)));
  }
});

it("the table of hints, which unpacks no key, leads where the tree does", () => {
  const store = openStore([VOLUME]);
  const [prime] = openEFile(store, store.named("PEOPLE")).indexes;
  const keys = people(150).map((record) => record.subarray(0, 6));
  // The table is made after so many searches.
  for (const key of keys) prime.guess(key);
  expect(keys.map((key) => prime.guess(key))).toEqual(keys.map((key) => prime.find(key)));
});
