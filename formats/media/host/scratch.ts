// Temporary files that lose their names as soon as they are made, so that not even a crash leaves one behind.
import { randomUUID } from "node:crypto";
import { closeSync, readSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HostError } from "../../../codecs/errors.ts";
import type { Scratch, ScratchFile } from "../spool.ts";
import { companion } from "./companions.ts";
import { ABSENT, attempt, DENIED, explaining, unless } from "./faults.ts";
import { hostOperations, writeAll, type Operations } from "./operations.ts";

/** More than the largest pack of these systems, which is read in any order and so is better in memory. */
export const HELD_IMAGE = 96 << 20;

/** Where a folder takes no new file, memory must do. */
const NO_PLACE: readonly string[] = [...ABSENT, ...DENIED, "EEXIST"];

export class ScratchFiles implements Scratch {
  /** Undefined once they are closed. */
  #descriptors: number[] | undefined = [];

  /** Each file is made at `path`. `refusal` starts the message of a failure. */
  constructor(
    readonly held: number,
    private readonly path: string,
    private readonly refusal: string,
    private readonly host: Operations = hostOperations,
  ) {}

  /** In the host's folder for temporary files. */
  static temporary(held: number): ScratchFiles {
    const refusal = `cannot keep a temporary file in ${tmpdir()} (TMPDIR names another folder)`;
    return new ScratchFiles(held, companion(join(tmpdir(), randomUUID()), "spool"), refusal);
  }

  newFile(): ScratchFile | undefined {
    const { host, path } = this;
    if (this.#descriptors === undefined) return undefined;
    const descriptor = this.#use(() => unless(NO_PLACE, () => host.create(path, 0o600)));
    if (descriptor === undefined) return undefined;
    this.#descriptors.push(descriptor);
    try {
      this.#use(() => host.remove(path));
    } catch (error) {
      attempt(() => host.remove(path));
      throw error;
    }
    return {
      write: (offset, bytes) => this.#use(() => writeAll(host, descriptor, bytes, offset)),
      readInto: (offset, target) =>
        this.#use(() => {
          let done = 0;
          for (let count = 1; done < target.length && count > 0; done += count)
            count = readSync(descriptor, target, done, target.length - done, offset + done);
          target.fill(0, done);
        }),
    };
  }

  /** Gives their room back. */
  close(): void {
    for (const descriptor of this.#descriptors ?? []) attempt(() => closeSync(descriptor));
    this.#descriptors = undefined;
  }

  #use<Result>(action: () => Result): Result {
    // The number of a closed descriptor may be another file's by now.
    if (this.#descriptors === undefined) throw new HostError(`${this.refusal}: it has been closed`);
    return explaining(this.refusal, action);
  }
}
