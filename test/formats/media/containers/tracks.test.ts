import { describe, expect, it } from "vitest";
import { contentsOf, Draft, imageBytes, openImage, type Disk } from "../../../../formats/media/index.ts";
import { seeded } from "../../../support/random.ts";
import { imdFile, td0File, type TestSector, type TestTrack } from "../builders.ts";
import { diskIn, expectReassembly, filled, join, payloadOf } from "../support.ts";

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const dataOf = (cylinder: number, head: number, number: number, size = 128) =>
  join([cylinder, head, number], filled(size - 3, 0x55));
/** The sectors of one track of the disk, bearing its address. */
const held = (cylinder: number, head = 0, numbers = range(1, 4), more: Partial<TestSector> = {}) =>
  numbers.map((number) => ({ number, data: dataOf(cylinder, head, number), cylinder, head, ...more }));
const plain = (cylinder: number, head = 0): TestTrack => ({ cylinder, head, sectors: held(cylinder, head) });
const flatOf = (...tracks: TestSector[][]) => join(...tracks.flat().map(({ data }) => data));
const oneSide = (cylinders: number) => flatOf(...range(0, cylinders - 1).map((cylinder) => held(cylinder)));
const bothSides = (make: (cylinder: number, head: number) => TestTrack, cylinders = 10) =>
  range(0, cylinders - 1).flatMap((cylinder) => [make(cylinder, 0), make(cylinder, 1)]);
const twoSides = (cylinders = 10) => flatOf(...bothSides(plain, cylinders).map(({ sectors }) => sectors));
const rulesOf = (disk: Disk) => disk.findings().map(({ rule }) => rule.split(".")[1]);
const none: TestSector[] = [];
const zeroes = (sectors: number) => filled(128 * sectors, 0);

