import type { Layout } from "../../../codecs/layout.ts";
import { dataRecord } from "./data-record.ts";
import { eDescriptorBlock, eIndexBlock, freeChainRecord } from "./e-index.ts";
import { fsatEntry, fsatEntryBaseFirst } from "./fsat-entry.ts";
import {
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
} from "./function-log.ts";
import { indexDescriptor } from "./index-descriptor.ts";
import { fileParameterBlock } from "./parameter-block.ts";
import { sIndexRecord, sMasterRecord } from "./s-index.ts";
import { returnStatus, statusWord, supplementaryReturnStatus } from "./status.ts";
import { transactionLogRecord } from "./transaction-log.ts";
import { volumeLabel } from "./volume-label.ts";
import { vtocRecord } from "./vtoc-record.ts";

export const tossLayouts: readonly Layout[] = [
  ...[volumeLabel, fsatEntry, fsatEntryBaseFirst, vtocRecord, dataRecord],
  ...[indexDescriptor, sIndexRecord, sMasterRecord, eDescriptorBlock, eIndexBlock, freeChainRecord],
  ...[fileParameterBlock, statusWord, returnStatus, supplementaryReturnStatus, transactionLogRecord],
  ...[functionLogOpen, functionLogClose, functionLogCommit, functionLogRollback, functionLogEndOfUser],
  ...[functionLogWrite, functionLogDelete, functionLogIndexedDelete, functionLogCreate, functionLogCertification],
];
