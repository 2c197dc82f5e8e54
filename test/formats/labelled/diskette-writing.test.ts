import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037, iso646 } from "../../../codecs/index.ts";
import { createVolume, Draft, openImage, openVolumes, removeFile, repair } from "../../../formats/index.ts";
import type { Medium } from "../../../formats/index.ts";
import { ibmDiskette } from "../../../formats/labelled/diskette/system.ts";
import { hasProgram, scratch } from "../../support/files.ts";
import { hasShared, sharedBytes } from "../../support/shared.ts";
import { copyOf, edit, reopened, type TextEdits } from "../system-calls.ts";
import { disketteFile, label, variableDiskette } from "./builders.ts";
import { namesOn, newDiskette, numbered, rulesBroken, textsOf, withDataSet } from "./support.ts";

const sector = ({ payload }: Medium, place: number) => payload.read(place * 128, 128);
const labelAt = (disk: Medium, number: number) => ebcdic037.decode(sector(disk, number - 1), 0, 80);
const columns = (...args: Parameters<typeof label>) => ebcdic037.decode(label(...args));
const edited = (disk: Medium, name: string, edits: TextEdits) => edit(ibmDiskette, [disk], name, edits).media[0];
const bytesOf = ({ payload }: Medium) => Buffer.from(payload.read(0, payload.size));

function without(disk: Medium, name: string) {
  const draft = new Draft(disk);
  removeFile(draft, name);
  return reopened(draft);
}

/** The places, from 0, of the sectors that differ. */
function changedSectors(before: Medium, after: Medium) {
  const places = Array.from({ length: before.payload.size / 128 }, (_, place) => place);
  return places.filter((place) => Buffer.compare(sector(before, place), sector(after, place)) !== 0);
}

describe("a new diskette", () => {
  it("has IBM's index track, and no files", () => {
    const disk = newDiskette();
    expect([1, 5, 7, 19].map((number) => labelAt(disk, number))).toEqual([
      columns({}),
      columns({ 1: "ERMAP" }),
      columns({ 1: "VOL1DISK01", 80: "W" }),
      columns({ 1: "DDR1 DATA19", 25: "128", 29: "74001", 35: "73026", 75: "74001" }),
    ]);
    expect([disk.payload.size, namesOn(disk), rulesBroken(disk)]).toEqual([256_256, [], []]);
  });

  it.each([
    ["1", 256, 3328 + 76 * 15 * 256, "imd"],
    ["1", 512, 3328 + 76 * 8 * 512, "flat"],
    ["2", 128, 154 * 26 * 128, "td0"],
    ["2", 256, 6656 + 152 * 15 * 256, "imd"],
    ["2D", 256, 9984 + 152 * 26 * 256, "flat"],
    ["2D", 512, 9984 + 152 * 15 * 512, "td0"],
    ["2D", 1024, 9984 + 152 * 8 * 1024, "imd"],
    ["2D", 1024, 9984 + 152 * 8 * 1024, "flat"],
  ])("of type %s with sectors of %i has %i bytes, and takes files as %s", (device, sectorSize, size, container) => {
    const lines = numbered(70);
    const disk = withDataSet(newDiskette({ sectorSize, labelCode: "ascii" }, device, container), "A", lines);
    expect([disk.payload.size, textsOf(disk, "A"), rulesBroken(disk)]).toEqual([size, lines, []]);
    expect(iso646.decode(sector(disk, 6), 0, 4)).toBe("VOL1");
  });

  it("refuses what IBM never made, and names that do not fit", () => {
    expect(() => newDiskette({ sectorSize: 128 }, "2D")).toThrow("256 or 512 or 1024");
    expect(() => createVolume({ system: "ibm-diskette", name: "SEVEN77" })).toThrow("1 to 6");
    expect(() => withDataSet(newDiskette(), "X".repeat(18), ["A"])).toThrow("1 to 17");
  });
});

