export const SECTOR = 256;
/** Extents start and end on multiples of this many sectors. */
export const GRANULE = 3;
export const LONGEST_RECORD = 2047;
/** The longest block that SDM can buffer. */
export const LONGEST_BLOCK = 2047;
export const LARGEST_BLOCKING = 255;

export const ORGANISATIONS = ["S", "D", "I", "L", "X", "B"] as const;
export type Organisation = (typeof ORGANISATIONS)[number];

/** What decides where a file's records lie. */
export interface RecordFormat {
  readonly organisation: Organisation;
  readonly recordLength: number;
  readonly blocking: number;
}

export function isOrganisation(code: string): code is Organisation {
  return (ORGANISATIONS as readonly string[]).includes(code);
}

export function hasStatusBytes(organisation: Organisation): boolean {
  return organisation === "S" || organisation === "D" || organisation === "I";
}

/** A record with its status byte. An I-file's record length already counts that byte. */
export function slotLength({ organisation, recordLength }: RecordFormat): number {
  return organisation === "S" || organisation === "D" ? recordLength + 1 : recordLength;
}

export function blockSectors(format: RecordFormat): number {
  return Math.ceil((slotLength(format) * format.blocking) / SECTOR);
}

/** An extent's length is a multiple of this: whole blocks and whole granules. */
export function extentUnit(format: RecordFormat): number {
  const sectors = blockSectors(format);
  return sectors % GRANULE === 0 ? sectors : sectors * GRANULE;
}

/** The shortest legal extent that holds so many records. */
export function sectorsFor(format: RecordFormat, records: number): number {
  const unit = extentUnit(format);
  return Math.ceil((Math.ceil(Math.max(1, records) / format.blocking) * blockSectors(format)) / unit) * unit;
}

export function recordsIn(format: RecordFormat, sectors: number): number {
  return Math.floor(sectors / blockSectors(format)) * format.blocking;
}

/** The blocking factor that wastes least room in blocks of up to three sectors, or more where a record needs them. */
export function bestBlocking(recordLength: number): number {
  const slot = recordLength + 1;
  const longest = slot <= GRANULE * SECTOR ? GRANULE * SECTOR : LONGEST_BLOCK;
  const sectorsPerRecord = (blocking: number): number => Math.ceil((slot * blocking) / SECTOR) / blocking;
  let best = 1;
  for (let blocking = 2; blocking <= LARGEST_BLOCKING && blocking * slot <= longest; blocking++) {
    if (sectorsPerRecord(blocking) < sectorsPerRecord(best)) best = blocking;
  }
  return best;
}

/** The records that one enlargement adds, before rounding: a percentage of the size when the file was opened. */
export function growthFor(recordsAtOpen: number, growthFactor: number): number {
  return Math.ceil((recordsAtOpen * growthFactor) / 100);
}
