import type { Layout } from "../../../codecs/layout.ts";
import { archivePreamble, frozenHead, frozenMember } from "./archive.ts";
import { standardBlock } from "./block.ts";
import { bpcb, privateFileList } from "./buffer-pool.ts";
import { blockControlWord, recordControlWord } from "./control-words.ts";
import { gfcb, ghcb, globalCloseBlock } from "./global.ts";
import { ficb } from "./information.ts";
import { journalHeader } from "./journal.ts";
import { bufferClcb, bufferOpcb, clcb, opcb } from "./open-close.ts";
import { frcb, rbcb, setIntervalRangeBlock } from "./reservation.ts";
import { statusWord } from "./status.ts";
import { headerLabel, trailerLabel } from "./tape-labels.ts";
import { plainWord } from "./word.ts";

export const gcos8Layouts: readonly Layout[] = [
  bpcb,
  privateFileList,
  frcb,
  opcb,
  bufferOpcb,
  clcb,
  bufferClcb,
  rbcb,
  gfcb,
  globalCloseBlock,
  ghcb,
  ficb,
  setIntervalRangeBlock,
  statusWord,
  journalHeader,
  plainWord,
  blockControlWord,
  recordControlWord,
  standardBlock,
  headerLabel,
  trailerLabel,
  archivePreamble,
  frozenHead,
  frozenMember,
];
