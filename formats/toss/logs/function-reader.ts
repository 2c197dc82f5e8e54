import { isFilledWith, readUint } from "../../../codecs/bytes.ts";
import type { Layout } from "../../../codecs/index.ts";
import {
  FUNCTION_CODES,
  functionLogClose,
  functionLogCommit,
  functionLogCreate,
  functionLogDelete,
  functionLogEndOfUser,
  functionLogIndexedDelete,
  functionLogOpen,
  functionLogRollback,
  functionLogWrite,
  type LoggedFunction,
} from "../layouts/function-log.ts";
import { BLOCK_ROOM, isCertified, LOG_BLOCK, type LogBlocks } from "./function-blocks.ts";

export const LAYOUT_OF: Readonly<Record<LoggedFunction, Layout>> = {
  open: functionLogOpen,
  close: functionLogClose,
  commit: functionLogCommit,
  rollback: functionLogRollback,
  "end of user": functionLogEndOfUser,
  write: functionLogWrite,
  rewrite: functionLogWrite,
  delete: functionLogDelete,
  "indexed write": functionLogWrite,
  "indexed rewrite": functionLogWrite,
  "indexed delete": functionLogIndexedDelete,
  create: functionLogCreate,
};

/** Where the image starts in every record that has one. */
export const IMAGE_AT = functionLogWrite.offsets.afterImage;

/** The part of a log record that lies in one block. */
export interface Fragment {
  readonly block: number;
  readonly offset: number;
  readonly length: number;
}

export interface LogRecord {
  readonly function: LoggedFunction;
  readonly transaction: number;
  readonly bytes: Uint8Array;
  readonly pieces: readonly Fragment[];
}

export function functionOf(code: number): LoggedFunction | undefined {
  return (FUNCTION_CODES as Readonly<Record<number, LoggedFunction | undefined>>)[code];
}

/** The bytes of a record that are never split between blocks. */
export function headerSize(logged: LoggedFunction): number {
  return LAYOUT_OF[logged].size || IMAGE_AT;
}

function isBlank(block: Uint8Array | undefined): boolean {
  return block !== undefined && (isFilledWith(block, 0x00) || isFilledWith(block, 0x20));
}

/** Reads a function log as far as its blocks are certified. The LRN is not trusted: a crash leaves it behind. */
export class FunctionLogReader {
  /** The blocks before the first that is not certified. */
  readonly certified: number;
  /** A certified block whose content is no log record. It is known once `records` has run to its end. */
  garbled: number | undefined;

  constructor(readonly blocks: LogBlocks) {
    let number = 1;
    while (number <= blocks.count && isCertified(blocks.read(number), number)) number++;
    this.certified = number - 1;
  }

  /** Whether the block after the certified ones was written in part. */
  get isTorn(): boolean {
    return this.certified < this.blocks.count && !isBlank(this.blocks.read(this.certified + 1));
  }

  /** Whether the blocks hold something, but nothing that is certified: a crash tears only one block. */
  get isForeign(): boolean {
    if (this.certified > 0 || !this.isTorn || this.strandedBlocks() > 0) return false;
    const first = this.blocks.read(1);
    return (this.blocks.count > 1 && !isBlank(this.blocks.read(2))) || (first?.length ?? 0) > LOG_BLOCK;
  }

  /** The certified blocks after the first that is not. A crash leaves none; damage does. */
  strandedBlocks(): number {
    let stranded = 0;
    for (let number = this.certified + 2; number <= this.blocks.count; number++) {
      if (isCertified(this.blocks.read(number), number)) stranded++;
    }
    return stranded;
  }

  /** Every whole record, in the order of logging. */
  *records(): Generator<LogRecord> {
    let [block, offset] = [1, 0];
    while (block <= this.certified) {
      const bytes = this.#block(block);
      if (offset >= BLOCK_ROOM || bytes[offset] === 0) {
        [block, offset] = [block + 1, 0];
        continue;
      }
      const logged = functionOf(bytes[offset]);
      if (logged === undefined || offset + headerSize(logged) > BLOCK_ROOM) {
        this.garbled = block;
        return;
      }
      const { offsets, sizes } = functionLogWrite;
      const size =
        LAYOUT_OF[logged].size || IMAGE_AT + readUint(bytes, offset + offsets.recordLength, sizes.recordLength);
      const transaction = readUint(bytes, offset + offsets.transaction, sizes.transaction);
      const pieces = piecesOf(block, offset, size);
      const last = pieces[pieces.length - 1];
      if (last.block > this.certified) return;
      yield { function: logged, transaction, bytes: this.#join(pieces, size), pieces };
      [block, offset] = [last.block, last.offset + last.length];
    }
  }

  #block(number: number): Uint8Array {
    return this.blocks.read(number) ?? new Uint8Array(BLOCK_ROOM);
  }

  #join(pieces: readonly Fragment[], size: number): Uint8Array {
    const joined = new Uint8Array(size);
    let done = 0;
    for (const { block, offset, length } of pieces) {
      joined.set(this.#block(block).subarray(offset, offset + length), done);
      done += length;
    }
    return joined;
  }
}

function piecesOf(block: number, offset: number, size: number): Fragment[] {
  const pieces = [{ block, offset, length: Math.min(size, BLOCK_ROOM - offset) }];
  for (let left = size - pieces[0].length; left > 0; left -= BLOCK_ROOM) {
    pieces.push({ block: block + pieces.length, offset: 0, length: Math.min(left, BLOCK_ROOM) });
  }
  return pieces;
}

/** The OPENs in a log that no CLOSE follows. */
export function filesLeftOpen(reader: FunctionLogReader): number {
  let open = 0;
  for (const record of reader.records()) {
    if (record.function === "open") open++;
    else if (record.function === "close") open--;
  }
  return open;
}
