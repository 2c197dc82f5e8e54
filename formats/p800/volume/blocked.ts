// Records or sectors on their way into a file, new or old.
import { concatBytes, equalBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { wordAt } from "../../../codecs/notations/back-links.ts";
import { plural } from "../../../codecs/wording.ts";
import type { RecordBatch } from "../../access/record-batch.ts";
import type { Settings } from "../../access/system.ts";
import { MOST_GRANULES } from "../layouts/grantb.ts";
import { RECORD_HEAD } from "../layouts/record.ts";
import { DATA_SIZE } from "../layouts/sector-header.ts";
import { blockedSize, blockRecord, inSectors, LONGEST_RECORD, withoutTrailingBlanks } from "./blocking.ts";
import { recordLengthIn, type Contents } from "./contents.ts";
import { dataSectorsIn, type StoredFile, type Volume } from "./model.ts";
import { granulesFor, MOST_DATA_SECTORS, type DiscWriter } from "./writer.ts";

const MOST_BYTES = MOST_DATA_SECTORS * DATA_SIZE;
const SPLIT = "split them between files";

function listOf(batch: RecordBatch): Uint8Array[] {
  // Even empty records take room, so too many are refused before each gets an object.
  if (batch.count * blockedSize(0) > MOST_BYTES)
    throw new InputError(`${batch.count} records fit no file, which has at most ${MOST_BYTES} bytes; ${SPLIT}`);
  return Array.from({ length: batch.count }, (_, index) => batch.record(index));
}

function checkFits(size: number): void {
  if (size > MOST_BYTES)
    throw new InputError(
      `the data need ${size} bytes, and a file has at most ${MOST_BYTES}, in ${MOST_GRANULES} granules; ${SPLIT}`,
    );
}

export interface Blocked {
  readonly count: number;
  /** `numberOf` gives the number that a back pointer has for a data sector. */
  sectors(numberOf: (relative: number) => number): Uint8Array[];
  readonly amount: string;
}

export interface NewRecord {
  readonly data: Uint8Array;
  readonly originalLength: number;
}

/** A file's records as they can be written again, each with the original length in its head. */
export function storedRecords({ items, data }: Contents): NewRecord[] {
  return items.map(({ bytes, start }) => ({
    data: bytes,
    originalLength: wordAt(data.stream.bytes, start + RECORD_HEAD / 2),
  }));
}

function cut(batch: RecordBatch, recordLength: number | undefined): Uint8Array[] {
  const { bytes, count, length } = batch.fixed(recordLength);
  checkFits(count * blockedSize(length));
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * length, (index + 1) * length));
}

/** The input's records, none longer than `recordLength`. Text loses its trailing blanks, as the monitor drops them. */
export function recordsOf(batch: RecordBatch, recordLength: number | undefined): Uint8Array[] {
  const { pad, isStream } = batch.origin;
  const given = isStream === true && pad === undefined ? cut(batch, recordLength) : listOf(batch);
  const records = pad === undefined ? given : given.map(withoutTrailingBlanks);
  const longest = recordLength ?? LONGEST_RECORD;
  const tooLong = records.findIndex(({ length }) => length > longest);
  if (tooLong < 0) return records;
  throw new InputError(`${batch.place(tooLong)} has ${records[tooLong].length} bytes, and the most is ${longest}`);
}

export function fillingWarnings(batch: RecordBatch, records: readonly Uint8Array[], originalLength: number): string[] {
  const gainsBlank = ({ length }: Uint8Array): boolean => length % 2 === 1 && length !== originalLength;
  const odd = batch.origin.pad === undefined ? records.filter(gainsBlank).length : 0;
  return odd === 0 ? [] : [`records hold whole words, so ${odd} of odd length were filled with a blank`];
}

