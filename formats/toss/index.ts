/** `platter/toss`: Philips PTS TOSS volumes, their checker and utilities, and the three data management packages. */
export { checkVolumes } from "./checks/check.ts";
export * from "./engine/index.ts";
export { dataRecord } from "./layouts/data-record.ts";
export { eDescriptorBlock, eIndexBlock, freeChainRecord } from "./layouts/e-index.ts";
export { fsatEntry } from "./layouts/fsat-entry.ts";
export { indexDescriptor } from "./layouts/index-descriptor.ts";
export { sIndexRecord, sMasterRecord } from "./layouts/s-index.ts";
export { volumeLabel } from "./layouts/volume-label.ts";
export { vtocRecord } from "./layouts/vtoc-record.ts";
export * from "./changes/index.ts";
export { createVolume, type NewVolume } from "./volume/create.ts";
export { Refusal, type RefusalReason } from "./volume/refusal.ts";
