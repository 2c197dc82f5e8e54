import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { extract, openImage, openVolumes } from "../../../formats/index.ts";
import { Contents } from "../../../viewer/page/report/data/contents.ts";
import { savedChunks } from "../../../viewer/page/report/data/saved-file.ts";
import { composeReport, type ReportOptions } from "../../../viewer/report/compose.ts";
import { LIMITS } from "../../../viewer/report/workspace.ts";
import { sampleImages } from "../../support/samples.ts";

function expectSavedAsExtracted(bytes: Uint8Array, options: ReportOptions = {}) {
  const image = openImage(bytes);
  const { report, blobs } = composeReport(openVolumes(image), {}, { deflate: false, ...options });
  const contents = new Contents(report, (index) => blobs[index], []);
  for (const file of report.files) {
    const which = file.tapeFile ? { tapeFile: file.tapeFile } : { file: file.name, deleted: file.isDeleted };
    for (const format of ["raw", "text", "csv", "jsonl"] as const) {
      const saved = Array.from(savedChunks(contents.recordsOf(file), format, String), (chunk) => chunk.slice());
      const extracted = extract(image, { ...which, format }).files[0].bytes();
      expect(Buffer.concat(saved).equals(extracted), `${file.name} as ${format}`).toBe(true);
    }
  }
  return report;
}

it.each(sampleImages)("a report of %s saves each file as extract writes it", (name) => {
  expectSavedAsExtracted(readFileSync(`samples/${name}`));
});

it("saves whole files although the page lacks the image's bytes", () => {
  const limits = { ...LIMITS, payload: 0 };
  const { volumes, files } = expectSavedAsExtracted(readFileSync("samples/bank.img"), { limits });
  expect([volumes[0].payload.blobs, files[0].records.rows]).toEqual([[], 40]);
});
