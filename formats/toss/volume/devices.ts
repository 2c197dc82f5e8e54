import type { Geometry, TrackShape } from "../../media/medium.ts";
import { SECTOR } from "./blocking.ts";

/** One kind of volume, from sections 3.1 and 3.3 of the manual. */
export interface Device {
  readonly name: string;
  /** The label's device type. */
  readonly type: number;
  readonly title: string;
  /** Only the two cartridge disks have format versions. */
  readonly version?: number;
  readonly cylinders: number;
  readonly tracks: number;
  readonly sectorsPerTrack: number;
  /** Logical sectors in the volume. */
  readonly sectors: number;
  /** A track's physical sectors, with only their data bytes counted. */
  readonly physical: TrackShape;
  readonly firstTrack?: TrackShape;
  /** The manual gives no figures, so these are our choice. */
  readonly isProvisional?: boolean;
}

const SINGLE_DENSITY: TrackShape = { sectors: 26, sectorSize: 128 };
/** A simulated disk grows in steps of 4 KB, which we take as its track. */
export const MEMORY_TRACK = 16;

const packed = { version: 3, tracks: 2, sectorsPerTrack: 24, physical: { sectors: 16, sectorSize: 384 } };
const unpacked = { version: 2, tracks: 2, sectorsPerTrack: 16, physical: { sectors: 16, sectorSize: 256 } };
const pts6875 = { name: "PTS6875", type: 1, title: "2.5 MB disk", cylinders: 204 };
const pts6876 = { name: "PTS6876", type: 2, title: "5 MB disk", cylinders: 408 };
const largeDisk = { cylinders: 822, sectorsPerTrack: 69, physical: { sectors: 23, sectorSize: 768 } };
const smallDiskette = {
  title: "0.25 MB diskette",
  cylinders: 77,
  tracks: 1,
  sectorsPerTrack: 13,
  sectors: 1001,
  physical: SINGLE_DENSITY,
};
const simulated = {
  tracks: 1,
  sectorsPerTrack: MEMORY_TRACK,
  physical: { sectors: MEMORY_TRACK, sectorSize: SECTOR },
  isProvisional: true,
};

/** Of a device's two versions, the default comes first. */
export const DEVICES: readonly Device[] = [
  { ...pts6875, ...packed, sectors: 9792 },
  { ...pts6875, ...unpacked, sectors: 6324 },
  { ...pts6876, ...packed, sectors: 19584 },
  { ...pts6876, ...unpacked, sectors: 12648 },
  {
    name: "PTS8863",
    type: 3,
    title: "6 MB fixed disk",
    // The manual's 255 cylinders of 128-byte sectors do not give its own total; these figures do.
    cylinders: 225,
    tracks: 2,
    sectorsPerTrack: 52,
    sectors: 23400,
    physical: { sectors: 52, sectorSize: SECTOR },
  },
  { name: "PTS6877", type: 4, title: "80 MB disk", ...largeDisk, tracks: 5, sectors: 283590 },
  { name: "PTS6961", type: 5, title: "16 MB disk", ...largeDisk, tracks: 1, sectors: 56718 },
  { name: "CMOS", type: 6, title: "simulated disk in CMOS memory", ...simulated, cylinders: 2, sectors: 32 },
  { name: "PTS6872", type: 7, ...smallDiskette, isProvisional: true },
  { name: "PTS6879", type: 8, ...smallDiskette },
  {
    name: "PTS6791",
    type: 9,
    title: "1 MB diskette",
    cylinders: 77,
    tracks: 2,
    sectorsPerTrack: 26,
    sectors: 3991,
    physical: { sectors: 26, sectorSize: SECTOR },
    firstTrack: SINGLE_DENSITY,
  },
  { name: "MEMORY", type: 10, title: "simulated disk in memory", ...simulated, cylinders: 16, sectors: 256 },
];

/** Drives that M23A 3.1.1 lists, but for which the label has no device type: what we take their volumes to be, and why. */
export const OTHER_NAMES: Readonly<Record<string, { readonly device: string; readonly choice: string } | undefined>> = {
  PTS6792: { device: "PTS6872", choice: "that the PTS6792 is the diskette drive that the label calls PTS6872" },
  PTS6962: {
    device: "PTS6961",
    choice: "that the cartridge of a PTS6962 is a PTS6961 volume, and its 80 MB fixed disk a PTS6877",
  },
};

export const DEVICE_NAMES: readonly string[] = [
  ...new Set(DEVICES.map((device) => device.name)),
  ...Object.keys(OTHER_NAMES),
];

export function modelOf({ name, version }: Device): string {
  return version === undefined ? name : `${name} of format version ${version}`;
}

/** The device that a label names. Its sectors a track tell the format version. */
export function deviceOfType(type: number, sectorsPerTrack: number): Device | undefined {
  const versions = DEVICES.filter((device) => device.type === type);
  return versions.find((device) => device.sectorsPerTrack === sectorsPerTrack) ?? versions[0];
}

/** The sizes that an image of the device may have: version 2 packs leave a sector of each cylinder uncounted. */
export function sizesOf({ version, sectors, cylinders, tracks, sectorsPerTrack }: Device): number[] {
  return version === 2 ? [sectors, cylinders * tracks * sectorsPerTrack] : [sectors];
}

export function firstTrackSectors({ firstTrack, sectorsPerTrack }: Device): number {
  return firstTrack === undefined ? sectorsPerTrack : (firstTrack.sectors * firstTrack.sectorSize) / SECTOR;
}

/** The shape of the plain form. Diskettes keep their 128-byte sectors; larger disks are given in logical sectors. */
export function geometryOf({ cylinders, tracks, sectorsPerTrack, physical, firstTrack }: Device): Geometry {
  const track = physical.sectorSize <= SECTOR ? physical : { sectors: sectorsPerTrack, sectorSize: SECTOR };
  return { cylinders, heads: tracks, ...track, ...(firstTrack === undefined ? {} : { firstTrack }) };
}
