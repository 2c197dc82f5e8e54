import { LockTable, type WaitResult } from "../../access/lock-table.ts";
import type { RibValues } from "../macro/keywords.ts";
import type { Section } from "../volume/section.ts";

export type Access = NonNullable<RibValues["ACCESS"]>;

/** A logical access path, as far as sharing needs to know it. */
export interface User {
  readonly job: object;
}

/** Sectors of a file, with both ends included. */
export interface Blocks {
  readonly first: number;
  readonly last: number;
}

/** Appendix E.3: who may join each kind of path. */
const PARTNERS: Readonly<Record<Access, readonly Access[]>> = {
  EXC: [],
  SRDO: ["SRDO"],
  EXCR: ["SRD"],
  SRD: ["SRD", "EXCR"],
  SADD: ["SADD"],
};

/** A lock that was refused. */
interface Want {
  readonly user: User;
  blockers(): User[];
  wait(): Promise<WaitResult>;
}

/** File share environments and block locks. A file is known by its first section. */
export class Sharing {
  readonly #environments = new LockTable<User, Section, Access>({
    compatible: (held, wanted) => PARTNERS[held].includes(wanted),
  });
  readonly #blocks = new LockTable<User, Section, Blocks>({
    compatible: (held, wanted) => held.last < wanted.first || wanted.last < held.first,
  });
  /** Each job's latest refusal. */
  readonly #wants = new WeakMap<object, Want>();
  readonly #parked = new Set<Want>();

  get isIdle(): boolean {
    return this.#environments.size === 0;
  }

  /** Joins a file's environment, or changes the terms on which the user is in it. */
  enter(user: User, file: Section, access: Access): boolean {
    const isIn = this.#acquire(this.#environments, user, file, access);
    this.#environments.releaseAll(user, (held) => !isIn || held !== file);
    return isIn;
  }

  leave(user: User): void {
    this.#blocks.releaseAll(user);
    this.#environments.releaseAll(user);
  }

  /** Locks blocks in place of any that the user's job has, so that no job can gather a deadlock. */
  lock(user: User, file: Section, blocks: Blocks): boolean {
    for (const { owner, mode } of this.#blocks.locks()) {
      const isSame = owner === user && mode.first === blocks.first && mode.last === blocks.last;
      if (owner.job === user.job && !isSame) this.#blocks.releaseAll(owner);
    }
    return this.#acquire(this.#blocks, user, file, blocks);
  }

  unlock(user: User): void {
    this.#blocks.releaseAll(user);
  }

  hasBlocks(user: User): boolean {
    return this.#blocks.heldBy(user).length > 0;
  }

  isParked(user: User): boolean {
    return this.#parked.size > 0 && [...this.#parked].some((want) => want.user === user);
  }

  /** Parks a job until it has the lock that it was last refused. */
  async turn(job: object): Promise<WaitResult> {
    const want = this.#wants.get(job);
    if (want === undefined) return "cancelled";
    if (this.#closesCircle(want)) return "deadlock";
    this.#parked.add(want);
    const result = await want.wait();
    return this.#parked.delete(want) ? result : "cancelled";
  }

  /** Ends a job's waits. */
  cancel(job: object): void {
    for (const want of [...this.#parked].filter(({ user }) => user.job === job)) {
      this.#parked.delete(want);
      this.#environments.cancel(want.user);
      this.#blocks.cancel(want.user);
    }
  }

  #acquire<Mode>(table: LockTable<User, Section, Mode>, user: User, file: Section, mode: Mode): boolean {
    if (table.acquire(user, file, mode)) return true;
    const blockers = (): User[] => table.blockers(user, file, mode);
    this.#wants.set(user.job, { user, blockers, wait: () => table.wait(user, file, mode) });
    return false;
  }

  /** A circle may pass through both tables, and through several paths of one job. */
  #closesCircle(want: Want): boolean {
    const reached = new Set(want.blockers().map(({ job }) => job));
    for (const job of reached) {
      for (const other of this.#parked) {
        if (other.user.job === job) other.blockers().forEach((blocker) => reached.add(blocker.job));
      }
    }
    return reached.has(want.user.job);
  }
}
