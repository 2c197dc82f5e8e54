import { describe, expect, it } from "vitest";
import { align, SAME } from "../../../../formats/api/merge/align.ts";
import { mergeReads } from "../../../../formats/api/merge/merge-reads.ts";
import { openImage } from "../../../../formats/api/open.ts";
import { TAPE_MARK, type TapeItem } from "../../../../formats/media/medium.ts";
import { seeded } from "../../../support/random.ts";
import { expectOriginal, opened, tapeRead, verdicts, type Item } from "./reads.ts";

const random = seeded(2);
const blocks = (count: number) => Array.from({ length: count }, () => random.bytes(80));
const TAPE: TapeItem[] = [...blocks(10), TAPE_MARK, ...blocks(10), TAPE_MARK, TAPE_MARK];
const BLOCK = TAPE[4] as Uint8Array;
const instead = (...items: Item[]) => (TAPE as Item[]).toSpliced(4, 1, ...items);
const merge = (...reads: Item[][]) => mergeReads(reads.map((items, at) => tapeRead(`${"abc"[at]}.tap`, items)));

describe("two reads of a tape", () => {
  it.each<[string, Item[], string[]]>([
    ["a bad block", instead({ bad: BLOCK.with(3, 0) }), ["settled good b.tap"]],
    ["a dropped block", instead(), ["doubtful good b.tap"]],
    ["a short block", instead(BLOCK.subarray(0, 50)), ["settled length b.tap"]],
    ["noise", instead(BLOCK, Uint8Array.of(1, 2)), ["doubtful noise without b.tap"]],
    [
      "a split",
      instead(BLOCK.subarray(0, 50), BLOCK.subarray(50)),
      ["settled length b.tap", "doubtful length without b.tap"],
    ],
    ["a lost tape mark", TAPE.toSpliced(10, 1), ["doubtful good b.tap"]],
    ["a late start", TAPE.slice(2), ["settled good b.tap", "settled good b.tap"]],
  ])("get past %s", (_title, read, expected) => {
    const merged = merge(read, TAPE);
    expectOriginal(merged, TAPE);
    expect([verdicts(merged), merged.report.isSound]).toEqual([expected, true]);
  });

  it("get past blocks that ran together, a read that gave up, and reads that only overlap", () => {
    const joined = Uint8Array.from([...BLOCK, ...(TAPE[5] as Uint8Array)]);
    expectOriginal(merge(TAPE.toSpliced(4, 2, joined), TAPE), TAPE);
    expectOriginal(merge([...TAPE.slice(0, 6), TAPE_MARK, TAPE_MARK], TAPE), TAPE);
    expectOriginal(merge(TAPE.slice(0, 14), TAPE.slice(8)), TAPE);
  });

  it.each([
    ["a changed byte", instead(BLOCK.with(3, 0))],
    ["a repeated block", instead(BLOCK, BLOCK)],
  ])("tie on %s, which is marked", (_title, read) => {
    const merged = merge(read, TAPE);
    expect([merged.report.totals.tie, opened(merged).flaws.length, merged.report.isSound]).toEqual([1, 1, false]);
  });

  it("leave a block bad that both files end in", () => {
    const { file } = tapeRead("a.tap", TAPE);
    const merged = mergeReads([500, 510].map((size) => openImage(file.read(0, size), `${size}.tap`)));
    expect(verdicts(merged)).toEqual(["bad length 510.tap"]);
  });

  it("are refused if they are of different tapes", () => {
    expect(() => merge(TAPE, [...blocks(10), TAPE_MARK, TAPE_MARK])).toThrow(/different volumes/);
  });
});

describe("three reads of a tape", () => {
  it("keep a block that two dropped, and leave out one that is unlike the rest", () => {
    expectOriginal(merge(instead(), TAPE, instead()), TAPE);
    expectOriginal(merge(TAPE, instead(BLOCK, random.bytes(33)), TAPE.slice(1)), TAPE);
  });

  it("are lined up among identical blocks", () => {
    const tape: TapeItem[] = [...blocks(3), ...new Array(3000).fill(BLOCK), ...blocks(3), TAPE_MARK];
    const spoilt = (at: number) => (tape as Item[]).with(at, { bad: random.bytes(80) });
    const reads = [spoilt(100).toSpliced(2000, 0, random.bytes(5)), spoilt(2900), tape.toSpliced(1500, 1)];
    expectOriginal(merge(...reads), tape);
  });
});

it.each([1, 2, 1e9])("aligns sequences of %d kinds of item with a bounded number of comparisons for each", (kinds) => {
  const left = Int32Array.from({ length: 50_000 }, () => random.below(kinds));
  const right = left.filter((_, at) => at % 1000 !== 500).map((key, at) => (at % 1000 === 0 ? -1 - at : key));
  let comparisons = 0;
  const score = (one: number, other: number) => (comparisons++, left[one] === right[other] ? SAME : 3);
  const partners = align({ left, right, score });
  expect(partners.filter((partner, at) => left[partner] === right[at]).length).toBe(right.length - 50);
  expect(comparisons).toBeLessThan(100 * left.length);
});
