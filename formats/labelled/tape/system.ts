import { DATE_SETTINGS } from "../../access/label-date.ts";
import { RECORD_FORMATS } from "../../access/stated-format.ts";
import type { Probe, System } from "../../access/system.ts";
import { labelAt, labelFormOf } from "../../media/labels/label.ts";
import { labelLayouts } from "../../media/labels/layouts.ts";
import type { Medium } from "../../media/medium.ts";
import { LABEL_SETTINGS, withCaseWarning } from "../changes/names.ts";
import { LONGEST_RECORD_SETTING } from "../changes/records.ts";
import { createTape, importFile, removeFile, renameFile, repairCounts } from "./changes.ts";
import { editFile, formOf } from "./edit.ts";
import { LONGEST_BLOCK, OS3_FORMATS } from "./new-format.ts";
import { rules } from "./rules.ts";
import { formText, TapeSet } from "./set.ts";

/** Many systems write standard labels, so one that finds its own marks as well has the better claim. */
function probe(medium: Medium): Probe {
  if (medium.kind !== "tape") return { confidence: 0, reason: "this is not a tape" };
  const form = labelFormOf(medium);
  if (form === undefined)
    return { confidence: 0, reason: `there is no VOL1 or HDR1 at offset ${medium.fileOffset(0)}` };
  return { confidence: labelAt(medium, 0, form)?.identifier === "VOL1" ? 0.6 : 0.55, reason: formText(form) };
}

export const labelledTape = {
  name: "labelled-tape",
  title: "IBM or ANSI labelled tape",
  layouts: labelLayouts,
  rules: Object.values(rules),
  settings: {
    create: {
      ...LABEL_SETTINGS,
      blockNumbers: { meaning: "Whether each block starts with an OS/3 block number", choices: ["yes", "no"] },
    },
    import: {
      recordFormat: { meaning: "How records are stored in a tape's blocks", choices: RECORD_FORMATS },
      rcfm: { meaning: "The record format, as in a RIB", choices: Object.keys(OS3_FORMATS) },
      blockSize: { meaning: "The longest block, in bytes", minimum: 1, maximum: LONGEST_BLOCK },
      blockPrefix: { meaning: "Bytes before the first record of each ANSI block", minimum: 0, maximum: 99 },
      longestRecord: LONGEST_RECORD_SETTING,
      ...DATE_SETTINGS,
    },
  },
  devices: ["tape"],
  probe,
  open: (media, settings) => new TapeSet(media, settings),
  create: (request) => withCaseWarning(request.name, createTape(request)),
  importFile: (drafts, request) => withCaseWarning(request.name, importFile(drafts, request)),
  removeFile,
  editFile,
  renameFile: (drafts, name, newName, settings) =>
    withCaseWarning(newName, renameFile(drafts, name, newName, settings)),
  formOf,
  repair: repairCounts,
} satisfies System;
