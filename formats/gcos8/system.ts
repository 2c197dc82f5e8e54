import { packings } from "../../codecs/words36.ts";
import { DATE_SETTINGS } from "../access/label-date.ts";
import type { System } from "../access/system.ts";
import { createImage, DEVICES, MOST_BLOCKS, USUAL_BLOCKS } from "./changes/create.ts";
import { editFile, formOf, importFile, removeFile, renameFile } from "./changes/files.ts";
import { DATA_MEDIA } from "./changes/new-records.ts";
import { gcos8Layouts } from "./layouts/catalogue.ts";
import { gcos8Machine } from "./machine.ts";
import { rules } from "./rules.ts";
import { Gcos8VolumeSet } from "./volume-set.ts";
import { probe } from "./volume/probe.ts";

const packingNames = packings.map(({ name }) => name).join(", ");

const gcos8: System = {
  name: "gcos8",
  title: "Honeywell GCOS 8 standard system format",
  layouts: gcos8Layouts,
  machine: gcos8Machine,
  hasWords: true,
  rules: Object.values(rules),
  settings: {
    open: {
      packing: {
        meaning: `How 36-bit words are stored, in place of trying each of ${packingNames}`,
      },
    },
    create: {
      blocks: {
        meaning: `The room of a disc file, in blocks of 320 words; ${USUAL_BLOCKS} by default`,
        minimum: 1,
        maximum: MOST_BLOCKS,
      },
      packing: { meaning: `How 36-bit words are stored: ${packingNames}; the first by default` },
    },
    import: {
      media: {
        meaning: "The records' media code; by default ASCII for text, and binary for words",
        choices: DATA_MEDIA,
      },
      reportCode: { meaning: "The records' report code; 0 by default", minimum: 0, maximum: 63 },
      ...DATE_SETTINGS,
    },
  },
  devices: DEVICES,
  probe,
  open: (media, settings) => new Gcos8VolumeSet(media, settings),
  create: createImage,
  importFile,
  removeFile,
  editFile,
  renameFile,
  formOf,
};

export const gcos8Systems: readonly System[] = [gcos8];
