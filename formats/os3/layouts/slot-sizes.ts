import { rcb, recordDescriptor } from "./records.ts";

/** What decides the size and the form of a file's slots. */
export interface SlotFormat {
  /** RCSZ: for variable-length records the greatest length, with the descriptor. */
  readonly recordSize: number;
  readonly variable: boolean;
  readonly rcb: boolean;
}

export const DESCRIPTOR_SIZE = recordDescriptor.size;

/** Section 4.1.1.2.5.2.1, BFSZ: only a fixed-length record needs a byte more for its RCB. */
export function slotSize(format: SlotFormat): number {
  return format.recordSize + (format.rcb && !format.variable ? rcb.size : 0);
}

/** The same section: the least buffer that holds any one slot, wherever in a sector it starts. */
export function minimumBuffer(slot: number, sector: number = 256): number {
  const remainder = slot % sector;
  const spare = remainder === 0 ? 0 : sector % remainder === 0 ? 1 : 2;
  return (Math.floor(slot / sector) + spare) * sector;
}
