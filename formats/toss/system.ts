import { addressForm } from "../access/machine.ts";
import type { System } from "../access/system.ts";
import { create } from "./changes/create.ts";
import { editFile } from "./changes/edit.ts";
import { formOf } from "./changes/file-form.ts";
import { importFile, importSettings } from "./changes/import.ts";
import { removeFile } from "./changes/remove.ts";
import { renameFile } from "./changes/rename.ts";
import { REPAIR_SETTINGS } from "./checks/mend-formats.ts";
import { repair } from "./checks/repair.ts";
import { tossLayouts } from "./layouts/catalogue.ts";
import { functionLogTapeSystem } from "./logs/tape-system.ts";
import { indexRules, logRules, rules } from "./rules.ts";
import { salvage, TossVolumeSet } from "./volume-set.ts";
import { CREATE_SETTINGS } from "./volume/create.ts";
import { DEVICE_NAMES } from "./volume/devices.ts";
import { probe } from "./volume/probe.ts";
import { OPEN_SETTINGS, openStore } from "./volume/store.ts";

const toss: System = {
  name: "toss",
  title: "Philips PTS TOSS",
  layouts: tossLayouts,
  machine: { addresses: addressForm(16, 4) },
  rules: [rules, indexRules, logRules].flatMap((group) => Object.values(group)),
  settings: { open: OPEN_SETTINGS, create: CREATE_SETTINGS, import: importSettings, repair: REPAIR_SETTINGS },
  keepsNumbers: true,
  copiesIpl: true,
  devices: DEVICE_NAMES,
  probe,
  open: (media, settings) => new TossVolumeSet(openStore(media, settings)),
  salvage,
  create,
  importFile,
  removeFile,
  editFile,
  renameFile,
  formOf,
  repair,
};

export const tossSystems: readonly System[] = [toss, functionLogTapeSystem];
