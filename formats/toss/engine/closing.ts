import { indexFilesOf } from "../indexes/companions.ts";
import type { FileStore, RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import type { Access } from "./access.ts";
import { logClose } from "./log-records.ts";
import { usersOf, type Monitor } from "./monitor.ts";
import { DONE, failure, refused, type Failure, type Outcome } from "./outcome.ts";

/** Forgets an OPEN. The last user of a file writes back its LRN. */
export function detach(monitor: Monitor, access: Access): void {
  access.isOpen = false;
  monitor.accesses.delete(access);
  access.transaction.accesses.delete(access);
  access.file.flushBlock();
  if (usersOf(monitor, access.file.data).length === 0) access.file.saveLrn();
}

export function dropFile(store: FileStore, data: RecordFile): void {
  store.deleteFiles([data, ...indexFilesOf(store, data)]);
}

function objectionToDrop(monitor: Monitor, { file, settings }: Access): Failure | undefined {
  if (settings.sharability !== "EXCL") {
    return failure("illegal close option", `${file.name} was closed but kept, since it was not opened exclusive`, 0);
  }
  if (file.outage !== undefined) return { ...file.outage, message: `${file.outage.message}; it was closed but kept` };
  const files = [file.data, ...indexFilesOf(monitor.store, file.data)];
  const inUse = files.find(
    (one) => monitor.logFiles.includes(one) || usersOf(monitor, one).some((user) => user.file !== file),
  );
  if (inUse !== undefined)
    return failure("exclusive access error", `${file.name} was closed but kept: ${inUse.name} is in use`);
  try {
    for (const one of files) monitor.store.assertWritable(one);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return refused(error);
    throw error;
  }
}

/** What the last user of a file could not write, since its drive was out of reach. */
function lossOnClosing({ accesses }: Monitor, { file }: Access): Failure | undefined {
  const { outage, unsaved } = file;
  if (outage === undefined || unsaved.length === 0 || [...accesses].some((user) => user.file === file))
    return undefined;
  return { ...outage, message: `${outage.message}; it was closed without ${unsaved.join(" and ")}` };
}

/** CLOSE and CLOSE .DROP (M23A 6.3). The file is closed whatever the outcome. */
export function closeFile(monitor: Monitor, access: Access, drop: boolean): Outcome {
  const objection = drop ? objectionToDrop(monitor, access) : undefined;
  const drops = drop && objection === undefined;
  const committed =
    access.settings.handler === "ADM"
      ? DONE
      : access.transaction.commit("all", [], () => logClose(monitor, access, drops));
  detach(monitor, access);
  if (!committed.ok) return committed;
  if (!drops) return lossOnClosing(monitor, access) ?? objection ?? committed;
  try {
    dropFile(monitor.store, access.file.data);
    return committed;
  } catch (error) {
    if (error instanceof Refusal) return refused(error);
    throw error;
  }
}
