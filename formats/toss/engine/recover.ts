import { InputError } from "../../../codecs/errors.ts";
import { fullMessage, weighLoss } from "../../access/losses.ts";
import type { Settings } from "../../access/system.ts";
import { draftArgument, imageArgument, imageList } from "../../media/arguments.ts";
import { mediumOf, type Draft, type Image } from "../../media/draft.ts";
import { anything, optionsArgument, type Shape } from "../../media/options.ts";
import { checkVolumes } from "../checks/check.ts";
import { indexFilesOf } from "../indexes/companions.ts";
import { functionLogWrite } from "../layouts/function-log.ts";
import {
  blocksOnDisk,
  blocksOnTape,
  FUNCTION_LOG,
  hasLogShape,
  LOG_CHOICES,
  sealOf,
  type LogBlocks,
} from "../logs/function-blocks.ts";
import { faultOf } from "../logs/function-faults.ts";
import { FunctionLogReader, type LogRecord } from "../logs/function-reader.ts";
import { logRules } from "../rules.ts";
import { openStore, settingsArgument } from "../volume/store.ts";
import { Replay } from "./replay.ts";

/** What a recovery did. Only transactions that changed a record are counted. */
export interface Recovery {
  readonly committed: number;
  readonly rolledBack: number;
  /** Those that were under way when the log ended. They are left out. */
  readonly unfinished: number;
  readonly written: number;
  readonly rewritten: number;
  readonly discarded: number;
  /** The files that were changed, created or dropped. */
  readonly files: readonly string[];
  /** What any crash may leave, such as a torn last block. */
  readonly warnings: readonly string[];
  /** Set if the log is damaged before its end, so that committed work is missing. The files are consistent even so. */
  readonly damage?: string;
  /** The provisional choices that the result rests on, a phrase each. */
  readonly provisional: readonly string[];
}

type Fate = "committed" | "rolledBack" | "unfinished";
type Counts = Record<Fate | "written" | "rewritten" | "discarded", number>;

const COUNTED_AS: Partial<Record<LogRecord["function"], keyof Counts>> = {
  write: "written",
  "indexed write": "written",
  rewrite: "rewritten",
  "indexed rewrite": "rewritten",
  delete: "discarded",
  "indexed delete": "discarded",
};

function logIn(image: Image, settings: Settings): { blocks: LogBlocks; sealedAt: number | undefined } {
  const medium = mediumOf(image);
  if (medium.kind === "tape") {
    const blocks = blocksOnTape(medium);
    if (blocks.count > 0 || medium.blockCount === 0) return { blocks, sealedAt: sealOf(medium) };
    throw new InputError(`${medium.name} starts with a tape mark, where a function log would have its first block`);
  }
  const file = openStore([medium], settings).find(FUNCTION_LOG);
  if (file === undefined) throw new InputError(`${medium.name} has no ${FUNCTION_LOG}`);
  if (!hasLogShape(file) || !file.isSound) {
    throw new InputError(
      `${FUNCTION_LOG} on ${medium.name} is not a sound file of 255-byte records; validate the image`,
    );
  }
  return { blocks: blocksOnDisk(file), sealedAt: file.lrn };
}

/** How the transaction of each record ends, by the record's place in the log. Identifications are used again. */
function fatesIn(reader: FunctionLogReader, counts: Counts): { fate: Fate }[] {
  const running = new Map<number, { fate: Fate; changes: boolean }>();
  const fates: { fate: Fate }[] = [];
  for (const { function: logged, transaction } of reader.records()) {
    const own = running.get(transaction) ?? { fate: "unfinished", changes: false };
    running.set(transaction, own);
    fates.push(own);
    own.changes ||= logged in COUNTED_AS;
    if (logged !== "commit" && logged !== "rollback") continue;
    own.fate = logged === "commit" ? "committed" : "rolledBack";
    if (own.changes) counts[own.fate]++;
    running.delete(transaction);
  }
  counts.unfinished += [...running.values()].filter(({ changes }) => changes).length;
  return fates;
}

