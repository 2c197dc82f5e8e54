import { concatBytes } from "../../../codecs/bytes.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import type { RecordBatch } from "../../access/record-batch.ts";
import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { MOST_GRANULES } from "../layouts/grantb.ts";
import { CARD_LENGTH } from "../layouts/record.ts";
import { DATA_SIZE } from "../layouts/sector-header.ts";
import { blockedSize, blockRecord, inSectors, LONGEST_RECORD, withoutTrailingBlanks } from "../volume/blocking.ts";
import { dataSectorsIn, fileName, liveFiles } from "../volume/model.ts";
import { qualifiedName } from "../volume/names.ts";
import { checkedUser, CHOICES, DEFAULT_USER, parseFileName } from "../volume/structures.ts";
import { granulesFor, MOST_DATA_SECTORS } from "../volume/writer.ts";
import { openForWriting } from "./open.ts";

const MOST_BYTES = MOST_DATA_SECTORS * DATA_SIZE;

function listOf(batch: RecordBatch): Uint8Array[] {
  // Even empty records take room, so too many are refused before each gets an object.
  if (batch.count * blockedSize(0) > MOST_BYTES)
    throw new InputError(`${batch.count} records fit no file, which has at most ${MOST_BYTES} bytes`);
  return Array.from({ length: batch.count }, (_, index) => batch.record(index));
}

function checkFits(size: number): void {
  if (size > MOST_BYTES)
    throw new InputError(
      `the data need ${size} bytes, and a file has at most ${MOST_BYTES}, in ${MOST_GRANULES} granules`,
    );
}

interface Blocked {
  readonly count: number;
  /** `numberOf` gives the number that a back pointer has for a data sector. */
  sectors(numberOf: (relative: number) => number): Uint8Array[];
  readonly amount: string;
  readonly warnings?: readonly string[];
}

function recordsOf(batch: RecordBatch, recordLength: number | undefined): Uint8Array[] {
  if (batch.origin.pad !== undefined) return listOf(batch).map(withoutTrailingBlanks);
  if (batch.origin.isStream !== true) return listOf(batch);
  const { bytes, count, length } = batch.fixed(recordLength);
  checkFits(count * blockedSize(length));
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * length, (index + 1) * length));
}

function asRecords({ records: batch, recordLength }: ImportRequest): Blocked {
  const longest = recordLength ?? LONGEST_RECORD;
  if (longest > LONGEST_RECORD) throw new UsageError(`a record has at most ${LONGEST_RECORD} bytes, not ${longest}`);
  const records = recordsOf(batch, recordLength);
  const tooLong = records.findIndex(({ length }) => length > longest);
  if (tooLong >= 0)
    throw new InputError(`${batch.place(tooLong)} has ${records[tooLong].length} bytes, and the most is ${longest}`);
  const size = records.reduce((sum, { length }) => sum + blockedSize(length), 0);
  checkFits(size);
  const originalLength = recordLength ?? Math.min(Math.max(CARD_LENGTH, batch.longest), LONGEST_RECORD);
  const sectors: Blocked["sectors"] = (numberOf) => {
    let position = 0;
    const stored = records.map((record) => {
      const blocked = blockRecord(
        record,
        originalLength,
        numberOf(Math.floor(position / DATA_SIZE)),
        position % DATA_SIZE,
      );
      position += blocked.length;
      return blocked;
    });
    return inSectors(concatBytes(stored));
  };
  const gainsBlank = ({ length }: Uint8Array): boolean => length % 2 === 1 && length !== originalLength;
  const odd = batch.origin.pad === undefined ? records.filter(gainsBlank).length : 0;
  const warnings = odd === 0 ? [] : [`records hold whole words, so ${odd} of odd length were filled with a blank`];
  return { count: Math.ceil(size / DATA_SIZE), sectors, amount: plural(records.length, "record"), warnings };
}

function asSectors({ records: batch }: ImportRequest): Blocked {
  const sectors = batch.origin.isStream === true ? inSectors(concatBytes(listOf(batch))) : listOf(batch);
  const misfit = sectors.findIndex(({ length }) => length === 0 || length > DATA_SIZE);
  if (misfit >= 0) {
    throw new InputError(
      `${batch.place(misfit)} has ${sectors[misfit].length} bytes; in this type of file each is a sector, of 1 to ${DATA_SIZE}`,
    );
  }
  checkFits(sectors.length * DATA_SIZE);
  return { count: sectors.length, sectors: () => sectors, amount: plural(sectors.length, "sector") };
}

/** Only a user file can be either. It has records, unless its data come as one run of bytes. */
function hasRecords(type: string, { organisation, records, recordLength, keys, blocking }: ImportRequest): boolean {
  if (keys.length > 0) throw new UsageError("P800 files have no indexes; leave out --key");
  if (blocking !== undefined) throw new UsageError("P800 records run on from sector to sector; leave out --blocking");
  if (organisation === undefined) {
    return type === "UF" ? records.origin.isStream !== true || recordLength !== undefined : type === "SC";
  }
  const allowed = { SC: ["sequential"], UF: ["sequential", "sectors"] }[type] ?? ["sectors"];
  const named = organisation.toLowerCase() === "s" ? allowed[0] : organisation;
  return findByName(`organisation of a ${type} file`, named, allowed, String) === "sequential";
}

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const { settings, records } = request;
  const { name, type, ...typed } = parseFileName(request.name, records.origin.pad === undefined ? "UF" : "SC");
  const isSequential = hasRecords(type, request);
  const { count, sectors, amount, warnings } = isSequential ? asRecords(request) : asSectors(request);
  const { disc, writer } = openForWriting(drafts, settings);
  const user =
    typed.user ??
    (settings.user === undefined ? (disc.directories[0]?.user ?? DEFAULT_USER) : checkedUser(settings.user));
  const whole = `${user}/${fileName({ name, type })}`;
  if (liveFiles(disc).some((file) => qualifiedName(file).toUpperCase() === whole.toUpperCase())) {
    throw new UsageError(`${whole} is on ${drafts[0].medium.name} already`);
  }
  const directory = writer.findDirectory(user) ?? writer.addUser(user);

  // One sector more than the data, since an empty sector is the one end mark that is known.
  const needed = granulesFor(Math.min(count + 1, MOST_DATA_SECTORS));
  const granules = writer.allocate(needed);
  if (granules === undefined)
    throw new InputError(`${whole} needs ${needed} granules, and ${writer.freeGranules().length} are free`);
  writer.writeTable(granules);
  const places = dataSectorsIn(granules);
  const stored = sectors((relative) => writer.backPointerTo(relative, places[relative]));
  stored.forEach((data, index) => writer.writeSector(places[index], data));
  if (!writer.addEntry(directory, { name, type, words: writer.pointingAt(granules[0]) })) {
    throw new InputError(`the directory of ${user} is full; give another user, as in USER/${name}.${type}`);
  }
  const provisional = [
    CHOICES.bitab,
    CHOICES.entry,
    CHOICES.endOfFile,
    ...(isSequential ? [CHOICES.backPointer] : []),
    ...(writer.directories.length > disc.directories.length ? [CHOICES.catalogue, CHOICES.header] : []),
  ];
  return { summary: `imported ${whole}: ${amount} in ${plural(needed, "granule")}`, provisional, warnings };
}
