import { iso646 } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { checkedOptions, type OptionDeclarations } from "../../../codecs/options.ts";
import type { NewImage } from "../../media/new-image.ts";
import { aNumber, aString, optionsArgument, type Shape } from "../../media/options.ts";
import type { ByteSource } from "../../media/source.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { GRANULE, SECTOR } from "./blocking.ts";
import { DEVICE_NAMES, DEVICES, firstTrackSectors, geometryOf, MEMORY_TRACK, type Device } from "./devices.ts";
import { unusedEntry, VTOC_RECORDS_PER_SECTOR } from "./entries.ts";
import { FSAT_ENTRIES_PER_SECTOR } from "./fsat.ts";

export interface NewVolume {
  /** Such as `PTS6879`. */
  readonly device: string;
  /** Up to six letters and digits. */
  readonly name: string;
  /** For PTS6875 and PTS6876: 2 (unpacked) or 3 (packed, the default). */
  readonly formatVersion?: number;
  /** A file takes one for each extent. By default, as many as fit on track 0. */
  readonly vtocEntries?: number;
  /** For MEMORY: a multiple of 16, and 256 by default. */
  readonly sectors?: number;
}

const NEW_VOLUME: Shape<NewVolume> = {
  device: aString,
  name: aString,
  formatVersion: aNumber,
  vtocEntries: aNumber,
  sectors: aNumber,
};

export const CREATE_SETTINGS: OptionDeclarations = {
  formatVersion: {
    meaning: "For PTS6875 and PTS6876: 2 (unpacked) or 3 (packed, the default)",
    minimum: 2,
    maximum: 3,
  },
  vtocEntries: {
    meaning: "VTOC records, one for each extent; by default as many as fit on track 0",
    minimum: 1,
    maximum: 60000,
  },
  sectors: {
    meaning: "Size of a MEMORY volume, a multiple of 16; 256 by default",
    minimum: 16,
    maximum: 65535 * MEMORY_TRACK,
  },
};

/** The label and the loader take four sectors, as in the manual's example. */
const FSAT_BASE = 4;
const RELEASE = "TOSS REL 12.00";

export interface DirectorySize {
  readonly fsatSectors: number;
  readonly vtocSectors: number;
}

/** The FSAT gets at least as many entries as the VTOC, and fills the reserved area up to a whole granule. */
export function directorySize(vtocEntries: number): DirectorySize {
  const vtocSectors = Math.ceil(vtocEntries / VTOC_RECORDS_PER_SECTOR);
  const least = Math.ceil((vtocSectors * VTOC_RECORDS_PER_SECTOR) / FSAT_ENTRIES_PER_SECTOR);
  const reserved = Math.ceil((FSAT_BASE + least + vtocSectors) / GRANULE) * GRANULE;
  return { fsatSectors: reserved - FSAT_BASE - vtocSectors, vtocSectors };
}

function reservedBy({ fsatSectors, vtocSectors }: DirectorySize): number {
  return FSAT_BASE + fsatSectors + vtocSectors;
}

/** As many as track 0 holds, but for no more than a quarter of a tiny volume. */
function defaultEntries(device: Device): number {
  const room = Math.min(firstTrackSectors(device), device.sectors / 4);
  let entries = VTOC_RECORDS_PER_SECTOR;
  while (reservedBy(directorySize(entries + VTOC_RECORDS_PER_SECTOR)) <= room) entries += VTOC_RECORDS_PER_SECTOR;
  return entries;
}

export function deviceFor({ device: typed, formatVersion, sectors }: Omit<NewVolume, "name">): Device {
  const name = findByName("TOSS device", typed, DEVICE_NAMES, String);
  const device = DEVICES.find((known) => known.name === name && known.version === (formatVersion ?? known.version));
  if (device === undefined) throw new UsageError(`${name} has no format versions; only PTS6875 and PTS6876 do`);
  if (sectors === undefined) return device;
  if (name !== "MEMORY")
    throw new UsageError(`${name} always has ${device.sectors} sectors; only MEMORY takes --sectors`);
  if (sectors % MEMORY_TRACK !== 0)
    throw new UsageError(`--sectors takes a multiple of ${MEMORY_TRACK}, not ${sectors}`);
  return { ...device, sectors, cylinders: sectors / MEMORY_TRACK };
}

/** Zeroes after `start`, without holding them. */
function paddedSource(start: Uint8Array, size: number): ByteSource {
  return {
    size,
    read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      bytes.set(start.subarray(offset, offset + bytes.length));
      return bytes;
    },
  };
}

/** An empty volume in the plain form, as the utility CRV leaves it but for the loader. */
export function createVolume(request: NewVolume): NewImage {
  request = optionsArgument("createVolume", request, NEW_VOLUME, "device", "name");
  const { name, formatVersion, vtocEntries, sectors } = request;
  checkedOptions(CREATE_SETTINGS, { formatVersion, vtocEntries, sectors });
  if (!/^[A-Za-z0-9]{1,6}$/.test(name))
    throw new UsageError(`a TOSS volume name is 1 to 6 letters and digits, not "${name}"`);
  const device = deviceFor(request);
  const size = directorySize(vtocEntries ?? defaultEntries(device));
  const reserved = reservedBy(size);
  const free = device.sectors - (device.sectors % GRANULE) - reserved;
  if (free <= 0) {
    throw new UsageError(
      `${vtocEntries} VTOC entries need ${reserved} sectors, which leaves no room on a ${device.name}`,
    );
  }

  const { cylinders, tracks, sectorsPerTrack } = device;
  const { fsatSectors, vtocSectors } = size;
  const area = new Uint8Array(reserved * SECTOR);
  const label = { name, fsatBase: FSAT_BASE, fsatSectors, directorySectors: fsatSectors + vtocSectors };
  const drive = { cylinders, tracks, sectorsPerTrack, deviceType: device.type };
  area.set(volumeLabel.encode({ ...label, ...drive, release: RELEASE }, { charset: iso646.name }));
  area.set(fsatEntry.encode({ base: reserved, length: free }), FSAT_BASE * SECTOR);
  const unused = unusedEntry();
  for (let sector = FSAT_BASE + fsatSectors; sector < reserved; sector++) {
    for (let slot = 0; slot < VTOC_RECORDS_PER_SECTOR; slot++)
      area.set(unused, sector * SECTOR + slot * vtocRecord.size);
  }
  return { kind: "disk", payload: paddedSource(area, device.sectors * SECTOR), geometry: geometryOf(device) };
}
