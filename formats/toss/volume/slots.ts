import { isFilledWith } from "../../../codecs/bytes.ts";
import {
  blockSectors,
  CHAIN_LINK,
  hasStatusBytes,
  SECTOR,
  slotLength,
  type Organisation,
  type RecordFormat,
} from "./blocking.ts";
import type { LogicalDisk } from "./disk.ts";
import { FREE, USED } from "./record-file.ts";
import type { SectorRun } from "./sector-runs.ts";

export const SPACE = 0x20;
/** What a drive's own formatting leaves in a sector. */
const PREMARK = 0xe5;
const SAMPLED_SECTORS = 24;

export function isStatus(byte: number): boolean {
  return byte === USED || byte === FREE;
}

/** Whether the bytes of a record, without its status, are only formatting. */
export function isBlank(organisation: Organisation, bytes: Uint8Array, start: number, end: number): boolean {
  const from = organisation === "D" || organisation === "I" ? start + CHAIN_LINK : start;
  if (from >= end) return true;
  const fill = bytes[from];
  return (fill === SPACE || fill === 0 || fill === PREMARK) && isFilledWith(bytes, fill, from, end);
}

/** One block of free records. */
export function formattedBlock(format: RecordFormat): Uint8Array {
  const block = new Uint8Array(blockSectors(format) * SECTOR);
  if (format.organisation !== "S" && format.organisation !== "D") return block;
  const stride = slotLength(format);
  for (let slot = 0; slot < format.blocking; slot++) block.fill(SPACE, slot * stride, (slot + 1) * stride - 1);
  return block;
}

/** How the first blocks of some sectors answer to a record format. */
export interface Fit {
  /** Used slots; without status bytes, sectors that are not blank. */
  readonly used: number;
  /** Free slots that hold only spaces. */
  readonly formatted: number;
  /** Slots whose status byte is neither used nor free. */
  readonly wrong: number;
}

export function fitOf(disk: LogicalDisk, format: RecordFormat, { base, length }: SectorRun): Fit {
  const isJudgedBySector = !hasStatusBytes(format.organisation);
  const [sectors, stride, slots] = isJudgedBySector
    ? [1, SECTOR, 1]
    : [blockSectors(format), slotLength(format), format.blocking];
  const end = Math.min(base + Math.min(length, Math.max(SAMPLED_SECTORS, sectors)), disk.sectors);
  let [used, formatted, wrong] = [0, 0, 0];
  for (let sector = base; sector + sectors <= end; sector += sectors) {
    if (disk.damage(sector * SECTOR, sectors * SECTOR) !== undefined) continue;
    const block = disk.read(sector * SECTOR, sectors * SECTOR);
    for (let start = 0; start < slots * stride; start += stride) {
      const status = block[start + stride - 1];
      if (isJudgedBySector) used += isBlank("X", block, 0, SECTOR) ? 0 : 1;
      else if (!isStatus(status)) wrong++;
      else if (status === USED) used++;
      else if (isFilledWith(block, SPACE, start, start + stride - 1)) formatted++;
    }
  }
  return { used, formatted, wrong };
}

/** Above zero if the sectors look like such records, and below if they look like something else. */
export function likelihood(disk: LogicalDisk, format: RecordFormat, span: SectorRun): number {
  const { used, formatted, wrong } = fitOf(disk, format, span);
  return used + formatted - 4 * wrong;
}
