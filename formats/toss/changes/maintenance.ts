import { InputError, UsageError } from "../../../codecs/errors.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import { plural } from "../../../codecs/wording.ts";
import { aKey } from "../../access/key-syntax.ts";
import type { Key } from "../../access/keys.ts";
import { lossesIn, weighLoss } from "../../access/losses.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import { draftArgument, imageList } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import { aBoolean, aNumber, anything, aString, listOf, optionsArgument, type Shape } from "../../media/options.ts";
import { findingsOn } from "../checks/check.ts";
import { wipedRecords } from "../checks/lost-records.ts";
import { Faults, type Fault } from "../indexes/checks/faults.ts";
import { auditSIndex } from "../indexes/checks/s-index.ts";
import { indexFilesOf, isIndexed, keysOf, ownerOf } from "../indexes/companions.ts";
import { iFileFormat } from "../indexes/e-file.ts";
import { iFileOf } from "../indexes/e/definition.ts";
import { BLOCK } from "../indexes/e/packed-block.ts";
import { isOurForm } from "../indexes/e/tree-form.ts";
import { FreeChain } from "../indexes/free-chain.ts";
import type { SortedEntries } from "../indexes/key-column.ts";
import { keyObjection } from "../indexes/key-rules.ts";
import {
  checkRecordsAreCertain,
  entriesFromData,
  liesOnDamage,
  rewriteIFile,
  rewriteSIndex,
  surveyEFile,
  usableMaster,
  type SIndexShape,
} from "../indexes/rebuilding.ts";
import { newIndexFiles } from "../indexes/s-file.ts";
import { partitionSize, slotsFor, USUAL_LOAD } from "../indexes/s/build.ts";
import { sIndexesOf } from "../indexes/s/definition.ts";
import { HIGHEST_RECORD } from "../indexes/s/slots.ts";
import { indexRules } from "../rules.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { iFileName, indexFileName } from "../volume/names.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { lackOfVolume } from "../volume/refusal.ts";
import { openStore, settingsArgument, type Store } from "../volume/store.ts";
import { formatWiped } from "../volume/wiped.ts";
import { percentageOf, type LoadFactor } from "./load-factor.ts";

export interface ReorganiseOptions {
  /** By default 80 for an S-file and dynamic for an E-file, or fuller if that saves enlarging the index. */
  readonly loadFactor?: LoadFactor;
  /** For an S-file: the size of each master index, or 0 to leave it empty. By default it keeps its size. */
  readonly masterRecords?: number;
  /** Go on even if the indexes are the last trace of lost records. */
  readonly acceptLoss?: boolean;
  /** For opening the volumes. */
  readonly settings?: Settings;
}

export interface RebuildOptions extends ReorganiseOptions {
  /** New keys, in place of those that the index files define. */
  readonly keys?: readonly Key[];
}

function aMasterSize(what: string, given: unknown): number {
  const records = aNumber(what, given);
  if (isWithin(records, 0, HIGHEST_RECORD)) return records;
  throw new UsageError(`a master index has 0 to ${HIGHEST_RECORD} records, not ${records}`);
}

const REORGANISE: Shape<ReorganiseOptions> = {
  loadFactor: anything,
  masterRecords: aMasterSize,
  acceptLoss: aBoolean,
  settings: settingsArgument,
};
const REBUILD: Shape<RebuildOptions> = { ...REORGANISE, keys: listOf(aKey) };

/** Gives an S index's entries, given its file. */
type SEntries = (file: RecordFile, key: Key, number: number) => SortedEntries;

