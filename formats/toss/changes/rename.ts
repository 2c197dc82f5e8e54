import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { isLog } from "../logs/log-file.ts";
import { companionName, userName } from "../volume/names.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import { openStore } from "../volume/store.ts";
import { allIndexFiles, checkIsUsersFile } from "./subject.ts";

function hasRecords(file: RecordFile): boolean {
  return file.usedRecords()[Symbol.iterator]().next().done !== true;
}

/** Renames a file and its index files. Only their VTOC records change. */
export function renameFile(drafts: readonly Draft[], name: string, typed: string, settings: Settings): ChangeReport {
  const store = openStore(drafts, settings);
  const file = store.named(name);
  checkIsUsersFile(store, file, "renamed");
  const [oldName, newName] = [file.name, userName(typed, file.organisation)];
  const indexFiles = allIndexFiles(store, file, "rename");
  // On another volume of the set a namesake is legal, but its sections could be taken for this file's.
  if (store.find(newName) !== undefined)
    throw new Refusal("name-taken", `the name ${newName} is taken: ${newName} already exists`);
  store.rename(file, newName);
  for (const own of indexFiles) store.rename(own, companionName(own.name, newName));
  const others =
    indexFiles.length === 0 ? "" : `, with the index files ${indexFiles.map((own) => own.name).join(", ")}`;
  // A log is a record of what happened, so it is not rewritten.
  const logs = store.files.filter((other) => isLog(other) && hasRecords(other));
  return {
    summary: `renamed ${oldName} to ${newName}${others}`,
    provisional: [],
    warnings: logs.map((log) => `${log.name} is left as it is, so what it has logged of ${oldName} keeps that name`),
  };
}