const SDOS = [...range(0, 2), 4];
const CASES: [string, TestTrack[], Uint8Array, string[]][] = [
  [
    "a double-stepped disk",
    range(0, 19).map((at) => ({ cylinder: at, sectors: at % 2 ? none : held(at / 2) })),
    oneSide(10),
    ["placed-by-address"],
  ],
  [
    "every track read twice",
    range(0, 19).map((at) => ({ cylinder: at, sectors: held(at >> 1) })),
    oneSide(10),
    ["placed-by-address"],
  ],
  [
    "the better copy of each sector of such a disk",
    range(0, 19).map((at) => ({
      cylinder: at,
      sectors: held(at >> 1).map((sector) =>
        sector.number % 2 === at % 2 ? { ...sector, data: filled(128, at), isBad: true } : sector,
      ),
    })),
    oneSide(10),
    ["placed-by-address"],
  ],
  [
    "sectors of both neighbours between two tracks",
    range(0, 18).map((at) => ({
      cylinder: at,
      sectors:
        at === 5
          ? [...held(2, 0, [1, 2, 3]), ...held(3, 0, [4])]
          : at === 6
            ? held(3, 0, [1, 2, 3])
            : at % 2
              ? none
              : held(at / 2),
    })),
    oneSide(10),
    ["placed-by-address"],
  ],
  [
    "a spared track",
    range(0, 10).map((at) => ({
      cylinder: at,
      sectors: at === 4 ? held(0, 0, range(1, 4), { cylinder: 255, data: filled(128, 9) }) : held(at > 4 ? at - 1 : at),
    })),
    oneSide(10),
    ["placed-by-address", "placed-by-address"],
  ],
  [
    "a spared track that moves the later ones to the other side",
    range(0, 20).map((at) => {
      const own = at > 5 ? at - 1 : at;
      return { cylinder: at >> 1, head: at % 2, sectors: at === 5 ? none : held(own >> 1, own % 2) };
    }),
    twoSides(),
    ["placed-by-address"],
  ],
  [
    "one side read twice",
    bothSides((cylinder, head) => ({ cylinder, head, sectors: held(cylinder) })),
    oneSide(10),
    ["placed-by-address"],
  ],
  [
    "a second side that claims head 0 and has other numbers",
    bothSides((cylinder, head) => ({
      cylinder,
      head,
      sectors: held(cylinder, head).map((sector) => ({ ...sector, head: 0, number: sector.number + 10 * head })),
    })),
    twoSides(),
    [],
  ],
  [
    "one that claims head 0 and has other data",
    bothSides((cylinder, head) => ({ cylinder, head, sectors: held(cylinder, head, range(1, 4), { head: 0 }) })),
    twoSides(),
    [],
  ],
  [
    "sides that bear each other's number",
    bothSides((cylinder, head) => ({ cylinder, head, sectors: held(cylinder, 1 - head) })),
    twoSides(),
    ["placed-by-address"],
  ],
  [
    "a head that stuck once",
    range(0, 9).map((at) => ({ cylinder: at, sectors: held(at === 5 ? 4 : at) })),
    join(oneSide(5), zeroes(4), oneSide(10).subarray(6 * 512)),
    ["wrong-track", "placed-by-address"],
  ],
  [
    "a track with its neighbour's number and its own data",
    range(0, 9).map((at) => ({ cylinder: at, sectors: held(at, 0, range(1, 4), at === 5 ? { cylinder: 4 } : {}) })),
    oneSide(10),
    ["wrong-track"],
  ],
  [
    "two tracks in each other's place",
    range(0, 9).map((at) => ({ cylinder: at, sectors: held(at === 4 ? 5 : at === 5 ? 4 : at) })),
    oneSide(10),
    ["wrong-track"],
  ],
  [
    "a head that never moved",
    range(0, 9).map((at) => ({ cylinder: at, sectors: held(at, 0, range(1, 4), { cylinder: 0 }) })),
    oneSide(10),
    ["wrong-track"],
  ],
  [
    "a sector on every track that claims cylinder 0",
    range(0, 9).map((at) => ({
      cylinder: at,
      sectors: [...held(at, 0, [1, 2, 3]), ...held(at, 0, [4], { cylinder: 0 })],
    })),
    oneSide(10),
    [],
  ],
  [
    "a first track with its own numbers",
    [{ cylinder: 0, sectors: held(0, 0, SDOS) }, ...range(1, 9).map((at) => plain(at))],
    join(flatOf(held(0, 0, SDOS)), oneSide(10).subarray(512)),
    ["irregular-track"],
  ],
  [
    "numbers that skip on every track",
    range(0, 9).map((at) => ({ cylinder: at, sectors: held(at, 0, [1, 2, 3, 5, 6]) })),
    flatOf(...range(0, 9).map((at) => held(at, 0, [1, 2, 3, 5, 6]))),
    [],
  ],
  [
    "empty last tracks",
    range(0, 39).map((at) => (at < 38 ? plain(at) : { cylinder: at, sectors: none })),
    join(oneSide(38), zeroes(8)),
    [],
  ],
  [
    "a few past the usual end",
    range(0, 41).map((at) => (at < 40 ? plain(at) : { cylinder: at, sectors: none })),
    oneSide(40),
    ["unused-tracks"],
  ],
  [
    "many past it",
    range(0, 79).map((at) => (at < 40 ? plain(at) : { cylinder: at, sectors: none })),
    oneSide(40),
    ["empty-tracks"],
  ],
  [
    "an empty second side",
    bothSides((cylinder, head) => (head ? { cylinder, head, sectors: none } : plain(cylinder))),
    oneSide(10),
    ["unused-tracks"],
  ],
];

