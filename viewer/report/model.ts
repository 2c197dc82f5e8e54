// What a report page is given. The command writes it and the page reads it, always in the same version.
import type { LayoutOptions } from "../../codecs/cursor.ts";
import type { JsonObject } from "../../codecs/json.ts";
import type { Role } from "../../formats/access/regions.ts";
import type { VolumeSummary } from "../../formats/access/system.ts";
import type { Finding } from "../../formats/media/findings.ts";
import type { Flaw, ImageLabel, TapeFile } from "../../formats/media/medium.ts";
import type { Extent } from "../../formats/media/source.ts";
import type { RecordLayoutDefinition, Sign } from "../../formats/records/layout/definition.ts";

/** Bytes are compressed this many at a time, so that the page need only unpack what it shows. */
export const CHUNK = 1 << 17;

/** A record's region may open with a descriptor or a control byte. */
export const LONGEST_PREFIX = 8;

/** Stands in a column for "none". */
export const NONE = -1;

/** A blob is a run of bytes that is stored by itself, and is known by its position among them. */
export interface PackedBytes {
  readonly size: number;
  /** One for each chunk. There are too few if the end was left out. */
  readonly blobs: readonly number[];
}

/** Columns of whole numbers, which lie one after another in a blob. */
export interface PackedTable<Name extends string> {
  readonly columns: readonly Name[];
  readonly rows: number;
  readonly blob: number;
}

/** All that many regions share. A region's name is `before`, its own number if it has one, and `after`. */
export interface RegionKind {
  readonly before: string;
  readonly after: string;
  readonly role: Role;
  readonly file?: string;
  readonly isRecord?: boolean;
  readonly isGap?: boolean;
  readonly layout?: string;
  readonly options?: LayoutOptions;
  readonly swapped?: boolean;
}

/** A row for each extent. A region's first has its `kind`, and the rest follow with `NONE`. */
export const REGION_COLUMNS = ["offset", "length", "kind", "number"] as const;

export interface VolumeModel {
  readonly image: string;
  readonly container: string;
  readonly label?: ImageLabel;
  /** Whether an offset in the payload is also one in the file. */
  readonly isFlat: boolean;
  readonly summary: VolumeSummary;
  readonly payload: PackedBytes;
  readonly regions: PackedTable<(typeof REGION_COLUMNS)[number]>;
  readonly flaws: readonly Flaw[];
  readonly tape?: { readonly files: readonly TapeFile[]; readonly blocks: PackedTable<"offset"> };
}

/** Where the page finds a record's content. Text is UTF-8 in the heap, just after the bytes that it stands for. */
export const STORED = { inPayload: 0, inHeap: 1, asText: 2 } as const;

/**
 * `volume` and `place` say where the record lies on the media; `stored`, `at` and `size`, where the page has it.
 * `doubt` and `ending` are positions among the report's phrases.
 */
export const RECORD_COLUMNS = [
  "number",
  "length",
  "volume",
  "place",
  "stored",
  "at",
  "size",
  "doubt",
  "ending",
] as const;

/** The root comes first. A node's entries are `count` rows from `first`. */
export const NODE_COLUMNS = ["number", "level", "volume", "offset", "first", "count"] as const;
export const ENTRY_COLUMNS = ["pointer", "keyAt", "keyLength"] as const;

export interface TreeModel {
  readonly index: number;
  readonly nodes: PackedTable<(typeof NODE_COLUMNS)[number]>;
  readonly entries: PackedTable<(typeof ENTRY_COLUMNS)[number]>;
}

export interface FieldsModel {
  readonly definition: RecordLayoutDefinition;
  readonly charset: string;
  readonly sign?: Sign;
  readonly recordLength?: number;
}

export interface FileLoss {
  /** The fewest records that are lost; 0 if nothing counts them. */
  readonly least: number;
  /** Those whose numbers are known, in order. */
  readonly numbers: readonly number[];
}

/** Where the blocks of a tape file lie. */
export interface TapeBlocks extends Extent {
  readonly volume: number;
}

export interface FileModel {
  readonly name: string;
  readonly organisation: string;
  readonly recordLength: number;
  readonly bytes?: number;
  readonly partOf?: string;
  /** Present for the blocks of a tape file, as `--tape-file` counts it. */
  readonly tapeFile?: number;
  readonly blocks?: TapeBlocks;
  readonly isDeleted: boolean;
  readonly details?: JsonObject;
  /** In ISO form. */
  readonly created?: string;
  readonly charset: string;
  /** The character for each code, where `charset` only stands in for a set that has no name in the page. */
  readonly units?: readonly number[];
  /** As `--key` spells them. */
  readonly keys: readonly string[];
  readonly records: PackedTable<(typeof RECORD_COLUMNS)[number]>;
  /** Why the records stop early. */
  readonly problem?: string;
  /** A limit of the page has left out some of the records. */
  readonly isCut?: boolean;
  readonly loss?: FileLoss;
  readonly layout?: FieldsModel;
  readonly trees: readonly TreeModel[];
}

/** One of the times that a finding counts. */
export interface PlacedInstance {
  /** In the payload, or past the end of one that is cut short. */
  readonly place: number;
  readonly sector?: number;
  /** Where it differs from the finding's. */
  readonly message?: string;
}

export interface PlacedFinding extends Finding {
  readonly volume: number;
  /** Of the first time. */
  readonly place: number;
  /** The other times, or the first thousands of them. */
  readonly later: readonly PlacedInstance[];
  /** The fault is in the container's framing, and `place` is only the nearest data. */
  readonly isInFraming: boolean;
}

export interface Report {
  readonly version: string;
  /** Whether each blob is a raw deflate stream, or just its bytes. */
  readonly isDeflated: boolean;
  readonly title: string;
  readonly system: { readonly name: string; readonly title: string } | null;
  readonly charset: string;
  readonly volumes: readonly VolumeModel[];
  readonly kinds: readonly RegionKind[];
  readonly files: readonly FileModel[];
  /** Index keys, and the records that are not simply bytes of a payload. */
  readonly heap: PackedBytes;
  /** What many records may share: doubts, and the endings of lines. */
  readonly phrases: readonly string[];
  readonly findings: readonly PlacedFinding[];
  readonly provisional: readonly string[];
  /** Why no system was recognised. */
  readonly objections: readonly string[];
  /** What the page lacks, a sentence each. */
  readonly leftOut: readonly string[];
}
