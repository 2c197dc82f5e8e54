import { describe, expect, test } from "vitest";
import { toHex } from "../../../codecs/bytes.ts";
import { openImage, openVolumes, salvageVolumes, type Medium } from "../../../formats/index.ts";
import { FREE, type NewFile } from "../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../formats/toss/volume/store.ts";
import { seeded, type Random } from "../../support/random.ts";
import { addFile, allRecords, hexRecords, smallVolume, withField, withMissingSectors } from "./images.ts";
import { newDraft } from "./support.ts";

// With 128 bytes and one to a block, or 256 and two, a sector ends between a record and its status byte.
const FORMATS = [
  [26, 9],
  [150, 5],
  [300, 2],
  [31, 8],
  [128, 1],
  [256, 2],
  [511, 1],
  [40, 2],
  [1000, 2],
  [9, 25],
  [80, 40],
];

/** Files of binary records, some discarded, with noise between them. */
function volumeOf(random: Random) {
  const draft = newDraft();
  const store = openStore([draft]);
  const records: { file: string; hex: string; offset: number; length: number }[] = [];
  for (const [at, [recordLength, blocking]] of FORMATS.entries()) {
    const count = 20 + random.below(30);
    const noise: NewFile = {
      name: `N${at}`,
      organisation: "X",
      recordLength: 256,
      blocking: 1,
      sections: [{ records: 3 }],
    };
    const [file, gap] = store.createFiles([
      { name: `F${at}`, organisation: "S", recordLength, blocking, sections: [{ records: count + 5 }] },
      noise,
    ]);
    gap.writeRecords(1, random.bytes(768));
    file.writeRecords(1, random.bytes(count * recordLength));
    file.lrn = count;
    for (let key = 1; key <= count; key++) {
      if (random.below(12) === 0) file.setStatus(key, FREE);
      else
        records.push({
          file: file.name,
          hex: toHex(file.read(key)),
          offset: file.place(key).offset,
          length: recordLength,
        });
    }
  }
  return { bytes: draft.toBytes(), records };
}

/** Zeroes one physical sector in twenty after the directory. */
function withHoles(bytes: Uint8Array, random: Random, size: number) {
  const holes = new Set<number>();
  while (holes.size < bytes.length / size / 20) holes.add(3072 + random.below((bytes.length - 3072) / size) * size);
  const offsets = [...holes].sort((left, right) => left - right);
  const flat = bytes.slice();
  for (const offset of offsets) flat.fill(0, offset, offset + size);
  const imd = withMissingSectors(bytes, offsets, size);
  const isHit = (offset: number, length: number) =>
    offsets.some((hole) => hole < offset + length && hole + size > offset);
  return { flat, imd, isHit };
}

const salvaged = (medium: Medium) =>
  allRecords(salvageVolumes(medium)).map(({ bytes, doubt }) => ({ hex: toHex(bytes), doubt }));

describe.each([1, 2, 3, 4])("salvage (seed %i)", (seed) => {
  const random = seeded(seed);
  const { bytes, records } = volumeOf(random);
  const genuine = new Set(records.map(({ hex }) => hex));

  test.each([
    ["flat", 256],
    ["flat", 128],
    ["imd", 128],
  ] as const)(
    "in a %s image that has lost one in twenty of its %i-byte sectors, gives back every record in the rest",
    (form, size) => {
      const damaged = withHoles(bytes, random, size);
      const found = salvaged(openImage(damaged[form]));
      const hexes = new Set(found.map(({ hex }) => hex));
      const whole = records.filter(({ offset, length }) => !damaged.isHit(offset, length));
      expect(whole.length).toBeLessThan(records.length);
      expect(whole.filter(({ hex }) => !hexes.has(hex)).map(({ file, offset }) => [file, offset])).toEqual([]);
      expect(found.filter(({ hex, doubt }) => doubt === undefined && !genuine.has(hex))).toEqual([]);
    },
  );

  test("with track 0 lost, gives back the records after it", () => {
    const hexes = new Set(salvaged(openImage(bytes.slice().fill(0, 0, 3328))).map(({ hex }) => hex));
    const missed = records.filter(({ hex, offset }) => offset >= 3328 && !hexes.has(hex));
    expect(missed.map(({ file, offset }) => [file, offset])).toEqual([]);
  });
});

describe("salvage", () => {
  const volume = smallVolume();

  test("keeps the names when only the label is lost", () => {
    const volumes = salvageVolumes(openImage(volume.slice().fill(0xff, 0, 1024)));
    expect(volumes.files.map(({ name }) => name)).toEqual(["FIRST", "SECOND", "LOADER"]);
    expect(allRecords(volumes)).toHaveLength(25 + 12 + 2);
  });

  test("finds a VTOC far from where a label would lead", () => {
    const image = volume.slice();
    image.copyWithin(900 * 256, 1536, 1792).fill(0, 0, 3072);
    expect(openVolumes(openImage(image)).system).toBeNull();
    expect(salvageVolumes(openImage(image)).files.map(({ name }) => name)).toEqual(["FIRST", "SECOND", "LOADER"]);
  });

  test.each([
    ["base", 300],
    ["recordLength", 39],
    ["status", 0],
  ] as const)("finds a file whose VTOC record has a wrong %s, and says that the name is made up", (field, value) => {
    const volumes = salvageVolumes(openImage(withField(volume, 0, field, value)));
    expect(volumes.file("FOUND-001")).toMatchObject({ recordLength: 40, details: { blocking: 6, firstSector: 12 } });
    expect([...volumes.records("FOUND-001")].map(({ bytes }) => toHex(bytes))).toEqual(
      hexRecords(openImage(volume), "FIRST"),
    );
    expect(volumes.findings.map(({ rule }) => rule)).toContain("toss.salvaged");
  });

  test.each([
    ["picks out every second status byte of", [31, 8], [63, 4]],
    ["steps over", [80, 2], [255, 1]],
  ])("tells a small file from a large one whose beat %s it", (_, small, large) => {
    const draft = newDraft();
    const store = openStore([draft]);
    for (const [at, [recordLength, blocking]] of [large, small, large].entries()) {
      addFile(store, { name: `F${at}`, recordLength, blocking }, at === 1 ? 24 : 180);
    }
    const found = salvaged(openImage(draft.toBytes().fill(0, 0, 3072))).map(({ hex }) => hex);
    expect(found).toEqual(["F0", "F1", "F2"].flatMap((name) => hexRecords(draft.medium, name)));
  });

  test("finds nothing in noise", () => {
    expect(() => salvageVolumes(openImage(seeded(9).bytes(256256)))).toThrow(/nothing in/);
  });
});
