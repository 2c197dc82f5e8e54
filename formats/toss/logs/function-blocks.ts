import { readUint, writeUint } from "../../../codecs/bytes.ts";
import { blockExtent, readBlock } from "../../media/blocks.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Tape } from "../../media/medium.ts";
import { functionLogCertification } from "../layouts/function-log.ts";
import { transactionLogRecord } from "../layouts/transaction-log.ts";
import type { RecordFile } from "../volume/record-file.ts";

export const FUNCTION_LOG = "FLOGFILE";
export const TRANSACTION_LOG = "TLOGFILE";
export const LOG_CHOICES =
  "the codes, file identifier and certification of FLOGFILE, and the header widths of TLOGFILE";
/** The record length of both logs. */
export const LOG_BLOCK = transactionLogRecord.size;
/** The bytes of a function log block that come before its certification. */
export const BLOCK_ROOM = LOG_BLOCK - functionLogCertification.size;

/** The blocks of a function log, numbered from 1, whether on disk or on tape. */
export interface LogBlocks {
  readonly count: number;
  /** Undefined if the block was read with an error. */
  read(number: number): Uint8Array | undefined;
}

export function hasLogShape({ organisation, recordLength, blocking }: RecordFile): boolean {
  return organisation === "S" && recordLength === LOG_BLOCK && blocking === 1;
}

export function blocksOnDisk(file: RecordFile): LogBlocks {
  return {
    count: file.capacity,
    read: (number) => (file.damage(number) === undefined ? file.read(number) : undefined),
  };
}

/** The log is the tape's first file. */
export function blocksOnTape(tape: Tape): LogBlocks {
  return {
    count: tape.tapeFiles.at(0)?.blocks ?? 0,
    read(number) {
      const { offset, length } = blockExtent(tape, number - 1);
      return damageIn(tape, offset, length) === undefined ? readBlock(tape, number - 1) : undefined;
    },
  };
}

/** The block after which a tape mark closes the log, if one does. */
export function sealOf({ tapeFiles }: Tape): number | undefined {
  return tapeFiles.at(0)?.terminated === true ? tapeFiles[0].blocks : undefined;
}

/** CRC-16 with the CCITT polynomial, started from the block's number so that a misplaced block fails too. */
function markOf(block: Uint8Array, number: number): number {
  let crc = ~number & 0xffff;
  for (let at = 0; at < BLOCK_ROOM; at++) {
    let mixed = (crc >> 8) ^ block[at];
    mixed ^= mixed >> 4;
    crc = ((crc << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed) & 0xffff;
  }
  // Formatting leaves zeroes or spaces, which must never certify a block.
  return crc === 0x0000 || crc === 0x2020 ? 0xffff : crc;
}

export function certify(block: Uint8Array, number: number): void {
  writeUint(block, BLOCK_ROOM, functionLogCertification.size, markOf(block, number));
}

export function isCertified(block: Uint8Array | undefined, number: number): block is Uint8Array {
  if (block?.length !== LOG_BLOCK) return false;
  return readUint(block, BLOCK_ROOM, functionLogCertification.size) === markOf(block, number);
}
