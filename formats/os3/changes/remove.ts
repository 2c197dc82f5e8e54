import type { ChangeReport } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { deleteFile } from "../volume/files.ts";
import { TRACK, tracksIn } from "../volume/geometry.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { freeSpaceWarnings } from "./free-space.ts";
import { fileToChange } from "./names.ts";

export function removeFile(drafts: readonly Draft[], name: string): ChangeReport {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const file = fileToChange(packs, name, "delete");
  const freed = tracksIn(file.parts.flatMap(({ section }) => section.extents)) * TRACK;
  deleteFile(file);
  return {
    summary: `deleted ${file.name}, freeing ${freed} bytes`,
    provisional: [],
    warnings: freeSpaceWarnings(packs),
  };
}
