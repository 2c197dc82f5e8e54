import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { openStore } from "../volume/store.ts";
import { allIndexFiles, checkIsUsersFile } from "./subject.ts";

/** Deletes a file together with its index files. */
export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const store = openStore(drafts, settings);
  const file = store.named(name);
  checkIsUsersFile(store, file, "deleted");
  const indexFiles = allIndexFiles(store, file, "delete");
  const freeBefore = store.freeSectors();
  store.deleteFiles([file, ...indexFiles]);
  const others = indexFiles.length === 0 ? "" : ` with ${indexFiles.map((own) => own.name).join(", ")}`;
  return {
    summary: `deleted ${file.name}${others}; ${store.freeSectors() - freeBefore} sectors are free again`,
    provisional: [],
  };
}
