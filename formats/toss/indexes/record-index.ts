import { InputError } from "../../../codecs/errors.ts";
import type { Key } from "../../access/keys.ts";

/** The three types of POSIT (M23A 6.4). */
export type Relation = "equal" | "greater" | "not-less";

/** One entry of an index. It never changes, and marks its place in the order even after it has been removed. */
export interface IndexEntry {
  readonly key: Uint8Array;
  /** The relative key of the data record. */
  readonly record: number;
}

/** The entry is in the index. */
export type Inserted =
  | "inserted"
  /** S only: the index now reaches into a block past its old LRN. SDM reports End of File (8.7). */
  | "new-block"
  /** E only: the I-file had to grow. EDM reports supplementary status 189 (9.7). */
  | "enlarged";

/** The index is as it was. */
export type Refused =
  /** The key must be unique, and is there already. */
  | "duplicate"
  /** S: no free record follows the entry's place (End of Medium). E: the I-file cannot grow (Return Status 3). */
  | "full"
  /** E only: a seventeenth level would be needed (Return Status 10). */
  | "too-many-levels";

export function isRefused(outcome: Inserted | Refused): outcome is Refused {
  return outcome === "duplicate" || outcome === "full" || outcome === "too-many-levels";
}

/** An index cannot be followed. EDM reports this as supplementary status 230, and marks the I-file corrupt. */
export class IndexDamage extends InputError {
  override name = "IndexDamage";
}

/**
 * One index of a data file, of S or E type. All tasks must share one object for an index, since it tracks the changes
 * that entries outlive. No method keeps the key that it is given, and any may throw `IndexDamage`.
 */
export interface RecordIndex {
  readonly key: Key;
  readonly keyLength: number;
  /** The relative key of the first record with this whole key, or 0. It makes no entry, so it is quicker than `seek`. */
  find(key: Uint8Array): number;
  /** Far quicker than `find`, but it may give 0 or the record of another key, so the caller must look at the record. */
  guess?(key: Uint8Array): number;
  /** The first entry in this relation to `key`. A shorter key is compared with as many leading bytes. */
  seek(key: Uint8Array, relation: Relation): IndexEntry | undefined;
  first(): IndexEntry | undefined;
  /** The entry that now follows the place of an earlier one. */
  next(entry: IndexEntry): IndexEntry | undefined;
  /** An earlier entry if it is still there, or else the one that now follows its place. */
  resume(entry: IndexEntry): IndexEntry | undefined;
  /**
   * Adds an entry. Among equal keys it goes by relative key (S) or last (E). The caller tests the key's condition.
   * `unique` refuses an equal key; by default it holds where the index allows no duplicates.
   */
  insert(key: Uint8Array, record: number, unique?: boolean): Inserted | Refused;
  /** Whether the entry was there. */
  remove(key: Uint8Array, record: number): boolean;
}
