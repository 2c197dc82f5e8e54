import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  createVolume,
  Draft,
  imageBytes,
  openImage,
  openVolumes,
  validate,
  type Medium,
} from "../../../../formats/index.ts";
import { volumeLabel } from "../../../../formats/toss/index.ts";
import { directorySize } from "../../../../formats/toss/volume/create.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { platter } from "../../../support/cli.ts";
import { scratch } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { addFile } from "../images.ts";
import { expectClean } from "../support.ts";

const create = (device: string, settings = {}, name = "VOL001") =>
  createVolume({ system: "toss", device, name }, settings);

const spots = (count: number) => Array.from({ length: count }, (_, at) => 30 + 6 * at).join();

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
    ["PTS6792", {}, 7, 1000],
    ["PTS6962", {}, 5, 56717],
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
    expect(create("PTS6962").provisional.join()).toContain("cartridge of a PTS6962");
    expect(create("PTS6879").provisional.join()).not.toContain("geometry");
  });

  test.each([
    ["PTS6878", {}, "VOL", /did you mean/],
    ["PTS6879", { formatVersion: 2 }, "VOL", /no format versions/],
    ["PTS6879", { sectors: 32 }, "VOL", /only MEMORY/],
    ["MEMORY", { sectors: 40 }, "VOL", /multiple of 16/],
    ["CMOS", { vtocEntries: 600 }, "VOL", /no room/],
    ["PTS6879", { badSectors: "12" }, "VOL", /sector 12 lies on track 0/],
    ["PTS6879", { badSectors: "20", vtocEntries: 200 }, "VOL", /in the VTOC or the FSAT/],
    ["PTS6879", { badSectors: "5-99999999999" }, "VOL", /0 to 1000/],
    ["PTS6879", { badSectors: "30-20" }, "VOL", /numbers and ranges/],
    ["PTS6879", { badSectors: spots(19) }, "VOL", /19 places, and BADSPOT takes 18/],
    ["PTS6879", { badSectors: spots(6), vtocEntries: 6 }, "VOL", /leaves none of the 6/],
    ["PTS6875", { sectorSize: 258 }, "VOL", /format version 3 have 386 bytes/],
    ["PTS6875", { interlace: 16 }, "VOL", /goes up to 15/],
    ["PTS6879", { interlace: 14, vtocEntries: 6 }, "VOL", /could not be told from others/],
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

describe("BADSPOT (3.5.1)", () => {
  test("takes the bad sectors out of the FSAT in whole granules, and no file gets them", () => {
    const draft = new Draft(mediumOf("PTS6879", { badSectors: "100,205-207,101,1000" }));
    const store = openStore([draft]);
    const [volume] = store.volumes;
    expect(volume.entries).toMatchObject([
      { name: "BADSPOT", organisation: "B", extent: 0, base: 99, length: 3, extents: 2 },
      { name: "BADSPOT", organisation: "B", extent: 1, base: 204, length: 6, extents: 0 },
    ]);
    expect(volume.free.map(({ base, length }) => [base, base + length])).toEqual([
      [12, 99],
      [102, 204],
      [210, 999],
    ]);
    expect(validate(draft.medium)).toEqual([]);
    store.createFiles([
      { name: "ALL", organisation: "S", recordLength: 255, blocking: 1, sections: [{ records: 978 }] },
    ]);
    expect(draft.payload.read(99 * 256, 768)).toEqual(new Uint8Array(768));
    expectClean(draft);
  });

  test("can have 18 extents", () => {
    const medium = mediumOf("PTS6879", { badSectors: spots(18) });
    expect([openStore([medium]).named("BADSPOT").stretches.length, validate(medium)]).toEqual([18, []]);
  });
});

describe("the loader of another volume (3.4 and 3.4.1)", () => {
  const code = seeded(1).bytes(7 * 256);

  /** A diskette whose loader goes on to sector 6, so that its FSAT and VTOC lie three sectors later than ours. */
  function bootable() {
    const bytes = imageBytes(create("PTS6879", { vtocEntries: 6 }, "BOOT").image);
    bytes.copyWithin(7 * 256, 4 * 256, 6 * 256);
    bytes.set(code.subarray(100), 100);
    volumeLabel.set(bytes, 0, "fsatBase", 7);
    volumeLabel.set(bytes, 0, "format", 5);
    bytes.set([0, 0, 3, 222, 0, 0, 0, 9], 7 * 256);
    return bytes;
  }
  const copy = (iplFrom: Medium, device = "PTS6879", settings = {}) =>
    openImage(imageBytes(createVolume({ system: "toss", device, name: "COPY", iplFrom }, settings).image));

  test("is copied with its length and the format byte, into and out of an interlaced volume", () => {
    const interlaced = copy(openImage(bootable()), "PTS6879", { interlace: 3 });
    const plain = copy(interlaced);
    expect(plain.payload.read(100, code.length - 100)).toEqual(code.subarray(100));
    expect(volumeLabel.decode(plain.payload.read(0, 50))).toMatchObject({ name: "COPY", fsatBase: 7, format: 5 });
    expect([interlaced, plain].flatMap((medium) => validate(medium))).toEqual([]);
  });

  test("is refused if it is absent, damaged or for another device", () => {
    const source = openImage(bootable(), "boot.img");
    const flaws = [{ kind: "bad", offset: 512, length: 128, place: "track 0" }] as const;
    expect(() => copy(mediumOf("PTS6879"))).toThrow(/has no loader/);
    expect(() => copy({ ...source, flaws } as Medium)).toThrow(/loader of boot.img has a bad sector/);
    expect(() => copy(openImage(bootable().fill(0, 0, 50)))).toThrow(/label of .* is damaged/);
    expect(() => copy(source, "PTS6791")).toThrow(/is for a PTS6879, and does not suit a PTS6791/);
    expect(() => createVolume({ system: "dmf", name: "COPY", iplFrom: source })).toThrow(/cannot copy a loader/);
  });

  test("comes by --ipl-from, and is never overwritten", async () => {
    const path = scratch();
    writeFileSync(path("boot.img"), bootable());
    const flags = [..."--system toss --device PTS6879 --name COPY --force --ipl-from".split(" "), path("boot.img")];
    const made = await platter("create", ...flags, "--bad-sectors", "50", "--bad-sectors", "90", "-o", path("new.imd"));
    expect([made.code, made.stderr]).toEqual([0, expect.stringMatching(/the loader of .*boot.img, 2 bad sectors/)]);
    expect(
      Buffer.compare(openImage(readFileSync(path("new.imd"))).payload.read(256, 256), code.subarray(256, 512)),
    ).toBe(0);
    expect((await platter("create", ...flags, "-o", path("boot.img"))).code).toBe(2);
  });
});

describe("the drive's own sectors (3.2 and 3.3)", () => {
  // The highest physical sector number, and the sectors in a track.
  test.each([
    ["PTS6875", { formatVersion: 2, sectorSize: 258 }, 6527, 16],
    ["PTS6875", { sectorSize: 386 }, 6527, 16],
    ["PTS6876", { formatVersion: 2, sectorSize: 258 }, 13055, 16],
    ["PTS6879", { sectorSize: 128 }, 2001, 26],
    ["PTS6961", { sectorSize: 768 }, 18905, 23],
  ])("of a %s %j go up to number %i, and take a file with interlace too", (device, settings, highest, sectors) => {
    const { sectorSize } = settings;
    expect(create(device, settings).image).toMatchObject({ geometry: { sectors, sectorSize } });
    for (const interlace of [1, 3]) {
      const draft = new Draft(mediumOf(device, { ...settings, interlace }));
      expect(draft.payload.size).toBe((highest + 1) * sectorSize);
      addFile(openStore([draft]), { name: "FIRST" }, 500);
      expect(openVolumes(draft.medium).summaries[0].details).toMatchObject({ interlace });
      expectClean(draft);
    }
  });
});
