// The file that a change is about, and what must hold before it is made.
import { lossesIn } from "../../access/losses.ts";
import type { Finding } from "../../media/findings.ts";
import { indexFilesOf, isIndexed, ownerOf } from "../indexes/companions.ts";
import { continuationOf } from "../indexes/continuation.ts";
import type { ESurvey } from "../indexes/rebuilding.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { lackOfVolume, Refusal, REPAIR_STEP } from "../volume/refusal.ts";
import type { Store } from "../volume/store.ts";

/** Refuses the files that the system keeps for itself. `done` is what would be done to it, such as "renamed". */
export function checkIsUsersFile(store: Store, file: RecordFile, done: string): void {
  if (file.organisation === "B") {
    throw new Refusal("bad-name", `${file.name} keeps the volume's defective sectors out of use, and is not ${done}`);
  }
  const owner = ownerOf(store, file);
  if (owner === undefined) return;
  const message = `${file.name} is an index file of ${owner.name}, and is ${done} only together with it`;
  throw new Refusal("bad-name", `${message}; toss rebuild-indexes --file ${owner.listedName} makes it anew`);
}

/** A file's index files, once it is known that no part of it or them lies on a volume that was not given. */
export function allIndexFiles(store: Store, file: RecordFile, verb: string, survey?: () => ESurvey): RecordFile[] {
  store.assertWritable(file);
  const indexFiles = indexFilesOf(store, file);
  if (isIndexed(file) && indexFiles.length === 0) {
    const message = `the index files of ${file.name} are on another volume; give all its volumes to ${verb} it`;
    throw new Refusal("incomplete", `${message}. If they are lost, toss rebuild-indexes with --key makes new ones`);
  }
  const continued = continuationOf(store, file, survey);
  if (continued !== undefined) throw lackOfVolume(file, verb, continued.message);
  return indexFiles;
}

/** New records or entries would hide the faults that these findings tell of. */
export function checkHasNoErrors(
  file: RecordFile,
  indexFiles: readonly RecordFile[],
  findings: readonly Finding[],
): void {
  const flawed = [file, ...indexFiles].find(({ touchesDamage }) => touchesDamage);
  if (flawed !== undefined) {
    const step = flawed === file ? "cp copies its records to a new file" : "toss rebuild-indexes moves it to good ones";
    throw new Refusal("damaged", `${flawed.name} has missing or bad sectors, so it takes no changes; ${step}`);
  }
  const fault = lossesIn(findings).at(0) ?? findings.find(({ severity }) => severity === "error");
  if (fault === undefined) return;
  throw new Refusal(
    "damaged",
    `${file.name} takes no changes while it has this fault: ${fault.message}. ${REPAIR_STEP}`,
  );
}
