import { toHex } from "../../../codecs/bytes.ts";
import {
  functionLogClose,
  functionLogCommit,
  functionLogCreate,
  functionLogEndOfUser,
  functionLogOpen,
} from "../layouts/function-log.ts";
import { IMAGE_AT } from "../logs/function-reader.ts";
import { SECTOR } from "../volume/blocking.ts";
import type { RecordFile } from "../volume/record-file.ts";
import type { Access } from "./access.ts";
import { parametersOf } from "./describing.ts";
import { lowestFree, usersOf, type Monitor } from "./monitor.ts";
import { DONE, failure, type Outcome } from "./outcome.ts";
import { parameterBlockOf } from "./parameter-blocks.ts";
import { creates, logsFunctions, type FileParameters } from "./parameters.ts";
import type { Transaction } from "./transaction.ts";

/** A file reference is one byte, and 0 is not used. */
const MOST_LOGGED_FILES = 255;
/** No file parameter block is longer: its descriptors must fit one sector. */
const LONGEST_PARAMETER_BLOCK = 2 * SECTOR;

function openRecord({ file, settings, volumes }: Access, transaction: number): Uint8Array {
  const own = file.data.sections.map(({ volumeName }) => volumeName);
  const identifier = {
    name: file.name,
    volumes: [...new Set([...own, ...volumes])].slice(0, 4),
    indexVolume: file.eFile?.iFile.sections[0].volumeName,
    organisation: file.eFile === undefined ? 0 : 1,
    growthFactor: settings.parameters.growthFactor,
    recordLength: file.recordLength,
  };
  return functionLogOpen.encode({ option: settings.mode, transaction, file: file.logReference, identifier });
}

function nextReference({ accesses }: Monitor): number {
  return lowestFree([...accesses].map(({ file }) => file.logReference));
}

/** Makes sure that the function log can take an OPEN, before any file is made for it. */
export function reserveForOpen(
  monitor: Monitor,
  transaction: Transaction,
  existing: RecordFile | undefined,
  { logging }: FileParameters,
): Outcome {
  if (!logsFunctions(logging)) return DONE;
  if (monitor.functionLog === undefined) return failure("logging not allowed", "the Monitor has no function log");
  const isLogged = existing !== undefined && usersOf(monitor, existing).some((user) => user.logsFunctions);
  if (!isLogged && nextReference(monitor) > MOST_LOGGED_FILES) {
    return failure("file identifier table overflow", `the function log takes ${MOST_LOGGED_FILES} files at a time`);
  }
  const creation = existing === undefined ? IMAGE_AT + LONGEST_PARAMETER_BLOCK : 0;
  return transaction.reserve(functionLogOpen.size + creation + functionLogCommit.size);
}

export function logOpen(monitor: Monitor, access: Access): void {
  const { file, transaction, settings } = access;
  if (!access.logsFunctions || monitor.functionLog === undefined) return;
  file.logReference ||= nextReference(monitor);
  monitor.functionLog.users++;
  transaction.logFunction((id) => openRecord(access, id));
  if (!creates(settings.mode)) return;
  const parameterBlock = toHex(parameterBlockOf(parametersOf(monitor.store, access)));
  transaction.logFunction((id) =>
    functionLogCreate.encode({ transaction: id, file: file.logReference, parameterBlock }),
  );
}

/** Follows the commit of a CLOSE, in the same block. */
export function logClose(monitor: Monitor, access: Access, drops: boolean): void {
  const { file, transaction } = access;
  const log = monitor.functionLog;
  if (!access.logsFunctions || log === undefined) return;
  if (!transaction.reserve(functionLogClose.size + functionLogEndOfUser.size).ok) return;
  const option = drops ? "drop" : "keep";
  transaction.logFunction((id) => functionLogClose.encode({ option, transaction: id, file: file.logReference }));
  log.users--;
  if (usersOf(monitor, file.data).some((user) => user !== access && user.logsFunctions)) return;
  transaction.logFunction((id) => functionLogEndOfUser.encode({ transaction: id }));
  file.logReference = 0;
}
