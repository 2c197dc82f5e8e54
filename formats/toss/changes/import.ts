import { InputError, UsageError } from "../../../codecs/errors.ts";
import { yymmdd } from "../../../codecs/forms/dates.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { checkedOptions, type OptionDeclarations } from "../../../codecs/options.ts";
import { plural } from "../../../codecs/wording.ts";
import { CREATED_SETTING, createdDay } from "../../access/file-date.ts";
import type { ChangeReport, ImportRequest, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { keyObjection } from "../indexes/key-rules.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import {
  bestBlocking,
  formatFault,
  hasStatusBytes,
  LONGEST_RECORD,
  LONGEST_X_RECORD,
  SECTOR,
  type Organisation,
} from "../volume/blocking.ts";
import { userName } from "../volume/names.ts";
import { openStore } from "../volume/store.ts";
import { buildFile, USUAL_SPARE } from "./build-file.ts";
import { LOAD_FACTOR_MEANING, percentageOf } from "./load-factor.ts";

export const SPARE_SETTING = {
  meaning: `Room for more records, in per cent; with indexes ${USUAL_SPARE} by default, as far as it fits`,
  minimum: 0,
  maximum: 1_000_000,
};

export const importSettings: OptionDeclarations = {
  loadFactor: { meaning: LOAD_FACTOR_MEANING },
  spare: SPARE_SETTING,
  volume: { meaning: "The volume of a set that gets the file; by default the first with room, or several" },
  created: CREATED_SETTING,
};

const STORED_AS: Readonly<Record<string, Organisation>> = { S: "S", E: "D", L: "L", X: "X" };

/** `ls` shows an E-file by its data file's letter. */
function typeOf(typed: string = "S"): string {
  const letter = typed.toUpperCase();
  if (letter === "I" || letter === "B") {
    const maker =
      letter === "I"
        ? "--organisation E with --key makes an E-file and its I-file"
        : "create --bad-sectors makes BADSPOT";
    throw new UsageError(`a file of organisation ${letter} is not imported: ${maker}`);
  }
  return findByName("TOSS organisation", letter === "D" ? "E" : typed, Object.keys(STORED_AS), String);
}

/** The VTOC takes YYMMDD and YYDDD (M23A 3.4.3), so those are stored as they are given. `formOf` gives the texts. */
function datesFor(settings: Settings): { created?: string; retention?: string } {
  const [given, retention] = [settings.created?.toString(), settings.retentionText?.toString()];
  const day = given === "" ? undefined : createdDay(settings, yymmdd());
  if (day === undefined) return { created: given ?? settings.createdText?.toString(), retention };
  return { created: String(given).length > vtocRecord.sizes.created ? yymmdd().write(day) : given, retention };
}

function longestIn(type: string): number {
  return type === "X" ? LONGEST_X_RECORD : type === "L" ? SECTOR : LONGEST_RECORD;
}

/** Refuses a request that no input could make right. */
function checkRequest(type: string, { keys, recordLength = 1, numbers }: ImportRequest): void {
  if (type === "E" && keys.length === 0) throw new UsageError("an E-file needs at least one --key");
  if ((type === "L" || type === "X") && keys.length > 0) throw new UsageError(`an ${type}-file takes no --key`);
  if ((type === "L" || type === "X") && numbers !== undefined)
    throw new UsageError(`an ${type}-file has no room for gaps between records, so the numbers cannot be kept`);
  if (!(recordLength >= 1 && recordLength <= longestIn(type))) {
    throw new UsageError(`a record of an ${type}-file has 1 to ${longestIn(type)} bytes, not ${recordLength}`);
  }
}

/** Without a stated length, the longest record decides; L- and X-files round it up to whole sectors. */
function lengthFor({ records }: ImportRequest, type: string, isBySector: boolean): number | undefined {
  if (records.origin.isStream === true) return isBySector ? SECTOR : undefined;
  if (records.longest <= longestIn(type)) {
    return isBySector ? Math.max(1, Math.ceil(records.longest / SECTOR)) * SECTOR : undefined;
  }
  let index = 0;
  while (records.record(index).length < records.longest) index++;
  throw new InputError(
    `${records.place(index)} has ${records.longest} bytes; a record of an ${type}-file has up to ${longestIn(type)}`,
  );
}

/** Makes an S-, E-, L- or X-file of the records, in their order, with its indexes built. */
export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const type = typeOf(request.organisation);
  const organisation = STORED_AS[type];
  // SDM always allows duplicates in an alternate key (M23A 5.4).
  const keys = request.keys.map((key, at) => (type === "S" && at > 0 ? { ...key, duplicates: true } : key));
  const { loadFactor, spare, volume } = checkedOptions(importSettings, request.settings);
  checkRequest(type, request);
  const [name, dates] = [userName(request.name, organisation), datesFor(request.settings)];
  const store = openStore(drafts, request.settings);
  store.assertWritable();
  const isBySector = !hasStatusBytes(organisation);
  const records = request.records.fixed(request.recordLength ?? lengthFor(request, type, isBySector));
  const recordLength = records.length;
  const blocking = request.blocking ?? (isBySector ? 1 : bestBlocking(recordLength));
  const file = { name, organisation, recordLength, blocking, ...dates };
  const keyFault = keys.length === 0 ? undefined : keyObjection(keys, recordLength, type === "E" ? "E" : "S");
  const objection = keyFault?.message ?? formatFault(file)?.reason;
  if (objection !== undefined) {
    const suitsEdm = keyFault !== undefined && keyObjection(keys, recordLength, "E") === undefined;
    throw new UsageError(`${name} cannot be made: ${objection}${suitsEdm ? ". Try --organisation e" : ""}`);
  }
  const { data, sectors } = buildFile(store, {
    file,
    records,
    numbers: request.numbers,
    keys,
    volumes:
      volume === undefined ? store.volumeNames : [findByName("volume", String(volume), store.volumeNames, String)],
    loadFactor: percentageOf(loadFactor),
    spare: spare === undefined ? undefined : Number(spare),
  });
  const contents = `${plural(records.count, "record")} of ${recordLength} bytes, ${blocking} to a block`;
  const indexes = keys.length === 0 ? "" : `, ${plural(keys.length, "index", "indexes")}`;
  const room = `${sectors} sectors on ${data.sections.map(({ volumeName }) => volumeName).join(" and ")}`;
  return {
    summary: `${name}: an ${type}-file of ${contents}${indexes}, with room for ${data.capacity}; ${room}`,
    provisional: [...store.provisional],
  };
}
