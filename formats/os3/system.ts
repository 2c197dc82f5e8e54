import type { System } from "../access/system.ts";
import { cardDecks } from "./cards/system.ts";
import { createPack, createPackSettings, importToPacks, removeFromPacks } from "./changes/create.ts";
import { transferPack } from "./changes/transfer.ts";
import { repairPacks } from "./checks/repair.ts";
import { os3Layouts } from "./layouts/catalogue.ts";
import { miramImportSettings } from "./miram/import.ts";
import { diskRules } from "./rules.ts";
import { withLabelledTapes } from "./tape/with-tapes.ts";
import { PackSet, packSettings } from "./volume-set.ts";
import { packTypes } from "./volume/geometry.ts";
import { probePack } from "./volume/probe.ts";

const packs = {
  name: "os3",
  title: "Sperry Univac OS/3",
  layouts: os3Layouts,
  rules: Object.values(diskRules),
  settings: { open: packSettings, create: createPackSettings, import: miramImportSettings },
  devices: packTypes.map(({ name }) => name),
  keepsNumbers: true,
  probe: probePack,
  open: (media, settings) => new PackSet(media, settings),
  create: createPack,
  importFile: importToPacks,
  removeFile: removeFromPacks,
  repair: repairPacks,
  transfer: transferPack,
} satisfies System;

export const os3Systems: readonly System[] = [withLabelledTapes(packs), cardDecks];
