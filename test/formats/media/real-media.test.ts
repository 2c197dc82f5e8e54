import { describe, expect, it } from "vitest";
import { concatBytes, ebcdic037, iso646 } from "../../../codecs/index.ts";
import { openVolumes, validate } from "../../../formats/index.ts";
import { blocksOf, contentsOf, imageBytes } from "../../../formats/media/index.ts";
import { sha256 } from "../../support/files.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { expectedIn, hasShared, sharedBytes } from "../../support/shared.ts";
import { diskIn, payloadOf, shapeOf, tapeIn } from "./support.ts";

const expected = expectedIn("media");
const named = (ending: RegExp) => Object.keys(expected).filter((name) => ending.test(name));

describe.skipIf(!hasShared)("real media", () => {
  it.each(named(/\.imd$/))("%s gives the known sectors", (name) => {
    const known = expected[name];
    const disk = diskIn(sharedBytes(`media/${name}`));
    const places = (kind: string) =>
      disk.flaws.filter((flaw) => flaw.kind === kind).map(({ place }) => place.match(/\d+/g)!.map(Number));
    const [{ sectors, size }] = known.trackShapes;
    expect(disk.geometry).toMatchObject({ cylinders: known.cylinders, heads: known.heads, sectors, sectorSize: size });
    expect(disk.geometry?.firstSector ?? 1).toBe(known.firstSector);
    expect([...disk.frames()][0]).toEqual({ comment: known.header });
    expect([places("missing"), places("deleted"), disk.findings()]).toEqual([known.unavailable, known.deleted, []]);
    expect(sha256(payloadOf(disk))).toBe(known.flatZeroFillSha256);
    expect(sha256(payloadOf(diskIn(imageBytes(contentsOf(disk), "imd"))))).toBe(known.flatZeroFillSha256);
    expectRoundTrip(sharedBytes(`media/${name}`));
  });

  it.each(named(/\.(tap|aws)$/))("%s gives the known blocks and records", (name) => {
    const known = expected[name];
    const tape = tapeIn(sharedBytes(`media/${name}`));
    const files = tape.tapeFiles.map((file) => ({ ...file, sha256: sha256(concatBytes(blocksOf(tape, file))) }));
    expect(known.files).toMatchObject(files.map(({ blocks, bytes, sha256 }) => ({ blocks, bytes, sha256 })));
    expect(files.at(-1)?.terminated).toBe(known.lastFileUnterminated !== true);
    expect(validate(tape).filter(({ severity }) => severity === "error")).toEqual([]);
    expectRoundTrip(sharedBytes(`media/${name}`));
    for (const container of ["simh", "aws", "het"]) {
      expect(shapeOf(tapeIn(imageBytes(contentsOf(tape), container)))).toBe(shapeOf(tape));
    }

    const volumes = openVolumes(tape);
    expect(volumes.system).toBe(known.files[0].labels === undefined ? null : "labelled-tape");
    for (const [index, file] of volumes.files.entries()) {
      const [{ labels, labelCode }, data] = known.files.slice(index * 3);
      const records = [...volumes.records(file)].map(({ bytes }) => bytes);
      expect(file.name).toBe(labels.at(-2).fileId.trim() || "FILE1");
      expect(file.recordLength).toBe(Number(labels.at(-1).recordSize));
      expect(file.charset).toBe(labelCode === "ASCII" ? iso646 : ebcdic037);
      expect(records.length).toBe(data.fixedRecords ?? data.variable?.segments ?? 0);
      expect(sha256(concatBytes(records))).toBe(data.variable?.payloadSha256 ?? data.sha256);
    }
  });

  it.each(["Transylvania.td0", "Transylvania.imd"])(
    "%s gives the sectors that were zipped from the same diskette",
    (name) => {
      const [disk, zipped] = [name, "Transylvania.imz"].map((file) => diskIn(sharedBytes(`media/${file}`)));
      expect([sha256(payloadOf(disk)), disk.flaws]).toEqual([sha256(payloadOf(zipped)), []]);
      expect(validate(disk).filter(({ severity }) => severity !== "note")).toEqual([]);
      expectRoundTrip(sharedBytes(`media/${name}`));
    },
  );

  it("a Teledisk test pattern has each sector filled with its own number", () => {
    const flat = payloadOf(diskIn(sharedBytes("media/sector_test_360k.td0")));
    expect(flat).toEqual(Uint8Array.from({ length: 368_640 }, (_, at) => at >> 9));
  });

  it("a HET file with bzip2 gives its blocks", () => {
    const tape = tapeIn(sharedBytes("media/hetbsf-bzip2.het"));
    expect([tape.blockCount, tape.findings(), tape.flaws]).toEqual([2, [], []]);
    expectRoundTrip(sharedBytes("media/hetbsf-bzip2.het"));
  });

  it("lists the data sets of the IBM-labelled diskette", () => {
    const volumes = openVolumes(diskIn(sharedBytes("media/dp2200-008.imd")));
    expect([volumes.system, volumes.summaries[0].name]).toEqual(["ibm-diskette", "MFRBGT"]);
    expect(volumes.files.map((file) => [file.name, [...volumes.records(file)].length])).toEqual([
      ["DATA SEQ00", 26],
      ["DATA SEQ16", 3],
      ["DATA SEQ24", 3],
    ]);
  });
});
