import type { Settings } from "../../access/system.ts";
import type { Finding } from "../../media/findings.ts";
import { checkIndexes } from "../indexes/hooks.ts";
import { checkLogs } from "../logs/hooks.ts";
import type { Image } from "../volume/disk.ts";
import { openStore, type Store } from "../volume/store.ts";
import { checkStatuses } from "./statuses.ts";

/** Applies the rules that opening a set does not: those that read the files through. */
export function checkContents(store: Store): void {
  for (const file of store.files) checkStatuses(store, file);
  checkIndexes(store);
  checkLogs(store);
}

/** Checks a volume set by every TOSS rule: labels, free space, VTOCs, records, indexes and logs. It changes nothing. */
export function checkVolumes(images: readonly Image[], settings: Settings = {}): Finding[] {
  const store = openStore(images, settings);
  checkContents(store);
  return store.findings.list();
}