/** `endMark` is what another program wrote after the last record, if anything. */
export function blockedRecords(records: readonly NewRecord[], endMark: Uint8Array = new Uint8Array(0)): Blocked {
  const size = records.reduce((sum, { data }) => sum + blockedSize(data.length), endMark.length);
  checkFits(size);
  const sectors: Blocked["sectors"] = (numberOf) => {
    let position = 0;
    const block = ({ data, originalLength }: NewRecord): Uint8Array => {
      const blocked = blockRecord(
        data,
        originalLength,
        numberOf(Math.floor(position / DATA_SIZE)),
        position % DATA_SIZE,
      );
      position += blocked.length;
      return blocked;
    };
    const stored = records.map(block);
    if (endMark.length !== blockedSize(0)) return inSectors(concatBytes([...stored, endMark]));
    // A mark as long as an empty record has a back pointer too.
    const mark = block({ data: new Uint8Array(0), originalLength: 0 });
    mark.set(endMark.subarray(0, RECORD_HEAD));
    return inSectors(concatBytes([...stored, mark]));
  };
  return { count: Math.ceil(size / DATA_SIZE), sectors, amount: plural(records.length, "record") };
}

export function sectorsOf(batch: RecordBatch): Uint8Array[] {
  const sectors = batch.origin.isStream === true ? inSectors(concatBytes(listOf(batch))) : listOf(batch);
  const misfit = sectors.findIndex(({ length }) => length === 0 || length > DATA_SIZE);
  if (misfit < 0) return sectors;
  throw new InputError(
    `${batch.place(misfit)} has ${sectors[misfit].length} bytes; in this type of file each is a sector, of 1 to ${DATA_SIZE}`,
  );
}

export function blockedSectors(sectors: Uint8Array[]): Blocked {
  checkFits(sectors.length * DATA_SIZE);
  return { count: sectors.length, sectors: () => sectors, amount: plural(sectors.length, "sector") };
}

/** What a file has before it is written again. */
export interface Holding {
  readonly granules: readonly number[];
  /** The used bytes of its sectors, up to its end. */
  readonly sectors: readonly (Uint8Array | undefined)[];
}

/** Writes a file's data into the granules that it has and as many more as it needs, and returns them all. */
export function writeBlocked(
  writer: DiscWriter,
  name: string,
  blocked: Blocked,
  old: Holding = { granules: [], sectors: [] },
): number[] {
  // One sector more than the data, since an empty sector is the one end mark that is known.
  const withEnd = Math.min(blocked.count + 1, MOST_DATA_SECTORS);
  const needed = Math.max(0, granulesFor(withEnd) - old.granules.length);
  const added = writer.allocate(needed);
  if (added === undefined) {
    const amount = plural(needed, old.granules.length === 0 ? "granule" : "more granule");
    throw new InputError(`${name} needs ${amount}, and ${writer.freeGranules().length} are free; ${writer.wayToRoom}`);
  }
  const granules = [...old.granules, ...added];
  if (added.length > 0) writer.writeTable(granules);
  const places = dataSectorsIn(granules);
  const stored = blocked.sectors((relative) => writer.backPointerTo(relative, places[relative]));
  for (const [index, place] of places.slice(0, Math.max(withEnd, old.sectors.length)).entries()) {
    const [before, data] = [old.sectors.at(index), stored.at(index)];
    if (before === undefined || data === undefined || !equalBytes(before, data)) writer.writeSector(place, data);
  }
  return granules;
}

/** A warning for sectors that were just written, if they will not be read back as sectors. */
export function readsAsRecords(
  { sectors }: Volume,
  { type, granules }: Pick<StoredFile, "type" | "granules">,
  name: string,
): string[] {
  if (type !== "UF" || recordLengthIn(sectors, granules) === undefined) return [];
  return [`the sectors of ${name} hold records, so it reads as those; an LM file always reads as sectors`];
}

const TAB = 0x09;

/** `--backslash tab` only says how byte 5C reads, so a tab in new text does not become that byte again. */
export function tabWarnings(settings: Settings, ...batches: (RecordBatch | undefined)[]): string[] {
  const hasTab = (batch: RecordBatch | undefined): boolean =>
    batch !== undefined && listOf(batch).some((record) => record.includes(TAB));
  return settings.backslash === "tab" && batches.some(hasTab)
    ? ["a tab is stored as byte 09, not 5C; to keep backslashes, extract and import without --backslash tab"]
    : [];
}
