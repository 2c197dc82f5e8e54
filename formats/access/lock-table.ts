export interface LockRules<Mode> {
  /** Whether two owners may hold one resource in these modes. By default they never may. */
  readonly compatible?: (held: Mode, wanted: Mode) => boolean;
  /** The most locks that the table holds at once. */
  readonly capacity?: number;
}

export interface Lock<Owner, Resource, Mode> {
  readonly owner: Owner;
  readonly resource: Resource;
  readonly mode: Mode;
}

/** How a wait ended. On `granted` the waiter holds the lock. */
export type WaitResult = "granted" | "deadlock" | "cancelled";

interface Waiter<Owner, Resource, Mode> extends Lock<Owner, Resource, Mode> {
  wake(result: "granted" | "cancelled"): void;
}

/**
 * Who holds what, and who waits. Nothing here blocks: `acquire` says no, `enqueue` calls back, and `wait` is the
 * promise layer over that. Released locks go straight to those who wait, in their order of arrival.
 */
export class LockTable<Owner, Resource, Mode = undefined> {
  readonly #holders = new Map<Resource, Map<Owner, Mode>>();
  readonly #held = new Map<Owner, Set<Resource>>();
  #waiters: Waiter<Owner, Resource, Mode>[] = [];
  #size = 0;

  constructor(private readonly rules: LockRules<Mode> = {}) {}

  get size(): number {
    return this.#size;
  }

  get isFull(): boolean {
    return this.#size >= (this.rules.capacity ?? Infinity);
  }

  holds(owner: Owner, resource: Resource): boolean {
    return this.#holders.get(resource)?.has(owner) ?? false;
  }

  heldBy(owner: Owner): Resource[] {
    return [...(this.#held.get(owner) ?? [])];
  }

  /** The locks on one resource, or all of them. */
  locks(resource?: Resource): Lock<Owner, Resource, Mode>[] {
    const resources = resource === undefined ? [...this.#holders.keys()] : [resource];
    return resources.flatMap((held) =>
      [...(this.#holders.get(held) ?? [])].map(([owner, mode]) => ({ owner, resource: held, mode })),
    );
  }

  /** The requests that wait, oldest first. */
  waiting(): Lock<Owner, Resource, Mode>[] {
    return this.#waiters.map(({ owner, resource, mode }) => ({ owner, resource, mode }));
  }

  /** The other owners whose locks stand in the way of this request. */
  blockers(owner: Owner, resource: Resource, mode: Mode): Owner[] {
    const found: Owner[] = [];
    for (const [holder, held] of this.#holders.get(resource) ?? []) {
      if (holder !== owner && this.rules.compatible?.(held, mode) !== true) found.push(holder);
    }
    return found;
  }

  /** Takes the lock, or changes its mode, if nothing stands in the way and the table has room. */
  acquire(owner: Owner, resource: Resource, mode: Mode): boolean {
    const isChange = this.holds(owner, resource);
    if (!this.#grant({ owner, resource, mode })) return false;
    if (isChange) this.#serveWaiters();
    return true;
  }

  release(owner: Owner, resource: Resource): void {
    this.#drop(owner, resource);
    this.#serveWaiters();
  }

  /** Releases all of an owner's locks, or those that `which` picks. */
  releaseAll(owner: Owner, which?: (resource: Resource) => boolean): void {
    for (const resource of this.#held.get(owner) ?? []) if (which?.(resource) ?? true) this.#drop(owner, resource);
    this.#serveWaiters();
  }

  /** Whether waiting for this lock would close a circle of owners who wait for each other. */
  wouldDeadlock(owner: Owner, resource: Resource, mode: Mode): boolean {
    const reached = new Set(this.blockers(owner, resource, mode));
    for (const other of reached) {
      for (const waiter of this.#waiters) {
        if (waiter.owner === other)
          this.blockers(other, waiter.resource, waiter.mode).forEach((next) => reached.add(next));
      }
    }
    return reached.has(owner);
  }

  /** Takes the lock now, or queues for it, unless that would deadlock. `wake` is called only after `waiting`. */
  enqueue(
    owner: Owner,
    resource: Resource,
    mode: Mode,
    wake: (result: "granted" | "cancelled") => void,
  ): "granted" | "waiting" | "deadlock" {
    if (this.acquire(owner, resource, mode)) return "granted";
    if (this.wouldDeadlock(owner, resource, mode)) return "deadlock";
    this.#waiters.push({ owner, resource, mode, wake });
    return "waiting";
  }

  /** Parks the caller until it holds the lock, or learns that it never will. */
  wait(owner: Owner, resource: Resource, mode: Mode): Promise<WaitResult> {
    return new Promise((resolve) => {
      const result = this.enqueue(owner, resource, mode, resolve);
      if (result !== "waiting") resolve(result);
    });
  }

  /** Ends an owner's waits, or those that `which` picks. */
  cancel(owner: Owner, which?: (resource: Resource) => boolean): void {
    const ended = this.#waiters.filter((waiter) => waiter.owner === owner && (which?.(waiter.resource) ?? true));
    this.#waiters = this.#waiters.filter((waiter) => !ended.includes(waiter));
    for (const waiter of ended) waiter.wake("cancelled");
  }

  #grant({ owner, resource, mode }: Lock<Owner, Resource, Mode>): boolean {
    const isNew = !this.holds(owner, resource);
    if ((isNew && this.isFull) || this.blockers(owner, resource, mode).length > 0) return false;
    this.#holders.set(resource, (this.#holders.get(resource) ?? new Map<Owner, Mode>()).set(owner, mode));
    this.#held.set(owner, (this.#held.get(owner) ?? new Set<Resource>()).add(resource));
    if (isNew) this.#size++;
    return true;
  }

  #drop(owner: Owner, resource: Resource): void {
    const [holders, held] = [this.#holders.get(resource), this.#held.get(owner)];
    if (holders?.delete(owner) !== true || held === undefined) return;
    held.delete(resource);
    this.#size--;
    if (holders.size === 0) this.#holders.delete(resource);
    if (held.size === 0) this.#held.delete(owner);
  }

  #serveWaiters(): void {
    if (this.#waiters.length === 0) return;
    const served = this.#waiters.filter((waiter) => this.#grant(waiter));
    this.#waiters = this.#waiters.filter((waiter) => !served.includes(waiter));
    // Woken last, since a callback may use the table again.
    for (const waiter of served) waiter.wake("granted");
  }
}
