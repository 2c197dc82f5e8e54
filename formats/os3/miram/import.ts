import { isoDate } from "../../../codecs/calendar.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { yearAndDay } from "../../../codecs/forms/dates.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import { plural } from "../../../codecs/wording.ts";
import { CREATED_SETTING, createdDay } from "../../access/file-date.ts";
import { keyText, type Key } from "../../access/keys.ts";
import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import { LONGEST_RECORD, type KeySpecification } from "../macro/operands.ts";
import { SECTOR } from "../volume/geometry.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { dueEntries } from "./entries.ts";
import { formatFault, LARGEST_INDEX_BLOCK, type MiramFormat } from "./format.ts";
import { buildIndexes, loadSlots, reserveFor } from "./load.ts";
import { provisionalFor } from "./provisional.ts";
import { checkLastNumber, noRoomError, sourceFor } from "./source.ts";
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
  indout: { meaning: "Let programs add index-only entries to a MIRAM file, as in a RIB", choices: ["NO", "YES"] },
  vmnt: { meaning: "ONE if a MIRAM file's volumes are mounted one at a time, as in a RIB", choices: ["NO", "ONE"] },
  created: CREATED_SETTING,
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
    indexOnlyOutput: settings.indout === "YES",
    oneVolumeMounted: settings.vmnt === "ONE",
  };
  const fault = formatFault(format);
  if (fault !== undefined) throw new UsageError(fault);
  return format;
}

/** MIRAM took the place of these older organisations, which are read and not written. */
const SUPERSEDED = ["sequential", "direct", "non-indexed", "ISAM"];

function organisationWarnings(organisation: string = "MIRAM"): string[] {
  if (/^(miram|s)?$/i.test(organisation)) return [];
  const older = SUPERSEDED.find((name) => name.toLowerCase() === organisation.toLowerCase());
  if (older !== undefined)
    return [`the form of OS/3's ${older} files is not known, so the records are in a MIRAM file`];
  throw new UsageError(`Platter writes MIRAM files on an OS/3 pack, so leave out --organisation ${organisation}`);
}

export function importMiram(packs: readonly WritablePack[], request: ImportRequest): ChangeReport {
  const warnings = organisationWarnings(request.organisation);
  if (request.blocking !== undefined) warnings.push("--blocking has no effect: MIRAM slots are packed end to end");
  const format = formatFor(request);
  const created = createdDay(request.settings, yearAndDay());
  const source = sourceFor(request, format);
  const last = source.numbers?.at(-1) ?? source.count;
  checkLastNumber(source, last);
  const noRoom = noRoomError(packs, request.name);
  const space = Space.create(packs, request.name, format, created && isoDate(created));
  if (space === undefined)
    throw new InputError(
      `the VTOC has no room for ${request.name}'s labels; \`platter rm\` frees some, and \`platter create --vtoc-tracks\` makes a pack with more`,
    );
  if (!reserveFor(space, source)) throw noRoom;
  loadSlots(space, source, format.keys.length > 0);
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
    warnings,
  };
}
