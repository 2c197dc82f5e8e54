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

export interface PlacedSector extends SectorId {
  /** In the payload. */
  readonly offset: number;
}

/** A track of the payload, with every sector that has a place there, whether or not it was read. */
export interface PlacedTrack extends TrackOf<PlacedSector> {
  /** Grows with how much of it was read, and how well. At 0, even its shape is a guess. */
  readonly worth: number;
}

/** A diskette on its way into an ImageDisk or Teledisk file. */
export interface TrackImage {
  readonly label?: ImageLabel;
  readonly tracks: Iterable<TrackOf<SectorId & SectorData>>;
}
