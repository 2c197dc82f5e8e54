import type { Layout } from "../../codecs/layout.ts";
import { extent } from "./layouts/addresses.ts";
import { cdib } from "./layouts/cdib.ts";
import { dumpHeader } from "./layouts/dump.ts";
import { format1, format2, format3 } from "./layouts/file-labels.ts";
import { filenameC } from "./layouts/filenamec.ts";
import { indexBranch, indexLeaf } from "./layouts/index-blocks.ts";
import { keyInformation } from "./layouts/key-information.ts";
import { directoryBlock, directoryEntry, libraryBlock, moduleHeader, textRecord } from "./layouts/library.ts";
import { miramLabel } from "./layouts/miram-label.ts";
import { fixedSlot, rcb, recordDescriptor, variableSlot } from "./layouts/records.ts";
import { tapeLabels } from "./layouts/tape-labels.ts";
import { format4, vol1 } from "./layouts/volume-labels.ts";
import { rib } from "./macro/layout.ts";

export const os3Layouts: readonly Layout[] = [
  ...[cdib, rib, filenameC, keyInformation, recordDescriptor, rcb],
  ...[vol1, format1, format2, format3, format4, extent, dumpHeader],
  ...[miramLabel, fixedSlot, variableSlot, indexLeaf, indexBranch],
  ...[libraryBlock, directoryBlock, directoryEntry, moduleHeader, textRecord],
  ...tapeLabels,
];
