import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import { keyText, type Key } from "../../access/keys.ts";
import type { ImportRequest, Outcome } from "../../access/system.ts";
import { LONGEST_RECORD, type KeySpecification } from "../rib/operands.ts";
import { packSize, SECTOR, TRACK, tracksIn } from "../volume/geometry.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { dueEntries } from "./entries.ts";
import { formatFault, LARGEST_INDEX_BLOCK, type MiramFormat } from "./format.ts";
import { buildIndexes, loadSlots } from "./load.ts";
import { provisionalFor } from "./provisional.ts";
import { DESCRIPTOR_SIZE } from "./slots.ts";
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

function formatFor({ records, recordLength, keys, settings }: ImportRequest): MiramFormat {
  const variable = String(settings.rcfm).startsWith("VAR");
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
    rcb: settings.rcb === "YES",
    keys: keys.map((key) => keySpecification(key, start)),
    indexBlockSize: keys.length === 0 ? 0 : Number(settings.inds ?? DEFAULT_INDEX_BLOCK),
    indexOnlyOutput: false,
    oneVolumeMounted: false,
  };
  const fault = formatFault(format);
  if (fault !== undefined) throw new UsageError(fault);
  return format;
}

interface Source {
  readonly count: number;
  dataOf(index: number): Uint8Array;
  place(index: number): string;
}

function sourceFor({ records }: ImportRequest, { recordSize, variable, keys }: MiramFormat): Source {
  const longest = recordSize - (variable ? DESCRIPTOR_SIZE : 0);
  if (!variable || records.origin.isStream === true) {
    const { bytes, count, place } = records.fixed(longest);
    return { count, place, dataOf: (index) => bytes.subarray(index * longest, (index + 1) * longest) };
  }
  const shortest = Math.max(0, ...keys.map(({ location, size }) => location + size - DESCRIPTOR_SIZE));
  for (let index = 0; index < records.count; index++) {
    const { length } = records.record(index);
    const limit = length > longest ? `the record length is ${longest}` : `the keys need ${shortest}`;
    if (length > longest || length < shortest)
      throw new InputError(`${records.place(index)} has ${length} bytes, but ${limit}`);
  }
  return { count: records.count, place: (index) => records.place(index), dataOf: (index) => records.record(index) };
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

export function importMiram(packs: readonly WritablePack[], request: ImportRequest): Outcome {
  if (!/^(miram|s)?$/i.test(request.organisation ?? "")) {
    throw new UsageError(
      `Platter writes MIRAM files on an OS/3 pack, so leave out --organisation ${request.organisation}`,
    );
  }
  const format = formatFor(request);
  const source = sourceFor(request, format);
  const noRoom = noRoomError(packs, request.name);
  const space = Space.create(packs, request.name, format);
  if (space === undefined) throw new InputError(`the VTOC has no room for ${request.name}'s labels`);
  if (!loadSlots(space, source.count, source.dataOf)) throw noRoom;
  const indexes = format.keys.map(({ duplicates }, position) => {
    const entries = dueEntries(space.contents, position + 1);
    const repeat = duplicates ? undefined : entries.firstRepeat();
    if (repeat === undefined) return entries;
    const [first, second] = repeat.map((record) => source.place(record - 1));
    throw new InputError(`${second} has the same key ${position + 1} as ${first}; add ",dup" to the key to allow that`);
  });
  if (indexes.length > 0 && !buildIndexes(space, indexes)) throw noRoom;
  const { name, parts } = space.contents;
  return {
    summary: `imported ${source.count} record${source.count === 1 ? "" : "s"} into ${name} on ${parts.map(({ pack }) => pack.serial).join(", ")}`,
    provisional: provisionalFor(space.contents, indexes.length > 0),
    warnings: request.blocking === undefined ? [] : ["--blocking has no effect: MIRAM slots are packed end to end"],
  };
}
