import { concatBytes } from "../../../codecs/bytes.ts";
import { transactionLogRecord } from "../layouts/transaction-log.ts";
import { FREE, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { LOG_BLOCK, TRANSACTION_LOG } from "./function-blocks.ts";
import { replaceLogFile } from "./log-file.ts";

export interface TransactionLogOptions {
  /** Where TLOGFILE is made. Without it the log is kept in memory, as on the simulated disk of M23A 3.1.3. */
  readonly volume?: string;
  /** The blocks that one transaction may fill; 30 by default. */
  readonly segmentBlocks?: number;
  /** The transactions that may be logged at one time; 8 by default. */
  readonly segments?: number;
}

/** Index blocks are never logged: a rollback takes the entries back from the data records. */
const IMAGE_TYPES = ["user record", "deleted record", "empty record"] as const;

/** What a slot held before a change. */
export interface BeforeImage {
  readonly recordType: (typeof IMAGE_TYPES)[number];
  readonly file: number;
  readonly fileType: "standard" | "indexed";
  readonly address: number;
  /** Empty for an empty record. */
  readonly bytes: Uint8Array;
}

type LogStore = Pick<RecordFile, "write" | "setStatus"> & { read(key: number): Uint8Array | undefined };

const IMAGE_AT = transactionLogRecord.offsets.beforeImage;
const FIRST_ROOM = transactionLogRecord.sizes.beforeImage;

export function blocksForImage(length: number): number {
  return 1 + Math.ceil(Math.max(0, length - FIRST_ROOM) / LOG_BLOCK);
}

function inMemory(): LogStore {
  const blocks = new Map<number, Uint8Array>();
  return {
    read: (key) => blocks.get(key),
    write: (key, block) => void blocks.set(key, block),
    setStatus: (key) => void blocks.delete(key),
  };
}

function onDisk(file: RecordFile): LogStore {
  return {
    read: (key) => (file.damage(key) === undefined ? file.read(key) : undefined),
    write: (key, block) => file.write(key, block),
    setStatus: (key, status) => file.setStatus(key, status),
  };
}

/** The blocks that hold the before images of one transaction (M23A 9.5.3). */
export class Segment {
  isTaken = false;
  #next: number;
  /** Where each log record starts. */
  #starts: number[] = [];

  constructor(
    private readonly store: LogStore,
    private readonly first: number,
    private readonly size: number,
  ) {
    this.#next = first;
  }

  hasRoomFor(length: number): boolean {
    return this.#next + blocksForImage(length) <= this.first + this.size;
  }

  add({ bytes, ...header }: BeforeImage): void {
    const blocks = blocksForImage(bytes.length);
    const links = { previous: this.#starts.at(-1) ?? 0, nextFree: this.#next + blocks };
    const head = transactionLogRecord.encode({ ...header, ...links, recordLength: bytes.length, blocks });
    head.set(bytes.subarray(0, FIRST_ROOM), IMAGE_AT);
    this.#starts.push(this.#next);
    this.store.write(this.#next++, head);
    for (let done = FIRST_ROOM; done < bytes.length; done += LOG_BLOCK) {
      const block = new Uint8Array(LOG_BLOCK);
      block.set(bytes.subarray(done, done + LOG_BLOCK));
      this.store.write(this.#next++, block);
    }
  }

  /** The before images as the log has them, newest first; undefined if it no longer holds what was written. */
  images(): BeforeImage[] | undefined {
    const images: BeforeImage[] = [];
    for (const [place, start] of this.#starts.entries()) {
      const image = this.#read(start, this.#starts[place - 1] ?? 0, this.#starts[place + 1] ?? this.#next);
      if (image === undefined) return undefined;
      images.push(image);
    }
    return images.reverse();
  }

  release(): void {
    while (this.#next > this.first) this.store.setStatus(--this.#next, FREE);
    this.#starts = [];
    this.isTaken = false;
  }

  #read(start: number, before: number, after: number): BeforeImage | undefined {
    const head = this.store.read(start);
    if (head === undefined) return undefined;
    const { previous, nextFree, recordType, fileType, recordLength, file, address } = transactionLogRecord.decode(head);
    if (previous !== before || nextFree !== after || blocksForImage(recordLength) !== after - start) return undefined;
    const type = IMAGE_TYPES.find((known) => known === recordType.name);
    if (type === undefined) return undefined;
    const parts = [head.subarray(IMAGE_AT, IMAGE_AT + FIRST_ROOM)];
    for (let key = start + 1; key < after; key++) {
      const block = this.store.read(key);
      if (block === undefined) return undefined;
      parts.push(block);
    }
    const bytes = concatBytes(parts).subarray(0, recordLength);
    return { recordType: type, fileType: fileType.name === "indexed" ? "indexed" : "standard", file, address, bytes };
  }
}

/** TLOGFILE, which is made anew at every start (M23A 9.5.6). */
export class TransactionLog {
  readonly #segments: Segment[];

  constructor(store: FileStore, { volume, segmentBlocks = 30, segments = 8 }: TransactionLogOptions = {}) {
    const blocks =
      volume === undefined
        ? inMemory()
        : onDisk(replaceLogFile(store, TRANSACTION_LOG, volume, segmentBlocks * segments));
    this.#segments = Array.from(
      { length: segments },
      (_, at) => new Segment(blocks, at * segmentBlocks + 1, segmentBlocks),
    );
  }

  /** Undefined if every segment belongs to a running transaction. */
  takeSegment(): Segment | undefined {
    const segment = this.#segments.find(({ isTaken }) => !isTaken);
    if (segment !== undefined) segment.isTaken = true;
    return segment;
  }
}
