import { iso646 } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { checkedOptions, type OptionDeclarations } from "../../../codecs/options.ts";
import { imageArgument } from "../../media/arguments.ts";
import type { Image } from "../../media/draft.ts";
import type { NewImage } from "../../media/new-image.ts";
import { aNumber, aString, listOf, optionsArgument, type Shape } from "../../media/options.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { badExtents, badSpotRecords } from "./bad-spots.ts";
import { GRANULE, SECTOR } from "./blocking.ts";
import { DEVICE_NAMES, DEVICES, firstTrackSectors, MEMORY_TRACK, OTHER_NAMES, type Device } from "./devices.ts";
import { unusedEntry, VTOC_RECORDS_PER_SECTOR } from "./entries.ts";
import { FSAT_ENTRIES_PER_SECTOR } from "./fsat.ts";
import { loaderOf, type Loader } from "./loader.ts";
import { checkOrderIsEvident, formFor, imageOf } from "./new-form.ts";
import { between, without, type SectorRun } from "./sector-runs.ts";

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
  /** A volume of the same device, whose initial program loader is copied. Without it the new volume does not boot. */
  readonly iplFrom?: Image;
  /** Defective logical sectors, which the file BADSPOT then keeps out of use. */
  readonly badSectors?: readonly number[];
  /** Each physical sector lies this many places after the one before it on its track; 1 by default. */
  readonly interlace?: number;
  /** The drive's own 128, 258, 386 or 768 bytes, in place of logical sectors of 256. */
  readonly sectorSize?: number;
}

const NEW_VOLUME: Shape<NewVolume> = {
  device: aString,
  name: aString,
  formatVersion: aNumber,
  vtocEntries: aNumber,
  sectors: aNumber,
  iplFrom: imageArgument,
  badSectors: listOf(aNumber),
  interlace: aNumber,
  sectorSize: aNumber,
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
  badSectors: { meaning: "Defective logical sectors for the file BADSPOT, such as 100,205-207", flag: "many" },
  interlace: {
    meaning: "Places from each sector of a track to the next; 1, the default, for none",
    minimum: 1,
    maximum: 51,
  },
  sectorSize: {
    meaning: "The drive's own 128, 258, 386 or 768 bytes, in place of logical sectors of 256",
    minimum: 128,
    maximum: 768,
  },
};

/** The label and the loader take four sectors, as in the manual's example. */
const NO_LOADER: Loader = { bytes: new Uint8Array(0), fsatBase: 4, format: 0 };
const RELEASE = "TOSS REL 12.00";

export interface DirectorySize {
  readonly fsatSectors: number;
  readonly vtocSectors: number;
}

/** The FSAT gets at least as many entries as the VTOC, and fills the reserved area up to a whole granule. */
export function directorySize(vtocEntries: number, fsatBase: number = NO_LOADER.fsatBase): DirectorySize {
  const vtocSectors = Math.ceil(vtocEntries / VTOC_RECORDS_PER_SECTOR);
  const least = Math.ceil((vtocSectors * VTOC_RECORDS_PER_SECTOR) / FSAT_ENTRIES_PER_SECTOR);
  const reserved = Math.ceil((fsatBase + least + vtocSectors) / GRANULE) * GRANULE;
  return { fsatSectors: reserved - fsatBase - vtocSectors, vtocSectors };
}

function reservedFor(vtocEntries: number, fsatBase: number): number {
  const { fsatSectors, vtocSectors } = directorySize(vtocEntries, fsatBase);
  return fsatBase + fsatSectors + vtocSectors;
}

/** As many as track 0 holds, but for no more than a quarter of a tiny volume. */
function defaultEntries(device: Device, fsatBase: number): number {
  const room = Math.min(firstTrackSectors(device), device.sectors / 4);
  let entries = VTOC_RECORDS_PER_SECTOR;
  while (reservedFor(entries + VTOC_RECORDS_PER_SECTOR, fsatBase) <= room) entries += VTOC_RECORDS_PER_SECTOR;
  return entries;
}

export function deviceNamed(typed: string): string {
  return findByName("TOSS device", typed, DEVICE_NAMES, String);
}

