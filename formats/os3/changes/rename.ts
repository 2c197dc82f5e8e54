import { UsageError } from "../../../codecs/errors.ts";
import type { ChangeReport } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { format1 } from "../layouts/file-labels.ts";
import { checkWhole } from "../volume/files.ts";
import { tracksIn, uncovered } from "../volume/geometry.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { checkNewName, fileToChange } from "./names.ts";

export function renameFile(drafts: readonly Draft[], name: string, newName: string): ChangeReport {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const file = fileToChange(packs, name, "rename");
  const stored = checkNewName(packs, newName);
  checkWhole(file);
  for (const { pack, section } of file.parts) {
    pack.checkWritable(section);
    const outside = section.extents.flatMap((run) => uncovered(run, pack.ownRuns));
    if (tracksIn(outside) < tracksIn(section.extents) && section.faults.length === 0 && !stored.startsWith("$"))
      throw new UsageError(`${file.name} stands for the volume's own tracks, so give it a name that starts with $`);
    pack.patch(format1, section.labels[0], { name: stored });
  }
  return { summary: `renamed ${file.name} to ${stored}`, provisional: [] };
}
