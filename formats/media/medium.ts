import type { Json } from "../../codecs/json.ts";
import type { Finding } from "./findings.ts";
import type { ImageLabel } from "./image-label.ts";
import type { ByteSource, Extent } from "./source.ts";
import type { PlacedTrack, TrackImage } from "./track-image.ts";

export type { ImageLabel };

export interface TrackShape {
  readonly sectors: number;
  readonly sectorSize: number;
}

export interface Geometry extends TrackShape {
  readonly cylinders: number;
  readonly heads: number;
  /** The number of a track's first sector; 1 by default. */
  readonly firstSector?: number;
  /** Cylinder 0, head 0, where it differs: a double-density diskette starts with a single-density track. */
  readonly firstTrack?: TrackShape;
}

/** A part of the payload that the container says is not plain good data. */
export interface Flaw extends Extent {
  /** `missing` reads as zeroes; `bad` was read with an error; `deleted` has a deleted-data mark, and is no damage. */
  readonly kind: "missing" | "bad" | "deleted";
  /** In the container's terms: "cylinder 9, head 0, sector 14". */
  readonly place: string;
}

export interface Wrapping {
  /** Each of `gzip`, `bzip2`, `zip` and `tar`, the outermost first. */
  readonly wrappers: readonly string[];
  /** The image's path in the archive, if there is one. */
  readonly member?: string;
}

/**
 * An opened image: a container's framing, and the payload inside it. A medium is a plain object whose functions do
 * not use `this`, so that a draft can stand in a payload of its own.
 */
interface Opened<Kind extends Container> {
  /** As the user gave it. A member of an archive has its path there added: `shelf.zip/disks/bank.imd`. */
  readonly name: string;
  /** Present if the image came out of wrappers. `file` and all offsets are then those of the image inside. */
  readonly wrapping?: Wrapping;
  readonly container: Kind;
  /** The container and what it holds, in a line. */
  readonly description: string;
  readonly label?: ImageLabel;
  readonly file: ByteSource;
  /** Every sector in cylinder, head and sector-number order, or every block in turn, with no framing. */
  readonly payload: ByteSource;
  /** In payload order. */
  readonly flaws: readonly Flaw[];
  /** Where a payload byte lies in the file; for compressed or missing data, where its sector or block starts. */
  fileOffset(payloadOffset: number): number;
  /** Faults of the framing. Missing and bad data are in `flaws` instead, so that they can be traced to files. */
  findings(): readonly Finding[];
  /** All of the file that is not payload, such that the container's `assemble` gives the same file back. */
  frames(): Iterable<Json>;
}

export interface Disk extends Opened<DiskContainer> {
  readonly kind: "disk";
  /** Unknown for a flat image, unless the user or the system says. */
  readonly geometry: Geometry | undefined;
  /**
   * @internal The tracks with the addresses and the order in which they were read, unless a caller has
   * described the disk otherwise since.
   */
  readonly asRead?: (now: Pick<Disk, "payload"> & Partial<Pick<Disk, "geometry" | "flaws">>) => TrackImage | undefined;
  /** @internal Present if the container has tracks. */
  readonly placedTracks?: () => readonly PlacedTrack[];
}

/** A run of blocks before a tape mark, or before the physical end. */
export interface TapeFile {
  readonly firstBlock: number;
  readonly blocks: number;
  readonly bytes: number;
  /** False for a last run with no tape mark after it. */
  readonly terminated: boolean;
}

export interface Tape extends Opened<TapeContainer> {
  readonly kind: "tape";
  /** Empty runs too, to the physical end. */
  readonly tapeFiles: readonly TapeFile[];
  readonly blockCount: number;
  /** Where a block starts in the payload, counting blocks from 0. `blockCount` gives the payload's size. */
  blockOffset(block: number): number;
}

export type Medium = Disk | Tape;

export const TAPE_MARK = "tape mark";
export type TapeItem = Uint8Array | typeof TAPE_MARK;

export interface MediumOptions {
  /** Overrides detection. */
  readonly container?: string;
  readonly geometry?: Geometry;
  /** The image to take from a zip or tar file that holds several: its path, or the end of that. */
  readonly member?: string;
  /** False takes the file as it is, even if it starts like a gzip, bzip2, zip or tar file. */
  readonly unwrap?: boolean;
  /** @internal Whether a system finds its label in the file when that is taken as a flat image. */
  readonly isVolume?: (flat: Disk) => boolean;
}

interface ContainerOf<Opens> {
  /** For `--container` and dumps. */
  readonly name: string;
  readonly title: string;
  /** The file-name endings that choose it for output, such as `.imd`. */
  readonly endings: readonly string[];
  /** Whether `write` can mark sectors or blocks as bad. */
  readonly marksDamage: boolean;
  /** Whether the start of the file, or its name and a fitting start, leave no doubt that it is in this container. */
  isEvident(file: ByteSource, name: string): boolean;
  /** Why the file is not in this container, with the offset; undefined if it is. */
  objection(file: ByteSource): string | undefined;
  /** Damage becomes findings and flaws. Only a file that cannot be opened at all throws. */
  open(name: string, file: ByteSource, options: MediumOptions): Opens;
  /** The file again, from `frames` (which a user may have edited) and a payload (which may have changed). */
  assemble(frames: Iterable<Json>, payload: ByteSource): Iterable<Uint8Array>;
}

export interface DiskContainer extends ContainerOf<Disk> {
  readonly kind: "disk";
  /** A new file. It keeps the flaws and the label if the container can express them. */
  write(
    payload: ByteSource,
    geometry: Geometry | undefined,
    flaws: readonly Flaw[],
    label?: ImageLabel,
  ): Iterable<Uint8Array>;
  /** @internal A new file that keeps the tracks as they were read. */
  writeTracks?(image: TrackImage): Iterable<Uint8Array>;
}

export interface TapeContainer extends ContainerOf<Tape> {
  readonly kind: "tape";
  /** A new file. `badBlocks`, counted from 0, are marked if the container can express that. */
  write(items: Iterable<TapeItem>, badBlocks?: ReadonlySet<number>): Iterable<Uint8Array>;
}

export type Container = DiskContainer | TapeContainer;
