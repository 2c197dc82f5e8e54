/** What a system is asked for: which of a file's records, and in what order. */
export interface RecordRequest {
  /** In the order of this index, counted from 1. Without it, in the order of the file. */
  readonly index?: number;
  /** Only the discarded records. */
  readonly deleted?: boolean;
  /** With `index`: a system may skip the records whose keys lie before this. Shorter than the key, it is a prefix. */
  readonly fromKey?: Uint8Array;
  /** @internal The reader is done with each run before it asks for the next, so one buffer may serve for all. */
  readonly isStreamed?: boolean;
}

/** Records of one length at even steps in one buffer. Systems yield these, since an object a record is slow. */
export interface RecordRun {
  /** The first record's number, from 1; the rest follow on. */
  readonly number: number;
  /** Starts at the first record. */
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly length: number;
  /** From the start of one record to the start of the next. */
  readonly stride: number;
  /** For a single record whose text is not just its bytes in the file's character set. */
  readonly text?: string;
  /** What follows `text` on paper, where that is not one line feed. */
  readonly ending?: string;
  /** Why these records may be wrong. */
  readonly doubt?: string;
}

export interface DataRecord {
  /** The relative key, or the record's place in its file, from 1. */
  readonly number: number;
  readonly bytes: Uint8Array;
  /** Present where the text is not just the bytes in the file's character set. */
  readonly text?: string;
  /** Present where the text is not followed by one line feed: a print image may feed several lines, or none. */
  readonly ending?: string;
  /** Present if the record may be wrong, and says why. */
  readonly doubt?: string;
}

/** @internal What a record's `text` has for something that is no character. */
export const NO_CHARACTER = "\ufffd";

export function oneRecord(
  number: number,
  bytes: Uint8Array,
  more?: Pick<RecordRun, "text" | "ending" | "doubt">,
): RecordRun {
  return { number, bytes, count: 1, length: bytes.length, stride: bytes.length, ...more };
}

export function* recordsIn(runs: Iterable<RecordRun>): Generator<DataRecord> {
  for (const { number, bytes, count, length, stride, text, ending, doubt } of runs) {
    const more = {
      ...(text === undefined ? {} : { text }),
      ...(ending === undefined ? {} : { ending }),
      ...(doubt === undefined ? {} : { doubt }),
    };
    for (let index = 0; index < count; index++) {
      yield { number: number + index, bytes: bytes.subarray(index * stride, index * stride + length), ...more };
    }
  }
}
