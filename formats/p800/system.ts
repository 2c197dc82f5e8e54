import { CREATED_SETTING } from "../access/file-date.ts";
import type { System } from "../access/system.ts";
import { tapeFileMissing } from "../media/tape-folder.ts";
import { create } from "./changes/create.ts";
import { editFile } from "./changes/edit.ts";
import { formOf } from "./changes/form.ts";
import { importFile } from "./changes/import.ts";
import { removeFile } from "./changes/remove.ts";
import { renameFile } from "./changes/rename.ts";
import { transfer } from "./changes/transfer.ts";
import { repair } from "./checks/repair.ts";
import { salvageVolume } from "./checks/salvage.ts";
import { p800Layouts } from "./layouts/catalogue.ts";
import { FILE_TYPES } from "./layouts/directory.ts";
import { p800Machine } from "./machine.ts";
import { rules } from "./rules.ts";
import { P800VolumeSet } from "./volume-set.ts";
import { DEVICES } from "./volume/devices.ts";
import { DISC_SECTOR_SIZES } from "./volume/disc/anchors.ts";
import { SECTOR_ORDERS } from "./volume/disc/form.ts";
import { openVolume } from "./volume/open.ts";
import { probe } from "./volume/probe.ts";

const p800: System = {
  name: "p800",
  title: "Philips P800 DOS and DOS-PTS",
  layouts: p800Layouts,
  machine: p800Machine,
  rules: [...Object.values(rules), tapeFileMissing],
  settings: {
    open: {
      user: { meaning: "The one user whose files are read, copied or written" },
      sectorOrder: { meaning: "The order of a track's sectors in a disc image", choices: SECTOR_ORDERS },
      backslash: { meaning: "How byte 5C of a text record reads; kept by default", choices: ["keep", "tab"] },
    },
    create: {
      user: { meaning: "The disc's first user; SYSTEM by default" },
      sectorOrder: { meaning: "The order of a track's sectors; physical by default", choices: SECTOR_ORDERS },
      sectorSize: { meaning: "Bytes in a stored sector; 410 by default", choices: DISC_SECTOR_SIZES.map(String) },
      created: CREATED_SETTING,
      date: { meaning: "The same as --created; today by default" },
      packNumber: { meaning: "The pack number in the label", minimum: 0, maximum: 9999 },
    },
    import: { fileType: { meaning: "The type of a P800 file whose name has none", choices: FILE_TYPES } },
  },
  devices: DEVICES.map(({ name }) => name),
  probe,
  idleSettings: ({ isTape }): Record<string, string> => (isTape ? { sectorOrder: "a tape has no tracks" } : {}),
  open: (media, settings) =>
    new P800VolumeSet(
      media.map((medium) => openVolume(medium, settings)),
      settings,
    ),
  salvage(media, settings) {
    const volumes = media.map((medium) => salvageVolume(medium, settings));
    return volumes.every((volume) => volume !== undefined) ? new P800VolumeSet(volumes, settings) : undefined;
  },
  create,
  importFile,
  removeFile,
  editFile,
  renameFile,
  formOf,
  repair,
  transfer,
};

export const p800Systems: readonly System[] = [p800];
