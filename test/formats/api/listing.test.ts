import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { listFiles, openImage, openVolumes } from "../../../formats/index.ts";

it("warns each time of a fault that only counting meets, and does not give it as the directory's", () => {
  const bytes = readFileSync("samples/ibm-labels.aws");
  // The descriptor of the first segment of NOTES, after that of its block of 48 bytes.
  const block = bytes.indexOf(Buffer.from([0, 48, 0, 0, 0, 27]));
  const volumes = openVolumes(openImage(bytes.fill(0xff, block + 4, block + 6)));
  const warnings = [expect.stringContaining("the counts of NOTES may be wrong")];
  expect([listFiles(volumes).warnings, listFiles(volumes).warnings]).toEqual([warnings, warnings]);
  expect(volumes.findingsMet).toEqual([]);
});
