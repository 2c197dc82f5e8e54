import { describe, expect, it } from "vitest";
import { identify, openImage } from "../../../../formats/index.ts";
import { lacedOrder } from "../../../../formats/os3/volume/partition.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import {
  CYLINDER,
  ebcdic,
  expectSound,
  HandMadePack,
  numbered,
  padded,
  rulesOf,
  textsOf,
  TRACK,
  volumesOf,
} from "../packs.ts";

function packOf(recordSize: number, slots: readonly Uint8Array[]) {
  const pack = new HandMadePack();
  const labels = pack.addMiram("DATA", recordSize, [[7, 3]], slots);
  return { bytes: pack.bytes, labels };
}

describe("the faults of the emulator's reader are not ours", () => {
  it("1: the first track after a run belongs to the next run", () => {
    const pack = new HandMadePack();
    pack.addMiram(
      "DATA",
      100,
      [
        [20, 2],
        [7, 1],
        [12, 2],
      ],
      padded(numbered(500), 100),
    );
    expect(textsOf(pack.bytes, "DATA")).toEqual(numbered(500));
    expectSound(pack.bytes);
  });

  it("2: the partition table has 20 entries", () => {
    const { bytes, labels } = packOf(80, padded(numbered(384), 80));
    bytes.set([0x20, 0x14, 0, 1], labels[1] + 140);
    bytes.set([0x20, 0x14], labels[1] + 128);
    bytes.set(ebcdic("SOMEONE ELSE'S"), 20 * TRACK);
    expect(textsOf(bytes, "DATA")).toEqual(numbered(384));
  });

  it("3: sector 1 of a later VTOC track may hold a file, in another cylinder too", () => {
    const pack = new HandMadePack(4, [6, 3]);
    for (const track of [7, 8]) {
      pack.next = track * TRACK;
      pack.addMiram(`ON${track}`, 80, [[track + 10, 1]], []);
    }
    expect(volumesOf(pack.bytes).files.map(({ name }) => name)).toEqual(["ON7", "ON8"]);
  });

  it("4: a block of several sectors is all of them", () => {
    const pack = new HandMadePack();
    pack.add({ name: "SEQ", type: 0x20, extents: [[7, 2]], table: [[1, 7, 2]], partitions: [[600, 200]] });
    for (const [index, record] of padded(numbered(45), 200).entries()) {
      const block = Math.floor(index / 3);
      pack.bytes.set(record, (7 + Math.floor(block / 13)) * TRACK + (block % 13) * 768 + (index % 3) * 200);
    }
    expect(volumesOf(pack.bytes).files).toMatchObject([{ organisation: "sequential", recordLength: 200 }]);
    expect(textsOf(pack.bytes, "SEQ")).toEqual(numbered(45));
    expectRoundTrip(pack.bytes);
  });

  it("5: every format 3 label is followed", () => {
    const pack = new HandMadePack(8);
    const extents = Array.from({ length: 18 }, (_, index) => [50 - 2 * index, 1] as const);
    expect(pack.addMiram("DATA", 1000, extents, padded(numbered(184), 1000))).toHaveLength(4);
    expect(volumesOf(pack.bytes).files).toMatchObject([{ bytes: 18 * TRACK, details: { created: "1980-04-09" } }]);
    expect(textsOf(pack.bytes, "DATA")).toEqual(numbered(184));
    expectSound(pack.bytes);
  });
});

it("laces a track as the emulator's own formula does, for every factor", () => {
  for (let factor = 1; factor < 40; factor++) {
    const adjustment = Array.from({ length: 40 }, (_, index) => index + 1).find(
      (steps) => (steps * factor) % 40 === 0,
    )!;
    const expected = Array.from({ length: 40 }, (_, index) => ((index * factor) % 40) + Math.floor(index / adjustment));
    expect(lacedOrder({ factor, adjustment }, 40)).toEqual(expected);
    expect(lacedOrder({ factor, adjustment: 0 }, 40)).toEqual(expected);
  }
  expect(lacedOrder({ factor: 4, adjustment: 40 }, 40)).toBeUndefined();
});

describe("a MIRAM file that Platter did not make", () => {
  const lines = numbered(30);

  it("shows its control bytes, and loses no record to their unknown values", () => {
    const { bytes } = packOf(
      50,
      padded(lines, 50).map((record, index) => Uint8Array.of(index === 4 ? 0x80 : 0, ...record)),
    );
    const volumes = volumesOf(bytes);
    expect([...volumes.records("DATA")].flatMap(({ number, doubt }) => (doubt === undefined ? [] : [number]))).toEqual([
      5,
    ]);
    expect(volumes.provisional.join()).toContain("fixed-rcb");
    expect(textsOf(bytes, "DATA")).toEqual(lines);
  });

  it("shows its descriptors", () => {
    const slots = lines.map((line) => Uint8Array.of(0, line.length + 4, 0, 0, ...ebcdic(line.padEnd(56, "?"))));
    expect(textsOf(packOf(60, slots).bytes, "DATA")).toEqual(lines);
    expect(textsOf(packOf(60, slots).bytes, "DATA", {}, { miramSlots: "fixed" })[0]).toHaveLength(60);
  });

  it("is not taken to have either because its records are binary", () => {
    const slots = lines.map((_, index) => Uint8Array.of(0, 0, 0, index + 1, 0, 0, 1, 0));
    expect(Array.from(volumesOf(packOf(8, slots).bytes).records("DATA"), ({ bytes }) => bytes)).toEqual(slots);
  });

  it("gives what lies past its end of data, as doubtful", () => {
    const { bytes, labels } = packOf(256, padded(lines, 256));
    bytes[labels[1] + 6] = 28;
    expect([...volumesOf(bytes).records("DATA")].filter(({ doubt }) => doubt !== undefined)).toMatchObject([
      { number: 29 },
      { number: 30 },
    ]);
    expect(rulesOf(bytes)).toEqual(["os3.end-of-data"]);
  });
});

describe("a short image", () => {
  it("is sound if it holds all that is in use", () => {
    const { bytes } = packOf(80, padded(numbered(300), 80));
    expect(identify(openImage(bytes.subarray(0, 2 * CYLINDER)))).toMatchObject({ system: "os3" });
    expectSound(bytes.subarray(0, 10 * TRACK));
  });

  it("gives what it holds of a file that it cuts, with one finding", () => {
    const cut = packOf(80, padded(numbered(300), 80)).bytes.subarray(0, 8 * TRACK + 100);
    expect(textsOf(cut, "DATA").slice(0, 129)).toEqual(numbered(129));
    expect([...volumesOf(cut).records("DATA")].at(-1)).toMatchObject({
      number: 130,
      doubt: "part of it is not in the image",
    });
    expect(rulesOf(cut)).toEqual(["os3.data-missing"]);
    expectRoundTrip(cut);
  });
});
