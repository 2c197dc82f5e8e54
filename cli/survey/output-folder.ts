import { lstatSync, openSync, readdirSync, readFileSync, readSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "../../codecs/errors.ts";
import { isPlainFile } from "../../formats/media/host/companions.ts";
import { attempt, explaining } from "../../formats/media/host/faults.ts";
import { withFile } from "../../formats/media/host/operations.ts";
import { opening } from "../../viewer/html.ts";
import type { Survey } from "../../viewer/survey/model.ts";
import { catalogueCsv, imagesCsv, indexText, JSON_OPENING, jsonOf, type HashKey } from "../../viewer/survey/tables.ts";
import { noteInput } from "../open-files.ts";
import { makeFolder, writeFiles } from "../output.ts";
import { Cache, CACHE_OPENING, digest } from "./cache.ts";
import { reportName, REPORTS } from "./report-files.ts";
import { isWithin } from "./walk.ts";

const [INDEX, CSV, JSON_TABLE, CACHE] = ["index.html", "survey.csv", "survey.json", ".platter-survey-cache"];
const CATALOGUE = "catalogue.csv";
const OWN_FILES = [INDEX, CSV, CATALOGUE, JSON_TABLE, CACHE];
const HASH_KEYS: Readonly<Record<string, HashKey | undefined>> = { [CSV]: "csvSha256", [CATALOGUE]: "catalogueSha256" };
const OWN_REPORT = /-[\da-f]{12}\.html$/;

/** Enough to tell whose a file is; empty for what is no plain file. */
function startOf(path: string): string {
  if (!isPlainFile(path)) return "";
  const start = Buffer.alloc(256);
  const size = withFile(openSync(path, "r"), (descriptor) => readSync(descriptor, start));
  return start.toString("utf8", 0, size);
}

/** Where a survey goes. It replaces what an earlier survey wrote there, and nothing else without `force`. */
export class OutputFolder {
  /** A real path. */
  readonly path: string;
  readonly cache: Cache;

  constructor(
    private readonly given: string,
    private readonly root: string,
    private readonly force: boolean,
  ) {
    makeFolder(given);
    this.path = realpathSync.native(given);
    if (this.path === root || isWithin(root, join(this.path, REPORTS)))
      throw new UsageError("a survey would write among the images that it reads; give -o a folder of its own");
    this.cache = new Cache(join(this.path, CACHE));
    for (const name of OWN_FILES) this.checkFree(name);
    makeFolder(join(given, REPORTS));
  }

  /** Whether a real path is the survey's own. The surveyed folder may itself lie inside this one. */
  holds(path: string): boolean {
    if (!isWithin(this.root, this.path)) return isWithin(path, this.path);
    const isTable = dirname(path) === this.path && OWN_FILES.includes(basename(path));
    return isTable || isWithin(path, join(this.path, REPORTS));
  }

  /** Refuses a name that something else has taken. */
  checkFree(name: string): void {
    const path = join(this.given, name);
    const isFree = explaining(
      `cannot read ${path}`,
      () => lstatSync(path, { throwIfNoEntry: false }) === undefined || this.force || this.#isOwn(name),
    );
    if (!isFree)
      throw new UsageError(`${path} already exists, and is not as a survey left it; give --force to replace it`);
  }

  hasReport(report: string): boolean {
    return explaining(`cannot read ${join(this.given, report)}`, () => this.#isOwn(report));
  }

  /** The name for the report of some images, once it is known to be free. */
  claimReport(paths: readonly string[]): string {
    const report = reportName(paths);
    this.checkFree(report);
    return report;
  }

  /** Writes the index and the tables, and removes the reports of images that have gone. */
  finish(survey: Survey, inputs: readonly string[]): void {
    const [csv, catalogue] = [imagesCsv(survey), catalogueCsv(survey)];
    const json = jsonOf(survey, { csvSha256: digest(csv), catalogueSha256: digest(catalogue) });
    const texts = { [INDEX]: indexText(survey), [CSV]: csv, [CATALOGUE]: catalogue, [JSON_TABLE]: json };
    for (const name of Object.keys(texts)) this.checkFree(name);
    const files = Object.entries(texts).map(([name, text]) => ({
      path: join(this.given, name),
      chunks: [Buffer.from(text)],
    }));
    inputs.forEach(noteInput);
    writeFiles(files, true);
    this.cache.compact();
    const linked = new Set(survey.images.flatMap(({ report, reportAlone }) => [report, reportAlone]));
    for (const name of readdirSync(join(this.path, REPORTS))) {
      const report = `${REPORTS}/${name}`;
      if (OWN_REPORT.test(name) && !linked.has(report))
        attempt(() => this.#isOwn(report) && rmSync(join(this.path, report)));
    }
  }

  /** People add their notes to a spreadsheet, so a CSV file counts only while it has the hash that the JSON gives. */
  #isOwn(name: string): boolean {
    const path = join(this.path, name);
    const key = HASH_KEYS[name];
    if (key !== undefined)
      return (
        isPlainFile(path) && startOf(join(this.path, JSON_TABLE)).includes(`"${key}": "${digest(readFileSync(path))}"`)
      );
    return startOf(path).startsWith(
      name === CACHE ? CACHE_OPENING : name === JSON_TABLE ? JSON_OPENING : opening("survey"),
    );
  }
}