describe("importing to a diskette", () => {
  it("writes a label of basic exchange, and a record to a sector with zeroes after it", () => {
    const disk = withDataSet(newDiskette(), "CARDS", numbered(27), { recordLength: 80 }, { created: "830601" });
    expect(labelAt(disk, 8)).toBe(
      columns({ 1: "HDR1 CARDS", 25: "080", 29: "01001", 35: "02001", 48: "830601", 75: "02002" }),
    );
    expect([...sector(disk, 26)]).toEqual([...label({ 1: numbered(1)[0] }), ...new Uint8Array(48)]);
  });

  it.each(["F", "FB", "FBS", "V", "VB", "S", "SB"])("makes, copies and edits format %s", (name) => {
    const lines = numbered(20);
    const first = withDataSet(newDiskette(), "A", lines, {}, { recordFormat: name });
    expect([openVolumes(first).files[0].organisation, textsOf(first, "A")]).toEqual([name, lines]);
    expect(changedSectors(first, copyOf(ibmDiskette, first, "A", newDiskette()))).toEqual([]);
    const disk = edited(withDataSet(first, "B", ["KEPT"]), "A", { updates: { 7: "SEVEN" }, additions: lines });
    const seven = name.startsWith("F") ? "SEVEN".padEnd(lines[0].length) : "SEVEN";
    expect(textsOf(disk, "A")).toEqual([...lines.with(6, seven), ...lines]);
    expect([textsOf(disk, "B"), rulesBroken(disk)]).toEqual([["KEPT"], []]);
  });

  it.each(["F", "FS", "VB", "SB"])("takes records of format %s that are longer than a sector", (organisation) => {
    const lines = ["A", "B", "C"].map((letter) => letter.repeat(300));
    const disk = withDataSet(newDiskette(), "A", lines, { organisation });
    expect([textsOf(disk, "A"), rulesBroken(disk)]).toEqual([lines, []]);
  });

  it("fills 73 cylinders and 19 labels, and no more", () => {
    const full = withDataSet(newDiskette(), "ALL", numbered(73 * 26));
    expect([labelAt(full, 8).slice(74, 79), rulesBroken(full)]).toEqual(["74001", []]);
    expect(() => withDataSet(full, "B", ["X"])).toThrow("platter rm");
    const labelled = numbered(19).reduce((disk, _, at) => withDataSet(disk, `F${at}`, ["X"]), newDiskette());
    expect(() => withDataSet(labelled, "B", ["X"])).toThrow("no free place for a label");
    expect(rulesBroken(withDataSet(without(labelled, "F3"), "B", ["X"]))).toEqual([]);
  });

  it("spares deleted data while there is other room, and then empties its label", () => {
    const deleted = without(withDataSet(newDiskette(), "OLD", numbered(1000)), "OLD");
    const small = withDataSet(deleted, "SMALL", ["X"]);
    expect(textsOf(small, "OLD", { deletedLabels: "list" })).toEqual(numbered(1000));
    const large = withDataSet(small, "LARGE", numbered(950));
    expect([namesOn(large, { deletedLabels: "list" }), rulesBroken(large)]).toEqual([["SMALL", "LARGE"], []]);
  });

  it("puts a data set in the place of a deleted one of its name, and leaves nothing of that", () => {
    const both = withDataSet(withDataSet(newDiskette(), "A", numbered(5)), "B", ["X"]);
    const disk = withDataSet(without(both, "A"), "A", numbered(2));
    expect([namesOn(disk), textsOf(disk, "A"), rulesBroken(disk)]).toEqual([["A", "B"], numbered(2), []]);
    expect([...new Set(disk.payload.read(28 * 128, 3 * 128))]).toEqual([0xe5]);
  });

  it("writes over data that no label describes only when told to", () => {
    const disk = openImage(disketteFile({}, { 26: "DATA", 1000: "STRAY" }));
    expect(() => withDataSet(disk, "A", numbered(1500))).toThrow("--overwrite-unlabelled");
    const written = withDataSet(disk, "A", numbered(1500), {}, { overwriteUnlabelled: "yes" });
    expect([textsOf(written, "DATA"), textsOf(written, "A").length, rulesBroken(written)]).toEqual([
      ["DATA"],
      1500,
      [],
    ]);
  });
});

describe("changing a data set", () => {
  it("touches only the record, the new sector and the end of data", () => {
    const before = openImage(disketteFile({ 75: "01003" }, { 26: "AAAA", 27: "BBBB" }));
    const after = edited(before, "DATA", { updates: { 1: "a" }, additions: ["C"] });
    expect([changedSectors(before, after), textsOf(after, "DATA")]).toEqual([
      [7, 26, 28],
      ["a   ", "BBBB", "C   "],
    ]);
    expect(labelAt(after, 8)).toBe(labelAt(before, 8).replace("01003", "01004"));
  });

  it("does not bring back what lay in the unused end of the last block", () => {
    const disk = edited(openImage(variableDiskette()), "DATA", { additions: ["X".repeat(124)] });
    expect([textsOf(disk, "DATA"), rulesBroken(disk)]).toEqual([["ONE", "", "THREE", "FOUR", "X".repeat(124)], []]);
  });

  it("renames and deletes by the label alone", () => {
    const before = openImage(disketteFile({}, { 26: "AAAA" }));
    const draft = new Draft(before);
    ibmDiskette.renameFile?.([draft], "data", "NEW NAME", {});
    const deleted = without(reopened(draft), "NEW NAME");
    expect(labelAt(deleted, 8)).toBe(labelAt(before, 8).replace("HDR1 DATA    ", "DDR1 NEW NAME"));
    expect([changedSectors(before, deleted), rulesBroken(deleted)]).toEqual([[7], ["deleted-data-set"]]);
  });
});

