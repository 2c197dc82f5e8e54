import { UsageError } from "../../../codecs/errors.ts";
import type { Action, FileType } from "../layouts/fcb-parts.ts";
import { fileLabel } from "../layouts/labels.ts";
import { readChain, unlink, walk } from "../volume/chains.ts";
import { findFile, findPool } from "../volume/directory.ts";
import { amend, readIndexLabel, type FileLabel, type PoolLabel } from "../volume/labels.ts";
import type { FileName } from "../volume/names.ts";
import { END, LONGEST_RECORD, sectorsPerRecord } from "../volume/sectors.ts";
import type { Transfer } from "./drive.ts";
import type { Operation } from "./operation.ts";
import { NORMAL, openFailed, type Failed, type Normal, type OpenStatus } from "./outcome.ts";
import { allocates, before, startsNull, type OpenFile } from "./position.ts";
import type { Job } from "./task.ts";

/** Sectors for a file's private free list: at OPEN, and each time that it runs out. */
export interface Allocation {
  readonly primary: number;
  readonly secondary: number;
}

/** What `$$$$` stands for. The real figures are not known. */
export const DEFAULT_SECTORS = 10;

export interface OpenRequest extends FileName, Allocation {
  /** Undefined takes the file as it is; `null` is a type that no file has. */
  readonly type: FileType | null | undefined;
  readonly action: Action;
  /** 0 takes the label's. */
  readonly recordSize: number;
  /** The characters that the work area has room for. */
  readonly room: number;
  /** From 1. */
  readonly index: number;
}

export interface Opened extends Normal {
  readonly opened: OpenFile;
}

/** Drives are searched from 0 up. Packs that have no pools in our layout are passed over. */
export function searchDrives(
  operation: Operation,
  name: string | undefined,
): { disc: Transfer; pool: PoolLabel } | undefined {
  for (const drive of operation.common.drives) {
    if (drive === undefined || drive.survey.pools.length === 0) continue;
    const disc = operation.on(drive);
    const pool = findPool(disc, name);
    if (pool !== undefined) return { disc, pool };
  }
  return undefined;
}

/** A record may be given a larger size to fill out its last sector, as the manual advises, but no more sectors. */
export function suitsFile(recordSize: number, label: FileLabel): boolean {
  return recordSize >= 1 && sectorsPerRecord(recordSize) <= sectorsPerRecord(label.recordSize);
}

function objection(
  operation: Operation,
  disc: Transfer,
  label: FileLabel,
  request: OpenRequest,
): OpenStatus | undefined {
  const { type = label.type, action, room } = request;
  const recordSize = request.recordSize || label.recordSize;
  const others = operation.common.openings(disc.drive, label);
  const isNull = readChain(disc, label.data).first === END;
  if (label.problem !== undefined) return "C";
  if (type !== label.type) return "F";
  if (startsNull(action)) {
    if (type === "ILS") return "J";
    if (!isNull || others.length > 0) return "I";
  } else {
    // Until it is closed, what an output or work file holds is its writer's alone.
    if (isNull || others.some((other) => startsNull(other.action))) return "H";
    if (!suitsFile(recordSize, label)) return "L";
  }
  return recordSize > room ? "K" : undefined;
}

function open(operation: Operation, request: OpenRequest): OpenFile | OpenStatus {
  const { action, primary, secondary } = request;
  if (!Number.isInteger(request.recordSize) || request.recordSize < 0 || request.recordSize > LONGEST_RECORD)
    return "L";
  if (![primary, secondary].every((sectors) => Number.isInteger(sectors) && sectors >= 0)) return "Q";
  operation.lockSystem();
  const { disc, pool } = searchDrives(operation, request.pool) ?? {};
  if (disc === undefined || pool === undefined) return "D";
  const { drive } = disc;
  if (action !== "INPUT") drive.survey.requireSound();
  const found = findFile(disc, pool, request.file);
  if (found === undefined) return "E";
  const status = objection(operation, disc, found, request);
  if (status !== undefined) return status;

  const indexes = [...walk(disc, found.indexes)].map((sector) => readIndexLabel(disc, sector, found.recordSize));
  const index = indexes[request.index - 1];
  if (index === undefined && request.index !== 1) throw new UsageError(`${found.name} has no index ${request.index}`);
  if (index?.problem !== undefined) return "C";
  const wanted = allocates(action) ? primary : 0;
  const granted = wanted && Math.min(wanted, readChain(disc, pool.free).sectors);
  if (wanted > 0 && granted === 0) return "S";

  const recordSize = request.recordSize || found.recordSize;
  if (startsNull(action)) amend(disc, found.sector, fileLabel, { recordSize });
  const label = startsNull(action) ? { ...found, recordSize } : found;
  const start = before(END, readChain(disc, label.data).first);
  const spare = unlink(disc, pool.free, END, granted);
  const at = { ...start, mark: undefined, extension: undefined, spare, mustGet: false, locked: undefined };
  const { partition } = operation;
  return {
    drive,
    pool,
    label,
    action,
    indexes,
    index,
    entries: new Map(),
    partition,
    recordSize,
    secondary,
    state: "open",
    at,
  };
}

/** `name` is the file's as the console shows it. */
export function openJob(request: OpenRequest, name: string): Job<Opened | Failed> {
  return {
    run(operation) {
      const opened = open(operation, request);
      if (typeof opened === "string") return openFailed(opened, name);
      operation.common.files.add(opened);
      return { ...NORMAL, opened };
    },
    onDiscError: () => openFailed("C", name),
  };
}
