import { compareBytes } from "../../../codecs/bytes.ts";
import { aNumber, anything, optionsArgument, textOrBytes, type Shape } from "../../media/options.ts";
import type { Access } from "./access.ts";
import { IndexCurrency } from "./currency.ts";
import type { Data } from "./file-use.ts";
import { INSTRUCTIONS, type Instruction } from "./instructions.ts";
import { endOfFile, nextOccupied, startsWith } from "./locating.ts";
import { StatusError, type Failure, type Outcome, type Success } from "./outcome.ts";
import { readDirect, readOnFrom, type Read } from "./reading.ts";
import { run, runInTurn } from "./running.ts";

/**
 * Records one after another. Each becomes the current record, so the loop may rewrite or discard it, but the scan
 * keeps its own place whatever else the loop reads. `for await` waits for protected records; any other failure throws.
 */
export interface Scan extends Iterable<Success & Read>, AsyncIterable<Success & Read> {}

export interface RecordScanOptions {
  /** The first relative key; 1 by default. */
  readonly from?: number;
  /** Goes on to the used records after the LRN, which READ .SEQ never reaches. */
  readonly pastLrn?: boolean;
}

/** Bounds are included. One that is shorter than the key is compared with as many leading bytes. */
export interface KeyRange {
  /** 1 by default. */
  readonly index?: number;
  readonly from?: Data;
  readonly to?: Data;
  readonly prefix?: Data;
}

const SCAN_OPTIONS: Shape<RecordScanOptions> = { from: aNumber, pastLrn: anything };
const RANGE: Shape<KeyRange> = { index: anything, from: textOrBytes, to: textOrBytes, prefix: textOrBytes };

type Step = () => Outcome<Read>;

function scan(access: Access, instruction: Instruction, start: () => Step): Scan {
  function stepper(): Step {
    const step = start();
    return () => run(access, instruction, undefined, step);
  }
  function isRecord(outcome: Outcome<Read>): outcome is Success & Read {
    if (outcome.ok || outcome.condition === "end of file") return outcome.ok;
    throw new StatusError(outcome);
  }
  return {
    *[Symbol.iterator]() {
      const next = stepper();
      for (let outcome = next(); isRecord(outcome); outcome = next()) yield outcome;
    },
    async *[Symbol.asyncIterator]() {
      const step = stepper();
      const next = (): Promise<Outcome<Read>> => runInTurn(access.transaction, step);
      for (let outcome = await next(); isRecord(outcome); outcome = await next()) yield outcome;
    },
  };
}

/** It needs only READ .DIR, and so serves ADM too. */
export function scanRecords(access: Access, options: RecordScanOptions): Scan {
  const { from = 1, pastLrn = false } = optionsArgument("records", options, SCAN_OPTIONS);
  return scan(access, INSTRUCTIONS.readDirect, () => {
    let next = Math.max(1, Math.ceil(from));
    return () => {
      const number = nextOccupied(access, next, pastLrn ? access.file.data.capacity : access.file.end);
      const outcome = number === 0 ? endOfFile(access) : readDirect(access, number);
      if (outcome.ok) next = number + 1;
      return outcome;
    };
  });
}

/** A place at the start of a range, and the test for its end. */
function enter(access: Access, range: KeyRange): { place: IndexCurrency; accepts(key: Uint8Array): boolean } | Failure {
  const own = access.index(range.index ?? 1);
  if (!(own instanceof IndexCurrency)) return own;
  const bounds: Uint8Array[] = [];
  for (const given of [range.from, range.to, range.prefix]) {
    const bound = given === undefined || given.length === 0 ? new Uint8Array(0) : access.keyPrefix(own.index, given);
    if (!(bound instanceof Uint8Array)) return bound;
    bounds.push(bound.slice());
  }
  const [from, to, prefix] = bounds;
  const place = new IndexCurrency(own.index);
  place.moveBeforeKey(compareBytes(from, prefix) > 0 ? from : prefix);
  return { place, accepts: (key) => startsWith(key, prefix) && compareBytes(key.subarray(0, to.length), to) <= 0 };
}

export function scanRange(access: Access, range: KeyRange): Scan {
  range = optionsArgument("range", range, RANGE);
  return scan(access, INSTRUCTIONS.readIndexedSequential, () => {
    let entered: ReturnType<typeof enter> | undefined;
    return () => {
      entered ??= enter(access, range);
      return "ok" in entered ? entered : readOnFrom(access, entered.place, undefined, entered.accepts);
    };
  });
}
