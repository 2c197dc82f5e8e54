import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { isDisc, type Disc } from "../volume/disc/read.ts";
import type { StoredFile } from "../volume/model.ts";
import { openVolume } from "../volume/open.ts";
import { DiscWriter, writeRefusal } from "../volume/writer.ts";
import { fileNamed } from "./entries.ts";

export function discIn({ medium }: Draft, settings: Settings): Disc {
  const volume = openVolume(medium, settings);
  if (isDisc(volume) && medium.kind === "disk") return volume;
  throw new UsageError(
    `${medium.name} is no disc; \`platter image\` restores a backup to one, and makes a backup of it again`,
  );
}

function onlyDisc(drafts: readonly Draft[], settings: Settings): Disc {
  if (drafts.length !== 1) throw new UsageError("a P800 file lies on one disc; give one image");
  return discIn(drafts[0], settings);
}

function writerOf(draft: Draft, disc: Disc, damaged?: StoredFile): DiscWriter {
  const refusal = writeRefusal(disc, damaged);
  if (refusal !== undefined)
    throw new InputError(`${draft.medium.name} is not written to until it is repaired or copied: ${refusal}`);
  return new DiscWriter(draft, disc);
}

export function openForWriting(drafts: readonly Draft[], settings: Settings): { disc: Disc; writer: DiscWriter } {
  const disc = onlyDisc(drafts, settings);
  return { disc, writer: writerOf(drafts[0], disc) };
}

/** For a change to a file's entry alone, which that file's own damage does not bar. */
export function openEntry(
  drafts: readonly Draft[],
  name: string,
  settings: Settings,
): { disc: Disc; writer: DiscWriter; file: StoredFile } {
  const disc = onlyDisc(drafts, settings);
  const file = fileNamed([disc], name, settings);
  return { disc, file, writer: writerOf(drafts[0], disc, file) };
}
