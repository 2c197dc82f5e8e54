import type { Settings } from "../../access/system.ts";
import { imageArgument, imageList } from "../../media/arguments.ts";
import type { Image } from "../../media/draft.ts";
import type { Finding } from "../../media/findings.ts";
import { checkIndexes } from "../indexes/checks/check.ts";
import { indexFilesOf } from "../indexes/companions.ts";
import { rules } from "../rules.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { openStore, settingsArgument, type Store } from "../volume/store.ts";
import { checkLogs } from "./logs.ts";
import { checkLostRecords, checkReadable } from "./lost-records.ts";
import { checkStatuses } from "./statuses.ts";

/** Takes the index files that touch missing or bad sectors out of checking and rebuilding, and returns them. */
export function setAsideDamagedIndexes(store: Store): ExtentFile[] {
  const indexFiles = new Set(store.files.flatMap((file) => indexFilesOf(store, file)));
  const damaged = store.files.filter((file) => indexFiles.has(file) && file.isSound && file.touchesDamage);
  for (const file of damaged) file.errors.add(rules.unreadable);
  return damaged;
}

/** Applies the rules that opening a set does not, to some files and their index files, or to all. */
export function checkContents(store: Store, wanted: readonly RecordFile[] = store.files): void {
  const given = new Set(wanted);
  const families = store.files.map((file) => [file, ...indexFilesOf(store, file)]);
  const concerned = new Set(families.filter((family) => family.some((file) => given.has(file))).flat());
  const files = store.files.filter((file) => concerned.has(file) && !store.checked.has(file));
  for (const file of files) {
    store.checked.add(file);
    checkStatuses(store, file);
    checkLostRecords(store, file);
  }
  setAsideDamagedIndexes(store);
  checkIndexes(store, files);
  checkLogs(store, files);
}

/** What `validate` knows of some data files and their index files. */
export function findingsOn(
  images: readonly Image[],
  settings: Settings | undefined,
  names: readonly string[],
): Finding[] {
  const store = openStore(images, settings);
  const files = store.files.filter((file) => names.includes(file.listedName) || names.includes(file.name));
  checkContents(store, files);
  for (const file of files) checkReadable(store, file);
  const own = new Set(store.files.filter((file) => store.checked.has(file)).map(({ listedName }) => listedName));
  return store.findings.list().filter(({ file }) => file !== undefined && own.has(file));
}

/** Checks a volume set by every TOSS rule: labels, free space, VTOCs, records, indexes and logs. It changes nothing. */
export function checkVolumes(images: readonly Image[], settings: Settings = {}): Finding[] {
  const store = openStore(imageList("checkVolumes", images, imageArgument), settingsArgument("checkVolumes", settings));
  checkContents(store);
  return store.findings.list();
}
