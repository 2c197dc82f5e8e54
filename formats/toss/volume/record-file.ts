import type { RecordRun } from "../../access/records.ts";
import type { Part, Role } from "../../access/regions.ts";
import type { Findings, Lost, Rule } from "../../media/findings.ts";
import type { Flaw, Medium } from "../../media/medium.ts";
import type { RecordFormat } from "./blocking.ts";

export const USED = 0xff;
export const FREE = 0x00;

/** Where a byte lies. */
export interface Place {
  /** The position in the set of the image that holds it. */
  readonly volume: number;
  readonly medium: Medium;
  /** In the medium's payload. */
  readonly offset: number;
  /** The logical sector. */
  readonly sector: number;
}

/** The part of a file that lies on one volume. */
export interface Section {
  readonly number: number;
  /** The position in the set of its image. */
  readonly volume: number;
  readonly volumeName: string;
  /** In records. */
  readonly capacity: number;
  readonly extents: number;
}

/** The fields of a file's first VTOC record that findings point at. */
export type EntryField = "name" | "lrn" | "recordLength" | "blocking" | "organisation" | "indexes" | "keyAddress";

/** Writes the same few bytes, such as a link, in each slot that is formatted. The slot starts at `at` in `bytes`. */
export type Stamp = (key: number, bytes: Uint8Array, at: number) => void;

/** Is shown one slot, which starts at `at` in `bytes`. They are good only until it returns. */
export type SlotVisitor = (key: number, bytes: Uint8Array, at: number) => void;

/**
 * A file as a row of slots, each a record and its status, numbered by relative key from 1. A key outside 1 to
 * `capacity` throws a RangeError. Bytes that are returned are views: never change them, and copy them before the next write.
 */
export interface RecordFile extends RecordFormat {
  readonly name: string;
  /** Its name in listings and findings, which tells it from a namesake. */
  readonly listedName: string;
  /** The bytes of a slot. Its last is the status byte, except in L, X and B files. */
  readonly stride: number;
  readonly created: string;
  readonly retention: string;
  /** Slots in the sections that were given. */
  readonly capacity: number;
  readonly sections: readonly Section[];
  /** False if a section is known to lie on a volume that was not given. */
  readonly isComplete: boolean;
  /** False if its VTOC records have errors. Those are reported already, so other checks pass the file by. */
  readonly isSound: boolean;
  /** Whether its first VTOC record, which has its LRN, is on the volumes given. */
  readonly hasFirstExtent: boolean;
  /** Whether any of its sectors is missing or bad. */
  readonly touchesDamage: boolean;
  /** Why all its records may be wrong. */
  readonly doubt: string | undefined;
  /** Setting it writes the VTOC. */
  lrn: number;
  /** The number of S indexes. Setting it writes the VTOC. */
  indexes: number;
  /** Where an S index's key lies in a data record. Setting it writes the VTOC. */
  keyAddress: number;

  /** Every record of an L, X or B file reads as used. */
  status(key: number): number;
  read(key: number): Uint8Array;
  /** The record and its status in one read. */
  slot(key: number): Uint8Array;
  /** Slots `from` to `to`, used or not, in runs that lie at even steps; each status follows its record. */
  slots(from?: number, to?: number): Iterable<RecordRun>;
  /** Shows all that `slots` gives, without the cost of a view for each block and new memory for each read. */
  forEachSlot(visit: SlotVisitor): void;
  /** The used records in relative-key order, past the LRN too, with `doubt` where they touch damage. */
  usedRecords(): Iterable<RecordRun>;

  /** Writes a whole record and its status, which is `USED` by default. */
  write(key: number, record: Uint8Array, status?: number): void;
  /** Writes used records that lie end to end in `records`, from a key on. */
  writeRecords(key: number, records: Uint8Array): void;
  /** Writes bytes as they are from an offset in a slot. They may run on to the end of the slot's block. */
  patch(key: number, offset: number, bytes: Uint8Array): void;
  setStatus(key: number, status: number): void;
  /** Makes slots `from` to `to` free and blank: spaces in S and D files, and zeroes in the rest. */
  format(from?: number, to?: number, stamp?: Stamp): void;

  /** Where a byte of a slot lies. */
  place(key: number, offset?: number): Place;
  /** Where a field of the file's first VTOC record lies. */
  entryPlace(field: EntryField): Place;
  /** The missing or bad sector that a slot touches. */
  damage(key: number): Flaw | undefined;
  /** Whether a byte of a slot lies in a whole physical sector of zeroes. */
  liesInZeroes(key: number, offset: number): boolean;
}

export interface NewSection {
  /** The volume's name; without it, the first volume that has room. */
  readonly volume?: string;
  /** Rounded up to a legal extent. */
  readonly records: number;
}

export interface NewFile extends RecordFormat {
  readonly name: string;
  /** One to four. */
  readonly sections: readonly NewSection[];
  readonly indexes?: number;
  readonly keyAddress?: number;
  /** Six and three characters, which TOSS never checks; blank by default. */
  readonly created?: string;
  readonly retention?: string;
}

/** The files of a set of volumes. A change that cannot be made throws a `Refusal`, and writes nothing. */
export interface FileStore {
  readonly volumeNames: readonly string[];
  readonly files: readonly RecordFile[];
  readonly findings: Findings;
  /** The provisional choices that results rest on. Add to it. */
  readonly provisional: Set<string>;
  /** Whether an error in a VTOC, which has been reported, may be why a file is not found. */
  readonly mayLackFiles: boolean;

  /** By exact name; with `volume`, only a file that has a section there. */
  find(name: string, volume?: string): RecordFile | undefined;
  /** The index or master file, or I-file, of this name that serves a file, and not a namesake of it on another volume. */
  companion(name: string, data: RecordFile): RecordFile | undefined;
  /** By a name as a user types it; throws with the nearest one. */
  named(name: string): RecordFile;
  /** What the FSAT of one volume lists as free, or those of all together. */
  freeSectors(volume?: string): number;
  /** Adds a finding about a file. */
  report(rule: Rule, file: RecordFile, place: Place, message: string, cause?: string | number, lost?: Lost): void;

  /** Throws unless the set is open on drafts, its labels, FSATs and VTOCs have no errors, and `file` is complete. */
  assertWritable(file?: RecordFile): void;
  /** Allocates and formats files, all or none. Their LRNs are 0. Names that the system reserves are accepted. */
  createFiles(files: readonly NewFile[]): RecordFile[];
  /** Adds formatted room for at least so many records: to the last section, or as a new section on another volume. */
  enlarge(file: RecordFile, records: number, volume?: string): void;
  rename(file: RecordFile, name: string): void;
  /** Frees the extents and VTOC records of just these files, all or none. */
  deleteFiles(files: readonly RecordFile[]): void;
}

/** How a dump shows the slots of a file that holds something other than a user's records. */
export interface SlotStyle {
  readonly role: Role;
  /** The layout takes exactly the slot. Undefined leaves the slot to the gap that covers the file's free room. */
  part(key: number, slot: Uint8Array): Pick<Part, "layout" | "options"> | undefined;
}
