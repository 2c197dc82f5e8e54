/** What the volume layer needs of the indexes. */
import type { Layout } from "../../../codecs/layout.ts";
import type { Rule } from "../../media/findings.ts";
import { eDescriptorBlock, eIndexBlock, freeChainRecord } from "../layouts/e-index.ts";
import { indexDescriptor } from "../layouts/index-descriptor.ts";
import { sIndexRecord, sMasterRecord } from "../layouts/s-index.ts";
import { rules } from "./checks/rules.ts";

export { checkIndexes } from "./checks/check.ts";
export { indexFilesOf, isFormatAttested, keysOf } from "./companions.ts";
export { evidentContinuationOf } from "./continuation.ts";
export { indexNode, recordsByIndex } from "./reading.ts";
export { repairIndexes } from "./repair.ts";
export { indexSlotStyle } from "./slot-styles.ts";

export const indexLayouts: readonly Layout[] = [
  indexDescriptor,
  sIndexRecord,
  sMasterRecord,
  eDescriptorBlock,
  eIndexBlock,
  freeChainRecord,
];

export const indexRules: readonly Rule[] = Object.values(rules);
