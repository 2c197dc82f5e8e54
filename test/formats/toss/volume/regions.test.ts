import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tile } from "../../../../formats/access/tiling.ts";
import { encodeImage, openImage, openVolumes, validate } from "../../../../formats/index.ts";
import { dumpOf, expectRoundTrip } from "../../../support/round-trip.ts";
import { changed, entryField, smallVolume, withField, withMissingSectors } from "../images.ts";

const volume = smallVolume();

test("every byte of a volume has a name of the system's own", () => {
  const medium = openImage(changed(volume, 12 * 256 + 40, 0));
  const names = new Set([...tile(medium, openVolumes(medium).set.regions(0))].map(({ name }) => name));
  expect([...names].filter((name) => !/ record \d+$/.test(name))).toEqual([
    "volume label",
    "rest of the label's sector",
    "initial program loader",
    "FSAT entry 1",
    "unused FSAT entries",
    "VTOC record 1 (FIRST extent 0)",
    "VTOC record 2 (SECOND extent 0)",
    "VTOC record 3 (SECOND extent 1)",
    "VTOC record 4 (LOADER extent 0)",
    "unused VTOC records",
    "FIRST record 1 (discarded)",
    "FIRST: free records and padding",
    "SECOND: free records and padding",
    "LOADER: free records and padding",
    "free space",
    "in no extent",
  ]);
  expect([...names].filter((name) => / record \d+$/.test(name))).toHaveLength(24 + 12 + 2);
});

test("editing a field in the dump changes just that field", () => {
  const edited = encodeImage(dumpOf(volume).replace(/"lrn": ?25/, '"lrn": 24'));
  expect([...edited.keys()].filter((at) => edited[at] !== volume[at])).toEqual([entryField(0, "lrn") + 3]);
});

test("a damaged or cut volume is dumped and rebuilt", () => {
  expectRoundTrip(withField(volume, 1, "base", 12));
  expectRoundTrip(withField(volume, 0, "length", 0xffffffff));
  expectRoundTrip(volume.subarray(0, 13 * 256 + 100));
  expectRoundTrip(volume.slice().fill(0, 0, 256));
});

test("a missing sector is traced to its records, and reading says what it has cost", () => {
  const medium = openImage(withMissingSectors(volume, [13 * 256]));
  expect(validate(medium)).toMatchObject([{ file: "FIRST", message: expect.stringContaining("records 7-10") }]);
  const volumes = openVolumes(medium);
  const records = [...volumes.records("FIRST")];
  expect(records).toHaveLength(22);
  expect(records.filter(({ doubt }) => doubt !== undefined).map(({ number }) => number)).toEqual([10]);
  expect(volumes.findings).toMatchObject([{ rule: "media.missing-data", file: "FIRST", lost: {} }]);
});

test("the provisional layout of E-files is mentioned only where a result rests on it", () => {
  const volumes = openVolumes(openImage(readFileSync(new URL("../../../../samples/bank.img", import.meta.url))));
  expect([...volumes.records("NOTES")]).toHaveLength(4);
  expect(volumes.provisional).toEqual([]);
  expect(volumes.file("POSTINGS").indexes).toHaveLength(2);
  expect(volumes.provisional).toHaveLength(1);
});
