import type { Key } from "../../access/keys.ts";
import { LONGEST_KEY, MOST_KEYS } from "../layouts/miram-label.ts";
import { DESCRIPTOR_SIZE, type SlotFormat } from "../layouts/slot-sizes.ts";
import { LONGEST_RECORD, type KeySpecification } from "../macro/operands.ts";
import type { MiramLabel } from "../volume/files.ts";
import { SECTOR } from "../volume/geometry.ts";

export const DATA_PARTITION = 1;
export const INDEX_PARTITION = 2;
/** NUMREC has three bytes. */
export const MOST_RECORDS = 2 ** 24 - 1;
export const LARGEST_INDEX_BLOCK = 255 * SECTOR;

/** The label parameters of appendix C.1. SCSZ is always 256 on these packs. */
export interface MiramFormat extends SlotFormat {
  /** KEY1 first. */
  readonly keys: readonly KeySpecification[];
  /** INDS: a multiple of 256, or 0 without keys. */
  readonly indexBlockSize: number;
  /** INDOUT. A file with control bytes allows index-only output whatever this says. */
  readonly indexOnlyOutput: boolean;
  /** VMNT=ONE. */
  readonly oneVolumeMounted: boolean;
}

export function formatIn(label: MiramLabel): MiramFormat {
  const { recordSize, variable, rcb, indexOnlyOutput, oneVolumeMounted } = label;
  const keys = label.keys
    .slice(0, label.keys.findLastIndex(({ size }) => size > 0) + 1)
    .map(({ size, location, duplicates, changeable }) => ({ size, location, duplicates, changeable }));
  return {
    recordSize,
    variable,
    rcb,
    keys,
    indexBlockSize: label.indexBlockSectors * SECTOR,
    indexOnlyOutput,
    oneVolumeMounted,
  };
}

/** What the format 1 label says of a file's partitions. */
export function partitionSizes({
  recordSize,
  indexBlockSectors,
}: MiramLabel): { blockSize: number; recordSize: number }[] {
  const indexBlock = { blockSize: indexBlockSectors * SECTOR, recordSize: indexBlockSectors * SECTOR };
  return [{ blockSize: SECTOR, recordSize }, ...(indexBlockSectors > 0 ? [indexBlock] : [])];
}

/** The keys as users count their bytes: without a record descriptor. */
export function keysOf({ keys, variable }: MiramFormat): Key[] {
  return keys.map(({ location, size, duplicates, changeable }) => ({
    items: [{ offset: location - (variable ? DESCRIPTOR_SIZE : 0), length: size }],
    duplicates,
    changeable,
  }));
}

/** Why no file can have this format; undefined if one can. */
export function formatFault({ recordSize, variable, keys, indexBlockSize }: MiramFormat): string | undefined {
  const start = variable ? DESCRIPTOR_SIZE : 0;
  if (!Number.isInteger(recordSize) || recordSize <= start || recordSize > LONGEST_RECORD) {
    return `a record has 1 to ${LONGEST_RECORD - start} bytes, not ${recordSize - start}`;
  }
  if (keys.length > MOST_KEYS) return `a file has at most ${MOST_KEYS} keys, not ${keys.length}`;
  for (const [index, { size, location }] of keys.entries()) {
    if (size < 1 || size > LONGEST_KEY) return `key ${index + 1} has ${size} bytes, and a key has 1 to ${LONGEST_KEY}`;
    if (location < start || location + size > recordSize) return `key ${index + 1} does not lie in the record's data`;
  }
  const isBlockSize = indexBlockSize % SECTOR === 0 && indexBlockSize <= LARGEST_INDEX_BLOCK;
  if (isBlockSize && (indexBlockSize > 0 || keys.length === 0)) return undefined;
  return `an index block has a multiple of ${SECTOR} bytes, up to ${LARGEST_INDEX_BLOCK}, not ${indexBlockSize}`;
}
