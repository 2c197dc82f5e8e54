/** `platter/gcos8`: Honeywell GCOS 8 command blocks, standard system format, and Global Data Management. */
export type { AccessDomain } from "./engine/access-method.ts";
export type { AccessMethod, DomainRequest } from "./engine/process.ts";
export type { AllocationRequest } from "./engine/allocation.ts";
export type { BufferedFile } from "./engine/buffered-file.ts";
export { ManualClock, type Clock } from "./engine/clock.ts";
export { GlobalDataManagement, type EngineOptions, type PoolSummary } from "./engine/engine.ts";
export type { Descriptors, FunctionName } from "./engine/functions.ts";
export { applyJournal, readJournal, type JournalEntry } from "./engine/journal.ts";
export type { Entry, Identifiers, Intent } from "./engine/model.ts";
export { orThrow, settled } from "./engine/outcome.ts";
export type { Cause, Failure, Outcome, Reply, Success, Waiting } from "./engine/outcome.ts";
export type { Process } from "./engine/process.ts";
export { standardBlock } from "./layouts/block.ts";
export { bpcb, privateFileList } from "./layouts/buffer-pool.ts";
export { textToWords, wordsToText } from "../../codecs/notations/word-text.ts";
export { blockControlWord, recordControlWord } from "./layouts/control-words.ts";
export type { DomainName, Level, LocalFileId, ReservationType } from "./layouts/fields.ts";
export { gfcb, ghcb, globalCloseBlock } from "./layouts/global.ts";
export { ficb } from "./layouts/information.ts";
export { journalHeader } from "./layouts/journal.ts";
export { bufferClcb, bufferOpcb, clcb, opcb } from "./layouts/open-close.ts";
export { frcb, rbcb, setIntervalRangeBlock } from "./layouts/reservation.ts";
export { statusName, statusText, statusWord, type Status, type StatusName } from "./layouts/status.ts";
export { plainWord } from "./layouts/word.ts";
export {
  standardBlocks,
  standardFile,
  type StandardFileOptions,
  type StandardRecord,
} from "./changes/standard-file.ts";