function openData(drafts: readonly Draft[], name: string, options: RebuildOptions): [Store, ExtentFile, string[]] {
  const store = openStore(drafts, options.settings);
  const data = store.named(name);
  const mayGetIndexes = data.organisation === "S" && options.keys !== undefined;
  const owner = ownerOf(store, data);
  if (owner !== undefined) throw new UsageError(`${data.name} serves ${owner.name}; name the data file`);
  if (!isIndexed(data) && !mayGetIndexes) throw new UsageError(`${data.name} has no indexes`);
  if (data.organisation === "D" && options.masterRecords !== undefined)
    throw new UsageError(`${data.name} is an E-file, and only the indexes of an S-file have a master index`);
  store.assertWritable(data);
  const findings = findingsOn(drafts, options.settings, [data.listedName]);
  if (data.organisation === "D" && lossesIn(findings).length > 0) refuseMisflagged(store, data);
  const losses = weighLoss(findings, options.acceptLoss);
  if (options.acceptLoss !== true) checkRecordsAreCertain(data);
  return [store, data, losses];
}

function refuseMisflagged(store: Store, data: RecordFile): void {
  const [first] = surveyEFile(store, data).misflagged;
  if (first === undefined) return;
  const record = `record ${first} of ${data.name} is marked free, but is indexed and not in the free chain`;
  throw new InputError(
    `${record}; a new chain would overwrite it, so use platter repair -o, with --accept-loss if it asks`,
  );
}

function refuseFaulty(fault: Fault | undefined): void {
  if (fault !== undefined) throw new InputError(`${fault.message}. toss rebuild-indexes makes indexes from the data`);
}

function keysAreLost(name: string, reason: string): InputError {
  return new InputError(`${name} ${reason}. Give every volume of the file, or toss rebuild-indexes with --key`);
}

/** Every index's entries are gathered before any is written. */
function rewriteSIndexes(store: Store, data: RecordFile, entriesOf: SEntries, shape: SIndexShape): string[] {
  const { masterRecords } = shape;
  const indexes = sIndexesOf(store, data).map(({ number, file, key, master }) => {
    if (file === undefined) throw keysAreLost(indexFileName(data.name, number), "is missing");
    if (key === undefined) throw keysAreLost(file.name, "defines no key");
    return { number, file, key, master, entries: entriesOf(file, key, number) };
  });
  return indexes.map((index) => {
    const { file, entries } = index;
    const load = rewriteSIndex(store, file, usableMaster(store, data, index, masterRecords), entries, shape);
    const count = entries.records.length;
    const partitions = masterRecords === undefined ? "" : ` and ${partitionSize(count, masterRecords)} to a partition`;
    return `${file.name} has ${plural(count, "entry", "entries")} at load factor ${load}${partitions}`;
  });
}

/** Replaces the index and master files if there are new keys, or if the old files lie on damaged sectors. */
function renewSIndexFiles(store: Store, data: RecordFile, newKeys?: readonly Key[], loadFactor = USUAL_LOAD): void {
  const [old, keys] = [indexFilesOf(store, data), newKeys ?? keysOf(store, data)];
  if (newKeys === undefined && (keys.length < data.indexes || !old.some(liesOnDamage))) return;
  const volume = (old[0] ?? data).sections[0].volumeName;
  const room = {
    volume,
    records: data.capacity,
    slots: (blocking: number) => slotsFor(data.capacity, blocking, loadFactor),
  };
  store.deleteFiles(old);
  store.createFiles(keys.flatMap((key, at) => newIndexFiles(data, key, at + 1, room)));
  data.indexes = keys.length;
}

/** The file's I-file, made anew if it is missing, damaged or of the wrong shape. */
function usableIFile(store: Store, data: RecordFile): RecordFile {
  const iFile = iFileOf(store, data);
  if (iFile?.stride === BLOCK && !liesOnDamage(iFile)) return iFile;
  if (iFile !== undefined) store.deleteFiles([iFile]);
  return store.createFiles([{ ...iFileFormat(data.name), sections: [{ records: 1 }] }])[0];
}

