import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { convertImage } from "../../../../formats/api/convert-image.ts";
import { mergeReads } from "../../../../formats/api/merge/merge-reads.ts";
import { openImage } from "../../../../formats/api/open.ts";
import { imd } from "../../../../formats/media/containers/imd/container.ts";
import { concatBytes } from "../../../../codecs/bytes.ts";
import type { Disk, Medium } from "../../../../formats/media/medium.ts";
import type { TrackImage } from "../../../../formats/media/track-image.ts";
import { seeded } from "../../../support/random.ts";
import { hasShared, sharedBytes } from "../../../support/shared.ts";
import { payloadOf } from "../../media/support.ts";
import { diskRead, expectOriginal, opened, verdicts, type SectorHarm } from "./reads.ts";

const BANK = new Uint8Array(readFileSync("samples/bank.img"));
/** It holds no system, so no check can decide. Its second half is blank. */
const PLAIN = seeded(1)
  .bytes(8 * 16 * 128)
  .fill(0xe5, 64 * 128);
const SMALL = { cylinders: 8, heads: 1, sectors: 16, sectorSize: 128 };
const TWO_SIDED = { ...SMALL, cylinders: 4, heads: 2 };

type Reads = Record<string, Record<number, SectorHarm>>;
const plainReads = (reads: Reads) => Object.entries(reads).map(([name, harms]) => diskRead(name, PLAIN, harms, SMALL));
const mergePlain = (reads: Reads) => mergeReads(plainReads(reads));
const flawsOf = (medium: Medium) => medium.flaws.map(({ kind, offset }) => `${kind} ${offset / 128}`);

function withTracks(medium: Medium, name: string, change: (image: TrackImage) => TrackImage) {
  const disk = medium as Disk;
  return openImage(concatBytes(imd.writeTracks!(change(disk.asRead!(disk)!))), name);
}
const keeping = (medium: Medium, name: string, test: (track: { cylinder: number; head: number }) => boolean) =>
  withTracks(medium, name, ({ tracks }) => ({ tracks: [...tracks].filter(test) }));

describe("the vote on a sector", () => {
  it.each<[string, Reads, string]>([
    ["good beats bad", { "a.imd": { 5: "bad" }, "b.td0": { 5: "missing" }, "c.img": {} }, "settled good c.img"],
    ["the majority wins", { "a.img": { 5: [1] }, "b.img": {}, "c.imd": {} }, "settled majority b.img c.imd"],
    ["marked data beats fill", { "a.img": { 5: "zeroed" }, "b.imd": {} }, "settled fill b.imd"],
    ["data beats fill, in doubt", { "a.img": { 5: "zeroed" }, "b.img": {} }, "doubtful fill b.img"],
    ["two holes lose", { "a.img": { 5: "zeroed" }, "b.img": { 5: "zeroed" }, "c.img": {} }, "doubtful fill c.img"],
    ["blank space stays", { "a.imd": { 90: "missing" }, "b.img": {} }, "doubtful fill b.img"],
    ["so does its kind of fill", { "a.img": { 90: "zeroed" }, "b.img": {} }, "doubtful fill b.img"],
  ])("%s", (_title, reads, verdict) => {
    const merged = mergePlain(reads);
    expect([verdicts(merged), merged.report.isSound]).toEqual([[verdict], true]);
    expectOriginal(merged, PLAIN);
  });

  it("composes a sector that no read has, and says so", () => {
    const merged = mergePlain({ "a.img": { 5: [1] }, "b.img": { 5: [2] }, "c.img": { 5: [3] } });
    expectOriginal(merged, PLAIN);
    expect(merged.report.warnings).toEqual([expect.stringContaining("1 sector is composed")]);
  });

  it("votes among bad copies, and keeps the mark", () => {
    const merged = mergePlain({ "a.imd": { 5: "bad" }, "b.imd": { 5: "bad" }, "c.td0": { 5: "bad" } });
    expectOriginal(merged, PLAIN);
    expect([flawsOf(opened(merged)), merged.report.isSound]).toEqual([["bad 5"], false]);
  });

  it("marks a tie, or says that it cannot", () => {
    const reads = plainReads({ "a.imd": { 5: [1] }, "b.imd": {} });
    const merged = mergeReads(reads);
    expect([merged.report.totals.tie, flawsOf(opened(merged)), merged.report.isSound]).toEqual([1, ["bad 5"], false]);
    expect(mergeReads(reads, { to: "flat" }).report.warnings.join()).toContain("a flat image cannot mark");
  });

  it("does not let a flat copy of a read make its damage good", () => {
    const [read] = plainReads({ "a.imd": { 5: "bad", 9: "missing" } });
    const copy = openImage(convertImage(read, "flat").bytes(), "copy.img");
    expect(flawsOf(opened(mergeReads([read, copy])))).toEqual(["bad 5", "missing 9"]);
  });

  it("takes an imaging program's notice for a missing sector", () => {
    const noticed = Buffer.from(PLAIN).fill("-=[BAD SECTOR]=-", 128, 256);
    const reads = [openImage(noticed, "a.img"), openImage(noticed.with(0, 1), "b.img"), openImage(PLAIN, "c.img")];
    expectOriginal(mergeReads(reads), PLAIN);
  });

  it("keeps deleted-data marks, and calls an even split on one a tie", () => {
    expect(flawsOf(opened(mergePlain({ "a.imd": { 5: "deleted" }, "b.img": {} })))).toEqual(["deleted 5"]);
    expect(mergePlain({ "a.imd": { 5: "deleted" }, "b.imd": {} }).report.totals.tie).toBe(1);
  });

  it("does not let one file vote twice unsaid", () => {
    const [wrong, right] = plainReads({ "a.img": { 5: [1] }, "b.img": {} });
    const twice = mergeReads([wrong, wrong, right]).report;
    expect([twice.totals.tie, twice.warnings[0]]).toEqual([1, "a.img is given more than once, and counts once"]);
    const copied = mergeReads([wrong, openImage(payloadOf(wrong), "copy.img"), right]).report;
    expect(copied.warnings).toEqual([expect.stringContaining("a.img and copy.img hold identical data")]);
  });
});

