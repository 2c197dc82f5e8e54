import { describe, expect, it, vi } from "vitest";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { createVolume, Draft, imageBytes, importFile, openImage } from "../../../../formats/index.ts";
import { expectSound, numbered, shortPack, textsOf, volumesOf } from "../packs.ts";

describe("an import that keeps its numbers", () => {
  const file = { name: "F", records: ["C", "A", "B"], recordLength: 100, numbers: [2, 3, 500] };

  it.each([{}, { rcb: "yes" }, { rcfm: "var" }, { rcfm: "var", rcb: "no" }])("leaves gaps, with %j", (options) => {
    const drafts = [shortPack(5, "A"), shortPack(9, "B")];
    importFile(drafts, { ...file, keys: ["0:1"] }, options);
    const numbersIn = (index?: number) => Array.from(volumesOf(drafts).records("F", { index }), ({ number }) => number);
    expect([numbersIn(), numbersIn(1)]).toEqual([
      [2, 3, 500],
      [3, 500, 2],
    ]);
    expect([textsOf(drafts, "F"), textsOf(drafts, "F", { deleted: true })]).toEqual([file.records, []]);
    expect(volumesOf(drafts).files[0].records).toBe(3);
    expectSound(drafts);
  });

  it.each([
    [{}, { rcb: "no" }, /records of zeroes/],
    [{ numbers: [1, 2, 2 ** 40] }, {}, /numbers end at 16777215/],
    [{ numbers: [1, 2, 16_000_000] }, {}, /no room/],
    [{ records: ["A", "B", "A"], keys: ["0:1"] }, {}, /record 3 has the same key 1 as record 1/],
  ])("is refused where it cannot be right (%#)", (change, options, message) => {
    expect(() => importFile(shortPack(9), { ...file, ...change }, options)).toThrow(message);
  });

  it("is refused on a tape", () => {
    const { image } = createVolume({ system: "os3", device: "tape", name: "T1" });
    expect(() => importFile(new Draft(openImage(imageBytes(image))), file, { system: "os3" })).toThrow(/gaps/);
  });
});

it("finds that an import cannot fit before it pads the records", () => {
  const padding = vi.spyOn(RecordBatch.prototype, "fixed");
  const file = { name: "F", records: numbered(60_000), recordLength: 32_000 };
  expect(() => importFile(shortPack(9), file)).toThrow(/no room/);
  expect(padding).not.toHaveBeenCalled();
  padding.mockRestore();
});
