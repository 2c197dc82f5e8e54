import { Access } from "./access.ts";
import { closeJob } from "./close.ts";
import { read, write } from "./keyed.ts";
import { failed, type Result } from "./outcome.ts";
import type { OpenFile } from "./position.ts";
import { get, insert, put, remove, toEnd, toStart, update, writeEndMark } from "./sequential.ts";
import type { Job, Task } from "./task.ts";

/** The program's work area and key argument. Each is fetched only by a subroutine that uses it. */
export interface Arguments {
  record(): string;
  key(): string;
}

const SUBROUTINES = {
  GET: (access) => get(access, false),
  GETUP: (access) => get(access, true),
  PUT: (access, given) => put(access, given.record()),
  READ: (access, given) => read(access, given.key(), false),
  READU: (access, given) => read(access, given.key(), true),
  WRITE: (access, given) => write(access, given.key(), given.record()),
  UPDTE: (access, given) => update(access, given.record()),
  INSRT: (access, given) => insert(access, given.record()),
  DLETE: remove,
  BOF: toStart,
  EOF: toEnd,
  WRTEF: writeEndMark,
} satisfies Record<string, (access: Access, given: Arguments) => Result>;

export type FileSubroutine = keyof typeof SUBROUTINES | "CLOSE";

function jobFor(file: OpenFile, name: keyof typeof SUBROUTINES, given: Arguments): Job {
  return {
    file,
    run(operation) {
      if (file.state !== "open") return failed(file.state === "closed" ? "B" : "W");
      if (file.at.mustGet && name !== "GET" && name !== "GETUP") return failed("B");
      const access = new Access(operation, file);
      const result = SUBROUTINES[name](access, given);
      file.at = access.at;
      return result;
    },
  };
}

/** Runs a subroutine on an open file, for either API. */
export function runSubroutine(
  task: Task,
  file: OpenFile,
  name: FileSubroutine,
  given: Arguments,
  finish: (result: Result) => Result = (result) => result,
): Result {
  task.requireRunning();
  if ((name === "GETUP" || name === "READU") && file.at.locked !== undefined) {
    // The old lock goes first: its place in the table may be the one that the new lock needs.
    file.at.locked = undefined;
    task.releaseIdleLocks();
  }
  return task.start(name === "CLOSE" ? closeJob(task.common, file) : jobFor(file, name, given), finish);
}
