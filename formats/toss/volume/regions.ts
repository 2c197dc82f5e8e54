import { equalBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { iso646 } from "../../../codecs/charsets.ts";
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import type { Gap, Part, Region, Role } from "../../access/regions.ts";
import { dataRecord } from "../layouts/data-record.ts";
import { freeChainRecord } from "../layouts/e-index.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { hasStatusBytes, SECTOR } from "./blocking.ts";
import { linkFormOf, OUR_LINK } from "./chain-link.ts";
import { unusedEntry, VTOC_RECORDS_PER_SECTOR } from "./entries.ts";
import type { ExtentFile } from "./extent-file.ts";
import { FSAT_ENTRIES_PER_SECTOR } from "./fsat.ts";
import { FREE, type SlotStyle } from "./record-file.ts";
import { between, merged, sectorsIn, without, type SectorRun } from "./sector-runs.ts";
import { usedSectors } from "./selection.ts";
import { isBlank } from "./slots.ts";
import type { Store } from "./store.ts";
import type { Volume } from "./volume.ts";

/** How the files that hold no user's records are shown. Both give undefined for any other file. */
export interface SpecialFiles {
  /** For index files, slot by slot. */
  styleOf(file: ExtentFile): SlotStyle | undefined;
  /** For logs, whose records run across slots. */
  partsOf(file: ExtentFile): Iterable<Part> | undefined;
}

function textOptions(charset: Charset): LayoutOptions | undefined {
  return charset === iso646 ? undefined : { charset: charset.name };
}

function gapOver({ disk }: Volume, name: string, role: Role, spans: readonly SectorRun[], file?: string): Gap {
  const extents = merged(spans).flatMap(({ base, length }) => disk.extents(base * SECTOR, length * SECTOR));
  return { name, role, gap: true, extents, ...(file === undefined ? {} : { file }) };
}

function* directoryRegions(volume: Volume, charset: Charset): Generator<Region> {
  const { disk, label, directory } = volume;
  const options = textOptions(charset);
  if (label !== undefined) {
    yield {
      name: "volume label",
      role: "system",
      layout: volumeLabel,
      options,
      extents: disk.extents(0, volumeLabel.size),
    };
  }
  yield gapOver(volume, label === undefined ? "sector 0, with no label" : "rest of the label's sector", "system", [
    between(0, 1),
  ]);
  if (directory === undefined) return;
  const { fsat, vtoc } = directory;
  const numberIn = (table: SectorRun, perSector: number, size: number, address: number): number =>
    (Math.floor(address / SECTOR) - table.base) * perSector + (address % SECTOR) / size + 1;
  yield gapOver(volume, "initial program loader", "system", [between(1, fsat.base)]);
  for (const { address } of volume.free) {
    const name = `FSAT entry ${numberIn(fsat, FSAT_ENTRIES_PER_SECTOR, fsatEntry.size, address)}`;
    yield { name, role: "system", layout: volume.fsatLayout, extents: disk.extents(address, fsatEntry.size) };
  }
  yield gapOver(volume, "unused FSAT entries", "system", [fsat]);
  const blanks = [unusedEntry(), new Uint8Array(vtocRecord.size)];
  const leftOver = volume.vacant.filter(
    ({ address }) => !blanks.some((blank) => equalBytes(blank, disk.read(address, vtocRecord.size))),
  );
  for (const entry of [...volume.entries, ...volume.garbled, ...leftOver].sort(
    (left, right) => left.address - right.address,
  )) {
    const what = entry.status === FREE ? "free" : `${entry.name} extent ${entry.extent}`;
    const name = `VTOC record ${numberIn(vtoc, VTOC_RECORDS_PER_SECTOR, vtocRecord.size, entry.address)} (${what})`;
    yield { name, role: "system", layout: vtocRecord, options, extents: disk.extents(entry.address, vtocRecord.size) };
  }
  yield gapOver(volume, "unused VTOC records", "system", [vtoc]);
}

/** A user's records: those in use, those that were discarded, and the links of a free chain. */
function dataStyle(file: ExtentFile, charset: Charset): SlotStyle {
  const { organisation, stride } = file;
  const options = textOptions(charset);
  if (!hasStatusBytes(organisation)) return { role: "data", part: () => ({ options }) };
  const [record, link] = [
    { layout: dataRecord, options },
    { layout: freeChainRecord, options },
  ];
  return {
    role: "data",
    part(_key, slot) {
      if (slot[stride - 1] !== FREE) return record;
      if (organisation === "D") return linkFormOf(file) === OUR_LINK ? link : record;
      return isBlank(organisation, slot, 0, stride - 1) ? undefined : record;
    },
  };
}

function* recordRegions(file: ExtentFile, name: string, volume: Volume, style: SlotStyle): Generator<Region> {
  const { stride, touchesDamage, organisation } = file;
  const last = hasStatusBytes(organisation)
    ? file.capacity
    : Math.ceil((usedSectors(file) * SECTOR) / file.recordLength);
  const mayBeDiscarded = style.role === "data" && hasStatusBytes(organisation);
  // A lost sector reads as free slots, but past the LRN it has probably cost no record.
  const lastAtRisk = organisation === "S" && file.head.section === 0 ? file.lrn : last;
  for (const stretch of file.stretches.filter((own) => own.volume === volume)) {
    for (const { number, bytes, count } of file.slots(stretch.first, Math.min(stretch.after - 1, last))) {
      for (let key = number, at = 0; key < number + count; key++, at += stride) {
        const isHit = touchesDamage && key <= lastAtRisk && file.damage(key) !== undefined;
        const part = style.part(key, bytes.subarray(at, at + stride)) ?? (isHit ? {} : undefined);
        if (part === undefined) continue;
        const isFree = mayBeDiscarded && !isHit && bytes[at + stride - 1] === FREE;
        const state = !isFree ? "" : isBlank(organisation, bytes, at, at + stride - 1) ? " (free)" : " (discarded)";
        const { layout, options } = part;
        yield {
          name: `${name} record ${key}${state}`,
          role: style.role,
          file: name,
          record: key,
          layout,
          options,
          extents: file.extents(key),
        };
      }
    }
  }
}

/** Every structure and record of one volume, and names for all that lies between them. */
export function* regionsOf(store: Store, volume: Volume, special: SpecialFiles): Generator<Region> {
  yield* directoryRegions(volume, store.nameCharset);
  const { disk } = volume;
  const whole = [between(0, disk.sectors)];
  const spansOf = (file: ExtentFile): SectorRun[] => file.parts.find((part) => part.volume === volume)?.entries ?? [];
  const files = store.files.filter((file) => spansOf(file).length > 0);
  // Only overlapping extents can use this up, and a VTOC full of them must not have the image read once for each.
  let sectorsLeft = 2 * disk.sectors;
  const inOrderOfTrust = [
    ...files.filter((file) => file.doubt === undefined),
    ...files.filter((file) => file.doubt !== undefined),
  ];
  for (const file of inOrderOfTrust) {
    const spans = spansOf(file).map(({ base, length }) =>
      between(base, Math.max(base, Math.min(base + length, disk.sectors))),
    );
    if (sectorsIn(spans) > sectorsLeft) continue;
    sectorsLeft -= sectorsIn(spans);
    const name = store.uniqueName(file);
    const style = special.styleOf(file) ?? dataStyle(file, store.charset);
    yield* special.partsOf(file) ?? recordRegions(file, name, volume, style);
    if (file.organisation === "B") yield gapOver(volume, `${name}: bad spots`, "free", spans, name);
    else yield gapOver(volume, `${name}: free records and padding`, style.role, spans, name);
  }
  yield gapOver(volume, "free space", "free", without(whole, without(whole, volume.free)));
  yield gapOver(volume, "in no extent", "unused", whole);
  if (disk.form.frame !== undefined) {
    const extents = [{ offset: 0, length: disk.medium.payload.size }];
    yield { name: "the drive's word for the sector", role: "unused", gap: true, extents };
  }
}
