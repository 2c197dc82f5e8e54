import { expect, it } from "vitest";
import { packedRoom, packRuns, unpackRuns } from "../../../../formats/media/host/runs.ts";
import { seeded } from "../../../support/random.ts";

const packed = (bytes: Uint8Array) => packRuns(bytes, new Uint8Array(packedRoom(bytes.length)));

it("packs as the manual says", () => {
  const text = (words: string) => [...Buffer.from(words)];
  const pieces = [0, 2, 0, 3, ...text("LINK    "), 0, 2, 0, 0, ...text("TWICTWIC"), ...text("E")];
  expect([...packed(Buffer.from(`LINK${" ".repeat(16)}TWICTWICE`))]).toEqual(pieces);
});

it("gives back any bytes, takes just its own, and refuses a packing that is cut short", () => {
  const random = seeded(24);
  const stretch = (length: number) =>
    random.below(2) === 0 ? random.bytes(length) : new Uint8Array(length).fill(random.pick([0, 0x20]));
  const long = [random.bytes(600_001), new Uint8Array(600_002)];
  const short = Array.from({ length: 300 }, () =>
    Buffer.concat(Array.from({ length: 1 + random.below(8) }, () => stretch(1 + random.below(40)))),
  );
  for (const bytes of [...long, ...short]) {
    const [own, back] = [packed(bytes), new Uint8Array(bytes.length)];
    expect(unpackRuns(Buffer.concat([own, random.bytes(9)]), back)).toBe(own.length);
    expect(Buffer.compare(back, bytes)).toBe(0);
    expect(unpackRuns(own.subarray(0, random.below(own.length)), back)).toBeUndefined();
  }
});

it.each([
  ["repeats nothing", [0, 0, 0, 2]],
  ["runs past the end", [0, 1, 0, 2, 1, 2, 3, 4]],
])("refuses a piece that %s", (_, piece) => {
  expect(unpackRuns(Uint8Array.from(piece), new Uint8Array(8))).toBeUndefined();
});
