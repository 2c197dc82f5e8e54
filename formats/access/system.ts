import type { Charset } from "../../codecs/charset.ts";
import type { LayoutOptions } from "../../codecs/cursor.ts";
import type { JsonObject } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import type { OptionDeclarations } from "../../codecs/options.ts";
import type { Draft, Image } from "../media/draft.ts";
import type { Findings, Rule } from "../media/findings.ts";
import type { Geometry, Medium } from "../media/medium.ts";
import type { NewImage } from "../media/new-image.ts";
import type { Extent } from "../media/source.ts";
import type { Key } from "./keys.ts";
import type { Machine } from "./machine.ts";
import type { RecordBatch } from "./record-batch.ts";
import type { RecordRequest, RecordRun } from "./records.ts";
import type { Region } from "./regions.ts";
import type { Repairs } from "./repairs.ts";

/** `charset`, and whatever a system declares under `settings`; already checked against those declarations. */
export type Settings = LayoutOptions;

/** What a system may declare settings for. */
export type SettingsUse = keyof NonNullable<System["settings"]>;

export interface Probe {
  /** 0: not this system. Up to 0.5: it has the shape. Above: its own marks are there. The highest wins. */
  readonly confidence: number;
  /** What was found, or what was missed and at which offset. */
  readonly reason: string;
}

/** One image of a set. */
export interface VolumeSummary {
  /** The volume's own name; empty if it has none. */
  readonly name: string;
  /** The device and the form of the image, in a line. */
  readonly description: string;
  /** For writing the image into a container that needs it. */
  readonly geometry?: Geometry;
  /** In bytes. */
  readonly capacity?: number;
  readonly used?: number;
  readonly details?: JsonObject;
}

export interface FileEntry {
  /** Unique in the set. */
  readonly name: string;
  /** Other spellings that `--file` takes. */
  readonly aliases?: readonly string[];
  /** In the system's own terms, such as `S` or `MIRAM`. */
  readonly organisation: string;
  /** The fixed or greatest length; 0 if unknown. */
  readonly recordLength: number;
  /** The used records, where the directory alone tells. */
  readonly records?: number;
  /** The room that the file takes. */
  readonly bytes?: number;
  /** In the order of `--index`, which counts from 1. */
  readonly indexes?: readonly Key[];
  /** The file that this one serves, as an index does. */
  readonly partOf?: string;
  /** Where it differs from the set's. */
  readonly charset?: Charset;
  /** @internal Who says how the blocks hold records, in a system where the user may. */
  readonly formatSource?: "label" | "user" | "nobody";
  /** More keys for `ls --json`, and columns for `ls`. `created` is the file's date, where it has one. */
  readonly details?: JsonObject;
}

/** One block of a tree-shaped index. */
export interface IndexNode {
  readonly number: number;
  /** 0 for a leaf. */
  readonly level: number;
  /** The position in the set of the image that holds it, and its offset in that payload. */
  readonly volume: number;
  readonly offset: number;
  /** Each points to a node, or in a leaf to a record. */
  readonly entries: readonly { readonly key: Uint8Array; readonly pointer: number }[];
}

/** Images of one system, opened together. Opening reads only labels and directories, and survives damage. */
export interface VolumeSet {
  /** One for each medium, in the order given. */
  readonly volumes: readonly VolumeSummary[];
  readonly charset: Charset;
  readonly files: readonly FileEntry[];
  /** Deleted directory entries, whose `records` are asked for with `deleted`. A `?` in a name is a lost character. */
  readonly deletedFiles?: readonly FileEntry[];
  /** @internal Of what salvage found: chance may have made it, so another system's findings go first. */
  readonly mayBeChance?: boolean;
  /** What opening and reading have met so far. */
  readonly findings: Findings;
  /** The provisional choices that the results so far rest on, a phrase each. */
  readonly provisional: ReadonlySet<string>;
  /** What can be read; what cannot goes to `findings`. The index number has been checked against `indexes`. */
  records(file: FileEntry, selection: RecordRequest): Iterable<RecordRun>;
  /** Every structure and record on one of the images, for dumps and reports. */
  regions(volume: number): Iterable<Region>;
  /** @internal In place of `regions`, to learn which blocks of a tape are understood. It need not part files into records. */
  outline?(volume: number): Iterable<Region>;
  /**
   * Applies every rule of the system, and adds to `findings` each cause that is not there yet. Given some files, it
   * may pass over what cannot concern them. A finding that costs records says so in `lost`.
   */
  check(files?: readonly FileEntry[]): void;
  /** @internal Where the sector that findings call by this number lies in an image's payload; nowhere if it lacks it. */
  sectorExtents?(volume: number, sector: number): readonly Extent[];
  /** One node of a tree-shaped index, the root by default; undefined if it is no tree or cannot be read. */
  indexNode?(file: FileEntry, index: number, node?: number): IndexNode | undefined;
}

