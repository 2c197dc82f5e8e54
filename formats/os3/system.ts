import type { System } from "../access/system.ts";
import { cardDecks } from "./cards/system.ts";
import { create, createPackSettings } from "./changes/create.ts";
import { editFile } from "./changes/edit.ts";
import { formOf } from "./changes/form.ts";
import { importFile } from "./changes/import.ts";
import { removeFile } from "./changes/remove.ts";
import { renameFile } from "./changes/rename.ts";
import { transfer } from "./changes/transfer.ts";
import { repairSettings } from "./checks/mend-record-length.ts";
import { repair } from "./checks/repair.ts";
import { os3Layouts } from "./layouts/catalogue.ts";
import { os3Machine } from "./machine.ts";
import { cdib } from "./macro/cdib-layout.ts";
import { rib } from "./macro/layout.ts";
import { miramImportSettings } from "./miram/import.ts";
import { rules } from "./rules.ts";
import { salvage } from "./salvage/salvage.ts";
import { withLabelledTapes } from "./tape/with-tapes.ts";
import { Os3VolumeSet, packSettings } from "./volume-set.ts";
import { packTypes } from "./volume/geometry.ts";
import { probe } from "./volume/probe.ts";

const packs = {
  name: "os3",
  title: "Sperry Univac OS/3",
  // The CDIB and the RIB are listed with the macro assembler around them, which takes a listing's codes.
  layouts: [cdib, rib, ...os3Layouts.filter(({ name }) => name !== cdib.name)],
  machine: os3Machine,
  rules: Object.values(rules),
  settings: { open: packSettings, create: createPackSettings, import: miramImportSettings, repair: repairSettings },
  devices: packTypes.map(({ name }) => name),
  keepsNumbers: true,
  probe,
  open: (media, settings) => new Os3VolumeSet(media, settings),
  salvage,
  create,
  importFile,
  removeFile,
  editFile,
  renameFile,
  formOf,
  repair,
  transfer,
} satisfies System;

export const os3Systems: readonly System[] = [withLabelledTapes(packs), cardDecks];
