import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { NumberList } from "../../../formats/access/number-list.ts";
import { Draft, imageBytes, openImage } from "../../../formats/index.ts";
import { ScratchFiles } from "../../../formats/media/host/scratch.ts";
import { Spool } from "../../../formats/media/spool.ts";
import { scratch } from "../../support/files.ts";

const LARGEST = 1 << 20;
const pattern = Uint8Array.from({ length: LARGEST }, (_, at) => 1 + (at % 251));
const isSame = (left: Uint8Array, right: Uint8Array) => Buffer.compare(left, right) === 0;

it("gives what an array would, wherever it is written and read and however little memory holds", () => {
  const at = scratch();
  const step = fc.record({
    isWrite: fc.boolean(),
    offset: fc.option(fc.nat(LARGEST), { freq: 2 }),
    length: fc.oneof(fc.nat(50), fc.nat(400_000)),
  });
  fc.assert(
    fc.property(fc.constantFrom(0, 100, 100_000, 1e12, Infinity), fc.array(step, { maxLength: 12 }), (held, steps) => {
      const files = new ScratchFiles(held, at("spool"), "no");
      const [spool, model] = [new Spool(held === Infinity ? undefined : files), new Uint8Array(7 * LARGEST)];
      let [size, next] = [0, 0];
      for (const [index, { isWrite, offset, length }] of steps.entries()) {
        const start = offset ?? (isWrite ? size : next);
        if (isWrite) {
          spool.write(start, pattern.subarray(index, index + length));
          model.set(pattern.subarray(index, index + length), start);
          size = Math.max(size, start + length);
        } else {
          next = Math.min(start + length, size);
          expect(isSame(spool.read(start, length), model.subarray(start, next))).toBe(true);
        }
      }
      const whole = new Uint8Array(size).fill(9);
      spool.readInto(0, whole);
      expect([spool.size, isSame(whole, model.subarray(0, size)), readdirSync(at())]).toEqual([size, true, []]);
      files.close();
    }),
  );
});

it("stays in memory where no file can be made, and says so if its file has been closed", () => {
  const at = scratch();
  const chunks = [pattern.subarray(0, 5), pattern.subarray(5, 100_000)];
  const held = Spool.of(chunks, new ScratchFiles(10, at("missing", "spool"), "no"));
  expect(isSame(held.read(0, Infinity), pattern.subarray(0, 100_000))).toBe(true);
  const files = new ScratchFiles(10, at("spool"), "cannot write a.tap");
  const spool = Spool.of(chunks, files);
  files.close();
  expect(() => spool.read(0, 1)).toThrow("cannot write a.tap: it has been closed");
});

it("takes back the writes that a tape's draft has put into a copy", () => {
  const tapeOf = (bytes: Uint8Array) =>
    imageBytes(
      { kind: "tape", items: Array.from({ length: 32 }, (_, at) => bytes.subarray(at << 15, (at + 1) << 15)) },
      "simh",
    );
  const [draft, model] = [new Draft(openImage(tapeOf(pattern))), pattern.slice()];
  const files = (draft.scratch = new ScratchFiles(5000, scratch()("spool"), "no"));
  const expectToHold = (bytes: Uint8Array) =>
    expect([isSame(draft.payload.read(0, LARGEST), bytes), isSame(draft.toBytes(), tapeOf(bytes))]).toEqual([
      true,
      true,
    ]);
  function fill(value: number, stride: number) {
    const patches = Array.from({ length: 41 }, (_, at) => ({
      offset: at * stride,
      bytes: new Uint8Array(9).fill(value),
    }));
    draft.writeAll(patches);
    for (const { offset, bytes } of patches) model.set(bytes, offset);
    expectToHold(model);
    expect([draft.isRewritten, draft.payload.heldSize]).toEqual([true, 0]);
  }
  const toStart = draft.checkpoint();
  fill(253, 10_000);
  const [toFirst, first] = [draft.checkpoint(), model.slice()];
  fill(254, 15_000);
  toFirst();
  expectToHold(first);
  toStart();
  expectToHold(pattern);
  expect([draft.isRewritten, draft.payload.isChanged]).toEqual([false, false]);
  files.close();
});

it("keeps any numbers in a list, after any run of even steps", () => {
  const odd = fc.array(
    fc.oneof(
      fc.nat(5),
      fc.integer(),
      fc.double().filter((value) => !Object.is(value, -0)),
    ),
  );
  fc.assert(
    fc.property(fc.nat(9), fc.nat(9), fc.nat(4), odd, fc.constantFrom(0, 9000), (first, step, even, rest, more) => {
      const values = [
        ...Array.from({ length: even }, (_, at) => first + at * step),
        ...rest,
        ...Array.from({ length: more }, (_, at) => at % 7),
      ];
      const list = new NumberList();
      for (const value of values) list.push(value);
      expect(list.toArray().join()).toBe(values.join());
    }),
  );
});
