import { UsageError } from "../../../codecs/errors.ts";
import type { System } from "../../access/system.ts";
import { labelledTape } from "../../labelled/tape/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Medium } from "../../media/medium.ts";

type Changeable = System & Required<Pick<System, "create" | "importFile" | "removeFile" | "repair">>;

/** OS/3's tapes have standard labels. They are detected as such, and the system of its packs takes them when named. */
export function withLabelledTapes(packs: Changeable): System {
  const isLabelled = (medium: Medium): boolean => medium.kind === "tape" && packs.probe(medium, {}).confidence === 0;
  const systemOf = (medium: Medium): Changeable => (isLabelled(medium) ? labelledTape : packs);
  const changerOf = ([first]: readonly Draft[]): Changeable => systemOf(first.medium);
  return {
    ...packs,
    settings: {
      open: packs.settings?.open,
      create: { ...labelledTape.settings.create, ...packs.settings?.create },
      import: { ...labelledTape.settings.import, ...packs.settings?.import },
    },
    devices: [...(packs.devices ?? []), ...labelledTape.devices],
    open: (media, settings) => systemOf(media[0]).open(media, settings),
    create: (request) => (request.device?.toLowerCase() === "tape" ? labelledTape : packs).create(request),
    importFile(drafts, request) {
      if (request.numbers !== undefined && isLabelled(drafts[0].medium))
        throw new UsageError("a tape has no room for gaps between records, so the numbers cannot be kept");
      return changerOf(drafts).importFile(drafts, request);
    },
    removeFile: (drafts, name, settings) => changerOf(drafts).removeFile(drafts, name, settings),
    repair: (drafts, repairs, settings) => changerOf(drafts).repair(drafts, repairs, settings),
  };
}
