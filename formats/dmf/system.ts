import type { System } from "../access/system.ts";
import { create } from "./changes/create.ts";
import { editFile } from "./changes/edit.ts";
import { formOf } from "./changes/file-form.ts";
import { importFile } from "./changes/import.ts";
import { removeFile } from "./changes/remove.ts";
import { renameFile } from "./changes/rename.ts";
import { repair } from "./checks/repair.ts";
import { salvage } from "./checks/salvage.ts";
import { REPAIR_SETTINGS } from "./checks/stated-size.ts";
import { dmfLayouts } from "./layouts/catalogue.ts";
import { dmfMachine } from "./machine.ts";
import { rules } from "./rules.ts";
import { openPacks } from "./volume-set.ts";
import { devices, FEWEST_SECTORS } from "./volume/create.ts";
import { probe } from "./volume/probe.ts";
import { LONGEST_RECORD, MOST_SECTORS } from "./volume/sectors.ts";
import { DEFAULT_DENSITY, HIGHEST_DENSITY } from "./volume/store.ts";

const dmf: System = {
  name: "dmf",
  title: "Singer System Ten DMF",
  zonedSign: "system-ten",
  layouts: dmfLayouts,
  machine: dmfMachine,
  rules: Object.values(rules),
  devices: devices.map(({ name }) => name),
  settings: {
    open: {
      link: { meaning: "With --salvage: the end of a sector that holds its link", choices: ["first", "last"] },
      salvageLength: { meaning: "With --salvage: the length of a record", minimum: 1, maximum: LONGEST_RECORD },
    },
    create: {
      sectors: { meaning: "Fewer sectors than the device has", minimum: FEWEST_SECTORS, maximum: MOST_SECTORS },
    },
    import: {
      indexDensity: {
        meaning: `Records to an index entry; ${DEFAULT_DENSITY} by default`,
        minimum: 1,
        maximum: HIGHEST_DENSITY,
      },
    },
    repair: REPAIR_SETTINGS,
  },
  idleSettings: ({ isSalvaging }): Record<string, string> =>
    isSalvaging ? {} : { link: "there is no --salvage", salvageLength: "there is no --salvage" },
  probe,
  open: openPacks,
  salvage,
  create,
  importFile,
  removeFile,
  editFile,
  renameFile,
  formOf,
  repair,
};

export const dmfSystems: readonly System[] = [dmf];
