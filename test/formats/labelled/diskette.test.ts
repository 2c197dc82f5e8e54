import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/index.ts";
import { imageBytes, openImage, openVolumes, validate } from "../../../formats/index.ts";
import { memorySource, type Flaw } from "../../../formats/media/index.ts";
import { seeded } from "../../support/random.ts";
import { filled, join, mutated } from "../media/support.ts";
import { expectDumpEncodesBack, namesOn, rulesBroken, textsOf } from "./support.ts";

/** A label from the text at each offset. */
function label(fields: Record<number, string>) {
  const bytes = filled(80, 0x40);
  for (const [at, text] of Object.entries(fields)) bytes.set(ebcdic037.encode(text), Number(at));
  return bytes;
}

const header = (name: string, first: string, last: string, end: string, more = {}) =>
  label({ 0: "HDR1", 5: name, 22: "  004", 28: first, 34: last, 74: end, ...more });

/** Each 128 bytes after the first 3328 start with their number, four times over. */
function diskette(labels: Uint8Array[], volume = {}, size = 256_256) {
  const bytes = filled(size, 0x40);
  for (let index = 0; index < 300; index++) {
    bytes.set(ebcdic037.encode(String(index).padStart(4, "0").repeat(4)), 3328 + index * 128);
  }
  bytes.fill(0x40, 3328, size > 1e6 ? 9984 : 0);
  [label({ 0: "VOL1DISK01", ...volume }), ...labels].forEach((one, index) => bytes.set(one, 768 + index * 128));
  return bytes;
}

describe("an IBM-labelled diskette", () => {
  const plain = header("A", "01025", "02026", "02002");

  it("gives a record from each sector before the end of data", () => {
    const disk = openImage(diskette([plain, header("EMPTY", "03001", "03026", "03001")]));
    expect([textsOf(disk, "A"), textsOf(disk, "EMPTY"), rulesBroken(disk)]).toEqual([["0024", "0025", "0026"], [], []]);
    expectDumpEncodesBack(disk);
  });

  it("splits blocks into records, and leaves out the unused end of the last", () => {
    const blocked = header("A", "01001", "01026", "01003", { 22: "00012", 53: "000400008" });
    expect(textsOf(openImage(diskette([blocked])), "A")).toEqual(["0000", "0000", "0000", "0001"]);
  });

  it("finds sectors on a two-sided double-density diskette", () => {
    const disk = openImage(diskette([header("A", "01026", "01126", "01102")], { 71: "M", 75: "1" }, 1_021_696));
    expect([textsOf(disk, "A"), rulesBroken(disk)]).toEqual([["0102", "0104"], []]);
  });

  it("sets deleted records apart, and doubts those of a bad sector", () => {
    const flaw = (kind: Flaw["kind"], sector: number): Flaw => ({
      kind,
      offset: 3328 + sector * 128,
      length: 128,
      place: "",
    });
    const flaws = [flaw("deleted", 25), flaw("bad", 26)];
    const disk = openImage(imageBytes({ kind: "disk", payload: memorySource(diskette([plain])), flaws }, "imd"));
    expect([...openVolumes(disk).records("A")]).toMatchObject([
      { number: 1 },
      { number: 3, doubt: expect.any(String) },
    ]);
    expect(textsOf(disk, "A", {}, { deleted: true })).toEqual(["0025"]);
  });

  it("lists a deleted label's data on request", () => {
    const disk = openImage(diskette([header("OLD", "01001", "01026", "01002", { 0: "DDR1" })]));
    expect([namesOn(disk), rulesBroken(disk)]).toEqual([[], ["deleted-data-set"]]);
    expect(textsOf(disk, "OLD", { deletedLabels: "list" })).toEqual(["0000"]);
  });

  it("joins a data set over two diskettes", () => {
    const first = openImage(diskette([header("A", "01002", "01002", "01003", { 44: "C01" })]));
    const second = openImage(diskette([header("A", "01001", "01026", "01002", { 44: "L02" })], { 4: "DISK02" }));
    expect([textsOf([second, first], "A"), rulesBroken([second, first])]).toEqual([["0001", "0000"], []]);
    expect(rulesBroken(first)).toEqual(["volume-not-given"]);
  });

  it.each([
    ["bad-extent", diskette([header("A", "99001", "01026", "01002")])],
    ["bad-extent", diskette([header("A", "01001", "01026", "05002")])],
    ["extents-overlap", diskette([plain, header("B", "02026", "03026", "02026")])],
    ["bad-block-length", diskette([header("A", "01001", "01026", "01002", { 22: "  ???" })])],
    ["not-a-label", diskette([label({ 0: "HDX1 A" })])],
    ["no-volume-label", diskette([plain], { 0: "XXXX" })],
    ["cut-short", diskette([plain]).subarray(0, 6500)],
  ])("reports %s", (rule, bytes) => {
    expect(rulesBroken(openImage(bytes))).toEqual([rule]);
  });

  it("survives damage to its labels", () => {
    const bytes = diskette([plain, header("B", "03001", "03026", "03009")]).subarray(0, 16_384);
    for (let seed = 0; seed < Number(process.env.PLATTER_MUTANTS ?? 100); seed++) {
      const disk = openImage(
        join(bytes.subarray(0, 768), mutated(bytes.subarray(768, 1152), seeded(seed)), bytes.subarray(1152)),
      );
      expect(validate(disk).every(({ offset }) => offset <= disk.file.size)).toBe(true);
      expectDumpEncodesBack(disk);
    }
  });
});
