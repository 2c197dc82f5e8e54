import type { Layout } from "../../../codecs/layout.ts";
import { extent } from "./addresses.ts";
import { cdib } from "./cdib.ts";
import { dumpHeader } from "./dump.ts";
import { format1, format2, format3 } from "./file-labels.ts";
import { filenameC } from "./filenamec.ts";
import { indexBranch, indexLeaf } from "./index-blocks.ts";
import { keyInformation } from "./key-information.ts";
import { directoryBlock, directoryEntry, libraryBlock, moduleHeader, textRecord } from "./library.ts";
import { miramLabel } from "./miram-label.ts";
import { fixedSlot, rcb, recordDescriptor, variableSlot } from "./records.ts";
import { tapeLabels } from "./tape-labels.ts";
import { format4, vol1 } from "./volume-labels.ts";

export const os3Layouts: readonly Layout[] = [
  ...[cdib, filenameC, keyInformation, recordDescriptor, rcb],
  ...[vol1, format1, format2, format3, format4, extent, dumpHeader],
  ...[miramLabel, fixedSlot, variableSlot, indexLeaf, indexBranch],
  ...[libraryBlock, directoryBlock, directoryEntry, moduleHeader, textRecord],
  ...tapeLabels,
];