describe.each([
  ["ImageDisk", imdFile, "td0"],
  ["Teledisk", td0File, "imd"],
] as const)("in a file of %s", (_, build, other) => {
  it.each(CASES)("places %s", (_, tracks, flat, rules) => {
    const disk = diskIn(build(tracks));
    expect(rulesOf(disk)).toEqual(rules);
    expect(payloadOf(disk)).toEqual(flat);
    expectReassembly(disk);
    const copy = diskIn(imageBytes(contentsOf(disk), other));
    expect([payloadOf(copy), rulesOf(copy), copy.flaws]).toEqual([flat, rules, disk.flaws]);
  });

  it("changes both copies of a track that was read twice", () => {
    const draft = new Draft(diskIn(build(CASES[1][1])));
    draft.payload.write(700, filled(3, 0x77));
    const changed = diskIn(draft.toBytes());
    expect([payloadOf(changed), rulesOf(changed)]).toEqual([oneSide(10).fill(0x77, 700, 703), ["placed-by-address"]]);
  });

  it("leaves out a cylinder of fill past a known diskette's end, unless the geometry has it", () => {
    const sectors = (cylinder: number) =>
      range(1, 8).map((number) => ({ number, data: filled(512, cylinder < 40 ? number : 0xf6) }));
    const bytes = build(range(0, 40).map((cylinder) => ({ cylinder, sectors: sectors(cylinder) })));
    expect([diskIn(bytes).payload.size, rulesOf(diskIn(bytes))]).toEqual([163_840, ["unused-tracks"]]);
    expectReassembly(diskIn(bytes));
    const geometry = { cylinders: 41, heads: 1, sectors: 8, sectorSize: 512 };
    expect(openImage(bytes, "disk", { geometry }).payload.size).toBe(167_936);
  });

  it("carries the comment and its date into the other container", () => {
    const copy = imageBytes(contentsOf(diskIn(build([plain(0)]))), other);
    const [comment] = diskIn(imageBytes(contentsOf(diskIn(copy)), "imd")).frames();
    expect(comment).toEqual({ comment: "IMD 1.18: 02/03/1999 04:05:06\r\nA test\r\n" });
  });
});

it("keeps a first track of another density at its own size", () => {
  const tracks = [{ cylinder: 0, mode: 2, sectors: held(0, 0, [1, 2]) }, ...range(1, 9).map((at) => plain(at))];
  const disk = diskIn(imdFile(tracks));
  expect([disk.payload.size, disk.flaws, rulesOf(disk)]).toEqual([38 * 128, [], []]);
});

it("reads ImageDisk's mode 9", () => {
  expect(payloadOf(diskIn(imdFile(range(0, 9).map((at) => ({ ...plain(at), mode: 9 })))))).toEqual(oneSide(10));
});

describe("a Teledisk file", () => {
  const random = seeded(4);
  const varied = range(0, 39).map((cylinder) => ({
    cylinder,
    sectors: range(1, 9).map((number) => ({
      number,
      data: [filled(256, number), dataOf(cylinder, 0, number, 256), random.bytes(256).map((byte) => byte & 31)][
        number % 3
      ],
    })),
  }));
  const flat = flatOf(...varied.map(({ sectors }) => sectors));

  it.each([undefined, "lzh", "lzw"] as const)(
    "with compression %s reads, encodes back and takes a change",
    (compression) => {
      const disk = diskIn(td0File(varied, compression));
      expect([disk.container.name, payloadOf(disk), disk.findings(), disk.flaws]).toEqual(["td0", flat, [], []]);
      expectReassembly(disk);
      const draft = new Draft(disk);
      draft.payload.write(5000, filled(600, 1));
      const changed = diskIn(draft.toBytes());
      expect([payloadOf(changed), changed.findings(), changed.flaws]).toEqual([
        flat.slice().fill(1, 5000, 5600),
        [],
        [],
      ]);
    },
  );

  it.each([undefined, "lzh", "lzw"] as const)(
    "with compression %s gives what is before a cut, and says so",
    (compression) => {
      const bytes = td0File(varied, compression);
      const disk = diskIn(bytes.subarray(0, bytes.length >> 1));
      expect([payloadOf(disk).subarray(0, 30_000), rulesOf(disk)]).toEqual([flat.subarray(0, 30_000), ["broken"]]);
      expectReassembly(disk);
    },
  );

  it("marks a sector bad whose checksum is wrong", () => {
    const bytes = td0File([plain(0), plain(1)]);
    bytes[bytes.length - 20] ^= 1;
    expect(diskIn(bytes).flaws).toMatchObject([{ kind: "bad", place: "cylinder 1, head 0, sector 4" }]);
  });

  it("goes on at the next track after damage", () => {
    const disk = diskIn(td0File(range(0, 9).map((at) => plain(at))).fill(0xee, 700, 1000));
    expect([rulesOf(disk), payloadOf(disk).subarray(-3 * 512)]).toEqual([["broken"], oneSide(10).subarray(-3 * 512)]);
  });
});
