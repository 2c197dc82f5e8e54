import { describe, expect, test } from "vitest";
import { concatBytes } from "../../../../codecs/bytes.ts";
import { Draft, importFile, openImage, openVolumes, repair } from "../../../../formats/index.ts";
import { checkVolumes } from "../../../../formats/toss/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import {
  addFile,
  changed,
  entryField,
  faultsOf,
  findingsOf,
  hexRecords,
  smallVolume,
  withField,
  withMissingSectors,
} from "../images.ts";
import { newDraft } from "../support.ts";

const volume = smallVolume();
const FSAT = 1024;
const FIRST = 12 * 256;
type Field = Parameters<typeof entryField>[1];

const inEntry = (rule: string, entry: number, field: Field, value: number | string) =>
  [`${rule}: ${field} ${value}`, rule, withField(volume, entry, field, value), entryField(entry, field)] as const;
const at = (rule: string, offset: number, value: number | string, size = 1, place = offset) =>
  [`${rule}: ${value} at ${offset}`, rule, changed(volume, offset, value, size), place] as const;
const withFree = (length: number, base: number) => changed(changed(volume, FSAT + 8, length, 4), FSAT + 12, base, 4);
const garbled = volume.slice();
garbled.set(seeded(5).bytes(42), entryField(0, "name"));

/** Faults that repair undoes to the very bytes. */
const derivable = [
  at("label-arithmetic", 12, 42, 2),
  inEntry("vtoc-status", 0, "status", 0x7f),
  inEntry("extent-count", 1, "extents", 1),
  inEntry("extent-count", 1, "extents", 7),
  inEntry("index-count", 0, "indexes", 9),
  inEntry("lrn-past-capacity", 0, "lrn", 37),
  at("lost-sectors", FSAT, 900, 4),
  at("lost-sectors", FSAT, "\0".repeat(8)),
  at("free-extent", FSAT, 5000, 4),
  at("free-extent", FSAT + 4, 31, 4),
  at("free-space-over-file", FSAT + 4, 24, 4, FSAT),
  ["free-extent: listed twice", "free-extent", withFree(3, 60), FSAT + 8],
  ["free-extent: over the VTOC", "free-extent", withFree(3, 6), FSAT + 12],
  at("status-byte", FIRST + 5 * 256 + 40, 0x55),
  inEntry("extent-outside", 0, "base", 9),
  inEntry("format-misfit", 0, "recordLength", 100),
  inEntry("organisation", 0, "organisation", "Q"),
  inEntry("record-length", 0, "recordLength", 0),
  inEntry("record-length", 3, "recordLength", 200),
  inEntry("blocking-factor", 0, "blocking", 0),
  inEntry("format-differs", 1, "recordLength", 149),
  inEntry("format-differs", 2, "recordLength", 149),
  inEntry("format-misfit", 0, "recordLength", 39),
  inEntry("extent-outside", 0, "base", 6),
  inEntry("extent-outside", 0, "base", 999),
  inEntry("extent-outside", 0, "length", 0),
  inEntry("extent-outside", 0, "length", 0xffffffff),
  inEntry("extent-misaligned", 0, "base", 13),
  inEntry("extent-misaligned", 0, "length", 5),
] as const;

/** Faults that only a guess could mend. */
const underivable = [
  at("label-lost", 0, "\0".repeat(50)),
  at("label-arithmetic", 6, 200, 2),
  at("label-arithmetic", 6, 5, 2),
  at("label-arithmetic", 10, 40, 2),
  at("label-arithmetic", 10, 3, 2),
  at("label-arithmetic", 46, 3, 2),
  at("volume-name", 2, " ", 1, 0),
  // The cut takes only free sectors. Each file that it cost records would have a finding too.
  ["image-cut", "image-cut", volume.subarray(0, 200 * 256), 200 * 256],
  ["vtoc-garbled", "vtoc-garbled", garbled, entryField(0, "name")],
  inEntry("lost-sectors", 0, "status", 0),
  inEntry("file-name", 0, "name", "FI ST"),
  inEntry("file-name", 1, "name", "SEC\0ND"),
  inEntry("file-name", 2, "name", "SEC\0ND"),
  inEntry("extent-short", 0, "length", 3),
  inEntry("extent-short", 2, "length", 3),
  inEntry("extent-numbering", 2, "extent", 5),
  inEntry("extent-numbering", 2, "extent", 0),
  inEntry("section-numbering", 0, "section", 4),
  inEntry("section-numbering", 2, "section", 1),
  inEntry("extents-overlap", 0, "base", 21),
  inEntry("extents-overlap", 2, "base", 12),
  inEntry("extents-overlap", 0, "length", 9),
  inEntry("extent-misplaced", 0, "base", 300),
  inEntry("extent-misplaced", 3, "base", 300),
  inEntry("extents-overlap", 0, "base", 15),
  inEntry("extent-numbering", 1, "extent", 1),
  inEntry("section-numbering", 1, "section", 1),
  inEntry("lost-sectors", 2, "status", 0),
  at("lost-sectors", entryField(2, "name"), "\0".repeat(42)),
  at("extent-count", entryField(2, "name"), `${" ".repeat(8)}${"\0".repeat(34)}`, 1, entryField(1, "extents")),
  at("status-byte", FIRST + 40, 0x55),
] as const;

