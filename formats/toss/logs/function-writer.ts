import { BLOCK_ROOM, certify, LOG_BLOCK } from "./function-blocks.ts";
import type { LogDevice, LogNotice } from "./function-devices.ts";
import { functionOf, headerSize } from "./function-reader.ts";

export type LogFault = LogDevice["whenFull"];

/** The most that the records of one instruction lose to padding, since a header is never split. */
const PADDING = headerSize("open") + headerSize("create") + headerSize("commit");
const MOST_TRANSACTIONS = 0xffff;

/** Packs records into certified blocks (M23A 9.5.9). */
export class FunctionLogWriter {
  /** Set for good once a record could not be logged: whatever followed it could not be replayed. */
  fault: LogFault | undefined;
  /** The OPENs that have been logged and not yet closed. */
  users = 0;
  readonly #block = new Uint8Array(LOG_BLOCK);
  readonly #running = new Set<number>();
  #number: number;
  #filled = 0;
  #lastTransaction = 0;

  constructor(
    private readonly device: LogDevice,
    private readonly overlap: boolean,
  ) {
    this.#number = device.existing + 1;
  }

  /** An identification that no running transaction has. */
  begin(): number {
    do this.#lastTransaction = (this.#lastTransaction % MOST_TRANSACTIONS) + 1;
    while (this.#running.has(this.#lastTransaction));
    this.#running.add(this.#lastTransaction);
    return this.#lastTransaction;
  }

  /** Makes room for records of so many bytes, or sets `fault`. It comes before the change that they describe. */
  reserve(bytes: number): LogNotice | undefined {
    if (this.fault !== undefined) return undefined;
    const last = this.#number + Math.floor((this.#filled + bytes + PADDING - 1) / BLOCK_ROOM);
    // The warning leaves a block for each CLOSE, and two for ending the transaction that is under way.
    const notice = this.device.prepare(last, last + this.users + 2);
    if (last > this.device.capacity) this.fault = this.device.whenFull;
    return notice;
  }

  append(record: Uint8Array): void {
    if (this.#filled + headerSize(functionOf(record[0]) ?? "open") > BLOCK_ROOM) this.#nextBlock();
    for (let done = 0; done < record.length;) {
      const piece = record.subarray(done, done + BLOCK_ROOM - this.#filled);
      this.#block.set(piece, this.#filled);
      this.#filled += piece.length;
      done += piece.length;
      if (this.#filled === BLOCK_ROOM) this.#nextBlock();
    }
  }

  /** Writes out the block in which a transaction has ended. */
  end(transaction: number): void {
    this.#running.delete(transaction);
    if (this.#filled > 0 && this.overlap && this.users > 0) this.#write();
    else if (this.#filled > 0) this.#nextBlock();
    if (this.users === 0 && this.fault === undefined) this.device.seal(this.#number - 1);
  }

  #write(): void {
    if (this.fault !== undefined) return;
    certify(this.#block, this.#number);
    if (!this.device.write(this.#number, this.#block)) this.fault = "I/O error on function log";
  }

  #nextBlock(): void {
    this.#write();
    this.#block.fill(0);
    this.#filled = 0;
    this.#number++;
  }
}
