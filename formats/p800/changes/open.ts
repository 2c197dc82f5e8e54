import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { isDisc, type Disc } from "../volume/disc/read.ts";
import { openVolume } from "../volume/open.ts";
import { DiscWriter, writeRefusal } from "../volume/writer.ts";

export function discIn({ medium }: Draft, settings: Settings): Disc {
  const volume = openVolume(medium, settings);
  if (isDisc(volume) && medium.kind === "disk") return volume;
  throw new UsageError(
    `${medium.name} is no disc; \`platter image\` restores a backup to one, and makes a backup of it again`,
  );
}

export function openForWriting(drafts: readonly Draft[], settings: Settings): { disc: Disc; writer: DiscWriter } {
  if (drafts.length !== 1) throw new UsageError("a P800 file lies on one disc; give one image");
  const disc = discIn(drafts[0], settings);
  const refusal = writeRefusal(disc);
  if (refusal !== undefined)
    throw new InputError(
      `${drafts[0].medium.name} is not written to until it is repaired, or copied to a backup and back with \`platter image\`: ${refusal}`,
    );
  return { disc, writer: new DiscWriter(drafts[0], disc) };
}