describe("one fault gives one finding, at its field", () => {
  test("and no fault none", () => expect(checkVolumes([openImage(volume)])).toEqual([]));

  test.each([...derivable, ...underivable, at("label-device", 49, 77), at("label-device", 26, 76, 2)])(
    "%s",
    (_, rule, image, offset) => expect(faultsOf(image)).toEqual([[rule, offset]]),
  );

  test("with the sector, the file, the manual's section and a count of repeats", () => {
    const [finding, ...others] = findingsOf(changed(changed(volume, FIRST + 40, 1), FIRST + 256 + 81, 2));
    expect(finding).toMatchObject({
      offset: FIRST + 40,
      sector: 12,
      file: "FIRST",
      count: 2,
      source: expect.stringContaining("2.1.2"),
    });
    expect(others).toEqual([]);
  });

  test("even after reading has met it", () => {
    const volumes = openVolumes(openImage(changed(volume, FIRST + 40, 1)));
    expect([...volumes.records("FIRST")][0].doubt).toContain("status byte");
    volumes.set.check();
    expect(volumes.findings).toMatchObject([{ count: 1 }]);
  });

  test("and separate faults give one each", () => {
    const image = withField(withField(changed(volume, FSAT, 900, 4), 0, "blocking", 0), 1, "lrn", 99);
    expect(faultsOf(image).map(([rule]) => rule)).toEqual(["blocking-factor", "lost-sectors", "lrn-past-capacity"]);
  });
});

describe("a state that the manual allows is no error", () => {
  const rulesOf = (...images: Uint8Array[]) => findingsOf(...images).map(({ rule, severity }) => `${severity} ${rule}`);

  test("used records past the LRN", () => {
    expect(rulesOf(withField(volume, 0, "lrn", 3))).toEqual(["note toss.records-past-lrn"]);
  });

  test("a sequential file that was never closed", () => {
    const image = volume.slice().fill(0xe5, FIRST + 4 * 256 + 41, FIRST + 6 * 256);
    expect(rulesOf(image)).toEqual(["warning toss.unformatted-end"]);
    expect(hexRecords(openImage(image), "FIRST")).toHaveLength(25);
  });

  test("a later extent's VTOC record without the file's parameters", () => {
    expect(rulesOf(withField(withField(volume, 2, "recordLength", 0), 2, "blocking", 0))).toEqual([]);
  });

  test("a version 2 pack imaged to its last physical sector, and an image with more after the volume", () => {
    expect(rulesOf(concatBytes([smallVolume("PTS6875", { formatVersion: 2 }), new Uint8Array(204 * 256)]))).toEqual([]);
    expect(rulesOf(concatBytes([volume, new Uint8Array(2048)]))).toEqual(["note toss.image-long"]);
  });
});

