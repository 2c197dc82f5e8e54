import { DATE_SETTINGS } from "../../access/label-date.ts";
import type { Probe, System } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { LABEL_SETTINGS, withCaseWarning } from "../changes/names.ts";
import { LONGEST_RECORD_SETTING } from "../changes/records.ts";
import { formOf, importDataSet, removeDataSet, renameDataSet } from "./changes.ts";
import { createDiskette } from "./create.ts";
import { editDataSet } from "./edit.ts";
import { DEVICES } from "./kinds.ts";
import { dataSetLabel, disketteVolumeLabel } from "./layouts.ts";
import { DISKETTE_FORMATS, LONGEST_BLOCK } from "./new-format.ts";
import { repairLabels } from "./repair.ts";
import { rules } from "./rules.ts";
import { salvage } from "./salvage.ts";
import { openDiskettes } from "./set.ts";
import { identifierAt, labelCodeOf, volumeLabelOffset } from "./volume.ts";

/** Diskettes were sold with these labels, and other systems left them, so another system's own marks count for more. */
function probe(medium: Medium): Probe {
  if (medium.kind !== "disk") return { confidence: 0, reason: "this is not a disk" };
  const [offset, charset] = [volumeLabelOffset(medium), labelCodeOf(medium)];
  const missed = `there is no VOL1 at offset ${medium.fileOffset(offset)}`;
  if (charset === undefined) return { confidence: 0, reason: missed };
  if (identifierAt(medium, offset, charset) !== "VOL1")
    return { confidence: 0.4, reason: `${missed}, but HDR1 follows` };
  return { confidence: 0.55, reason: "VOL1 is in sector 7 of the index track" };
}

export const ibmDiskette: System = {
  name: "ibm-diskette",
  title: "IBM-labelled diskette",
  layouts: [disketteVolumeLabel, dataSetLabel],
  rules: Object.values(rules),
  settings: {
    open: {
      deletedLabels: {
        meaning: "Whether deleted IBM diskette labels that describe data count as files",
        choices: ["skip", "list"],
      },
    },
    create: {
      ...LABEL_SETTINGS,
      sectorSize: {
        meaning: "Bytes in a sector; by default the device's fewest",
        choices: ["128", "256", "512", "1024"],
      },
    },
    import: {
      recordFormat: { meaning: "How records are stored in a diskette's blocks", choices: DISKETTE_FORMATS },
      blockSize: { meaning: "The longest block, in bytes", minimum: 1, maximum: LONGEST_BLOCK },
      overwriteUnlabelled: {
        meaning: "If there is no other room, write over data that no label describes",
        flag: "switch",
      },
      longestRecord: LONGEST_RECORD_SETTING,
      ...DATE_SETTINGS,
    },
    repair: {
      recordLength: { meaning: "For the labels that have lost their block length", minimum: 1, maximum: LONGEST_BLOCK },
    },
  },
  devices: DEVICES.map(({ name }) => name),
  probe,
  open: openDiskettes,
  salvage,
  create: (request) => withCaseWarning(request.name, createDiskette(request)),
  importFile: (drafts, request) => withCaseWarning(request.name, importDataSet(drafts, request)),
  removeFile: removeDataSet,
  editFile: editDataSet,
  renameFile: (drafts, name, newName, settings) =>
    withCaseWarning(newName, renameDataSet(drafts, name, newName, settings)),
  formOf,
  repair: repairLabels,
};
