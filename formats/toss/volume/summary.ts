import type { FileEntry, VolumeSummary } from "../../access/system.ts";
import type { Geometry } from "../../media/medium.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { hasStatusBytes, SECTOR } from "./blocking.ts";
import { geometryOf } from "./devices.ts";
import type { ExtentFile } from "./extent-file.ts";
import { formText, FRAME_WORD } from "./form.ts";
import { merged, sectorsIn } from "./sector-runs.ts";
import { usedSectors } from "./selection.ts";
import type { Volume } from "./volume.ts";

function geometryOfImage({ device, disk, label }: Volume): Geometry | undefined {
  if (device === undefined) return undefined;
  const { frame } = disk.form;
  const geometry = geometryOf(device.name === "MEMORY" ? { ...device, cylinders: label?.cylinders ?? 0 } : device);
  return frame === undefined ? geometry : { ...geometry, ...device.physical, sectorSize: frame.data + FRAME_WORD };
}

export function summaryOf(volume: Volume): VolumeSummary {
  const { name, device, disk, label, sectors } = volume;
  const version = device?.version === undefined ? "" : `, format version ${device.version}`;
  const drive = device === undefined ? "unknown device" : `${device.name} ${device.title}${version}`;
  return {
    name,
    description: `${drive}, ${sectors} sectors, ${formText(disk.form)}`,
    geometry: geometryOfImage(volume),
    capacity: sectors * SECTOR,
    used: Math.min(sectors, sectorsIn(merged([volume.reserved, ...volume.entries]))) * SECTOR,
    details: {
      device: device?.name ?? null,
      formatVersion: device?.version,
      sectors,
      freeSectors: sectorsIn(merged(volume.free)),
      freeVtocRecords: volume.vacant.length,
      interlace: disk.form.interlace?.factor ?? 1,
      release: label?.release,
    },
  };
}

/** What the VTOC alone says of a file. */
export function entryOf(file: ExtentFile, name: string): FileEntry {
  const { organisation, recordLength, blocking, lrn, capacity, created, parts, stretches } = file;
  const sectors = sectorsIn(stretches.map(({ entry }) => entry));
  return {
    name,
    organisation,
    recordLength,
    ...(hasStatusBytes(organisation) ? {} : { records: Math.ceil((usedSectors(file) * SECTOR) / recordLength) }),
    bytes: sectors * SECTOR,
    details: {
      blocking,
      lrn,
      capacity,
      extents: stretches.length,
      volumes: parts.map(({ volume }) => volume.name),
      created,
    },
  };
}

/** What reading a volume has had to assume. */
export function choicesFor({ disk, fsatLayout }: Volume): string[] {
  const { frame, interlace } = disk.form;
  return [
    ...(fsatLayout === fsatEntry ? [] : ["that this volume's FSAT entries have the base before the length"]),
    ...(frame === undefined ? [] : ["that a drive dump has one word beside each sector's data"]),
    ...(interlace === undefined ? [] : [`the TOSS interlace pattern, read as factor ${interlace.factor}`]),
  ];
}
