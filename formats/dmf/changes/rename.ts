import { UsageError } from "../../../codecs/errors.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { fileLabel } from "../layouts/labels.ts";
import { append, chainOf } from "../volume/chains.ts";
import { findPool } from "../volume/directory.ts";
import { amend, PROVISIONAL_LAYOUT } from "../volume/labels.ts";
import { parseFileName } from "../volume/names.ts";
import { growPool, unlist } from "../volume/store.ts";
import { locate, soundSurvey } from "./locate.ts";

/** Renames a file. Under another pool's name its label moves to that pool's directory; its records stay where they are. */
export function renameFile(drafts: readonly Draft[], name: string, typed: string, settings: Settings): ChangeReport {
  const wanted = parseFileName(typed);
  const surveys = drafts.map((draft) => soundSurvey(draft, settings));
  const { survey, pool, file } = locate(surveys, name);
  const { pack, pools } = survey;
  const poolName = wanted.pool ?? pools[0].label.name;
  const newName = `${poolName}.${wanted.file}`;
  if (surveys.some(({ files }) => files.some((other) => other.name === newName)))
    throw new UsageError(`${newName} already exists`);
  const known = findPool(pack, poolName);
  if (poolName !== pool.label.name) {
    const target = known ?? growPool(pack, poolName, 0);
    append(pack, target.files, chainOf(unlist(pack, pool, file)));
  }
  amend(pack, file.label.sector, fileLabel, { pool: poolName, name: wanted.file });
  return {
    summary: `renamed ${file.name} to ${newName}`,
    provisional: [PROVISIONAL_LAYOUT],
    warnings: known === undefined ? [`pool ${poolName} is new, and took 1 sector from the default pool`] : [],
  };
}