describe("reads of unlike shape", () => {
  it("are lined up by address, whatever tracks or side they lack", () => {
    const whole = diskRead("a.imd", PLAIN, {}, TWO_SIDED);
    const merged = mergeReads([
      keeping(whole, "front.imd", ({ head }) => head === 0),
      keeping(whole, "start.imd", ({ cylinder }) => cylinder < 2),
      keeping(whole, "end.imd", ({ cylinder }) => cylinder > 0),
    ]);
    expectOriginal(merged, PLAIN);
    expect([merged.report.isSound, (opened(merged) as Disk).geometry]).toEqual([true, TWO_SIDED]);
  });

  it("may be flat and cut inside a sector, or longer than the tracks", () => {
    const start = keeping(diskRead("a.imd", PLAIN, {}, SMALL), "start.imd", ({ cylinder }) => cylinder < 2);
    expectOriginal(mergeReads([start, openImage(PLAIN, "b.img"), openImage(PLAIN.subarray(0, 700), "c.img")]), PLAIN);
  });

  it("may break off, which casts no doubt on the blank space of a flat read that goes on", () => {
    const cut = openImage(readFileSync("samples/bank.imd").subarray(0, 8000), "a.imd");
    const merged = mergeReads([cut, openImage(BANK, "b.img")]);
    expectOriginal(merged, BANK);
    expect([merged.report.isSound, merged.report.warnings]).toEqual([true, []]);
  });

  it("are refused if their sectors are of other sizes", () => {
    const wide = diskRead("b.imd", PLAIN, {}, { ...SMALL, sectors: 8, sectorSize: 256 });
    expect(() => mergeReads([diskRead("a.imd", PLAIN, {}, SMALL), wide])).toThrow(/sectors of \d+ and of \d+ bytes/);
  });

  it("keep the order of sectors, and every comment", () => {
    const labelled = (name: string, comment: string, date: string) =>
      withTracks(diskRead(name, PLAIN, {}, SMALL), name, ({ tracks }) => ({
        label: { comment, date },
        tracks: Array.from(tracks, (track) => ({ ...track, sectors: track.sectors.toReversed() })),
      }));
    const reads = [
      labelled("a.imd", "Second", "2012-01-01T00:00:00"),
      labelled("b.imd", "First", "2011-01-01T00:00:00"),
    ];
    const disk = opened(mergeReads(reads, { to: "td0" })) as Disk;
    expect(disk.label).toEqual({ comment: "First\n\nSecond", date: "2011-01-01T00:00:00" });
    expect(disk.placedTracks!()[3].sectors[0].number).toBe(16);
  });
});

describe("a volume", () => {
  it("has its checks break a tie", () => {
    // The byte is in the label's pointer to the directory.
    const reads = [diskRead("a.img", BANK, { 0: [11] }), diskRead("b.img", BANK)];
    for (const merged of [mergeReads(reads), mergeReads(reads.toReversed())]) {
      expectOriginal(merged, BANK);
      expect([verdicts(merged), merged.report.findings]).toEqual([["settled checks b.img"], []]);
    }
  });

  it("has the files named that are still damaged", () => {
    const { report } = mergeReads([diskRead("a.imd", BANK, { 30: "bad" }), diskRead("b.td0", BANK, { 30: "missing" })]);
    expect([report.damagedFiles, report.disputes[0].place]).toEqual([["ACCOUNTS"], "cylinder 1, head 0, sector 5"]);
  });
});

describe.skipIf(!hasShared)("real reads", () => {
  const real = (name: string) => openImage(sharedBytes(`media/${name}`), name);

  it("of one diskette in three containers agree", () => {
    const merged = mergeReads(["td0", "imd", "imz"].map((ending) => real(`Transylvania.${ending}`)));
    expectOriginal(merged, payloadOf(real("Transylvania.imz")));
    expect(merged.report.totals).toMatchObject({ all: 720, disputed: 0 });
  });

  it("of different diskettes are refused", () => {
    expect(() => mergeReads([real("Transylvania.td0"), real("sector_test_360k.td0")])).toThrow(/different volumes/);
    expect(() => mergeReads([real("cpmug015.imd"), real("imd2raw-vedit86.imd")])).toThrow(/different volumes/);
  });
});
