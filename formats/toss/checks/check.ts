import type { Settings } from "../../access/system.ts";
import type { Finding } from "../../media/findings.ts";
import { checkIndexes, indexFilesOf } from "../indexes/hooks.ts";
import { checkLogs } from "../logs/hooks.ts";
import type { Image } from "../volume/disk.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { openStore, type Store } from "../volume/store.ts";
import { RULES } from "./rules.ts";
import { checkStatuses } from "./statuses.ts";

/** Takes the index files that touch missing or bad sectors out of checking and rebuilding, and returns them. */
export function setAsideDamagedIndexes(store: Store): ExtentFile[] {
  const indexFiles = new Set(store.files.flatMap((file) => indexFilesOf(store, file)));
  const damaged = store.files.filter((file) => indexFiles.has(file) && file.isSound && file.touchesDamage);
  for (const file of damaged) file.errors.add(RULES.unreadable);
  return damaged;
}

/** Applies the rules that opening a set does not: those that read the files through. */
export function checkContents(store: Store): void {
  for (const file of store.files) checkStatuses(store, file);
  setAsideDamagedIndexes(store);
  checkIndexes(store);
  checkLogs(store);
}

/** Checks a volume set by every TOSS rule: labels, free space, VTOCs, records, indexes and logs. It changes nothing. */
export function checkVolumes(images: readonly Image[], settings: Settings = {}): Finding[] {
  const store = openStore(images, settings);
  checkContents(store);
  return store.findings.list();
}
