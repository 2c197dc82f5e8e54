/** `platter/toss`: Philips PTS TOSS volumes, their checker, and the three data management packages. */
export { checkVolumes } from "./checks/check.ts";
export { dataRecord } from "./layouts/data-record.ts";
export { fsatEntry } from "./layouts/fsat-entry.ts";
export { volumeLabel } from "./layouts/volume-label.ts";
export { vtocRecord } from "./layouts/vtoc-record.ts";
export { createVolume, type NewVolume } from "./volume/create.ts";
export { Refusal, type RefusalReason } from "./volume/refusal.ts";
