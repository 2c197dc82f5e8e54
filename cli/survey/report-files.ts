// The reports in a survey's folder. They can be made again, so they are written without locks or syncing.
import { createHash } from "node:crypto";
import { openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { HostError } from "../../codecs/errors.ts";
import { FileNames } from "../../formats/access/host-names.ts";
import { companion } from "../../formats/media/host/companions.ts";
import { attempt, explained } from "../../formats/media/host/faults.ts";
import { withFile } from "../../formats/media/host/operations.ts";
import { reportText } from "../../viewer/html.ts";
import type { ComposedReport } from "../../viewer/report/compose.ts";

export const REPORTS = "reports";
/** In characters, of up to four bytes each. */
const LONGEST_STEM = 40;

/** The survey's own folder cannot be written. */
export class OutputError extends HostError {}

/** The name depends on nothing but the paths, so that links to a report outlast changes to the collection. */
export function reportName(paths: readonly string[]): string {
  const stem = new FileNames().claim([...posix.basename(paths[0])].slice(0, LONGEST_STEM).join(""));
  const mark = createHash("sha256").update(paths.join("\0")).digest("hex").slice(0, 12);
  return `${REPORTS}/${paths.length > 1 ? "set-" : ""}${stem.replace(/[#%]/g, "_")}-${mark}.html`;
}

/** Removes what a worker that was stopped has left of a report. */
export function removeUnfinished(output: string, report: string): void {
  attempt(() => rmSync(companion(join(output, report), "new"), { force: true }));
}

export function writeReport(output: string, report: string, composed: ComposedReport): void {
  const path = join(output, report);
  const staged = companion(path, "new");
  try {
    removeUnfinished(output, report);
    withFile(openSync(staged, "wx"), (descriptor) => {
      for (const piece of reportText(composed, "survey")) writeFileSync(descriptor, piece);
    });
    renameSync(staged, path);
  } catch (thrown) {
    removeUnfinished(output, report);
    const error = explained(thrown, `cannot write ${path}`);
    throw error instanceof HostError ? new OutputError(error.message) : error;
  }
}