function rewriteEFile(store: Store, data: RecordFile, options: RebuildOptions, needsSoundIndexes: boolean): string[] {
  const { forest, faults, dataChain, indexFaults, entriesOf } = surveyEFile(store, data);
  const continued = faults.among(indexRules.continues);
  if (continued !== undefined) throw lackOfVolume(data, "change", continued.message);
  if (options.keys === undefined && forest !== undefined && !isOurForm(forest.form)) {
    throw new InputError(
      `${forest.iFile.name} has another form than Platter writes, so it is left as it is; toss rebuild-indexes with --key replaces it`,
    );
  }
  const keys = options.keys ?? forest?.keys;
  if (keys === undefined)
    throw keysAreLost(iFileName(data.name), faults.has(indexRules.notGiven) ? "is missing" : "cannot be read");
  if (needsSoundIndexes) refuseFaulty(indexFaults.find(({ rule }) => rule.severity === "error"));
  const iFile = usableIFile(store, data);
  store.assertWritable(iFile);
  const entries =
    options.keys === undefined ? entriesOf : (key: Key, number: number) => entriesFromData(data, key, number);
  const { blocks, levels } = rewriteIFile(store, iFile, keys, entries, percentageOf(options.loadFactor));
  if (dataChain.worst !== undefined) new FreeChain(data).rebuild();
  return [
    `${iFile.name} uses ${blocks} of its ${iFile.capacity} blocks`,
    ...levels.map((count, at) => `index ${at + 1} has ${plural(count, "level")}`),
  ];
}

function outcome(store: Store, done: string, details: readonly string[], warnings: readonly string[]): ChangeReport {
  const summary = `${done}: ${details.join(", ")}`;
  return { summary, provisional: [...store.provisional], ...(warnings.length > 0 && { warnings }) };
}

/**
 * Spreads the entries of a file's indexes evenly again, in their present order, and renews the master indexes: the
 * utilities RIX and REF. An index that disagrees with the data is refused. After a refusal, drop the drafts.
 */
export function reorganise(drafts: readonly Draft[], name: string, options: ReorganiseOptions = {}): ChangeReport {
  drafts = imageList("reorganise", drafts, draftArgument);
  aString("the name of reorganise", name);
  const { loadFactor, masterRecords, settings, acceptLoss } = optionsArgument("reorganise", options, REORGANISE);
  const [store, data, losses] = openData(drafts, name, { masterRecords, settings, acceptLoss });
  if (losses.length > 0) return rebuildIndexes(drafts, name, { loadFactor, masterRecords, settings, acceptLoss });
  const inPresentOrder: SEntries = (file, key, number) => {
    const faults = new Faults();
    const { subject, records } = auditSIndex(data, file, key, number, faults);
    refuseFaulty(faults.worst?.rule.severity === "error" ? faults.worst : faults.among(indexRules.notBuilt));
    return faults.has(indexRules.equalOrder) ? subject.column.sorted() : subject.column.inOrder(records);
  };
  const details =
    data.organisation === "D"
      ? rewriteEFile(store, data, { loadFactor }, true)
      : rewriteSIndexes(store, data, inPresentOrder, { loadFactor: percentageOf(loadFactor), masterRecords });
  return outcome(store, `Reorganised ${data.name}`, details, []);
}

/**
 * Makes a file's indexes anew from its used records, past the LRN too: the utilities BIX, SRT and RIX, or MEF. After a
 * refusal, drop the drafts.
 */
export function rebuildIndexes(drafts: readonly Draft[], name: string, options: RebuildOptions = {}): ChangeReport {
  drafts = imageList("rebuildIndexes", drafts, draftArgument);
  aString("the name of rebuildIndexes", name);
  options = optionsArgument("rebuildIndexes", options, REBUILD);
  const [store, data, losses] = openData(drafts, name, options);
  const [isEFile, loadFactor] = [data.organisation === "D", percentageOf(options.loadFactor)];
  const objection = options.keys && keyObjection(options.keys, data.recordLength, isEFile ? "E" : "S");
  if (objection !== undefined) throw new UsageError(objection.message);
  if (!isEFile) renewSIndexFiles(store, data, options.keys, loadFactor);
  const shape = { loadFactor, masterRecords: options.masterRecords };
  const details = isEFile
    ? rewriteEFile(store, data, options, false)
    : rewriteSIndexes(store, data, (_, key, number) => entriesFromData(data, key, number), shape);
  formatWiped(data, wipedRecords(store, data).written);
  return outcome(store, `Rebuilt the indexes of ${data.name}`, details, losses);
}
