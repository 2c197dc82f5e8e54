import type { ChangeReport, ImportRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { importMiram } from "../miram/import.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { freeSpaceWarnings } from "./free-space.ts";

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const kept = packs
    .filter(({ keptRuns }) => keptRuns.length > 0)
    .map(
      ({ name }) =>
        `${name} may have lost a file's labels, so free tracks that hold data were left alone; see platter validate`,
    );
  const outcome = importMiram(packs, request);
  return { ...outcome, warnings: [...(outcome.warnings ?? []), ...freeSpaceWarnings(packs), ...kept] };
}
