import { describe, expect, it } from "vitest";
import { concatBytes, type JsonObject } from "../../../../codecs/index.ts";
import { contentsOf, Draft, imageBytes, memorySource, openImage } from "../../../../formats/media/index.ts";
import type { Disk, Geometry } from "../../../../formats/media/index.ts";
import { seeded } from "../../../support/random.ts";
import { ascii, diskIn, expectReassembly, filled, join, payloadOf } from "../support.ts";

const HEADER = ascii("IMD 1.18: test\r\n\x1a");
const USUAL = [1, 2, 3, 4];

/** Sector `n` of cylinder `c` is filled with `16c + n`. */
function track(cylinder: number, numbers = USUAL, types: number[] = [], { side = 0, maps = [] as number[] } = {}) {
  const records = numbers.map((number, index) => {
    const type = types[index] ?? 1;
    return join([type], filled(type === 0 ? 0 : type % 2 === 0 ? 1 : 128, cylinder * 16 + number));
  });
  return join([0, cylinder, side, numbers.length, 0], numbers, maps, ...records);
}

const withMiddle = (...middle: Uint8Array[]) => join(HEADER, track(0), ...middle, track(2));
const fills = (disk: Disk) =>
  [...payloadOf(disk).filter((_, at) => at % 128 === 127)].map((byte) => byte.toString(16)).join(" ");
const flawsOf = (disk: Disk) => disk.flaws.map(({ kind, offset }) => `${kind} ${offset / 128}`);
const missing = (...sectors: number[]) => sectors.map((sector) => `missing ${sector}`);

describe("reading an ImageDisk file", () => {
  const maps = { side: 0xc0, maps: [9, 9, 9, 9, 1, 1, 1, 1] };
  const wrecked = track(1);
  wrecked[9 + 2 * 129] = 0x77;
  it.each<[string, Uint8Array[], string, string[], string[]]>([
    ["interleaved sectors", [track(1, [3, 1, 4, 2])], "11 12 13 14", [], []],
    ["cylinder and head maps", [track(1, USUAL, [], maps)], "11 12 13 14", [], []],
    [
      "each state of a sector",
      [track(1, USUAL, [0, 2, 4, 7])],
      "0 12 13 14",
      ["missing 4", "deleted 6", "bad 7", "deleted 7"],
      [],
    ],
    ["a track that lacks a sector", [track(1, [1, 2, 4])], "11 12 0 14", missing(6), []],
    ["a track that lacks its first", [track(1, [2, 3, 4])], "0 12 13 14", missing(4), []],
    ["a track that starts at sector 0", [track(1, [0, 1, 2, 3])], "10 11 12 13", [], ["imd.irregular-track"]],
    ["a lost track", [], "0 0 0 0", missing(4, 5, 6, 7), []],
    ["a track with no sectors", [track(1, [])], "0 0 0 0", missing(4, 5, 6, 7), []],
    ["a doubled sector", [track(1, [1, 2, 2, 3, 4], [1, 0])], "11 12 13 14", [], ["imd.doubled-sector"]],
    ["a doubled track", [track(1, USUAL, [0]), track(1)], "11 12 13 14", [], ["imd.doubled-sector"]],
    ["a stray sector number", [track(1, [1, 2, 99, 4])], "11 12 0 14", missing(6), ["imd.stray-sector"]],
    ["a wrecked sector type", [wrecked], "11 12 0 0", missing(6, 7), ["imd.broken-track"]],
    ["rubbish between tracks", [filled(50, 0xee), track(1)], "11 12 13 14", [], ["imd.broken-track"]],
  ])("takes %s, and moves no other sector", (_, middle, sectors, flaws, rules) => {
    const disk = diskIn(withMiddle(...middle));
    expect(fills(disk)).toBe(`1 2 3 4 ${sectors} 21 22 23 24`);
    expect([flawsOf(disk), disk.findings().map(({ rule }) => rule)]).toEqual([flaws, rules]);
    expect(disk.geometry).toEqual({ cylinders: 3, heads: 1, sectors: 4, sectorSize: 128 });
    expectReassembly(disk);
  });

  it("orders by cylinder and then head", () => {
    const back = (cylinder: number) => track(cylinder, [5, 6, 7, 8], [], { side: 1 });
    expect(fills(diskIn(join(HEADER, track(0), track(1), back(0), back(1))))).toBe(
      "1 2 3 4 5 6 7 8 11 12 13 14 15 16 17 18",
    );
  });

  it("takes a table of sector sizes", () => {
    const disk = diskIn(join(HEADER, [0, 0, 0, 2, 255, 2, 1, 0, 1, 128, 0], [2, 7], [2, 9]));
    expect(payloadOf(disk)).toEqual(join(filled(128, 9), filled(256, 7)));
    expectReassembly(disk);
  });

  it.each([
    ["its signature", 0],
    ["the end of its comment", HEADER.length - 1],
  ])("finds the tracks of a file that has lost %s", (_, at) => {
    const bytes = withMiddle(track(1)).fill(0x20, at, at + 1);
    const disk = diskIn(bytes);
    expect([disk.payload.size, disk.flaws, disk.findings()]).toMatchObject([1536, [], [{ rule: "imd.bad-header" }]]);
    expectReassembly(disk);
  });

  it("makes a cut file of a known diskette its full size", () => {
    const whole = imageBytes({ kind: "disk", payload: memorySource(seeded(1).bytes(256_256)) }, "imd");
    const disk = diskIn(whole.subarray(0, 100_000));
    expect([disk.payload.size, disk.findings()]).toMatchObject([256_256, [{ rule: "imd.cut-short" }]]);
    expectReassembly(disk);
  });

  it("refuses tracks that claim more than any disk", () => {
    const numbers = Array.from({ length: 255 }, (_, index) => index);
    const huge = join([0, 255, 0, 255, 6], numbers, filled(510, 2));
    expect(() => openImage(join(HEADER, huge))).toThrow(/at offset \d+ the tracks claim more than/);
  });
});

