// A list of records must not look whole if it is not.
import { lossesIn, lostByFile } from "../../formats/access/losses.ts";
import type { FileEntry } from "../../formats/access/system.ts";
import { hasErrors, type Finding } from "../../formats/media/findings.ts";
import type { FileLoss, RegionKind } from "./model.ts";

/** What each file lacks, by the findings and by what lies on the images. */
export class FileLosses {
  readonly #counts: ReadonlyMap<string | undefined, number>;
  readonly #owners: ReadonlyMap<string | undefined, string | undefined>;
  readonly #losses: readonly Finding[];
  readonly #hasErrors: boolean;
  /** The files that have room on the images for records. */
  readonly #present: ReadonlySet<string | undefined>;

  constructor(findings: readonly Finding[], files: readonly FileEntry[], kinds: readonly RegionKind[]) {
    this.#counts = lostByFile(findings, files);
    this.#owners = new Map(files.map(({ name, partOf }) => [name, partOf]));
    this.#losses = lossesIn(findings);
    this.#hasErrors = hasErrors(findings);
    this.#present = new Set(kinds.filter(({ role }) => role !== "system").map(({ file }) => file));
  }

  /** `delivered` is the count of the records that could be read. */
  of({ name, bytes = 0 }: FileEntry, delivered: number): FileLoss | undefined {
    const least = this.#counts.get(name) ?? 0;
    // The loss of an index costs no record, so no finding counts it.
    const isGone = this.#hasErrors && delivered === 0 && bytes > 0 && !this.#present.has(name);
    if (least === 0 && !isGone) return undefined;
    const own = this.#losses.filter(({ file }) => (this.#owners.get(file) ?? file) === name);
    const numbers = own.flatMap(({ lost }) => lost?.records?.flatMap(({ number }) => number ?? []) ?? []);
    return { least, numbers: [...new Set(numbers)].sort((left, right) => left - right) };
  }
}
