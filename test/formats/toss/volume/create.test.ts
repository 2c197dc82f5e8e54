import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createVolume, imageBytes, openImage, openVolumes, validate } from "../../../../formats/index.ts";
import { volumeLabel } from "../../../../formats/toss/index.ts";
import { directorySize } from "../../../../formats/toss/volume/create.ts";
import { platter } from "../../../support/cli.ts";
import { scratch } from "../../../support/files.ts";

const create = (device: string, settings = {}, name = "VOL001") =>
  createVolume({ system: "toss", device, name }, settings);

function mediumOf(device: string, settings = {}) {
  const { image } = create(device, settings);
  if (image.kind !== "disk") throw new Error("a TOSS volume is a disk");
  return openImage(image.payload);
}

describe("an empty volume", () => {
  // Section 3.3 gives the highest logical sector number, and 3.4.1 the type.
  test.each([
    ["PTS6875", { formatVersion: 2 }, 1, 6323],
    ["PTS6875", {}, 1, 9791],
    ["PTS6876", { formatVersion: 2 }, 2, 12647],
    ["PTS6876", { formatVersion: 3 }, 2, 19583],
    ["PTS8863", {}, 3, 23399],
    ["PTS6877", {}, 4, 283589],
    ["PTS6961", {}, 5, 56717],
    ["CMOS", {}, 6, 31],
    ["PTS6872", {}, 7, 1000],
    ["pts6879", {}, 8, 1000],
    ["PTS6791", {}, 9, 3990],
    ["MEMORY", { sectors: 16 }, 10, 15],
    ["MEMORY", { sectors: 4000 }, 10, 3999],
  ])("of %s %j has its type and size, and no finding", (device, settings, type, highest) => {
    const medium = mediumOf(device, settings);
    const label = volumeLabel.decode(medium.payload.read(0, 256));
    expect([label.deviceType.code, medium.payload.size]).toEqual([type, (highest + 1) * 256]);
    expect(validate(medium)).toEqual([]);
    const { details } = openVolumes(medium).summaries[0];
    const unowned = highest + 1 - label.fsatBase - label.directorySectors - Number(details!.freeSectors);
    expect([0, 1, 2]).toContain(unowned);
  });

  test.each([
    [1, 6, 1, 1],
    [7, 12, 2, 3],
    [13, 18, 3, 2],
    [19, 24, 4, 1],
    [25, 30, 5, 3],
  ])("with %i to %i VTOC entries follows the table in 3.4", (least, most, vtocSectors, fsatSectors) => {
    for (let entries = least; entries <= most; entries++)
      expect(directorySize(entries)).toEqual({ vtocSectors, fsatSectors });
  });

  test("with a VTOC that goes past track 0 gets only a note", () => {
    const findings = validate(mediumOf("PTS6879", { vtocEntries: 200 }));
    expect(findings.map(({ rule, severity }) => [rule, severity])).toEqual([["toss.long-reserved-area", "note"]]);
  });

  test("says when its geometry is our choice", () => {
    expect(create("CMOS").provisional.join()).toContain("geometry");
    expect(create("PTS6879").provisional.join()).not.toContain("geometry");
  });

  test.each([
    ["PTS6878", {}, "VOL", /did you mean/],
    ["PTS6879", { formatVersion: 2 }, "VOL", /no format versions/],
    ["PTS6879", { sectors: 32 }, "VOL", /only MEMORY/],
    ["MEMORY", { sectors: 40 }, "VOL", /multiple of 16/],
    ["CMOS", { vtocEntries: 600 }, "VOL", /no room/],
    ["PTS6879", {}, "TOOLONG", /1 to 6/],
    ["PTS6879", {}, "A B", /1 to 6/],
  ])("is refused for %s %j %s", (device, settings, name, message) => {
    expect(() => create(device, settings, name)).toThrow(message);
  });

  test.each([
    ["PTS6879", { cylinders: 77, heads: 1, sectors: 26, sectorSize: 128 }],
    [
      "PTS6791",
      { cylinders: 77, heads: 2, sectors: 26, sectorSize: 256, firstTrack: { sectors: 26, sectorSize: 128 } },
    ],
  ])("of %s goes from a flat image to ImageDisk and back", async (device, geometry) => {
    const path = scratch();
    const bytes = imageBytes(create(device).image);
    writeFileSync(path("a.img"), bytes);
    expect((await platter("image", path("a.img"), "-o", path("b.imd"))).code).toBe(0);
    const imd = openImage(readFileSync(path("b.imd")));
    expect(imd).toMatchObject({ geometry });
    expect(validate(imd)).toEqual([]);
    expect(Buffer.compare(imd.payload.read(0, bytes.length), bytes)).toBe(0);
  });
});
