import { expect, test } from "vitest";
import { Overlay } from "../../../formats/media/overlay.ts";
import { memorySource } from "../../../formats/media/source.ts";
import { seeded } from "../../support/random.ts";
import { changedPages } from "./host/changed-pages.ts";

const SIZE = 5 * 65536 + 4097;
const isSame = (one: Uint8Array, other: Uint8Array) => Buffer.compare(one, other) === 0;

test.each([1, 2, 3, 4])("an overlay reads as a plain array that took the same writes (seed %i)", (seed) => {
  const random = seeded(seed);
  const original = random.bytes(SIZE);
  const base = original.slice();
  const overlay = new Overlay(memorySource(base));
  let model = original.slice();
  let saved = { model: model.slice(), restore: overlay.checkpoint() };
  // Near the edges of pages and regions, where the cases are.
  const range = () => {
    const offset = Math.max(0, random.pick([4096, 65536]) * random.below(6) + random.below(5) - 2);
    return [offset, Math.min(SIZE - offset, random.pick([0, 1, 3, 4096, 65536, 131072]) + random.below(2))];
  };
  for (let step = 1; step <= 60; step++) {
    const [offset, length] = range();
    const bytes = original.slice(offset, offset + length).map((byte) => byte ^ step);
    overlay.write(offset, bytes);
    model.set(bytes, offset);
    if (step % 4 === 0) {
      saved.restore();
      model = saved.model;
    }
    if (step % 4 === 0 || step % 14 === 0) saved = { model: model.slice(), restore: overlay.checkpoint() };
    const [from, count] = range();
    expect(isSame(overlay.read(from, count), model.subarray(from, from + count))).toBe(true);
    expect(isSame(overlay.read(0, SIZE + 1), model)).toBe(true);
    const [patches, changed] = [overlay.patches(), changedPages(model, original)];
    expect(patches.map(({ offset }) => offset)).toEqual(changed.map(({ offset }) => offset));
    expect(patches.every(({ bytes }, at) => isSame(bytes, changed[at].bytes))).toBe(true);
  }
  expect(isSame(base, original)).toBe(true);
  overlay.reset();
  expect(overlay.patches()).toEqual([]);
  expect(isSame(overlay.read(0, SIZE), original)).toBe(true);
});
