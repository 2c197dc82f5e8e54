import { EncodeError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { indexFilesOf } from "../indexes/companions.ts";
import { evidentContinuationOf } from "../indexes/continuation.ts";
import { IndexDamage } from "../indexes/record-index.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import { Access } from "./access.ts";
import { detach } from "./closing.ts";
import { createFile } from "./creating.ts";
import { faultOn, volumesOf } from "./drives.ts";
import { checkCode, checkCodeIsFree } from "./file-codes.ts";
import { volumesIn, type OpenSettings } from "./file-use.ts";
import { logOpen, reserveForOpen } from "./log-records.ts";
import { lowestFree, usersOf, type Monitor } from "./monitor.ts";
import { OpenFile } from "./open-file.ts";
import { checkFormat, checkPackage, checkRequest, chooseIndexes } from "./open-rules.ts";
import { combined, failure, refused, type Failure, type Outcome } from "./outcome.ts";
import { creates, isEdm, type FileOrganisation, type OpenRequest, type Package } from "./parameters.ts";
import type { Transaction } from "./transaction.ts";

/** An OPEN whose indexes are not known yet. */
interface Plan extends Omit<OpenSettings, "indexes"> {
  readonly parameters: OpenRequest;
}

/** The operands of an OPEN beside its file parameters. */
export interface OpenTerms extends Pick<OpenSettings, "mode" | "sharability" | "fileCode"> {
  readonly isAssembler: boolean;
}

/** The name as the volumes spell it, if it differs only in letter case. */
function spelt(name: string, known: readonly string[]): string {
  return known.includes(name) ? name : (known.find((other) => other.toUpperCase() === name.toUpperCase()) ?? name);
}

/** The request with its volume names as the labels have them. */
function onLine({ store }: Monitor, request: OpenRequest): OpenRequest | Failure {
  const { volumeNames } = store;
  if (volumeNames.length === 0) return failure("volume unknown", "no volume is mounted");
  const respelt = (name: string | undefined): string | undefined => name && spelt(name, volumeNames);
  const sections = request.sections?.map((section) => ({ ...section, volume: respelt(section.volume) }));
  const settled = { ...request, sections, indexVolume: respelt(request.indexVolume) };
  const absent = [...volumesIn(settled), settled.indexVolume].find(
    (name) => name !== undefined && !volumeNames.includes(name),
  );
  if (absent === undefined) return settled;
  return failure("volume unknown", `no volume is named "${absent}"${suggestion(absent, volumeNames)}`);
}

function findFile({ store }: Monitor, request: OpenRequest): RecordFile | Failure {
  const names = store.files.map(({ name }) => name);
  const volume = volumesIn(request).at(0);
  const file = store.find(spelt(request.name, names), volume);
  if (file === undefined) {
    const hint = volume === undefined ? suggestion(request.name, names) : ` on ${volume}`;
    return failure("file unknown", `no file is named "${request.name}"${hint}`);
  }
  if (!file.isComplete) return failure("volume unknown", `${file.name} has a section on a volume that was not given`);
  if (file.isSound) return file;
  return failure("error detected by File Management", `the VTOC records of ${file.name} have errors`);
}

/** How a package can see a file; the first is the usual way. */
function organisationsOf({ organisation, indexes }: RecordFile, main: Package): FileOrganisation[] {
  if (organisation === "S") return indexes > 0 && main === "SDM" ? ["indexed", "standard"] : ["standard"];
  if (organisation === "D") return isEdm(main) ? ["indexed"] : [];
  return organisation === "L" || organisation === "X" ? [organisation] : [];
}

function organisationFor(
  file: RecordFile,
  main: Package,
  { organisation, keys = [] }: OpenRequest,
): FileOrganisation | Failure {
  const possible = organisationsOf(file, main);
  // Indexes that would silently go stale must be waived in so many words.
  const wanted = organisation ?? (keys.length > 0 || file.indexes > 0 ? "indexed" : possible.at(0));
  if (wanted !== undefined && possible.includes(wanted)) return wanted;
  const kind = file.organisation === "D" ? "E" : `${file.indexes > 0 ? "indexed " : ""}${file.organisation}`;
  const advice = possible.length > 0 ? `can open it only as "${possible.join('" or "')}"` : "cannot open it";
  return failure("incorrect file organisation", `${file.name} is of type ${kind}, and ${main} ${advice}`);
}

function handlerOf({ package: main, withAdm }: Monitor, organisation: string | undefined): Package {
  return withAdm && (organisation === "L" || organisation === "X") ? "ADM" : main;
}

/** The package that answers an OPEN, also one that fails. */
export function handlerFor(monitor: Monitor, request: OpenRequest): Package {
  const file = request.organisation === undefined ? findFile(monitor, request) : undefined;
  return handlerOf(monitor, file === undefined || "ok" in file ? request.organisation : file.organisation);
}

/** Whether the drives that an OPEN needs work. After a change of volume, all must close a file first (M23A 10.3). */
function checkDrives({ store, accesses }: Monitor, data: RecordFile | undefined, plan: Plan): Failure | undefined {
  const { parameters, organisation } = plan;
  if (data === undefined) {
    const sized = parameters.sections?.filter(({ records = 0 }) => records > 0) ?? [];
    const named = [...sized.map(({ volume }) => volume), parameters.indexVolume];
    const isAnyWorking = store.volumes.some(({ driveFault }) => driveFault === undefined);
    return faultOn(
      store.volumes.filter(({ name }) => named.includes(name) || !isAnyWorking),
      parameters.name,
    );
  }
  const home = ({ name, sections }: RecordFile): string => `${name} ${sections[0].volumeName}`;
  const stranded = [...accesses].find(({ file }) => file.isStranded && home(file.data) === home(data));
  const files = [data, ...(organisation === "indexed" ? indexFilesOf(store, data) : [])];
  return stranded?.file.outage ?? faultOn(volumesOf(store, files), data.name);
}

/** Whether the tasks that have the file open already let in another (M23A 6.2). */
function checkSharing(monitor: Monitor, data: RecordFile, { handler, mode, sharability }: Plan): Failure | undefined {
  if (mode !== "IN" && monitor.logFiles.includes(data)) {
    return failure("exclusive access error", `${data.name} belongs to the Monitor while it logs`);
  }
  const first = usersOf(monitor, data).at(0)?.settings;
  if (first === undefined) return undefined;
  if (first.sharability === "EXCL" || sharability === "EXCL") {
    const message = `${data.name} is open already, with sharability ${first.sharability}`;
    return failure(handler === "ADM" ? "file held" : "exclusive access error", message);
  }
  if (isEdm(handler)) return undefined;
  const rule = `under ${handler} every task must open ${data.name} as the first did`;
  if (first.mode !== mode) return failure("illegal open mode", `${rule}, in mode ${first.mode}`);
  if (first.sharability === sharability) return undefined;
  return failure("illegal protection parameter", `${rule}, with sharability ${first.sharability}`);
}

function checkExisting(monitor: Monitor, data: RecordFile, plan: Plan): Failure | undefined {
  const { store } = monitor;
  const { handler, organisation, mode, parameters } = plan;
  const indexFiles = organisation === "indexed" ? indexFilesOf(store, data) : [];
  if (mode !== "IN") for (const file of [data, ...indexFiles]) store.assertWritable(file);
  const continued = mode === "IN" ? undefined : evidentContinuationOf(store, data);
  if (continued !== undefined) return failure("volume unknown", continued.message);
  const { indexVolume } = parameters;
  if (indexVolume !== undefined && indexFiles.some(({ sections }) => sections[0].volumeName !== indexVolume)) {
    return failure("file unknown", `the index files of ${data.name} are not on ${indexVolume}`);
  }
  return (
    checkFormat(handler, organisation, mode, data.recordLength, data.blocking) ?? checkSharing(monitor, data, plan)
  );
}

function checkTables(monitor: Monitor, data: RecordFile | undefined): Failure | undefined {
  const open = new Set([...monitor.accesses].map(({ file }) => file.data));
  if (open.size < monitor.mostOpenFiles || (data !== undefined && open.has(data))) return undefined;
  return failure("file control area table overflow", `${open.size} files are open, and the Monitor takes no more`);
}

function termsFor(file: OpenFile, plan: Plan): OpenSettings | Failure {
  const { handler, organisation, mode, parameters } = plan;
  if (file.isCorrupt)
    return failure("file corrupt", `${file.name} is marked corrupt; recover it or rebuild its indexes`, 0);
  if (organisation !== "indexed") return { ...plan, indexes: [] };
  if (creates(mode)) return { ...plan, indexes: file.indexes };
  const chosen = chooseIndexes(
    handler,
    file.indexes.map(({ key }) => key),
    parameters,
  );
  if (!Array.isArray(chosen)) return chosen;
  if (!isEdm(handler) && mode !== "IN" && chosen[0] !== 0) {
    return failure("invalid key definition", `to change ${file.name} under SDM, open its prime index first`);
  }
  return { ...plan, indexes: chosen.map((place) => file.indexes[place]) };
}

function attach(monitor: Monitor, transaction: Transaction, data: RecordFile, plan: Plan): Access | Failure {
  const accesses = [...monitor.accesses];
  const spareVolumes = volumesIn(plan.parameters);
  const file =
    usersOf(monitor, data).at(0)?.file ??
    new OpenFile(monitor.store, data, lowestFree(accesses.map(({ file: { id } }) => id)), spareVolumes);
  const settings = termsFor(file, plan);
  if ("ok" in settings) return settings;
  const access = new Access(
    lowestFree(accesses.map(({ id }) => id)),
    file,
    transaction,
    settings,
    monitor.store.charset,
  );
  const refusal = plan.mode === "EXT" && access.growth > 0 ? file.enlarge(access.growth, access.volumes) : undefined;
  if (refusal !== undefined) return refused(refusal);
  if (plan.parameters.ioOption?.endsWith("delay") === true) file.delayWrites();
  monitor.accesses.add(access);
  transaction.accesses.add(access);
  return access;
}

function open(
  monitor: Monitor,
  transaction: Transaction,
  request: OpenRequest,
  { mode, sharability, fileCode, isAssembler }: OpenTerms,
): Outcome<{ access: Access }> {
  const parameters = checkRequest(request, mode, sharability) ?? onLine(monitor, request);
  if ("ok" in parameters) return parameters;
  const existing = creates(mode) ? undefined : findFile(monitor, parameters);
  if (existing !== undefined && "ok" in existing) return existing;
  const organisation =
    existing === undefined
      ? (parameters.organisation ?? ((parameters.keys?.length ?? 0) > 0 ? "indexed" : "standard"))
      : organisationFor(existing, monitor.package, parameters);
  if (typeof organisation !== "string") return organisation;
  const handler = handlerOf(monitor, organisation);
  const plan = { handler, organisation, mode, sharability, parameters, fileCode };
  const reserved =
    checkCode(monitor, handler, fileCode, isAssembler) ??
    checkCodeIsFree(monitor, transaction, fileCode, existing) ??
    checkPackage(handler, organisation, mode, parameters) ??
    checkDrives(monitor, existing, plan) ??
    (existing && checkExisting(monitor, existing, plan)) ??
    checkTables(monitor, existing) ??
    reserveForOpen(monitor, transaction, existing, parameters);
  if (!reserved.ok) return reserved;
  const data = existing ?? createFile(monitor.store, handler, organisation, parameters);
  const access = "ok" in data ? data : attach(monitor, transaction, data, plan);
  if (!(access instanceof Access)) return access;
  logOpen(monitor, access);
  const committed = isEdm(handler) ? transaction.commit() : reserved;
  if (committed.ok) return { ...combined(reserved, committed), access };
  detach(monitor, access);
  return committed;
}

/** OPEN (M23A 6.2). */
export function openFile(...instruction: Parameters<typeof open>): ReturnType<typeof open> {
  try {
    return open(...instruction);
  } catch (error) {
    if (error instanceof Refusal) return refused(error);
    if (error instanceof IndexDamage) return failure("file descriptor not present", error.message);
    if (error instanceof EncodeError) return failure("incorrect file descriptor parameter", error.message);
    throw error;
  }
}
