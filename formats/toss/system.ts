import type { System } from "../access/system.ts";
import { create, removeFile } from "./changes/create.ts";
import { importFile, importSettings } from "./changes/import.ts";
import { repairVolumes } from "./checks/repair.ts";
import { salvage } from "./checks/salvage.ts";
import { indexLayouts, indexRules } from "./indexes/hooks.ts";
import { dataRecord } from "./layouts/data-record.ts";
import { volumeLabel } from "./layouts/volume-label.ts";
import { vtocRecord } from "./layouts/vtoc-record.ts";
import { logLayouts, logRules } from "./logs/hooks.ts";
import { functionLogTapeSystem } from "./logs/tape-system.ts";
import { RULES } from "./rules.ts";
import { TossVolumeSet } from "./volume-set.ts";
import { CREATE_SETTINGS } from "./volume/create.ts";
import { DEVICE_NAMES } from "./volume/devices.ts";
import { FSAT_LAYOUTS } from "./volume/fsat.ts";
import { probe } from "./volume/probe.ts";
import { OPEN_SETTINGS, openStore } from "./volume/store.ts";

const toss: System = {
  name: "toss",
  title: "Philips PTS TOSS",
  layouts: [volumeLabel, ...FSAT_LAYOUTS, vtocRecord, dataRecord, ...indexLayouts, ...logLayouts],
  rules: [...Object.values(RULES), ...indexRules, ...logRules],
  settings: { open: OPEN_SETTINGS, create: CREATE_SETTINGS, import: importSettings },
  keepsNumbers: true,
  devices: DEVICE_NAMES,
  probe,
  open: (media, settings) => new TossVolumeSet(openStore(media, settings)),
  salvage,
  create,
  importFile,
  removeFile,
  repair: repairVolumes,
};

export const tossSystems: readonly System[] = [toss, functionLogTapeSystem];
