// A diskette's tracks as a drive reads and writes them.
import type { ImageLabel } from "./image-label.ts";

export interface Address {
  readonly cylinder: number;
  readonly head: number;
}

/** A sector's header. Its address is the one that it bears, which need not be where the head was. */
export interface SectorId extends Address {
  readonly number: number;
  readonly size: number;
}

export interface SectorData {
  /** Empty if nothing could be read, and perhaps one byte if that fills the sector. */
  readonly stored: Uint8Array;
  readonly isBad: boolean;
  readonly isDeleted: boolean;
}

/** Its address is where the head was. */
export interface TrackOf<Each extends SectorId> extends Address {
  /** The data rate and recording method, by ImageDisk's numbers. */
  readonly mode: number;
  /** In the order in which they pass the head. */
  readonly sectors: readonly Each[];
}

/** A diskette on its way into an ImageDisk or Teledisk file. */
export interface TrackImage {
  readonly label?: ImageLabel;
  readonly tracks: Iterable<TrackOf<SectorId & SectorData>>;
}
