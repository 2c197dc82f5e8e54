/** `platter/p800`: the structures of Philips P800 discs and backups, and the disc monitor's file services. */
export { orThrow } from "../access/outcome.ts";
export type { SectorOrder } from "./volume/disc/form.ts";
export type { Assignment, PhysicalDevice } from "./engine/file-codes.ts";
export type { KeyInRequest } from "./engine/key-ins.ts";
export type { TableImage } from "./engine/memory.ts";
export { Monitor, OPERATOR_CODE, type MonitorOptions } from "./engine/engine.ts";
export type { NewProgram, Program } from "./engine/programs.ts";
export { STATUS_CODES } from "./engine/outcome.ts";
export type { Failure, Result as Outcome, Result, Status, Success } from "./engine/outcome.ts";
export { catalogueEntry, directoryEntry } from "./layouts/directory.ts";
export { grantb } from "./layouts/grantb.ts";
export { bitab, volumeLabel } from "./layouts/label.ts";
export { dct, dwt, fct, keyInBlock, lft, pct } from "./layouts/monitor.ts";
export { sequentialRecord } from "./layouts/record.ts";
export { sector } from "./layouts/sector.ts";
export { sectorHeader } from "./layouts/sector-header.ts";
export { transfer, type Transfer, type TransferOptions } from "./changes/transfer.ts";
