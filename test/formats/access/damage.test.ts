import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { imageBytes, openImage, validate } from "../../../formats/index.ts";
import type { Disk, Flaw } from "../../../formats/media/index.ts";

const bank = openImage(readFileSync("samples/bank.imd")) as Disk;

/** The findings of the bank diskette with some of its 128-byte sectors damaged. */
function findingsWith(kind: Flaw["kind"], ...sectors: number[]) {
  const flaws = sectors.map((sector) => ({ kind, offset: sector * 128, length: 128, place: "" }));
  return validate(openImage(imageBytes({ ...bank, flaws }, "imd")));
}

// ACCOUNTS starts in logical sector 12 with five records of 49 bytes a sector, so the second half of sector 13 holds 8 to 10.
it("traces a bad sector to its file and records", () => {
  expect(findingsWith("bad", 27).filter(({ rule }) => rule.startsWith("media."))).toMatchObject([
    {
      rule: "media.bad-data",
      severity: "error",
      file: "ACCOUNTS",
      message: "cylinder 1, head 0, sector 2 is marked bad; it hits records 8-10 of ACCOUNTS",
    },
  ]);
});

it("gives one finding for the losses of one file", () => {
  expect(findingsWith("bad", 26, 27, 30).filter(({ rule }) => rule.startsWith("media."))).toMatchObject([
    { count: 3, message: expect.stringContaining("as are 2 more; it hits records 6-10, 16-18 of ACCOUNTS") },
  ]);
});

it("only warns of damage in free space", () => {
  expect(findingsWith("missing", 1500, 1900)).toMatchObject([
    { rule: "media.damage-in-free-space", severity: "warning", count: 2 },
  ]);
});

it("does not take a deleted-data mark for damage", () => {
  expect(findingsWith("deleted", 1500)).toEqual([]);
});
