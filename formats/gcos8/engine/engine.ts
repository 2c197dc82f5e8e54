import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { packingNamed } from "../../../codecs/words36.ts";
import { LockTable } from "../../access/lock-table.ts";
import { draftArgument } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import { aFunction, aNumber, anything, aString, objectWith, optionsArgument, type Shape } from "../../media/options.ts";
import type { DomainName, Level } from "../layouts/fields.ts";
import { lockedBuffers } from "./buffers.ts";
import { hostClock, type Clock } from "./clock.ts";
import { areCompatible } from "./concurrency.ts";
import { Dispatcher } from "./dispatcher.ts";
import { reservedIn } from "./file-sets.ts";
import { Journal } from "./journal.ts";
import type { Limits, Monitor, ProcessState } from "./model.ts";
import { fail } from "./outcome.ts";
import { Process, type AccessMethod } from "./process.ts";

export interface EngineOptions {
  /** Of command blocks, and of files unless their allocation says otherwise; `packed72` by default. */
  readonly packing?: string;
  /** The host's by default. */
  readonly clock?: Clock;
  /** Images of zeroes, or journals to add to. One draft may serve as both. */
  readonly beforeJournal?: Draft;
  readonly afterJournal?: Draft;
  /** Called whenever buffers have been flushed, to save the drafts. A `HostError` becomes status 2/12. */
  readonly save?: () => void;
  /** False refuses private buffer pools, as release SR 1000 did. */
  readonly privatePools?: boolean;
  /** Words for the buffers of all pools; 16,777,216 by default. */
  readonly bufferSpace?: number;
  /** In words; 65,536 by default. */
  readonly largestBuffer?: number;
  /** How many pools, entries of private pools, reservations and open files there may be; 65,536 by default. */
  readonly controlStructures?: number;
  /** How many milliseconds a process waits for buffers; 10,000 by default. */
  readonly bufferWait?: number;
}

const OPTIONS: Shape<EngineOptions> = {
  packing: anything,
  clock: objectWith("a Clock", "after"),
  beforeJournal: draftArgument,
  afterJournal: draftArgument,
  save: aFunction,
  privatePools: anything,
  bufferSpace: aNumber,
  largestBuffer: aNumber,
  controlStructures: aNumber,
  bufferWait: aNumber,
};

/** A buffer pool at one moment. The counts are of buffers. */
export interface PoolSummary {
  readonly name: string;
  readonly level: Level;
  readonly bufferSize: number;
  readonly maximum: number;
  readonly created: number;
  readonly reserved: number;
  readonly filled: number;
  readonly locked: number;
}

const OTHER_METHODS = ["UFAS", "IDS", "Before Journal", "Indexed Access"] as const satisfies readonly DomainName[];

/** The greatest values keep identifiers within 18 bits, and timers within what hosts can count. */
function limitsIn(options: EngineOptions): Limits {
  const limit = (name: keyof Limits, usual: number, most: number): number => {
    const value = options[name] ?? usual;
    checkRange(name, value, 1, most);
    return value;
  };
  return {
    bufferSpace: limit("bufferSpace", 2 ** 24, 2 ** 28),
    largestBuffer: limit("largestBuffer", 2 ** 16, 2 ** 18 - 1),
    controlStructures: limit("controlStructures", 2 ** 16, 2 ** 16),
    bufferWait: limit("bufferWait", 10_000, 2 ** 30),
  };
}

/** The Global Data Management domain. While it has files open, nothing else may change its drafts. */
export class GlobalDataManagement {
  readonly #monitor: Monitor;
  readonly #methods = new Map<DomainName, AccessMethod>();

  constructor(options: EngineOptions = {}) {
    options = optionsArgument("new GlobalDataManagement", options, OPTIONS);
    const { beforeJournal: before, afterJournal: after } = options;
    const beforeJournal = before && new Journal(before);
    this.#monitor = {
      dispatcher: new Dispatcher(options.clock ?? hostClock),
      packing: packingNamed(options.packing),
      limits: limitsIn(options),
      hasPrivatePools: options.privatePools ?? true,
      beforeJournal,
      afterJournal: after === before ? beforeJournal : after && new Journal(after),
      save: options.save,
      methods: this.#methods,
      processes: new Set(),
      volumes: [],
      pools: new Set(),
      files: new Set(),
      locks: new LockTable({ compatible: areCompatible }),
      lastId: 0,
    };
  }

  get pools(): PoolSummary[] {
    return [...this.#monitor.pools].map((pool) => {
      const { name, level, bufferSize, maximum, created } = pool;
      const sets = [...pool.sets];
      const filled = new Set(sets.flatMap(({ buffers }) => [...buffers])).size;
      const locked = new Set(sets.flatMap((set) => [...lockedBuffers(set)])).size;
      return { name, level, bufferSize, maximum, created, reserved: reservedIn(pool), filled, locked };
    });
  }

  /** Starts a process. Those that give the same name belong to one work station. */
  process(workStation: string = ""): Process {
    const state: ProcessState = {
      monitor: this.#monitor,
      workStation,
      allocations: new Map(),
      opens: new Map(),
      reservedByOpen: new Set(),
      domains: new Map(),
      wait: undefined,
      hasEnded: false,
    };
    this.#monitor.processes.add(state);
    return new Process(state, (name) => this.#methods.get(name) ?? fail("illegal domain", `${name} is not registered`));
  }

  /** Until a method is registered, opening a file with it gets status 1/2. */
  register(domain: Exclude<DomainName, "Buffer Management">, method: AccessMethod): void {
    const name = findByName("access method", aString("the domain of register", domain), OTHER_METHODS, String);
    aFunction('"open" of an access method', method?.open);
    if (this.#methods.has(name)) throw new UsageError(`${name} is registered already`);
    this.#methods.set(name, method);
  }
}
