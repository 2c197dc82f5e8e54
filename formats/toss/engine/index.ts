/** What `platter/toss` exports of the ADM, SDM and EDM engines. */
export type { Relation } from "../indexes/record-index.ts";
export {
  blankLogTape,
  type DiskLogOptions,
  type FunctionLogOptions,
  type TapeLogOptions,
} from "../logs/function-devices.ts";
export type { TransactionLogOptions } from "../logs/transaction-log.ts";
export type { Data } from "./file-use.ts";
export type { DataSet, FileDescription, IndexOption, ReadOptions } from "./data-set.ts";
export type { DriveFault } from "./drives.ts";
export { Engine, type EngineOptions } from "./engine.ts";
export { orThrow, STATUS_BITS, StatusError } from "./outcome.ts";
export type { Condition, Failure, Outcome, Status, Success } from "./outcome.ts";
export type {
  FileOrganisation,
  FileParameters,
  FileSection,
  IoOption,
  Logging,
  OpenMode,
  Package,
  Sharability,
} from "./parameters.ts";
export type { Located, Read } from "./reading.ts";
export { recover, type Recovery } from "./recover.ts";
export type { InstructionOptions } from "./running.ts";
export type { KeyRange, RecordScanOptions, Scan } from "./scans.ts";
export type { ControlOutcome, OpenOptions, Task, TaskOptions } from "./task.ts";
export {
  functionLogCertification,
  functionLogClose,
  functionLogCommit,
  functionLogCreate,
  functionLogDelete,
  functionLogEndOfUser,
  functionLogIndexedDelete,
  functionLogOpen,
  functionLogRollback,
  functionLogWrite,
} from "../layouts/function-log.ts";
export { fileParameterBlock } from "../layouts/parameter-block.ts";
export { returnStatus, statusWord, supplementaryReturnStatus } from "../layouts/status.ts";
export { transactionLogRecord } from "../layouts/transaction-log.ts";
