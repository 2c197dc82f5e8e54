// A file whose directory entry is spoilt, in ways that leave only a count or an allocation to vouch for it.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Draft, openImage, openVolumes, repair, validate } from "../../../formats/index.ts";

const namesIn = ({ medium }: Draft) => openVolumes(medium).files.map(({ name }) => name);
const showsLoss = ({ medium }: Draft) => validate(medium).some(({ lost }) => lost !== undefined);

it("a TOSS file whose VTOC record has kept only its name and place keeps its sectors", () => {
  const image = readFileSync("samples/bank.img");
  const entry = image.indexOf("NOTES   ");
  // From the blocking factor to the status.
  const draft = new Draft(openImage(image.fill(0, entry + 26, entry + 42)));
  expect([namesIn(draft).includes("NOTES"), showsLoss(draft)]).toEqual([false, true]);
  expect(repair(draft)).toMatchObject({ changes: [], left: [{ reason: expect.stringContaining("name NOTES") }] });
});

it("an OS/3 file whose labels are gone is not given up because VOL1 needed mending too", () => {
  const image = readFileSync("samples/os3-pack.img");
  const labels = image.indexOf(Buffer.from("d5d6e3c5e240", "hex")) & ~0xff;
  const draft = new Draft(openImage(image.fill(0, labels, labels + 512).fill(0xc0, 527, 528)));
  expect(repair(draft).losses).toMatchObject([{ rule: "os3.vtoc-counts" }]);
  expect([namesIn(draft).includes("NOTES"), showsLoss(draft)]).toEqual([false, true]);
  expect(repair(draft).isStopped).toBe(true);
  expect(repair(draft, { acceptLoss: true }).findings.filter(({ severity }) => severity !== "note")).toEqual([]);
});
