// Data that a sector's count or a file's end leaves out. They are an older file's, or else the count is wrong.
import { equalBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { wordAt } from "../../../codecs/notations/back-links.ts";
import { TABLE_SECTOR } from "../layouts/grantb.ts";
import { LONGEST_LENGTH, RECORD_TRAILER } from "../layouts/record.ts";
import { DATA_SIZE, HEADER_SIZE } from "../layouts/sector-header.ts";
import { cylinderOf } from "./devices.ts";
import type { FileData } from "./file-data.ts";
import { dataSectorsIn, type Place, type StoredFile } from "./model.ts";
import { RecordStream } from "./record-stream.ts";
import { isGranuleAddress } from "./table.ts";

/** The sectors that the longest record runs on into. */
const MOST_SPANNED = Math.ceil(LONGEST_LENGTH / DATA_SIZE);

export interface Leftover extends Place {
  /** The sector's position in the file. */
  readonly piece: number;
  readonly bytes: Uint8Array;
}

/** What a sector holds past its count, unless that is filling, or what the sector before left in the buffer. */
export function slackOf(data: FileData, piece: number): Leftover | undefined {
  const [sector, used] = [data.numbers[piece], data.pieces[piece]?.length];
  if (sector === undefined || used === undefined || used === DATA_SIZE) return undefined;
  const bytes = data.wholeSector(piece)?.subarray(used);
  if (bytes === undefined || isFilledWith(bytes, 0)) return undefined;
  const earlier = data.wholeSector(piece - 1)?.subarray(used);
  if (earlier !== undefined && equalBytes(earlier, bytes)) return undefined;
  return { sector, at: HEADER_SIZE + used, piece, bytes };
}

/** The records, as stored, that start past a sector's count and point back to their own offsets. */
export function recordsPastCount(data: FileData, piece: number): (Leftover & { readonly statedSector: number })[] {
  const [slack, whole] = [slackOf(data, piece), data.wholeSector(piece)];
  if (slack === undefined || whole === undefined) return [];
  const later = data.pieces.slice(piece + 1, piece + 1 + MOST_SPANNED).filter((found) => found !== undefined);
  const stream = new RecordStream([whole, ...later]);
  const records = [];
  for (let start = slack.at - HEADER_SIZE; start < DATA_SIZE; start++) {
    const size = stream.soundSize(start);
    if (size === 0) continue;
    const bytes = stream.bytes.subarray(start, start + size);
    records.push({ ...slack, at: HEADER_SIZE + start, bytes, statedSector: wordAt(bytes, size - RECORD_TRAILER) });
    start += size - 1;
  }
  return records;
}

/**
 * The first sector, up to the empty one that ends a file, whose cylinder word is wrong. That word's meaning is inferred,
 * so the file's unused first sector and its table must show it.
 */
export function wrongCylinderIn({ sectors, numbers, length }: FileData, file: StoredFile): number | undefined {
  const wordOf = (sector: number | undefined): number | undefined => {
    const bytes = sectors.read(sector ?? -1);
    return bytes && wordAt(bytes, 0);
  };
  const [[first], own] = [file.granules, cylinderOf(file.addresses[0])];
  if (first === undefined || wordOf(first) !== own || wordOf(first + TABLE_SECTOR) !== own) return undefined;
  if (!file.addresses.every(isGranuleAddress)) return undefined;
  const cylinders = dataSectorsIn(file.addresses).map(cylinderOf);
  // In cylinder 0 the words look the same on a volume that has none.
  const isWrong = (sector: number | undefined, piece: number): boolean =>
    (own > 0 || cylinders[piece] === 0) && (wordOf(sector) ?? cylinders[piece]) !== cylinders[piece];
  return numbers.slice(0, Math.min(length + 1, cylinders.length)).find(isWrong);
}
