import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sector, sequentialRecord, volumeLabel } from "../../../formats/p800/index.ts";
import { hasShared, sharedBytes } from "../../support/shared.ts";
import { Model, USERS } from "./builder.ts";
import { contentsOf, findingsIn } from "./reading.ts";

function padded(name: string) {
  const bytes = new Uint8Array(410);
  bytes.set(sharedBytes(`media/p800-x1215-${name}.bin`));
  return bytes;
}

describe.skipIf(!hasShared)("the real sectors", () => {
  it("decodes the label", () => {
    expect(volumeLabel.decode(padded("TP09-label-first92"))).toMatchObject({
      ...{ name: "TP09", day: "01", month: "06", year: "82", driveType: "1215", packNumber: "0005" },
      ...{ tracksPerCylinder: 2, sectorsPerTrack: 16, interlace: 3, bytesPerSector: 410, unknown: 5, bitabLength: 100 },
    });
  });

  it("shows the records in the source sector", () => {
    const { cylinder, used, data } = sector.decode(padded("source-sector-first180"));
    expect([cylinder, used, data.continuedFrom]).toEqual([3, 398, { sector: 0x4c, offset: 0x168 }]);
    expect(data.records?.map(({ length, backPointer }) => [length, backPointer.sector, backPointer.offset])).toEqual([
      [60, 0x4d, 36],
      [62, 0x4d, 100],
      [6, 0x4d, 166],
    ]);
    expect(data.note).toContain("offset 176");
  });

  it("reads the source sector as an image, with a finding for its cut record", () => {
    const excerpt = sharedBytes("media/p800-x1215-source-sector-first180.bin");
    expect(contentsOf(excerpt)["SECTOR.SC"]).toEqual([
      expect.stringContaining("DWTATT"),
      expect.stringContaining("DWTSST"),
      "*",
    ]);
    expect(findingsIn(excerpt)).toMatchObject([{ rule: "p800.record-damaged", offset: 176 }]);
  });
});

describe("p800.sector", () => {
  const { sectors } = new Model(USERS);

  it("encodes damaged sectors of records back to their bytes", () => {
    const damage = fc.array(fc.tuple(fc.nat(409), fc.nat(255)), { maxLength: 4 });
    fc.assert(
      fc.property(fc.nat(60), damage, (number, changes) => {
        const bytes = sectors[number].slice();
        for (const [at, byte] of changes) bytes[at] = byte;
        expect(sector.encode(JSON.parse(JSON.stringify(sector.decode(bytes))))).toEqual(bytes);
      }),
      { numRuns: 300 },
    );
  });

  it("refuses more than 400 bytes of data", () => {
    expect(() => sector.encode({ data: { rest: "X".repeat(401) } })).toThrow(/401 bytes/);
  });

  it("fills in a record's lengths", () => {
    const bytes = sequentialRecord.encode({ data: "* ", backPointer: { sector: 0x4d, offset: 0xa6 } });
    expect(Buffer.from(bytes).toString("hex")).toBe("000600502a20004d00a6");
  });
});
