import type { Layout } from "../../../codecs/layout.ts";
import { driveLockTable, recordProtectTable, transferVector } from "./common.ts";
import { indexSector } from "./index-sector.ts";
import { chainHead, fileLabel, indexLabel, poolLabel, volumeLabel } from "./labels.ts";
import { overlayCard } from "./overlay-card.ts";
import { pofcb, pofcb110, pofcb94 } from "./pofcb.ts";
import { linkedSector, linkFirstSector } from "./sector.ts";
import { statusCode } from "./status.ts";
import { ufcb, ufcb110, ufcb94 } from "./ufcb.ts";
import { machineInstruction, memoryAddress, signedNumber } from "./values.ts";

export const dmfLayouts: readonly Layout[] = [
  ufcb,
  ufcb94,
  ufcb110,
  pofcb,
  pofcb94,
  pofcb110,
  statusCode,
  recordProtectTable,
  driveLockTable,
  transferVector,
  signedNumber,
  memoryAddress,
  machineInstruction,
  linkedSector,
  linkFirstSector,
  volumeLabel,
  poolLabel,
  fileLabel,
  indexLabel,
  chainHead,
  indexSector,
  overlayCard,
];