export interface CreateRequest {
  readonly device: string | undefined;
  readonly name: string;
  /** Given only to a system that `copiesIpl`. */
  readonly iplFrom?: Image;
  readonly settings: Settings;
}

export interface ImportRequest {
  readonly name: string;
  readonly records: RecordBatch;
  readonly recordLength?: number;
  readonly blocking?: number;
  readonly organisation?: string;
  /** The first is the prime key. */
  readonly keys: readonly Key[];
  /** The number that each record is to have, ascending from 1 or more. Given only to a system that `keepsNumbers`. */
  readonly numbers?: readonly number[];
  readonly settings: Settings;
}

/** What `importFile` needs, beside the records, to make a file like one that exists. Its date is among the settings. */
export type FileForm = Pick<ImportRequest, "recordLength" | "blocking" | "organisation" | "keys" | "settings">;

/** Changes to the records of a file that exists. Numbers are those that `VolumeSet.records` gives. */
export interface EditRequest {
  readonly name: string;
  /** New bytes for records in use, by ascending number. */
  readonly updates?: { readonly records: RecordBatch; readonly numbers: readonly number[] };
  /** They follow the last record. `numbers` is given only to a system that `keepsNumbers`, and names none in use. */
  readonly additions?: { readonly records: RecordBatch; readonly numbers?: readonly number[] };
  readonly settings: Settings;
}

/** What a change did. */
export interface ChangeReport {
  /** In a line, for the user. */
  readonly summary: string;
  /** The provisional choices that the written bytes rest on, a phrase each. */
  readonly provisional: readonly string[];
  readonly warnings?: readonly string[];
}

/**
 * What every system offers, so that no command needs to know one. Changes go to drafts; a refusal is thrown, and
 * the caller then drops the drafts.
 */
export interface System {
  readonly name: string;
  readonly title: string;
  readonly layouts: readonly Layout[];
  readonly rules: readonly Rule[];
  /** Each becomes a flag: `vtocEntries` is `--vtoc-entries`. Those of `open` reach every call. */
  readonly settings?: {
    readonly open?: OptionDeclarations;
    readonly create?: OptionDeclarations;
    readonly import?: OptionDeclarations;
    /** What a user may know and the volume has lost, such as a blocking factor. */
    readonly repair?: OptionDeclarations;
  };
  /** How its zoned numbers hold a sign, where that is not the usual overpunch. */
  readonly zonedSign?: "system-ten";
  /** Whether `importFile` can leave gaps between records. It refuses `numbers` for a kind of file that has none. */
  readonly keepsNumbers?: boolean;
  /** @internal Whether it has records of 36-bit words, whose text is their octal, beside records of text. */
  readonly hasWords?: boolean;
  /** @internal For dumps of memory. */
  readonly machine?: Machine;
  /** Whether `create` can take the initial program loader from another volume. */
  readonly copiesIpl?: boolean;
  /** The names that `create` takes. */
  readonly devices?: readonly string[];
  /** @internal The settings of `open` that have nothing to act on in some work, each with the reason. */
  idleSettings?(work: { readonly isSalvaging: boolean; readonly isTape: boolean }): Readonly<Record<string, string>>;
  /** Reads little, and never throws on bad input. */
  probe(medium: Medium, settings: Settings): Probe;
  /** Also called when the user overrides a failed probe. Throws only if nothing at all can be read. */
  open(media: readonly Medium[], settings: Settings): VolumeSet;
  /** Finds files without trusting the label or directory; undefined if nothing here has this system's shape. */
  salvage?(media: readonly Medium[], settings: Settings): VolumeSet | undefined;
  create?(request: CreateRequest): ChangeReport & { readonly image: NewImage };
  importFile?(drafts: readonly Draft[], request: ImportRequest): ChangeReport;
  removeFile?(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport;
  /** Keeps every index right, and every other record as it is, under its number. */
  editFile?(drafts: readonly Draft[], request: EditRequest): ChangeReport;
  /** Renames a file, and whatever refers to it by name. */
  renameFile?(drafts: readonly Draft[], name: string, newName: string, settings: Settings): ChangeReport;
  /** For a copy or a replacement. Refuses a file that `importFile` cannot make again. */
  formOf?(media: readonly Medium[], file: FileEntry, settings: Settings): FileForm;
  repair?(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void;
  /** Turns a backup tape into a disk or the reverse; undefined if this medium has no other form. */
  transfer?(medium: Medium, settings: Settings): (ChangeReport & { readonly image: NewImage }) | undefined;
}