describe("repair", () => {
  test.each(derivable)("undoes %s", (_, _rule, image) => {
    const draft = new Draft(openImage(image));
    const { changes, left, findings } = repair(draft);
    expect([changes.length, left, findings]).toEqual([1, [], []]);
    expect(sha256(draft.toBytes())).toBe(sha256(volume));
  });

  test.each(underivable)("leaves %s, and says why", (_, rule, image) => {
    const { changes, left } = repair(new Draft(openImage(image)));
    expect(changes).toEqual([]);
    expect(left).toMatchObject([{ rule: `toss.${rule}` }]);
  });

  const beyondRepair = ["label-lost", "image-cut"];
  test.each(underivable)("with loss accepted, settles %s or names the way out", (_, rule, image) => {
    const { left, findings } = repair(new Draft(openImage(image)), { acceptLoss: true });
    if (beyondRepair.includes(rule)) expect(left).toMatchObject([{ reason: expect.stringContaining("cp copies") }]);
    else expect([left, findings]).toEqual([[], []]);
  });

  test("keeps all the sectors of a load file whose LRN is wrong", () => {
    const draft = new Draft(openImage(withField(volume, 3, "lrn", 50)));
    expect(repair(draft).findings).toEqual([]);
    expect(hexRecords(draft.medium, "LOADER")).toHaveLength(3);
  });

  test("does not free the sectors of a file whose VTOC record is zeroes", () => {
    const { changes, left } = repair(
      new Draft(openImage(volume.slice().fill(0, entryField(0, "name"), entryField(1, "name")))),
    );
    expect(changes).toEqual([]);
    expect(left).toMatchObject([{ reason: expect.stringContaining("--salvage") }]);
  });

  test("does not take a record of spaces for a free slot", () => {
    const draft = new Draft(openImage(changed(volume, FIRST, `${" ".repeat(40)}\x7f`)));
    expect(repair(draft).changes).toEqual([]);
    expect(hexRecords(draft.medium, "FIRST")).toHaveLength(25);
  });

  describe("with an index to go by", () => {
    const draft = newDraft();
    importFile(draft, { name: "KEYED", records: ["30 C", "10 A", "20 B"], keys: ["0:2"] });
    const indexed = draft.toBytes();
    const store = openStore([draft]);

    test.each([
      ["the status of a record", store.named("KEYED").place(2, 4).offset, 0x7f],
      ["the status of an index record", store.named("I1KEYED").place(1, 8).offset, 0x7f],
      ["an LRN that a crash left behind", entryField(0, "lrn") + 3, 1],
    ])("restores %s", (_, offset, value) => {
      const damaged = new Draft(openImage(changed(indexed, offset, value)));
      expect(repair(damaged).findings).toEqual([]);
      expect(sha256(damaged.toBytes())).toBe(sha256(indexed));
    });

    test.each([
      ["file-name", "name", "I1K\0YED"],
      ["lost-sectors", "status", 0],
    ] as const)("blames %s alone for an index file that is not found", (rule, field, value) => {
      expect(faultsOf(withField(indexed, 1, field, value))).toEqual([[rule, entryField(1, field)]]);
    });

    test.each(["I1KEYED", "M1KEYED"])("rebuilds %s when its only sector in use is overwritten", (name) => {
      const { offset } = store.named(name).place(1);
      const damaged = new Draft(openImage(indexed.slice().fill(0x55, offset, offset + 256)));
      expect(checkVolumes([damaged])[0]).toMatchObject({ rule: "toss.status-byte", file: name });
      expect(repair(damaged).findings).toEqual([]);
    });

    test("writes nothing into a missing sector, and blames the sector alone", () => {
      const { offset } = store.named("I1KEYED").place(1);
      const damaged = new Draft(openImage(withMissingSectors(indexed, [offset])));
      const { changes, left, findings } = repair(damaged);
      expect([changes.length, left.length]).toEqual([0, 1]);
      expect(findings).toMatchObject([{ rule: "media.missing-data", file: "I1KEYED" }]);
    });
  });
});

describe("an extent that reaches into free space is not taken for a fault of the FSAT", () => {
  // SPLIT has sectors 12 to 17 and 21 to 26, with free space between.
  const draft = newDraft();
  const store = openStore([draft]);
  const [split, gap] = [
    addFile(store, { name: "SPLIT" }, 36),
    addFile(store, { name: "GAP", recordLength: 100, blocking: 2 }, 0),
  ];
  store.enlarge(split, 36);
  store.deleteFiles([gap]);

  test.each([
    ["base", 15],
    ["length", 9],
  ] as const)("with %s %i", (field, value) => {
    const image = withField(draft.toBytes(), 0, field, value);
    expect(faultsOf(image)).toEqual([["extent-misplaced", entryField(0, field)]]);
    expect(repair(new Draft(openImage(image))).changes).toEqual([]);
  });
});

test("files that share their sectors are read only a few times over, unless asked for alone", () => {
  let image = withField(withField(volume, 0, "length", 600), 0, "lrn", 25);
  for (let entry = 6; entry < 36; entry++) {
    const offset = 1536 + Math.floor(entry / 6) * 256 + (entry % 6) * 42;
    image = changed(image.copyWithin(offset, 1536, 1536 + 42), offset, `COPY${entry}`);
  }
  const volumes = openVolumes(openImage(image));
  const read = volumes.files.filter((file) => [...volumes.records(file)].length > 0);
  expect(read.length).toBeLessThan(12);
  expect(volumes.findings).toContainEqual(expect.objectContaining({ rule: "toss.overlap-not-read", file: "COPY35" }));
  expect(hexRecords(openImage(image), "COPY35").length).toBeGreaterThanOrEqual(25);
});
