import type { System } from "../access/system.ts";
import { tapeFileMissing } from "../media/tape-folder.ts";
import { create } from "./changes/create.ts";
import { importFile, removeFile } from "./changes/import.ts";
import { transfer } from "./changes/transfer.ts";
import { repair } from "./checks/repair.ts";
import { catalogueEntry, directoryEntry } from "./layouts/directory.ts";
import { grantb } from "./layouts/grantb.ts";
import { bitab, volumeLabel } from "./layouts/label.ts";
import { dct, dwt, fct, keyInBlock, lft, pct } from "./layouts/monitor.ts";
import { sequentialRecord } from "./layouts/record.ts";
import { sectorHeader } from "./layouts/sector-header.ts";
import { sector } from "./layouts/sector.ts";
import { rules } from "./rules.ts";
import { P800Set } from "./volume-set.ts";
import { DEVICES } from "./volume/devices.ts";
import { DISC_SECTOR_SIZES } from "./volume/disc/anchors.ts";
import { SECTOR_ORDERS } from "./volume/disc/form.ts";
import { openVolume, probe, salvageVolume } from "./volume/open.ts";

const p800: System = {
  name: "p800",
  title: "Philips P800 DOS and DOS-PTS",
  layouts: [
    ...[volumeLabel, sector, sectorHeader, bitab, grantb, catalogueEntry, directoryEntry, sequentialRecord],
    ...[fct, lft, dct, dwt, pct, keyInBlock],
  ],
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
      date: { meaning: "The date in the label, as YYYY-MM-DD; today by default" },
      packNumber: { meaning: "The pack number in the label", minimum: 0, maximum: 9999 },
    },
  },
  devices: DEVICES.map(({ name }) => name),
  probe,
  open: (media, settings) =>
    new P800Set(
      media.map((medium) => openVolume(medium, settings)),
      settings,
    ),
  salvage(media, settings) {
    const volumes = media.map((medium) => salvageVolume(medium, settings));
    return volumes.every((volume) => volume !== undefined) ? new P800Set(volumes, settings) : undefined;
  },
  create,
  importFile,
  removeFile,
  repair,
  transfer,
};

export const p800Systems: readonly System[] = [p800];
