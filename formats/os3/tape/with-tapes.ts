import { UsageError } from "../../../codecs/errors.ts";
import { optionFlag } from "../../../codecs/options.ts";
import type { ChangeReport, Settings, SettingsUse, System } from "../../access/system.ts";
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
  // The system takes the settings of both media, so each warns of the other's.
  function withIdle<Report extends ChangeReport>(
    used: Changeable,
    use: SettingsUse,
    settings: Settings,
    report: Report,
  ): Report {
    const [other, medium] = used === packs ? [tapes, "a tape"] : [packs, "a pack"];
    // A pack's file has no date unless it is given one.
    const isIdle = (name: string): boolean =>
      settings[name] !== undefined && used.settings?.[use]?.[name] === undefined && name !== "undated";
    const warnings = Object.keys(other.settings?.[use] ?? {})
      .filter(isIdle)
      .map(
        (name) =>
          `${optionFlag(name)} is not used, since it is for ${medium}${name === "recordFormat" ? "; a pack takes --rcfm" : ""}`,
      );
    return warnings.length === 0 ? report : { ...report, warnings: [...warnings, ...(report.warnings ?? [])] };
  }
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
    create(request) {
      const used = request.device?.toLowerCase() === "tape" ? tapes : packs;
      return withIdle(used, "create", request.settings, used.create(request));
    },
    importFile(drafts, request) {
      checkNumbers(drafts[0].medium, request.numbers);
      const used = systemOf(drafts[0].medium);
      return withIdle(used, "import", request.settings, used.importFile(drafts, request));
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
