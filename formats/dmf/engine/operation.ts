import { SYSTEM_LOCK, type Common } from "./common.ts";
import { Transfer, type Drive } from "./drive.ts";
import type { Locks } from "./live-table.ts";
import type { Waiting } from "./outcome.ts";

/** A partition's console. Without both halves the partition is blind, and a drive that is not ready gives status X. */
export interface Operator {
  /** CONO. */
  readonly display?: (message: string) => void;
  /** CONI: the answer to `A)READY DEVICE Dn.`; `flag` is a control key, and gives up. */
  readonly respond?: () => "retry" | "flag";
}

/** Another partition holds what the operation needs. */
export class Busy extends Error {
  constructor(
    readonly on: Waiting["on"],
    readonly locks: Locks,
    readonly resource: number,
  ) {
    super(`waiting on the ${on}`);
  }
}

export class NotReady extends Error {
  /** `isFlagged`: the operator was asked, and gave up. */
  constructor(
    readonly drive: number,
    readonly isFlagged: boolean,
  ) {
    super(`drive ${drive} is not ready`);
  }
}

/** One attempt at an operation: the locks that it takes and the sectors that it writes. */
export class Operation {
  /** The drive that was last turned to. */
  latest: Transfer | undefined;
  readonly #transfers = new Map<Drive, Transfer>();

  constructor(
    readonly common: Common,
    readonly partition: number,
    private readonly operator: Operator,
  ) {}

  on(drive: Drive): Transfer {
    this.#lock("drive", this.common.driveLocks, drive.number);
    this.latest = this.#transfers.get(drive) ?? new Transfer(drive, () => this.#askOperator(drive.number));
    this.#transfers.set(drive, this.latest);
    return this.latest;
  }

  /** Needed to change a pool's directory or free list. */
  lockSystem(): void {
    this.#lock("system", this.common.systemLock, SYSTEM_LOCK);
  }

  /** Stops at a record that another partition has locked. */
  honourLock(address: number): void {
    const { recordLocks } = this.common;
    if (recordLocks.blockers(this.partition, address, undefined).length > 0)
      throw new Busy("record", recordLocks, address);
  }

  lockRecord(address: number): void {
    this.honourLock(address);
    this.#lock("table", this.common.recordLocks, address);
  }

  commit(): void {
    for (const transfer of this.#transfers.values()) transfer.commit();
  }

  #lock(on: Waiting["on"], locks: Locks, resource: number): void {
    if (!locks.acquire(this.partition, resource, undefined)) throw new Busy(on, locks, resource);
    this.common.showLocks();
  }

  #askOperator(drive: number): void {
    const { operator } = this;
    if (operator.display === undefined || operator.respond === undefined) throw new NotReady(drive, false);
    operator.display(`A)READY DEVICE D${drive}.`);
    if (operator.respond() === "flag") throw new NotReady(drive, true);
  }
}
