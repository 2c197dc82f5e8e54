import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { PROVISIONAL_LAYOUT } from "../volume/labels.ts";
import { dropFile } from "../volume/store.ts";
import { locate, soundSurvey } from "./locate.ts";

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const { survey, pool, file } = locate(
    drafts.map((draft) => soundSurvey(draft, settings)),
    name,
  );
  const freed = dropFile(survey.pack, pool, file);
  return { summary: `removed ${file.name}, freeing ${plural(freed, "sector")}`, provisional: [PROVISIONAL_LAYOUT] };
}
