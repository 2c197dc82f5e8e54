import { describe, expect, test } from "vitest";
import { concatBytes, toHex } from "../../../codecs/bytes.ts";
import { Draft, openImage, openVolumes, repair, salvageVolumes, validate } from "../../../formats/index.ts";
import { sha256 } from "../../support/files.ts";
import { expectedIn, hasShared, sharedBytes } from "../../support/shared.ts";
import { allRecords, hexRecords } from "./images.ts";

interface Answer {
  records: number;
  rawSha256: string;
  indexOrders: number[][];
  deleted: number[];
}

const expected = expectedIn("fixtures");
const fixture = (name: string) => openImage(sharedBytes(`fixtures/${name}`), name);
const errorsIn = (...names: string[]) => validate(names.map(fixture)).filter(({ severity }) => severity === "error");

describe.skipIf(!hasShared)("volumes built from the manual by another writer", () => {
  test.each([
    ["names.img", "names.img"],
    ["names.imd", "names.img"],
    ["bank01.img bank02.img", "bank01.img bank02.img"],
    ["bank02.img bank01.img", "bank01.img bank02.img"],
  ])("%s gives the known answers", (names, key) => {
    const volumes = openVolumes(names.split(" ").map(fixture));
    for (const [file, answer] of Object.entries<Answer>(expected[key])) {
      const numbers = (selection: object) => [...volumes.records(file, selection)].map(({ number }) => number);
      const records = [...volumes.records(file)];
      expect(records, file).toHaveLength(answer.records);
      expect(sha256(concatBytes(records.map(({ bytes }) => bytes))), file).toBe(answer.rawSha256);
      expect(answer.indexOrders.map((_, at) => numbers({ index: at + 1 }))).toEqual(answer.indexOrders);
      expect(numbers({ deleted: true }), file).toEqual(answer.deleted);
    }
    expect(volumes.findings).toEqual([]);
  });

  test.each(["names.img", "names.imd", "bank01.img", "bank02.img", "bank01.img bank02.img"])(
    "%s has no error, and nothing to repair",
    (names) => {
      expect(errorsIn(...names.split(" "))).toEqual([]);
      expect(repair(names.split(" ").map((name) => new Draft(fixture(name)))).changes).toEqual([]);
    },
  );

  const damaged = (fault: string) => `damaged/${fault}.img`;
  const inVolume = ["extents-overlap", "extent-past-the-end", "free-space-over-a-file", "lrn-past-capacity"];
  const inIndex = ["index-points-at-wrong-record", "index-out-of-order", "index-entry-lost"];

  test.each([...inVolume, "blocking-factor-zero", "bad-status-byte"])("%s gives one error, at the field", (fault) => {
    expect(errorsIn(damaged(fault)).map(({ offset }) => offset)).toEqual([expected[damaged(fault)].changedAt]);
  });

  test.each(inIndex)("%s gives one error, within an index record of the field", (fault) => {
    const errors = errorsIn(damaged(fault));
    expect(errors).toHaveLength(1);
    expect(Math.abs(errors[0].offset - expected[damaged(fault)].changedAt)).toBeLessThanOrEqual(10);
  });

  test.each([...inIndex, "free-space-over-a-file", "lrn-past-capacity", "bad-status-byte"])(
    "%s repairs to a clean volume with all its records",
    (fault) => {
      const draft = new Draft(fixture(damaged(fault)));
      const { changes, findings } = repair(draft);
      expect(changes).toHaveLength(1);
      expect(findings).toEqual([]);
      expect(hexRecords(draft.medium, "NAMES")).toEqual(hexRecords(fixture("names.img"), "NAMES"));
    },
  );

  test.each([
    ["extent-past-the-end", false],
    ["blocking-factor-zero", false],
    ["extents-overlap", true],
  ])("%s repairs to the very bytes of names.img", (fault, acceptLoss) => {
    const draft = new Draft(fixture(damaged(fault)));
    expect(repair(draft, { acceptLoss }).changes).toHaveLength(1);
    expect(Buffer.from(draft.toBytes()).equals(sharedBytes("fixtures/names.img"))).toBe(true);
  });

  test("extents-overlap is left unless loss is accepted, and reads", () => {
    const draft = new Draft(fixture(damaged("extents-overlap")));
    const { changes, left } = repair(draft);
    expect([changes.length, left.length]).toEqual([0, 1]);
    expect(hexRecords(draft.medium, "NAMES")).toEqual(hexRecords(fixture("names.img"), "NAMES"));
  });

  test.each(["names.img", "bank01.img", "bank02.img"])("without track 0, %s gives back its S and D records", (name) => {
    const track = 13 * 256;
    const whole = openVolumes(fixture(name));
    const wanted = [...whole.set.regions(0)]
      .filter(({ file, record, extents }) => record !== undefined && extents[0].offset >= track && file !== undefined)
      .filter(({ file, name: title }) => /\d$/.test(title) && "SD".includes(whole.file(file!).organisation))
      .map(({ extents: [{ offset, length }] }) => whole.media[0].payload.read(offset, length))
      .filter((slot) => slot.at(-1) === 0xff)
      .map((slot) => toHex(slot.subarray(0, -1)));
    const salvaged = salvageVolumes(openImage(sharedBytes(`fixtures/${name}`).fill(0, 0, track)));
    const found = new Set(allRecords(salvaged).map(({ bytes }) => toHex(bytes)));
    expect(wanted.length).toBeGreaterThan(40);
    expect(wanted.filter((record) => !found.has(record))).toEqual([]);
    expect(salvaged.files.every((file) => file.name.startsWith("FOUND-"))).toBe(true);
  });
});
