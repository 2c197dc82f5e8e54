import { describe, expect, test } from "vitest";
import { Draft, identify, imageBytes, openImage, openVolumes, validate } from "../../../../formats/index.ts";
import { createVolume } from "../../../../formats/toss/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import { seeded } from "../../../support/random.ts";
import { addFile, hexRecords, smallVolume } from "../images.ts";
import { expectClean } from "../support.ts";

/** Puts sector n of each track in place n times the factor, which must share no divisor with the track. */
function interlaced(plain: Uint8Array, sectors: number, size: number, factor: number, from = 0) {
  const image = plain.slice();
  for (let sector = 0; from + sector * size < plain.length; sector++) {
    const place = sector - (sector % sectors) + (((sector % sectors) * factor) % sectors);
    image.set(plain.subarray(from + sector * size, from + (sector + 1) * size), from + place * size);
  }
  return image;
}

/** A whole pack with the cylinder number before, or after, each physical sector. */
function dumped(plain: Uint8Array, size: number, isLeading = true) {
  const image = new Uint8Array(6528 * (size + 2));
  const view = new DataView(image.buffer);
  for (let sector = 0; sector < 6528; sector++) {
    view.setUint16(sector * (size + 2) + (isLeading ? 0 : size), sector >> 5);
    image.set(plain.subarray(sector * size, (sector + 1) * size), sector * (size + 2) + (isLeading ? 2 : 0));
  }
  return image;
}

function expectSameVolume(image: Uint8Array, plain: Uint8Array, description: string) {
  const medium = openImage(image);
  expect(openVolumes(medium).summaries[0].description).toContain(description);
  for (const file of ["FIRST", "SECOND", "LOADER"])
    expect(hexRecords(medium, file)).toEqual(hexRecords(openImage(plain), file));
  expect(validate(medium)).toEqual([]);
}

const diskette = smallVolume();
const packed = smallVolume("PTS6875");
const unpacked = smallVolume("PTS6875", { formatVersion: 2 });

describe("drive dumps", () => {
  test("of 258-byte sectors", () => expectSameVolume(dumped(unpacked, 256), unpacked, "258-byte sectors"));
  test("of 386-byte sectors", () => expectSameVolume(dumped(packed, 384), packed, "386-byte sectors"));
  test("with the extra word last", () => expectSameVolume(dumped(packed, 384, false), packed, "386-byte sectors"));

  test("with interlace", () => {
    expectSameVolume(dumped(interlaced(packed, 16, 384, 3), 384), packed, "386-byte sectors, interlace factor 3");
  });

  test("are what create makes, with the sector size of the drive and interlace", () => {
    const make = (more = {}) => imageBytes(createVolume({ device: "PTS6875", name: "PACK", ...more }));
    const expected = dumped(interlaced(make(), 16, 384, 3), 384);
    expect(Buffer.compare(make({ sectorSize: 386, interlace: 3 }), expected)).toBe(0);
  });

  test("take changes, and keep their extra words", () => {
    const before = dumped(interlaced(packed, 16, 384, 5), 384);
    const draft = new Draft(openImage(before));
    addFile(openStore([draft]), { name: "THIRD" }, 500);
    expectClean(draft);
    expect(hexRecords(draft.medium, "THIRD")).toHaveLength(500);
    const after = draft.toBytes();
    for (let at = 0; at < 200 * 386; at += 386) expect(after.subarray(at, at + 2)).toEqual(before.subarray(at, at + 2));
  });

  test("are dumped and rebuilt", () => {
    const dump = JSON.stringify(expectRoundTrip(dumped(interlaced(packed, 16, 384, 3), 384).subarray(0, 96 * 386)));
    expect(dump).toContain("SECOND record 12");
  });

  test("put a finding at the byte in the user's file", () => {
    const image = dumped(unpacked, 256);
    const status = 15 * 258 + 2 + 40;
    image[status] = 0x12;
    expect(validate(openImage(image))).toMatchObject([{ rule: "toss.status-byte", offset: status, sector: 15 }]);
  });
});

describe("interlace", () => {
  test.each([2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])("factor %i is found among logical sectors", (factor) => {
    expectSameVolume(interlaced(diskette, 13, 256, factor), diskette, `factor ${factor} over 256-byte`);
  });

  test.each([3, 5, 9, 25])("factor %i is found among a diskette's physical sectors", (factor) => {
    expectSameVolume(interlaced(diskette, 26, 128, factor), diskette, `factor ${factor} over 128-byte`);
  });

  test.each([
    ["PTS6875", 24, 256, 7],
    ["PTS8863", 52, 256, 27],
    ["PTS6961", 23, 768, 2],
  ])("is found on a %s", (device, sectors, size, factor) => {
    const plain = smallVolume(device);
    expectSameVolume(interlaced(plain, sectors, size, factor), plain, `factor ${factor} `);
  });

  test("allows for the short first track of the 1 MB diskette", () => {
    const plain = smallVolume("PTS6791");
    const image = interlaced(plain, 26, 256, 3, 3328);
    image.set(interlaced(plain.subarray(0, 3328), 26, 128, 3));
    expectSameVolume(image, plain, "factor 3 ");
  });

  test("can be given, or ruled out", () => {
    const medium = openImage(interlaced(diskette, 13, 256, 3));
    expect(openVolumes(medium, { interlace: 3 }).findings).toEqual([]);
    expect(openVolumes(medium, { interlace: 1 }).findings).not.toEqual([]);
    expect(openVolumes(medium, { interlace: 4 }).summaries[0].details).toMatchObject({ interlace: 4 });
    expect(() => openVolumes(medium, { interlace: 40 })).toThrow(/more than a track/);
  });

  test("is not offered as the explanation of plain damage", () => {
    for (let sector = 1; sector < 24; sector++) {
      const image = diskette.slice();
      image.set(seeded(sector).bytes(256), sector * 256);
      expect(openVolumes(openImage(image)).summaries[0].details, `sector ${sector}`).toMatchObject({ interlace: 1 });
    }
  });
});

describe("detection", () => {
  test("survives any one wrong byte in the label", () => {
    for (let at = 0; at < 50; at++) {
      for (const flip of [0x01, 0xff]) {
        const image = diskette.slice();
        image[at] ^= flip;
        expect(hexRecords(openImage(image), "SECOND"), `byte ${at}`).toHaveLength(12);
      }
    }
  });

  test("does not rest on the release text", () => {
    expect(validate(openImage(diskette.slice().fill(0, 32, 46)))).toEqual([]);
  });

  test("takes neither noise nor zeroes for a volume", () => {
    for (const bytes of [
      seeded(1).bytes(40000),
      new Uint8Array(256256),
      new Uint8Array(6528 * 258),
      Uint8Array.of(1),
    ]) {
      expect(identify(openImage(bytes)).system).toBeNull();
    }
  });
});
