import { UsageError } from "../../../codecs/errors.ts";
import type { FileEntry, FileForm, Settings } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import { foreignContents, ownContents, type MiramContents } from "../miram/contents.ts";
import type { SlotForm } from "../miram/foreign.ts";
import { INDEX_PARTITION, keysOf } from "../miram/format.ts";
import { Pack } from "../volume/pack.ts";
import { COPY_OUT } from "../volume/remedies.ts";
import { runsOf } from "../volume/section.ts";
import { fileToChange } from "./names.ts";

/** What a new file of the same records would lack. */
function obstacleIn({ isForeign, parts, head, format }: MiramContents): string | undefined {
  if (isForeign && runsOf(parts[0].section, INDEX_PARTITION).length > 0) return "its keys are not known";
  if (head.indexOnlyEntries > 0) return "it has index-only entries";
  return format.keys.length > 0 && head.hasUnkeyed ? "it has records that are in no index" : undefined;
}

export function formOf(media: readonly Medium[], entry: FileEntry, settings: Settings): FileForm {
  const file = fileToChange(
    media.map((medium) => new Pack(medium)),
    entry.name,
    "write",
  );
  const refusal = (why: string): UsageError =>
    new UsageError(`Platter cannot make a file like ${file.name}, since ${why}; ${COPY_OUT}`);
  if (entry.organisation !== "MIRAM") throw refusal(`it writes only MIRAM files, and this is ${entry.organisation}`);
  const contents = ownContents(file) ?? foreignContents(file, settings.miramSlots as SlotForm | undefined);
  const obstacle = obstacleIn(contents);
  if (obstacle !== undefined) throw refusal(obstacle);
  const { format } = contents;
  const { created } = file.parts[0].section.label;
  return {
    organisation: "MIRAM",
    recordLength: format.recordSize - (format.variable ? DESCRIPTOR_SIZE : 0),
    keys: keysOf(format),
    settings: {
      rcfm: format.variable ? "VAR" : "FIX",
      rcb: format.rcb ? "YES" : "NO",
      ...(format.keys.length > 0 && { inds: format.indexBlockSize }),
      ...(format.indexOnlyOutput && { indout: "YES" }),
      ...(format.oneVolumeMounted && { vmnt: "ONE" }),
      ...(typeof created === "string" && { created }),
    },
  };
}
