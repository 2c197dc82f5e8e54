import type { Value } from "../../../codecs/layout.ts";
import type { Packing } from "../../../codecs/words36.ts";
import type { LockTable } from "../../access/lock-table.ts";
import type { Image } from "../../media/draft.ts";
import type { DomainName, Level, LocalFileId, ReservationType } from "../layouts/fields.ts";
import type { frcb } from "../layouts/reservation.ts";
import type { AccessDomain } from "./access-method.ts";
import type { Dispatcher, Sleeper, Wait } from "./dispatcher.ts";
import type { Journal } from "./journal.ts";

export type Identifiers = { readonly localFileId: LocalFileId; readonly uniqueFileId: readonly number[] };
export type Intent = "read" | "update";
export type LockMode = Exclude<ReservationType, "none"> | Intent;

/** An entry descriptor, which Open returns and Close makes invalid. */
export interface Entry {
  readonly domain: DomainName;
  readonly level: Level;
}

export type Defect = "copyADefective" | "copyBDefective";

/** A file as the devices hold it. */
export interface Volume extends Identifiers {
  readonly image: Image;
  readonly duplicate: Image | undefined;
  readonly packing: Packing;
  /** The copies that have missed a write. This outlasts the file structure, so that neither is ever read again. */
  readonly defects: Set<Defect>;
  /** The blocks that a tape has gained in load mode. They wait for the next flush, since adding any rewrites the tape. */
  readonly added: Uint8Array[];
}

/** An entry of a process's peripheral allocation table. */
export interface Allocation {
  readonly volume: Volume;
  readonly mayWrite: boolean;
  readonly isProtected: boolean;
}

/** The process, the work station's name or the whole system. */
export type Scope = ProcessState | string | Monitor;

export interface Pool {
  readonly name: string;
  readonly level: Level;
  readonly scope: Scope;
  readonly bufferSize: number;
  readonly maximum: number;
  /** For a private pool, the keys of the files that may use it. */
  readonly members: ReadonlySet<string> | undefined;
  /** Made by Open, or outliving its process: it goes with its last file. */
  isTransient: boolean;
  created: number;
  readonly sets: Set<FileSet>;
  readonly queue: { readonly set: FileSet; readonly buffers: number; readonly wait: Wait }[];
}

/** Some neighbouring control intervals in memory. File sets that read the same ones share it, and each pays for it. */
export interface PoolBuffer {
  readonly file: SharedFile;
  readonly index: number;
  /** Undefined where the image is damaged. */
  readonly intervals: (number[] | undefined)[];
  users: number;
}

/** The shared file structure, which lasts while any process has a reservation. */
export interface SharedFile extends Identifiers {
  readonly key: string;
  readonly flags: Value<typeof frcb>["flags"];
  /** 0 without concurrent access control. */
  readonly controlBlock: number;
  /** These two are 0 until they are given. */
  intervalSize: number;
  intervalsPerBuffer: number;
  firstControlled: number;
  pool: Pool | undefined;
  readonly buffers: Map<number, PoolBuffer>;
  /** Not yet journalised. They are the file's, so that no process can journalise an old image after a newer one. */
  readonly afterImages: Map<number, readonly number[]>;
  readonly reservations: Map<ProcessState, Reservation>;
}

export interface Reservation {
  readonly process: ProcessState;
  readonly file: SharedFile;
  readonly entry: number;
  readonly type: ReservationType;
  /** DTIV of the latest Reserve File. */
  milliseconds: number;
  /** Calls of Reserve File not yet removed; 0 if Open alone made it. */
  count: number;
}

export interface BufferCounts {
  readonly buffers: number;
  readonly mostLocked: number;
  /** Whether a DMLK has been given. Until then, every buffer may be locked. */
  readonly isLimited?: boolean;
}

/** Files that share a reservation of buffers. A file opened by itself is a set of one. */
export interface FileSet {
  readonly id: number;
  readonly pool: Pool;
  wanted: BufferCounts;
  reserved: number;
  readonly members: Set<OpenFile>;
  /** The least recently used comes first. */
  readonly buffers: Set<PoolBuffer>;
}

export interface OpenFile {
  readonly id: number;
  readonly entry: Entry;
  readonly fileCode: string;
  readonly allocation: Allocation;
  readonly reservation: Reservation;
  readonly set: FileSet;
  readonly inFileSet: boolean;
  /** DLDZ */
  readonly isLoading: boolean;
  /** The calling domain of each Open not yet closed. */
  readonly callers: number[];
  readonly locked: Map<number, Intent>;
  readonly changed: Set<number>;
  position: number | undefined;
  hadError: boolean;
}

export interface ProcessState extends Sleeper {
  readonly monitor: Monitor;
  readonly workStation: string;
  readonly allocations: Map<string, Allocation>;
  readonly opens: Map<Entry, OpenFile>;
  /** The keys of the files that Open reserved. Each counts for one Remove File, even after its last Close. */
  readonly reservedByOpen: Set<string>;
  /** Those of the registered access methods. */
  readonly domains: Map<Entry, { readonly domain: AccessDomain; readonly caller: number }>;
}

export interface Limits {
  readonly bufferSpace: number;
  readonly largestBuffer: number;
  readonly controlStructures: number;
  readonly bufferWait: number;
}

/** Everything that the processes share. */
export interface Monitor {
  readonly dispatcher: Dispatcher;
  readonly packing: Packing;
  readonly limits: Limits;
  readonly hasPrivatePools: boolean;
  readonly beforeJournal: Journal | undefined;
  readonly afterJournal: Journal | undefined;
  readonly save: (() => void) | undefined;
  /** The access methods that are registered. */
  readonly methods: { has(name: DomainName): boolean };
  readonly processes: Set<ProcessState>;
  readonly volumes: Volume[];
  readonly pools: Set<Pool>;
  readonly files: Set<SharedFile>;
  readonly locks: LockTable<ProcessState, string, LockMode>;
  /** The last identifier given to any control structure. */
  lastId: number;
}
