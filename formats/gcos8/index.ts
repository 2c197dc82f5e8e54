/** `platter/gcos8`: Honeywell GCOS 8 command blocks, standard system format, and Global Data Management. */
export { standardBlock } from "./layouts/block.ts";
export { bpcb, privateFileList } from "./layouts/buffer-pool.ts";
export { textToWords, wordsToText } from "./layouts/characters.ts";
export { blockControlWord, recordControlWord } from "./layouts/control-words.ts";
export type { DomainName, Level, LocalFileId, ReservationType } from "./layouts/fields.ts";
export { gfcb, ghcb, globalCloseBlock } from "./layouts/global.ts";
export { ficb } from "./layouts/information.ts";
export { journalHeader } from "./layouts/journal.ts";
export { bufferClcb, bufferOpcb, clcb, opcb } from "./layouts/open-close.ts";
export { frcb, rbcb, setIntervalRangeBlock } from "./layouts/reservation.ts";
export { statusName, statusText, statusWord, type Status, type StatusName } from "./layouts/status.ts";
export { plainWord } from "./layouts/word.ts";
export { standardBlocks, standardFile, type StandardFileOptions, type StandardRecord } from "./volume/write.ts";
