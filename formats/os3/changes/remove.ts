import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { ChangeReport } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { deleteFile, filesOn } from "../volume/files.ts";
import { TRACK, tracksIn } from "../volume/geometry.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { freeSpaceWarnings } from "./free-space.ts";

export function removeFile(drafts: readonly Draft[], name: string): ChangeReport {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const files = filesOn(packs);
  const library = files.find((file) => name.toUpperCase().startsWith(`${file.name.toUpperCase()}/`));
  if (library !== undefined && !files.some((file) => file.name.toUpperCase() === name.toUpperCase())) {
    throw new UsageError(
      `Platter cannot delete one module of ${library.name}, since a library's check bytes are not understood`,
    );
  }
  const file = findByName("file", name, files, (each) => each.name);
  const freed = tracksIn(file.parts.flatMap(({ section }) => section.extents)) * TRACK;
  deleteFile(file);
  return {
    summary: `deleted ${file.name}, freeing ${freed} bytes`,
    provisional: [],
    warnings: freeSpaceWarnings(packs),
  };
}
