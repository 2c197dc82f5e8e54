import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { CARD_LENGTH } from "../layouts/record.ts";
import { LONGEST_RECORD } from "../volume/blocking.ts";
import { fileName } from "../volume/model.ts";
import { checkedUser, CHOICES, DEFAULT_USER, parseFileName } from "../volume/structures.ts";
import {
  blockedRecords,
  blockedSectors,
  fillingWarnings,
  tabWarnings,
  readsAsRecords,
  recordsOf,
  sectorsOf,
  writeBlocked,
  type Blocked,
} from "../volume/blocked.ts";
import { checkNameFree, enter } from "./entries.ts";
import { openForWriting } from "./open.ts";

function asRecords({ records: batch, recordLength }: ImportRequest): Blocked & { warnings: string[] } {
  const longest = recordLength ?? LONGEST_RECORD;
  if (longest > LONGEST_RECORD) throw new UsageError(`a record has at most ${LONGEST_RECORD} bytes, not ${longest}`);
  const records = recordsOf(batch, recordLength);
  const originalLength = recordLength ?? Math.min(Math.max(CARD_LENGTH, batch.longest), LONGEST_RECORD);
  const blocked = blockedRecords(records.map((data) => ({ data, originalLength })));
  return { ...blocked, warnings: fillingWarnings(batch, records, originalLength) };
}

function asSectors({ records }: ImportRequest): Blocked & { warnings: string[] } {
  return { ...blockedSectors(sectorsOf(records)), warnings: [] };
}

/** Text is a source file, and anything else a user file. */
function usualType({ records, organisation = "", settings }: ImportRequest): string {
  if (settings.fileType !== undefined) return String(settings.fileType);
  return records.origin.pad === undefined || organisation.toLowerCase() === "sectors" ? "UF" : "SC";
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
  const { settings } = request;
  const { name, type, ...typed } = parseFileName(request.name, usualType(request));
  const isSequential = hasRecords(type, request);
  const blocked = isSequential ? asRecords(request) : asSectors(request);
  const { disc, writer } = openForWriting(drafts, settings);
  const user =
    typed.user ??
    (settings.user === undefined ? (disc.directories[0]?.user ?? DEFAULT_USER) : checkedUser(settings.user));
  const whole = `${user}/${fileName({ name, type })}`;
  checkNameFree(disc, whole);
  const directory = writer.findDirectory(user) ?? writer.addUser(user);

  const granules = writeBlocked(writer, whole, blocked);
  enter(writer, directory, { name, type, words: writer.pointingAt(granules[0]) });
  if (!isSequential) blocked.warnings.push(...readsAsRecords(disc, { type, granules }, whole));
  const provisional = [
    CHOICES.bitab,
    CHOICES.entry,
    CHOICES.endOfFile,
    ...(isSequential ? [CHOICES.backPointer] : []),
    ...(writer.directories.length > disc.directories.length ? [CHOICES.catalogue, CHOICES.header] : []),
  ];
  const summary = `imported ${whole}: ${blocked.amount} in ${plural(granules.length, "granule")}`;
  return { summary, provisional, warnings: [...blocked.warnings, ...tabWarnings(settings, request.records)] };
}