describe("repairing a diskette", () => {
  const sound = () => disketteFile({}, { 26: "AAAA", 52: "BBBB" });
  const repaired = (bytes: Uint8Array, options = {}) => {
    const draft = new Draft(openImage(bytes));
    return { ...repair(draft, options), disk: reopened(draft) };
  };

  it("ends an extent with its data, or before the next data set", () => {
    const lost = repaired(disketteFile({ 35: "??026" }, { 26: "AAAA" }));
    expect([labelAt(lost.disk, 8).slice(34, 39), lost.findings]).toEqual(["01001", []]);
    const bytes = sound();
    bytes.set(label({ 1: "HDR1 DATA", 23: "00004", 29: "01001", 35: "05026", 75: "01002" }), 7 * 128);
    bytes.set(label({ 1: "HDR1 NEXT", 23: "00004", 29: "02001", 35: "02026", 75: "02002" }), 8 * 128);
    expect(() => withDataSet(openImage(bytes), "A", ["X"])).toThrow("platter repair");
    const { disk, findings } = repaired(bytes);
    expect([labelAt(disk, 8).slice(34, 39), findings]).toEqual(["01026", []]);
  });

  it("takes a lost block length from the user", () => {
    const bytes = disketteFile({ 23: "     " }, { 26: "AAAA" });
    expect(repaired(bytes).left[0].reason).toContain("--record-length");
    const { disk, findings } = repaired(bytes, { recordLength: 4 });
    expect([textsOf(disk, "DATA"), findings]).toEqual([["AAAA"], []]);
  });

  it("writes a lost VOL1, and leaves an address that nothing shows", () => {
    expect(labelAt(repaired(sound().fill(0, 768, 896)).disk, 7)).toBe(columns({ 1: "VOL1", 80: "W" }));
    const { changes, left, disk } = repaired(disketteFile({ 29: "?????" }, { 26: "AAAA" }));
    expect([changes, left[0].reason]).toEqual([[], expect.stringContaining("platter rm")]);
    expect(rulesBroken(withDataSet(without(disk, "DATA"), "A", ["X"]))).toEqual([]);
  });
});

describe.skipIf(!hasShared)("a real diskette that another system has used", () => {
  const real = () => openImage(sharedBytes("media/dp2200-008.imd"));

  it("has the unused labels that a new one gets", () => {
    for (const number of [1, 5, 19, 26]) expect(sector(newDiskette(), number - 1)).toEqual(sector(real(), number - 1));
  });

  it("changes only in one unused label and in sectors that held nothing", () => {
    const before = real();
    const after = withDataSet(before, "NEW", numbered(3));
    const [place, ...data] = changedSectors(before, after);
    expect(labelAt(before, place + 1)).toMatch(/^DDR1/);
    expect(data.map((at) => new Set(sector(before, at)).size)).toEqual([1, 1, 1]);
    expect([textsOf(after, "NEW"), after.flaws, after.label]).toEqual([numbered(3), before.flaws, before.label]);
    expect(rulesBroken(after)).toEqual(rulesBroken(before));
  });
});

describe.skipIf(!hasProgram("dsktrans"))("libdsk", () => {
  it.each(["imd", "td0"])("reads a diskette that was written as %s", (container) => {
    const path = scratch();
    const disk = withDataSet(newDiskette({}, "1", container), "A", numbered(40));
    writeFileSync(path("in"), disk.file.read(0, disk.file.size));
    writeFileSync(path(".libdskrc"), LIBDSK_FORMAT);
    const flags = ["-itype", container === "imd" ? "imd" : "tele", "-otype", "raw", "-format", "ibm3740"];
    execFileSync("dsktrans", [...flags, path("in"), path("out")], {
      env: { ...process.env, HOME: path("") },
      stdio: "pipe",
    });
    expect(readFileSync(path("out")).equals(bytesOf(disk))).toBe(true);
  });
});

const LIBDSK_FORMAT =
  "[ibm3740]\nsidedness=alt\ncylinders=77\nheads=1\nsectors=26\nsecbase=1\nsecsize=128\ndatarate=HD\nfm=Y\n";
