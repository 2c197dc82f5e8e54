import type { LockTable } from "../../access/lock-table.ts";
import type { FileUse } from "./file-use.ts";
import { failure, type Failure } from "./outcome.ts";

function resourceOf({ file }: FileUse, number: number): string {
  return `${file.id} ${number}`;
}

/** The records that one task holds, and the one that it waits for (M23A 2.5.2 and 6.11.1). */
export class Protection {
  /** Settles when the wait ends: true if the record is now the task's. */
  turn: Promise<boolean> = Promise.resolve(false);
  #isWaiting = false;
  /** A record that came to the task while it waited, and that no instruction has used yet. */
  #offered: string | undefined;

  constructor(private readonly locks: LockTable<Protection, string>) {}

  /** A task does one thing at a time, so its next instruction ends any wait. */
  beginInstruction(): void {
    if (this.#isWaiting) this.locks.cancel(this);
  }

  endInstruction(): void {
    if (this.#offered === undefined) return;
    const unused = this.#offered;
    this.#offered = undefined;
    this.locks.release(this, unused);
  }

  /** Whether another task holds the record. */
  isTaken(access: FileUse, number: number): boolean {
    return access.isProtected && this.locks.blockers(this, resourceOf(access, number), undefined).length > 0;
  }

  /** Why the task cannot have the record now. Under EDM the task joins the queue for it. */
  conflict(access: FileUse, number: number): Failure | undefined {
    if (!this.isTaken(access, number)) return undefined;
    const resource = resourceOf(access, number);
    const held = `record ${number} of ${access.file.name} is held by another task`;
    if (!access.isEdm) return failure("record protected", `${held}, so this task's records were released`);
    this.endInstruction();
    if (this.locks.wouldDeadlock(this, resource, undefined))
      return failure("deadlock", `${held}, which waits for this one`);
    this.#join(resource);
    return failure("waiting", held);
  }

  /** Why `hold` would fail. */
  obstacle(access: FileUse, number: number): Failure | undefined {
    if (!access.isProtected) return undefined;
    const conflict = this.conflict(access, number);
    if (conflict !== undefined || !this.locks.isFull || this.locks.holds(this, resourceOf(access, number)))
      return conflict;
    return failure(
      "protection table overflow",
      `${this.locks.size} records are protected, and the table holds no more`,
    );
  }

  hold(access: FileUse, number: number): void {
    if (!access.isProtected) return;
    const resource = resourceOf(access, number);
    if (resource === this.#offered) this.#offered = undefined;
    this.locks.acquire(this, resource, undefined);
  }

  /** Releases the records of every file but those that stay. */
  release(staying: readonly FileUse[] = []): void {
    this.locks.releaseAll(this, (resource) => !staying.some(({ file }) => resource.startsWith(`${file.id} `)));
  }

  #join(resource: string): void {
    this.#isWaiting = true;
    this.turn = new Promise((resolve) => {
      this.locks.enqueue(this, resource, undefined, (result) => {
        this.#isWaiting = false;
        if (result === "granted") this.#offered = resource;
        resolve(result === "granted");
      });
    });
  }
}
