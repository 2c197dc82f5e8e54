import { UsageError } from "../../../codecs/errors.ts";
import type { System } from "../../access/system.ts";
import { labelledTape } from "../../labelled/tape/system.ts";
import type { Medium } from "../../media/medium.ts";

type Operation = "create" | "importFile" | "removeFile" | "editFile" | "renameFile" | "formOf" | "repair";
type Changeable = System & Required<Pick<System, Operation>>;

/** OS/3's tapes have standard labels. They are detected as such, and the system of its packs takes them when named. */
export function withLabelledTapes(packs: Changeable): System {
  const tapes: Changeable = labelledTape;
  const isLabelled = (medium: Medium): boolean => medium.kind === "tape" && packs.probe(medium, {}).confidence === 0;
  const systemOf = (medium: Medium): Changeable => (isLabelled(medium) ? tapes : packs);
  // Every system is asked in turn about a tape that none knows, so one without labels is left to the others.
  const salvageTapes: NonNullable<System["salvage"]> = (media, settings) =>
    tapes.probe(media[0], settings).confidence > 0 ? (tapes.salvage ?? tapes.open)(media, settings) : undefined;
  const checkNumbers = (medium: Medium, numbers: readonly number[] | undefined): void => {
    if (numbers !== undefined && isLabelled(medium))
      throw new UsageError("a tape has no room for gaps between records, so the numbers cannot be kept");
  };
  return {
    ...packs,
    settings: {
      open: packs.settings?.open,
      create: { ...tapes.settings?.create, ...packs.settings?.create },
      import: { ...tapes.settings?.import, ...packs.settings?.import },
      repair: { ...tapes.settings?.repair, ...packs.settings?.repair },
    },
    devices: [...(packs.devices ?? []), ...labelledTape.devices],
    open: (media, settings) => systemOf(media[0]).open(media, settings),
    salvage: (media, settings) =>
      isLabelled(media[0]) ? salvageTapes(media, settings) : packs.salvage?.(media, settings),
    create: (request) => (request.device?.toLowerCase() === "tape" ? tapes : packs).create(request),
    importFile(drafts, request) {
      checkNumbers(drafts[0].medium, request.numbers);
      return systemOf(drafts[0].medium).importFile(drafts, request);
    },
    editFile(drafts, request) {
      checkNumbers(drafts[0].medium, request.additions?.numbers);
      return systemOf(drafts[0].medium).editFile(drafts, request);
    },
    removeFile: (drafts, name, settings) => systemOf(drafts[0].medium).removeFile(drafts, name, settings),
    renameFile: (drafts, name, newName, settings) =>
      systemOf(drafts[0].medium).renameFile(drafts, name, newName, settings),
    formOf: (media, file, settings) => systemOf(media[0]).formOf(media, file, settings),
    repair: (drafts, repairs, settings) => systemOf(drafts[0].medium).repair(drafts, repairs, settings),
  };
}