export function deviceFor({ device: typed, formatVersion, sectors }: Omit<NewVolume, "name">): Device {
  const name = deviceNamed(typed);
  const labelled = OTHER_NAMES[name]?.device ?? name;
  const device = DEVICES.find((known) => known.name === labelled && known.version === (formatVersion ?? known.version));
  if (device === undefined) throw new UsageError(`${name} has no format versions; only PTS6875 and PTS6876 do`);
  if (sectors === undefined) return device;
  if (name !== "MEMORY")
    throw new UsageError(`${name} always has ${device.sectors} sectors; only MEMORY takes --sectors`);
  if (sectors % MEMORY_TRACK !== 0)
    throw new UsageError(`--sectors takes a multiple of ${MEMORY_TRACK}, not ${sectors}`);
  return { ...device, sectors, cylinders: sectors / MEMORY_TRACK };
}

function labelOf(name: string, device: Device, { fsatBase, format }: Loader, size: DirectorySize): Uint8Array {
  const { cylinders, tracks, sectorsPerTrack, type: deviceType } = device;
  const { fsatSectors, vtocSectors } = size;
  const directory = { fsatBase, fsatSectors, directorySectors: fsatSectors + vtocSectors };
  const drive = { cylinders, tracks, sectorsPerTrack, deviceType, format };
  return volumeLabel.encode({ name, ...directory, ...drive, release: RELEASE }, { charset: iso646.name });
}

function vtocOf(sectors: number, bad: readonly SectorRun[]): Uint8Array {
  const [vtoc, used, unused] = [new Uint8Array(sectors * SECTOR), badSpotRecords(bad), unusedEntry()];
  const count = sectors * VTOC_RECORDS_PER_SECTOR;
  if (used.length >= count)
    throw new UsageError(`BADSPOT takes ${used.length} VTOC entries, which leaves none of the ${count} for a file`);
  for (let at = 0; at < count; at++) {
    const [sector, slot] = [Math.floor(at / VTOC_RECORDS_PER_SECTOR), at % VTOC_RECORDS_PER_SECTOR];
    vtoc.set(used[at] ?? unused, sector * SECTOR + slot * vtocRecord.size);
  }
  return vtoc;
}

/** The label, the loader, the FSAT and the VTOC, as logical sectors in order. */
function reservedArea({ name, vtocEntries, badSectors = [] }: NewVolume, device: Device, loader: Loader): Uint8Array {
  const { fsatBase } = loader;
  const entries = vtocEntries ?? defaultEntries(device, fsatBase);
  const dataArea = between(reservedFor(entries, fsatBase), device.sectors - (device.sectors % GRANULE));
  if (dataArea.length <= 0) {
    throw new UsageError(
      `${entries} VTOC entries need ${dataArea.base} sectors, which leaves no room on a ${device.name}`,
    );
  }
  const [size, bad] = [directorySize(entries, fsatBase), badExtents(badSectors, device, dataArea)];
  const area = new Uint8Array(dataArea.base * SECTOR);
  area.set(labelOf(name, device, loader, size));
  area.set(loader.bytes, volumeLabel.size);
  for (const [at, free] of without([dataArea], bad).entries())
    area.set(fsatEntry.encode(free), fsatBase * SECTOR + at * fsatEntry.size);
  area.set(vtocOf(size.vtocSectors, bad), (fsatBase + size.fsatSectors) * SECTOR);
  return area;
}

/** An empty volume, as the utility CRV leaves it (M23A 3.5). */
export function createVolume(request: NewVolume): NewImage {
  request = optionsArgument("createVolume", request, NEW_VOLUME, "device", "name");
  const { name, formatVersion, vtocEntries, sectors, iplFrom, interlace, sectorSize } = request;
  checkedOptions(CREATE_SETTINGS, { formatVersion, vtocEntries, sectors, interlace, sectorSize });
  if (!/^[A-Za-z0-9]{1,6}$/.test(name))
    throw new UsageError(`a TOSS volume name is 1 to 6 letters and digits, not "${name}"`);
  const device = deviceFor(request);
  const form = formFor(device, sectorSize, interlace);
  const loader = iplFrom === undefined ? NO_LOADER : loaderOf(iplFrom, device, interlace);
  const image = imageOf(reservedArea(request, device, loader), device, form, sectorSize);
  checkOrderIsEvident(image, form);
  return image;
}
