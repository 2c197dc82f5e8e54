import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { equalBytes } from "../../../../codecs/bytes.ts";
import { mergeReads } from "../../../../formats/api/merge/merge-reads.ts";
import { openImage } from "../../../../formats/api/open.ts";
import { identify } from "../../../../formats/api/identify.ts";
import { TAPE_MARK, type Medium, type TapeItem } from "../../../../formats/media/medium.ts";
import { seeded, type Random } from "../../../support/random.ts";
import { hasShared, sharedPath } from "../../../support/shared.ts";
import { payloadOf } from "../../media/support.ts";
import { areSame, diskRead, expectOriginal, itemsIn, opened, tapeRead, type Item, type SectorHarm } from "./reads.ts";

/** For a longer run. */
const ROUNDS = Number(process.env.PLATTER_MERGE_ROUNDS ?? 1);
const sample = (name: string) => `samples/${name}`;
const outside = (...names: string[]) => (hasShared ? names.map(sharedPath) : []);

const DISKS = [
  ...["bank.img", "ibm-diskette.imd", "toss-logs.img", "dmf.img", "os3-pack.img"].map(sample),
  ...outside("fixtures/bank01.img", "media/cpmug015.imd", "media/Transylvania.td0"),
];
const TAPES = [
  ...["ansi-labels.tap", "ibm-labels.aws", "os3-dump.tap", "p800-disc.tap", "block-numbers.het"].map(sample),
  ...outside("media/readtape-ibm-ljs009.tap", "media/xmi-test_tape.aws", "media/multics-foo.tap"),
];

function* seeds(count: number): Generator<[number, Random]> {
  for (let seed = 0; seed < count * ROUNDS; seed++) yield [seed, seeded(seed)];
}

function expectAnyOrder(reads: Medium[], bytes: Uint8Array) {
  expect(equalBytes(mergeReads(reads.toReversed()).bytes(), bytes)).toBe(true);
}

describe.each(DISKS)("reads of %s", (path) => {
  const source = openImage(readFileSync(path));
  const original = payloadOf(source);
  const known = identify(source).geometry;
  const hasTracks = known !== null && known.cylinders < 100;
  const geometry = known ?? { cylinders: 1, heads: 1, sectors: 120, sectorSize: 100 };
  const size = geometry.sectorSize;
  const all = Array.from({ length: original.length / size }, (_, sector) => sector);
  const used = all.filter((sector) => new Set(original.subarray(sector * size, (sector + 1) * size)).size > 1);

  it("merge into the original, or say just where they may not", () => {
    for (const [seed, random] of seeds(2)) {
      // Few places, so that the reads are often damaged in the same one.
      const spots = Array.from({ length: 8 }, (_, index) => random.pick(index < 5 ? used.slice(2) : all.slice(30)));
      const reads = ["a", "b", "c"].slice(random.below(2)).map((letter, index) => {
        const ending = hasTracks ? random.pick(["img", "imd", "td0"]) : "img";
        const marks: SectorHarm[] = ending === "img" ? ["zeroed"] : ["bad", "missing"];
        const harm = () => random.pick([...marks, [30 + 10 * index + random.below(10)]]);
        const harms = Object.fromEntries([0, 1, 2].map(() => [random.pick(spots), harm()]));
        return { harms, read: diskRead(`${letter}.${ending}`, original, harms, geometry) };
      });
      const media = reads.map(({ read }) => read);
      const merged = mergeReads(media);
      const bytes = payloadOf(opened(merged));
      const unsure = merged.report.disputes.filter(({ outcome }) => outcome !== "settled");
      for (const sector of all) {
        const [own, right] = [bytes, original].map((each) => each.subarray(sector * size, (sector + 1) * size));
        if (equalBytes(own, right) || unsure.some(({ offset }) => offset === sector * size)) continue;
        // Nothing can show the harm in the only read that seems to have the sector.
        const harms = reads.map(({ harms }) => harms[sector]);
        expect(harms, `seed ${seed}, sector ${sector}`).not.toContain(undefined);
        expect(harms.filter(Array.isArray).length < 2 || harms.includes("zeroed"), `seed ${seed}`).toBe(true);
      }
      if (seed === 0) expectAnyOrder(media, merged.bytes());
    }
  });

  it.runIf(hasTracks)("merge into the original, and soundly, if each sector is good in one", () => {
    for (const [, random] of seeds(1)) {
      const harms = [0, 1, 2].map((): Record<number, SectorHarm> => ({}));
      for (const sector of all.filter(() => random.below(4) === 0))
        for (const other of [1, 2].slice(random.below(2)))
          harms[(sector + other) % 3][sector] = random.pick(["bad", "missing"]);
      const merged = mergeReads(
        ["a.imd", "b.td0", "c.imd"].map((name, at) => diskRead(name, original, harms[at], geometry)),
      );
      expectOriginal(merged, original);
      expect([merged.report.isSound, merged.report.warnings]).toEqual([true, []]);
    }
  });
});

function harmed(item: TapeItem, random: Random, hasMarks: boolean): Item[] {
  if (item === TAPE_MARK) return random.pick([[], [item, random.bytes(3)]]);
  const [half, changed] = [item.length >> 1, item.with(random.below(item.length), 0x5c)];
  return random.pick<Item[]>([
    [],
    [item, item],
    [item, random.bytes(1 + random.below(12))],
    [item.subarray(0, half), item.subarray(half)],
    [item.subarray(0, half)],
    [changed],
    hasMarks ? [{ bad: changed }] : [],
    hasMarks ? [{ bad: random.bytes(half) }] : [changed],
  ]);
}

describe.each(TAPES)("reads of %s", (path) => {
  const original = itemsIn(openImage(readFileSync(path)));

  function readsOf(count: number, random: Random) {
    // Each read has a place of its own, with a sound item between.
    const places = original.map((_, at) => at).filter((at) => at % 2 === 1 && at < original.length - 2);
    return ["a", "b", "c"].slice(0, count).map((letter) => {
      const [place] = places.splice(random.below(places.length), 1);
      const ending = random.pick(["tap", "tap", "aws", "tpc"]);
      const items = original.flatMap((item, at) => (at === place ? harmed(item, random, ending === "tap") : [item]));
      return tapeRead(`${letter}.${ending}`, items);
    });
  }

  it("merge into the original from three, in any order", () => {
    for (const [seed, random] of seeds(6)) {
      const reads = readsOf(3, random);
      const merged = mergeReads(reads);
      expect(areSame(itemsIn(opened(merged)), original), `seed ${seed} ${JSON.stringify(merged.report.disputes)}`).toBe(
        true,
      );
      if (seed % 6 === 0) expectAnyOrder(reads, merged.bytes());
    }
  });

  it("merge into the original from two, or say that they may not", () => {
    for (const [seed, random] of seeds(6)) {
      const merged = mergeReads(readsOf(2, random));
      const { disputes } = merged.report;
      if (disputes.every(({ outcome }) => outcome === "settled"))
        expect(areSame(itemsIn(opened(merged)), original), `seed ${seed} ${JSON.stringify(disputes)}`).toBe(true);
      else expect(merged.report.warnings).not.toEqual([]);
    }
  });
});
