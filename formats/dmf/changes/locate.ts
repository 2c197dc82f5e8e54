import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { indexFaults } from "../checks/indexes.ts";
import { Pack } from "../volume/pack.ts";
import { REPAIR_STEP, Survey } from "../volume/survey.ts";
import type { SurveyedFile, SurveyedPool } from "../volume/surveyed.ts";

export interface Located {
  readonly survey: Survey;
  readonly pool: SurveyedPool;
  readonly file: SurveyedFile;
}

export function soundSurvey(draft: Draft, settings?: Settings): Survey {
  return new Survey(Pack.of(draft, settings)).requireSound();
}

/** Records that only an index still leads to may lie in free sectors. */
export function requireNoLoss({ pack, files }: Survey): void {
  const faults = files.flatMap((file) => file.indexes.flatMap((index) => indexFaults(pack, file, index)));
  const loss = faults.find(({ lost }) => lost !== undefined);
  if (loss === undefined) return;
  throw new InputError(
    `${pack.medium.name} has lost records, so it is not written; repair it first: ${loss.message}. ${REPAIR_STEP}`,
  );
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
