import * as fs from "node:fs";
import { dirname } from "node:path";
import type { Survey } from "../../../viewer/survey/model.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

/** A folder `in` with these files, and a way to survey it. */
export function collection(files: Record<string, string | Uint8Array>, output = "out") {
  const at = scratch();
  fs.mkdirSync(at("in"));
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(at("in", path)), { recursive: true });
    fs.writeFileSync(at("in", path), content);
  }
  const run = (...flags: string[]) => platter("survey", at("in"), "-o", at(output), ...flags);
  const read = (): Survey => JSON.parse(fs.readFileSync(at(output, "survey.json"), "utf8"));
  const rows = () => Object.fromEntries(read().images.map((row) => [row.path, row]));
  return { at, run, read, rows };
}
