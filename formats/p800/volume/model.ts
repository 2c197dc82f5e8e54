import type { Value } from "../../../codecs/layout.ts";
import type { Lost, Rule } from "../../media/findings.ts";
import { FIRST_DATA_SECTOR } from "../layouts/grantb.ts";
import type { volumeLabel } from "../layouts/label.ts";
import { SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";
import { sectorsOfGranule, type Sectors } from "./sectors.ts";

export interface StoredFile {
  readonly directory?: Directory;
  /** Absent for a file that only its granule table shows. */
  readonly entry?: Entry;
  readonly name: string;
  readonly type: string;
  readonly isDeleted: boolean;
  /** Where its granules are in the image. One that is lost leaves a hole; a file that cannot be found has none. */
  readonly granules: (number | undefined)[];
  /** What its granule table says: places on a disc. */
  readonly addresses: readonly number[];
  /** Why all of it may be wrong. */
  doubt?: string;
}

/** A byte in a sector. */
export interface Place {
  readonly sector: number;
  readonly at: number;
}

export interface Fault extends Place {
  readonly rule: Rule;
  readonly message: string;
  readonly file?: StoredFile;
  /** The word that belongs at this place, where the rest of the volume shows it. */
  readonly rightWord?: number;
  readonly lost?: Lost;
}

/** What discs and backups have in common, once they are read. */
export interface Volume {
  readonly kind: "disc" | "backup" | "excerpt";
  readonly description: string;
  readonly sectors: Sectors;
  readonly label: Label | undefined;
  readonly directories: readonly Directory[];
  readonly files: readonly StoredFile[];
  readonly faults: readonly Fault[];
}

export function fileName({ name, type }: Pick<StoredFile, "name" | "type">): string {
  return type === "" ? name : `${name}.${type}`;
}

export function liveFiles({ files }: Pick<Volume, "files">): StoredFile[] {
  return files.filter((file) => !file.isDeleted);
}

/** The sectors that may hold a file's data, in order, with holes for lost granules. */
export function dataSectorsIn<Granule extends number | undefined>(granules: readonly Granule[]): (Granule | number)[] {
  const sectorsOf = (granule: Granule): (Granule | number)[] =>
    granule === undefined ? new Array<Granule>(SECTORS_IN_GRANULE).fill(granule) : sectorsOfGranule(granule);
  return granules.flatMap(sectorsOf).slice(FIRST_DATA_SECTOR);
}

/** The file that a fault is in, or whose entry it is in. */
export function fileAtFault(volume: Volume, { file, sector, at }: Fault): StoredFile | undefined {
  return file ?? liveFiles(volume).find(({ entry }) => entry?.sector === sector && entry.at === at);
}

export function faultText({ file, message }: Fault): string {
  return file === undefined ? message : `${fileName(file)}: ${message}`;
}

export interface Entry extends Place {
  /** With `?` for each character that is lost or is not text. */
  readonly name: string;
  readonly type: string;
  /** The name and the type as one, which is how a user's name is stored. */
  readonly wholeName: string;
  readonly isWellNamed: boolean;
  readonly isDeleted: boolean;
  readonly words: readonly number[];
}

/** The entries of one granule, before it is settled whether the first names the user. */
export interface Listing {
  readonly granule: number;
  readonly entries: readonly Entry[];
  /** Where the end mark is. */
  readonly end: Place | undefined;
}

export interface Directory extends Listing {
  readonly user: string;
  /** The entry that holds the user's name, which is not among `entries`. */
  readonly header: Entry | undefined;
}

export interface Label {
  readonly sector: number;
  readonly fields: Value<typeof volumeLabel>;
}
