import { expect, test } from "vitest";
import { compareBytes } from "../../../../codecs/bytes.ts";
import { EntryList } from "../../../../formats/toss/indexes/e/entry-list.ts";
import { BlockSearch } from "../../../../formats/toss/indexes/e/packed-block.ts";
import { Signposts } from "../../../../formats/toss/indexes/e/signposts.ts";
import { seeded } from "../../../support/random.ts";

test("where signposts give an entry, a search of the block stops at it", () => {
  const random = seeded(1);
  let told = 0;
  for (let round = 0; round < 400; round++) {
    const length = 1 + random.below(14);
    const common = random.bytes(random.below(length));
    const newKey = () =>
      Uint8Array.from({ length }, (_, at) =>
        at < common.length && random.below(40) > 0 ? common[at] : random.pick([0, 1, 0x80, 0xff]),
      );
    const keys = Array.from({ length: 1 + random.below(12) }, newKey).sort(compareBytes);
    const list = new EntryList(length);
    keys.forEach((key, slot) => list.insert(slot, key, 0, slot + 1));
    const block = list.measure().pack(0, list.count, 1);
    const [signposts, search] = [new Signposts(block, new Uint8Array(length)), new BlockSearch(length)];
    for (const key of [...keys, ...keys.map(newKey), ...keys.map(() => newKey().subarray(random.below(length)))]) {
      const at = signposts.entryAbove(key);
      if (at === 0) continue;
      told++;
      for (const pastEqual of [false, true]) {
        search.run(block, key, pastEqual);
        expect(at).toBe(search.at);
      }
    }
  }
  expect(told).toBeGreaterThan(500);
});
