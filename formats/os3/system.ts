import type { System } from "../access/system.ts";
import { cardDecks } from "./cards/system.ts";
import { create, createPackSettings } from "./changes/create.ts";
import { importFile } from "./changes/import.ts";
import { removeFile } from "./changes/remove.ts";
import { transfer } from "./changes/transfer.ts";
import { repair } from "./checks/repair.ts";
import { os3Layouts } from "./layouts/catalogue.ts";
import { os3Machine } from "./machine.ts";
import { rib } from "./macro/layout.ts";
import { miramImportSettings } from "./miram/import.ts";
import { rules } from "./rules.ts";
import { withLabelledTapes } from "./tape/with-tapes.ts";
import { Os3VolumeSet, packSettings } from "./volume-set.ts";
import { packTypes } from "./volume/geometry.ts";
import { probe } from "./volume/probe.ts";

const packs = {
  name: "os3",
  title: "Sperry Univac OS/3",
  // The RIB is listed after the CDIB. It is not among the layouts, since it encodes through the macro assembler.
  layouts: os3Layouts.toSpliced(1, 0, rib),
  machine: os3Machine,
  rules: Object.values(rules),
  settings: { open: packSettings, create: createPackSettings, import: miramImportSettings },
  devices: packTypes.map(({ name }) => name),
  keepsNumbers: true,
  probe,
  open: (media, settings) => new Os3VolumeSet(media, settings),
  create,
  importFile,
  removeFile,
  repair,
  transfer,
} satisfies System;

export const os3Systems: readonly System[] = [withLabelledTapes(packs), cardDecks];
