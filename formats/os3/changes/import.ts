import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { importMiram } from "../miram/import.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { freeSpaceWarnings, keptTrackWarnings } from "./free-space.ts";
import { checkNewName } from "./names.ts";

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const packs = drafts.map((draft) => new WritablePack(draft));
  checkNewName(packs, request.name);
  const kept = keptTrackWarnings(packs);
  const outcome = importMiram(packs, request);
  return { ...outcome, warnings: [...(outcome.warnings ?? []), ...freeSpaceWarnings(packs), ...kept] };
}
