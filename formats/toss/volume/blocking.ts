export const SECTOR = 256;
/** The smallest physical sector of any TOSS device. */
export const HALF_SECTOR = SECTOR / 2;
/** Extents start and end on multiples of this many sectors. */
export const GRANULE = 3;
export const LONGEST_RECORD = 2047;
/** The most whole sectors that the VTOC's two bytes can give as a record length. */
export const LONGEST_X_RECORD = 255 * SECTOR;
/** The longest block that SDM can buffer. */
export const LONGEST_BLOCK = 2047;
export const LARGEST_BLOCKING = 255;
export const MOST_EXTENTS = 64;
export const MOST_SECTIONS = 4;
/** The bytes at the start of a free D or I record that lead to the next. */
export const CHAIN_LINK = 4;

const ORGANISATIONS = ["S", "D", "I", "L", "X", "B"] as const;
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

/** The field that the manual does not allow, and why; undefined for a legal format. */
export function formatFault({
  organisation,
  recordLength,
  blocking,
}: RecordFormat): { field: "recordLength" | "blocking"; reason: string } | undefined {
  const wrongLength = (allowed: string): ReturnType<typeof formatFault> => ({
    field: "recordLength",
    reason: `the record length is ${recordLength}, but organisation ${organisation} takes ${allowed}`,
  });
  const within = (value: number, least: number, most: number): boolean =>
    Number.isInteger(value) && value >= least && value <= most;
  const isBlocked = organisation === "S" || organisation === "D";
  if (isBlocked) {
    const shortest = organisation === "D" ? CHAIN_LINK : 1;
    if (!within(recordLength, shortest, LONGEST_RECORD)) return wrongLength(`${shortest} to ${LONGEST_RECORD}`);
  } else if (organisation === "X") {
    if (!within(recordLength / SECTOR, 1, LONGEST_X_RECORD / SECTOR))
      return wrongLength(`a multiple of ${SECTOR}, up to ${LONGEST_X_RECORD}`);
  } else if (recordLength !== SECTOR) return wrongLength(String(SECTOR));
  if (within(blocking, 1, isBlocked ? LARGEST_BLOCKING : 1)) return undefined;
  const allowed = isBlocked ? `1 to ${LARGEST_BLOCKING}` : "only 1";
  return {
    field: "blocking",
    reason: `the blocking factor is ${blocking}, but organisation ${organisation} takes ${allowed}`,
  };
}

export function sameFormat(left: RecordFormat, right: RecordFormat): boolean {
  return (
    left.organisation === right.organisation &&
    left.recordLength === right.recordLength &&
    left.blocking === right.blocking
  );
}
