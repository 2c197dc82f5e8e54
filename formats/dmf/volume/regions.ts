import type { LayoutOptions } from "../../../codecs/cursor.ts";
import type { Layout } from "../../../codecs/layout.ts";
import type { Gap, Part, Region, Role } from "../../access/regions.ts";
import { indexSector } from "../layouts/index-sector.ts";
import { fileLabel, indexLabel, poolLabel, volumeLabel } from "../layouts/labels.ts";
import { linkedSector } from "../layouts/sector.ts";
import { SECTOR, sectorsPerRecord } from "./sectors.ts";
import type { Survey } from "./survey.ts";
import type { SurveyedFile } from "./surveyed.ts";

function sectorPart(name: string, role: Role, sector: number, layout: Layout, options: LayoutOptions): Part {
  return { name, role, extents: [{ offset: sector * SECTOR, length: SECTOR }], layout, options };
}

/** Names the sectors of a file's records, each with its link. */
export function* recordParts(
  file: string,
  sectors: readonly number[],
  recordSize: number,
  layout: Layout,
  options: LayoutOptions,
): Generator<Part> {
  const span = sectorsPerRecord(recordSize);
  for (const [at, sector] of sectors.entries()) {
    const record = Math.floor(at / span) + 1;
    const name = `${file} record ${record}${span > 1 ? `, sector ${(at % span) + 1} of ${span}` : ""}`;
    yield { ...sectorPart(name, "data", sector, layout, options), file, record };
  }
}

function gapOf(name: string, role: Role, sectors: readonly number[]): Gap {
  const extents: { offset: number; length: number }[] = [];
  for (const sector of Int32Array.from(sectors).sort()) {
    const last = extents.at(-1);
    if (last !== undefined && last.offset + last.length === sector * SECTOR) last.length += SECTOR;
    else extents.push({ offset: sector * SECTOR, length: SECTOR });
  }
  return { name, role, extents, gap: true };
}

function* fileParts({ name: file, label, data, indexes }: SurveyedFile, options: LayoutOptions): Generator<Part> {
  yield { ...sectorPart(`label of ${file}`, "system", label.sector, fileLabel, options), file };
  yield* recordParts(file, data.sectors, label.recordSize, linkedSector, options);
  for (const { label: index, entries } of indexes) {
    yield { ...sectorPart(`label of ${entries.title}`, "index", index.sector, indexLabel, options), file };
    const keyed = index.problem === undefined ? { ...options, keyLength: index.keyLength } : options;
    for (const [at, sector] of entries.sectors.entries()) {
      yield { ...sectorPart(`${entries.title}, sector ${at + 1}`, "index", sector, indexSector, keyed), file };
    }
  }
}

export function* regionsOf({ pack, pools, tracer, hasOurLayout }: Survey): Generator<Region> {
  if (!hasOurLayout) return;
  const options = { charset: pack.charset.name };
  yield sectorPart("volume label", "system", 0, volumeLabel, options);
  for (const { label, files, free } of pools) {
    yield sectorPart(`label of pool ${label.name}`, "system", label.sector, poolLabel, options);
    for (const file of files) yield* fileParts(file, options);
    if (free.sectors.length > 0) yield gapOf(`free sectors of ${label.name}`, "free", free.sectors);
  }
  const loose = tracer.loose();
  if (loose.length > 0) yield gapOf("sectors in no chain", "unused", loose);
}