describe("changing an ImageDisk file", () => {
  function written(middle: Uint8Array, offset: number, bytes: Uint8Array) {
    const draft = new Draft(diskIn(withMiddle(middle)));
    draft.payload.write(offset, bytes);
    return draft.toBytes();
  }

  it("writes out a compressed sector that is no longer uniform, and keeps its mark", () => {
    const expected = track(1, USUAL, [2, 3, 2, 2]).fill(0x55, 12, 13);
    expect(written(track(1, USUAL, [2, 4, 2, 2]), 640, filled(1, 0x55))).toEqual(withMiddle(expected));
  });

  it("makes an unavailable sector present", () => {
    expect(written(track(1, USUAL, [0]), 512, filled(128, 0x11))).toEqual(withMiddle(track(1)));
  });

  it("refuses data for a sector that the file does not list", () => {
    expect(() => written(track(1, [1, 2, 4]), 770, filled(1, 1))).toThrow("offset 770 of the disk");
  });

  it.each<[JsonObject, string]>([
    [{ sectors: "1-999" }, '"sectors" is'],
    [{ types: "data*99" }, '"types" is'],
    [{ types: "good" }, '"types" is'],
    [{ sectorSize: 100 }, '"sectorSize" is 100'],
    [{ offset: 500 }, "its sectors run past"],
    [{ slots: "1-3" }, '"slots" is'],
    [{ headMap: "1" }, '"headMap" is'],
    [{ spare: { 1: "00" } }, '"spare" must give 128 bytes'],
  ])("refuses a track's frame edited to %j", (edit, message) => {
    const disk = diskIn(join(HEADER, track(0)));
    const [comment, frame] = [...disk.frames()] as JsonObject[];
    const assemble = () => concatBytes(disk.container.assemble([comment, { ...frame, ...edit }], disk.payload));
    expect(assemble).toThrow(`frame 2 of the container: ${message}`);
  });
});

describe("writing an ImageDisk file", () => {
  const write = (size: number, geometry?: Geometry) =>
    imageBytes({ kind: "disk", payload: memorySource(filled(size, 0xe5)), geometry }, "imd");
  const firstHeader = (bytes: Uint8Array) => [...bytes.subarray(bytes.indexOf(0x1a) + 1).subarray(0, 5)];

  it.each([
    [77, 26, 128, 0, 0],
    [77, 26, 256, 3, 1],
    [40, 9, 512, 5, 2],
    [80, 18, 512, 3, 2],
    [77, 8, 1024, 3, 3],
  ])("gives %ix%ix%i mode %i and size code %i", (cylinders, sectors, sectorSize, mode, code) => {
    const bytes = write(cylinders * sectors * sectorSize, { cylinders, heads: 1, sectors, sectorSize });
    expect(firstHeader(bytes)).toEqual([mode, 0, 0, sectors, code]);
  });

  it("knows a double-density diskette by its size, with its single-density first track", () => {
    const bytes = write(1_021_696);
    const firstTrack = { sectors: 26, sectorSize: 128 };
    expect(firstHeader(bytes)).toEqual([0, 0, 0, 26, 0]);
    expect(diskIn(bytes).geometry).toEqual({ cylinders: 77, heads: 2, sectors: 26, sectorSize: 256, firstTrack });
  });

  it("keeps flaws and the first sector's number", () => {
    const disk = diskIn(join(HEADER, track(0, [0, 1, 2, 3], [0, 3, 5, 8])));
    const copy = diskIn(imageBytes(contentsOf(disk), "imd"));
    expect([copy.flaws, copy.geometry?.firstSector, fills(copy)]).toEqual([disk.flaws, 0, "0 1 2 3"]);
  });

  it("refuses what it would have to guess or cannot hold", () => {
    expect(() => write(1000)).toThrow("--geometry");
    expect(() => write(1000, { cylinders: 1, heads: 1, sectors: 4, sectorSize: 128 })).toThrow("holds 512 bytes");
    expect(() => write(820, { cylinders: 1, heads: 1, sectors: 2, sectorSize: 410 })).toThrow("cannot hold");
  });
});
