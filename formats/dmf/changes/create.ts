import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import type { CreateRequest, ImportRequest, Outcome, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { NewImage } from "../../media/new-image.ts";
import { memorySource } from "../../media/source.ts";
import { indexFaults } from "../checks/indexes.ts";
import { createPack, devices } from "../volume/create.ts";
import { parseFileName, SYSTEM_POOL } from "../volume/names.ts";
import { Pack } from "../volume/pack.ts";
import { SECTOR } from "../volume/sectors.ts";
import { checkFitsAPack, checkRecordLength, dropFile, storeFile } from "../volume/store.ts";
import { Survey, type SurveyedFile, type SurveyedPool } from "../volume/survey.ts";

export const PROVISIONAL_LAYOUT =
  "the System Ten volume layout (labels, free lists, indexes and the place of the link)";
const provisional = [PROVISIONAL_LAYOUT];

export interface Located {
  readonly survey: Survey;
  readonly pool: SurveyedPool;
  readonly file: SurveyedFile;
}

function optionalNumber(setting: Settings[string]): number | undefined {
  return setting === undefined ? undefined : Number(setting);
}

export function soundSurvey(draft: Draft, settings?: Settings): Survey {
  return new Survey(Pack.of(draft, settings)).requireSound();
}

/** Finds a file by `POOL.FILE` or by its bare name in the default pool, or throws with the nearest name. */
export function locate(surveys: readonly Survey[], name: string): Located {
  const all = surveys.flatMap((survey) =>
    survey.pools.flatMap((pool) => pool.files.map((file) => ({ survey, pool, file }))),
  );
  const full = name.includes(".") ? name : `${surveys[0].pools[0].label.name}.${name}`;
  const found = findByName("file", full, all, ({ file }) => file.name);
  const holders = all.filter(({ file }) => file.name === found.file.name).map(({ survey }) => survey.pack.medium.name);
  if (holders.length > 1) throw new UsageError(`${found.file.name} is on ${holders.join(" and ")}; give only one`);
  return found;
}

export function create({ device, name, settings }: CreateRequest): Outcome & { image: NewImage } {
  if (device === undefined) throw new UsageError(`give --device ${devices.map((known) => known.name).join(" or ")}`);
  const image = createPack({
    device,
    name,
    sectors: optionalNumber(settings.sectors),
    charset: settings.charset?.toString(),
  });
  return {
    image: { kind: "disk", payload: memorySource(image) },
    summary: `made pack ${name.toUpperCase()} of ${image.length / SECTOR} sectors, with the default pool ${SYSTEM_POOL}`,
    provisional,
  };
}

function checkForm({ organisation, blocking = 1, keys }: ImportRequest): void {
  if (blocking !== 1) throw new UsageError("System Ten does not block records: each starts a sector");
  if (organisation === undefined) return;
  const chosen = findByName("System Ten organisation", organisation, ["s", "ls", "ils"], String);
  if (chosen === "ils" && keys.length === 0) throw new UsageError("an ILS file needs --key");
  if (chosen === "ls" && keys.length > 0) throw new UsageError("an LS file has no index; leave out --key");
}

/** Records that only an index still leads to may lie in free sectors. */
function requireNoLoss({ pack, files }: Survey): void {
  const faults = files.flatMap((file) => file.indexes.flatMap((index) => indexFaults(pack, file, index)));
  const loss = faults.find(({ lost }) => lost !== undefined);
  if (loss === undefined) return;
  throw new InputError(`${pack.medium.name} has lost records, so it is not written; repair it first: ${loss.message}`);
}

export function importFile(drafts: readonly Draft[], request: ImportRequest): Outcome {
  const { records, recordLength, keys, settings } = request;
  checkForm(request);
  const name = parseFileName(request.name);
  const surveys = drafts.map((draft) => soundSurvey(draft, settings));
  const survey = surveys.find(({ pools }) => pools.some(({ label }) => label.name === name.pool)) ?? surveys[0];
  const { pack } = survey;
  requireNoLoss(survey);
  if (recordLength !== undefined || (records.origin.isStream !== true && records.longest > 0)) {
    checkRecordLength(recordLength ?? records.longest);
    checkFitsAPack(records.count, recordLength ?? records.longest);
  }
  const fixed = records.fixed(recordLength);
  checkFitsAPack(fixed.count, fixed.length);
  const stored = storeFile(pack, name, fixed, keys, optionalNumber(settings.indexDensity));
  const indexes = stored.indexes.map(({ density }) => `, a ${density === 1 ? "one-for-one" : "sparse"} index`).join("");
  const taking = `pool ${name.pool} ${stored.isNewPool ? "is new, and " : ""}took ${plural(stored.borrowed, "sector")}`;
  return {
    summary: `stored ${stored.name}: ${plural(fixed.count, "record")} of ${plural(fixed.length, "character")}${indexes}, ${plural(stored.sectors, "sector")}`,
    provisional,
    warnings: stored.borrowed > 0 ? [`${taking} from the default pool`] : [],
  };
}

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): Outcome {
  const { survey, pool, file } = locate(
    drafts.map((draft) => soundSurvey(draft, settings)),
    name,
  );
  const freed = dropFile(survey.pack, pool, file);
  return { summary: `removed ${file.name}, freeing ${plural(freed, "sector")}`, provisional };
}
