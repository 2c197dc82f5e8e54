import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename } from "node:path";
import { HostError } from "../../../codecs/errors.ts";
import { printable } from "../../../codecs/json.ts";
import { companion, readPlainFile } from "./companions.ts";
import { ABSENT, attempt, codeOf, DENIED, explained, unless } from "./faults.ts";
import { objectIn } from "./journal.ts";
import { withFile, writeAll, type Operations } from "./operations.ts";

const TRIES = 10;
const PAUSE_MS = 20;

/** What Linux knows of a process. Its start time tells it from a later one with the same number. */
function processFacts(pid: number): { state: string; started: string } | undefined {
  const line = unless([...ABSENT, "EACCES", "EPERM", "ESRCH"], () => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = line?.slice(line.lastIndexOf(")") + 2).split(" ");
  return fields && { state: fields[0], started: fields[19] };
}

function isRunning(pid: number, started: unknown): boolean {
  const facts = processFacts(pid);
  if (facts !== undefined) return facts.state !== "Z" && (started === undefined || started === facts.started);
  // Signal 0 only asks. A refusal for want of permission means that the process is there.
  return unless(["ESRCH"], () => unless(["EPERM"], () => process.kill(pid, 0)) ?? true) ?? false;
}

function ownClaim(): string {
  const claim = {
    version: 1,
    pid: process.pid,
    host: hostname(),
    user: process.env.USER ?? process.env.USERNAME,
    program: basename(process.argv[1] ?? process.title, ".js"),
    since: new Date().toISOString(),
    started: processFacts(process.pid)?.started,
    token: randomUUID(),
  };
  return `${JSON.stringify(claim)}\n`;
}

/** Who holds a lock, in words; undefined if the holder is dead. One on another host cannot be asked, and counts. */
function livingHolder(claim: string): string | undefined {
  const { pid, host, user, program, since, started } = objectIn(claim);
  if (typeof pid !== "number" || pid <= 0 || pid !== (pid | 0) || typeof host !== "string") return undefined;
  if (host === hostname() && !isRunning(pid, started)) return undefined;
  const part = (words: string, value: unknown): string => (typeof value === "string" ? `${words}${value}` : "");
  return printable(
    `process ${pid} on ${host}${part(", ", program)}${part(", run by ", user)}${part(", since ", since)}`,
  );
}

/** The right to write one image: a file beside it that only one process can create. */
export class ImageLock {
  readonly #path: string;
  readonly #claim = ownClaim();

  /** Takes the lock, or throws with the holder's name. */
  constructor(
    private readonly host: Operations,
    readonly image: string,
    private readonly name: string = image,
  ) {
    this.#path = companion(image, "lock");
    for (let tries = 1; tries <= TRIES; tries++) {
      if (this.#create()) return;
      const found = this.#read(this.#path);
      const holder = livingHolder(found);
      if (holder !== undefined) {
        throw new HostError(`${name} is locked by ${holder}; if that has ended, remove ${this.#path}`);
      }
      // A lock that is not filled in yet may be a moment old.
      if (found.endsWith("\n") || tries > TRIES / 2) this.#break(found);
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
    throw new HostError(`${name} is locked: other writers keep taking ${this.#path}`);
  }

  /** Throws if somebody has removed the lock. */
  check(): void {
    if (!this.#isHeld()) throw new HostError(`cannot write ${this.name}: its lock, ${this.#path}, was taken away`);
  }

  /** Never throws: a lock that is left behind blocks nobody once this process has ended. */
  release(): void {
    attempt(() => {
      if (!this.#isHeld()) return;
      this.host.remove(companion(this.image, "unlock"));
      this.host.remove(this.#path);
    });
  }

  #read(path: string): string {
    return readPlainFile(path)?.toString() ?? "";
  }

  #isHeld(): boolean {
    return this.#read(this.#path) === this.#claim;
  }

  #create(): boolean {
    const created = this.#newFile();
    if (created === undefined) return false;
    try {
      withFile(created, (descriptor) => writeAll(this.host, descriptor, Buffer.from(this.#claim)));
    } catch (error) {
      attempt(() => this.host.remove(this.#path));
      throw error;
    }
    return this.#isHeld();
  }

  /** Undefined if there is a lock already. */
  #newFile(): number | undefined {
    try {
      return unless(["EEXIST"], () => this.host.create(this.#path, 0o666));
    } catch (error) {
      if (!DENIED.includes(codeOf(error) ?? "")) throw error;
      throw explained(error, `cannot write ${this.name}, since no new file can be made in its folder`);
    }
  }

  /** Moves the lock aside before judging it, since a rival may have put a living one in the dead one's place. */
  #break(dead: string): void {
    const aside = companion(this.image, "unlock");
    unless(ABSENT, () => {
      this.host.rename(this.#path, aside);
      if (this.#read(aside) === dead) this.host.remove(aside);
      else this.host.rename(aside, this.#path);
    });
  }
}
