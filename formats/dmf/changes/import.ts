import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { PROVISIONAL_LAYOUT } from "../volume/labels.ts";
import { parseFileName } from "../volume/names.ts";
import { optionalNumber } from "../volume/settings.ts";
import { checkFitsAPack, checkRecordLength, storeFile } from "../volume/store.ts";
import { requireNoLoss, soundSurvey } from "./locate.ts";

function checkForm({ organisation, blocking = 1, keys }: ImportRequest): void {
  if (blocking !== 1) throw new UsageError("System Ten does not block records: each starts a sector");
  if (organisation === undefined) return;
  const chosen = findByName("System Ten organisation", organisation, ["s", "ls", "ils"], String);
  if (chosen === "ils" && keys.length === 0) throw new UsageError("an ILS file needs --key");
  if (chosen === "ls" && keys.length > 0) throw new UsageError("an LS file has no index; leave out --key");
}

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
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
    provisional: [PROVISIONAL_LAYOUT],
    warnings: stored.borrowed > 0 ? [`${taking} from the default pool`] : [],
  };
}