/** A rollback without transaction logging undid nothing, so later transactions may rest on its changes. */
function stands({ bytes }: LogRecord, fate: Fate): boolean {
  return fate === "committed" || (fate === "rolledBack" && !functionLogWrite.get(bytes, 0, "option").undoable);
}

function replayRecord(replay: Replay, record: LogRecord, fate: Fate, counts: Counts): void {
  const logged = record.function;
  const counted = COUNTED_AS[logged];
  if (logged === "open") replay.open(record);
  else if (logged === "close") replay.close(record);
  else if (logged === "commit" || logged === "rollback") replay.endTransaction(record);
  else if (logged === "create" && fate !== "unfinished") replay.create(record);
  else if (counted !== undefined && stands(record, fate)) {
    replay.change(record);
    counts[counted]++;
  }
}

function replayLog(replay: Replay, reader: FunctionLogReader, name: string, counts: Counts): void {
  const fates = fatesIn(reader, counts);
  let place = 0;
  for (const record of reader.records()) {
    try {
      replayRecord(replay, record, fates[place++].fate, counts);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = `the ${record.function} in block ${record.pieces[0].block} of the log on ${name}`;
      throw new InputError(
        `${where} cannot be replayed: ${error.message}. Is this the backup from when the log began?`,
      );
    }
  }
}

/**
 * The utility RCF: replays a function log onto a backup, as far as the transactions that had ended (M23A 9.5.7).
 * Give several logs in the order of their writing. If it throws, drop the drafts. `acceptLoss` lets it
 * change a file that has lost records.
 */
export function recover(
  backup: Draft | readonly Draft[],
  log: Image | readonly Image[],
  settings: Settings = {},
  options: { readonly acceptLoss?: boolean } = {},
): Recovery {
  const drafts = imageList("recover", backup, draftArgument);
  const logs = [log].flat().map((image) => imageArgument("the log of recover", image));
  settings = settingsArgument("recover", settings);
  const { acceptLoss } = optionsArgument("recover", options, { acceptLoss: anything } satisfies Shape<typeof options>);
  const store = openStore(drafts, settings);
  store.assertWritable();
  const faults = checkVolumes(drafts, settings).filter(({ severity }) => severity !== "note");
  const replay = new Replay(store);
  const counts = { committed: 0, rolledBack: 0, unfinished: 0, written: 0, rewritten: 0, discarded: 0 };
  const warnings: string[] = [];
  let damage: string | undefined;
  for (const [place, image] of logs.entries()) {
    const { name } = mediumOf(image);
    const { blocks, sealedAt } = logIn(image, settings);
    const reader = new FunctionLogReader(blocks);
    const fault = faultOf(reader, sealedAt);
    if (fault?.rule === logRules.foreign) throw new InputError(`${name}: ${fault.message}`);
    replayLog(replay, reader, name, counts);
    if (fault === undefined) continue;
    const isLast = place === logs.length - 1;
    if (isLast && fault.rule === logRules.unfinished) warnings.push(`${name}: ${fault.message}`);
    else damage = `${name}: ${fault.message}${isLast ? "" : "; the logs after it were not used"}`;
    break;
  }
  // A replay may write over what vouches for a lost record, but only in a file that it changes.
  const ownerOf = (name?: string): string | undefined =>
    store.files.find((file) => indexFilesOf(store, file).some(({ listedName }) => listedName === name))?.name ?? name;
  weighLoss(
    faults.filter(({ file }) => replay.changed.has(ownerOf(file) ?? "")),
    acceptLoss,
  );
  warnings.unshift(...faults.map((fault) => `in the backup: ${fullMessage(fault)}`));
  const provisional = [...new Set([LOG_CHOICES, ...store.provisional])];
  return { ...counts, files: [...replay.changed], warnings, ...(damage === undefined ? {} : { damage }), provisional };
}
