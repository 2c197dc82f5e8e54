import type { Action } from "../layouts/fcb-parts.ts";
import type { Chain } from "../volume/chains.ts";
import type { IndexEntry } from "../volume/indexes.ts";
import type { FileLabel, IndexLabel, PoolLabel } from "../volume/labels.ts";
import { END } from "../volume/sectors.ts";
import type { Drive } from "./drive.ts";

/** What operations change in an open file. Each works on a copy, which counts only if it completes. */
export interface Position {
  /** The last sector of the record before the current one; `END` at the start of the file. */
  prior: number;
  /** The sectors of the current record; none after OPEN, BOF, DLETE and WRTEF. */
  current: readonly number[];
  /** The first sector of the next record, as it was when the current one was read. */
  next: number;
  /** Records passed since the file was last positioned, by which a looping chain is noticed. */
  passed: number;
  /** The sector after which the temporary end-of-file mark lies. */
  mark: number | undefined;
  /** Records PUT beyond the end of an extend file, and the sector to which CLOSE will link them. */
  extension: (Chain & { readonly anchor: number }) | undefined;
  /** The private free sector list. */
  spare: readonly number[];
  /** Set by status V. */
  mustGet: boolean;
  /** The sector that this file has in the Record Protect Table. */
  locked: number | undefined;
}

/** The engine's side of a post-open FCB. */
export interface OpenFile {
  readonly drive: Drive;
  readonly pool: PoolLabel;
  readonly label: FileLabel;
  readonly action: Action;
  readonly indexes: readonly IndexLabel[];
  /** The one that READ and WRITE use. */
  readonly index: IndexLabel | undefined;
  /** The indexes that have been read so far. */
  readonly entries: Map<IndexLabel, IndexEntry[]>;
  /** The partition that used it last. */
  partition: number;
  /** Characters that an operation moves. */
  recordSize: number;
  /** Sectors to take from the pool when the private list runs out. */
  secondary: number;
  /** `abandoned`: a RETRY was due, and another operation came instead. */
  state: "open" | "closed" | "abandoned";
  at: Position;
}

export function before(prior: number, next: number): Pick<Position, "prior" | "current" | "next" | "passed"> {
  return { prior, current: [], next, passed: 0 };
}

/** The last sector that lies behind the position. */
export function lastPassed({ current, prior }: Position): number {
  return current.at(-1) ?? prior;
}

export function isAtEnd(at: Position): boolean {
  return at.next === END || at.mark === lastPassed(at);
}

/** Output and work files start null, and are read only up to a temporary end-of-file mark. */
export function startsNull(action: Action): boolean {
  return action === "OUTPUT" || action === "WORK";
}

/** Whether records may be added to and taken from the file. */
export function allocates(action: Action): boolean {
  return action !== "INPUT" && action !== "FIXED";
}
