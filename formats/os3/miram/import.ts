import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import { plural } from "../../../codecs/wording.ts";
import { keyText, type Key } from "../../access/keys.ts";
import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import { LONGEST_RECORD, type KeySpecification } from "../macro/operands.ts";
import { packSize, SECTOR, TRACK, tracksIn } from "../volume/geometry.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { dueEntries } from "./entries.ts";
import { formatFault, LARGEST_INDEX_BLOCK, MOST_RECORDS, type MiramFormat } from "./format.ts";
import { buildIndexes, loadSlots, reserveFor, type NewRecords } from "./load.ts";
import { provisionalFor } from "./provisional.ts";
import { Space } from "./space.ts";

export const miramImportSettings: OptionDeclarations = {
  rcfm: {
    meaning: "The record format, as in a RIB",
    choices: ["FIX", "VAR", "FIXUNB", "FIXBLK", "VARUNB", "VARBLK", "UNDEF"],
  },
  rcb: {
    meaning: "Give a MIRAM file record control bytes, so that programs can delete records",
    choices: ["NO", "YES"],
  },
  inds: {
    meaning: "The size of a MIRAM index block, a multiple of 256",
    minimum: SECTOR,
    maximum: LARGEST_INDEX_BLOCK,
  },
};

/** Holds 12 of the longest keys, so that no tree grows tall. */
const DEFAULT_INDEX_BLOCK = 4 * SECTOR;

function keySpecification(key: Key, start: number): KeySpecification {
  if (key.items.length !== 1 || key.condition !== undefined) {
    throw new UsageError(`key ${keyText(key)}: a MIRAM key is one run of bytes, with no condition`);
  }
  const [{ offset, length }] = key.items;
  return {
    size: length,
    location: start + offset,
    duplicates: key.duplicates === true,
    changeable: key.changeable === true,
  };
}

function formatFor({ records, recordLength, keys, numbers, settings }: ImportRequest): MiramFormat {
  const variable = String(settings.rcfm).startsWith("VAR");
  if (numbers !== undefined && !variable && settings.rcb === "NO") {
    throw new UsageError("without control bytes a gap would read as records of zeroes; leave out --rcb no");
  }
  const start = variable ? DESCRIPTOR_SIZE : 0;
  if (recordLength === undefined && (records.origin.isStream === true || records.longest === 0)) {
    throw new UsageError("the input does not show how long a record is; give --record-length");
  }
  if (recordLength === undefined && start + records.longest > LONGEST_RECORD) {
    throw new InputError(
      `the longest record has ${records.longest} bytes, and a MIRAM record at most ${LONGEST_RECORD - start}`,
    );
  }
  const format = {
    recordSize: start + (recordLength ?? records.longest),
    variable,
    rcb: settings.rcb === undefined ? numbers !== undefined : settings.rcb === "YES",
    keys: keys.map((key) => keySpecification(key, start)),
    indexBlockSize: keys.length === 0 ? 0 : Number(settings.inds ?? DEFAULT_INDEX_BLOCK),
    indexOnlyOutput: false,
    oneVolumeMounted: false,
  };
  const fault = formatFault(format);
  if (fault !== undefined) throw new UsageError(fault);
  return format;
}

interface Source extends NewRecords {
  place(index: number): string;
}

/** Text is padded a record at a time, so that an import which cannot fit costs no memory. */
function sourceFor({ records, numbers }: ImportRequest, { recordSize, variable, keys }: MiramFormat): Source {
  const longest = recordSize - (variable ? DESCRIPTOR_SIZE : 0);
  if (records.origin.isStream === true) {
    const { bytes, count, place } = records.fixed(longest);
    return { count, numbers, place, dataOf: (index) => bytes.subarray(index * longest, (index + 1) * longest) };
  }
  const pad = variable ? undefined : records.padding;
  const keysEnd = Math.max(0, ...keys.map(({ location, size }) => location + size - DESCRIPTOR_SIZE));
  const shortest = variable ? keysEnd : pad === undefined ? longest : 0;
  for (let index = 0; index < records.count; index++) {
    const { length } = records.record(index);
    if (length <= longest && length >= shortest) continue;
    const limit = length > longest || !variable ? `the record length is ${longest}` : `the keys need ${shortest}`;
    throw new InputError(`${records.place(index)} has ${length} bytes, but ${limit}`);
  }
  const padded = new Uint8Array(longest);
  const dataOf = (index: number): Uint8Array => {
    const record = records.record(index);
    if (pad === undefined) return record;
    padded.fill(pad, record.length).set(record);
    return padded;
  };
  return { count: records.count, numbers, place: (index) => records.place(index), dataOf };
}

/** Made before the import takes any tracks, so that it can say how many there were. */
function noRoomError(packs: readonly WritablePack[], name: string): InputError {
  const free = tracksIn(packs.flatMap((pack) => pack.usableRuns)) * TRACK;
  const short = packs.find(({ surface, type }) => surface.size < packSize(type));
  const hint =
    short === undefined
      ? ""
      : `; ${short.name} ends before its pack does, and a round trip through a .tap file makes it whole`;
  return new InputError(`there is no room for ${name} in the ${free} bytes that are free${hint}`);
}

export function importMiram(packs: readonly WritablePack[], request: ImportRequest): ChangeReport {
  if (!/^(miram|s)?$/i.test(request.organisation ?? "")) {
    throw new UsageError(
      `Platter writes MIRAM files on an OS/3 pack, so leave out --organisation ${request.organisation}`,
    );
  }
  const format = formatFor(request);
  const source = sourceFor(request, format);
  const last = source.numbers?.at(-1) ?? source.count;
  if (last > MOST_RECORDS)
    throw new InputError(
      `${source.place(source.count - 1)} would be record ${last}, and MIRAM numbers end at ${MOST_RECORDS}`,
    );
  const noRoom = noRoomError(packs, request.name);
  const space = Space.create(packs, request.name, format);
  if (space === undefined) throw new InputError(`the VTOC has no room for ${request.name}'s labels`);
  if (!reserveFor(space, source)) throw noRoom;
  loadSlots(space, source);
  const indexes = format.keys.map(({ duplicates }, position) => {
    const entries = dueEntries(space.contents, position + 1);
    const repeat = duplicates ? undefined : entries.firstRepeat();
    if (repeat === undefined) return entries;
    const [first, second] = repeat.map((record) => source.place(source.numbers?.indexOf(record) ?? record - 1));
    throw new InputError(`${second} has the same key ${position + 1} as ${first}; add ",dup" to the key to allow that`);
  });
  if (indexes.length > 0 && !buildIndexes(space, indexes)) throw noRoom;
  const { name, parts } = space.contents;
  const gaps =
    last > source.count && format.rcb
      ? `, with control bytes that mark ${plural(last - source.count, "empty slot")}`
      : "";
  return {
    summary: `imported ${plural(source.count, "record")} into ${name} on ${parts.map(({ pack }) => pack.serial).join(", ")}${gaps}`,
    provisional: provisionalFor(space.contents, indexes.length > 0),
    warnings: request.blocking === undefined ? [] : ["--blocking has no effect: MIRAM slots are packed end to end"],
  };
}
