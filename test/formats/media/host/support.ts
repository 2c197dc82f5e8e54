import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { editImageFiles, openFileSource } from "../../../../formats/media/host/index.ts";
import { hostOperations, type Operations } from "../../../../formats/media/host/operations.ts";
import type { Draft } from "../../../../formats/media/index.ts";
import { sha256 } from "../../../support/files.ts";

/** The real operations without the waiting for the disk, which only a power failure could tell apart. */
export const unsynced: Operations = { ...hostOperations, sync: () => undefined, syncFolder: () => undefined };

export const hostFault = (code: string) => Object.assign(new Error(code), { code, syscall: "write" });

/**
 * Operations of which the Nth fails; if it is a write, half of it lands first. After `crash` every later one fails
 * too, which leaves the files as a killed process would. After `full` the rest work.
 */
export function failing(nth: number, kind: "crash" | "full", base: Operations = unsynced) {
  const calls: string[] = [];
  const entries = Object.entries(base).map(([name, real]) => [
    name,
    (...given: unknown[]) => {
      calls.push(name);
      if (calls.length === nth && name === "write") {
        const [descriptor, bytes, position] = given as Parameters<Operations["write"]>;
        base.write(descriptor, bytes.subarray(0, (bytes.length >> 1) | 1), position);
      }
      if (calls.length === nth || (calls.length > nth && kind === "crash")) throw hostFault("ENOSPC");
      return real(...given);
    },
  ]);
  return { operations: Object.fromEntries(entries) as Operations, calls };
}

export const deadPid = spawnSync(process.execPath, ["--version"]).pid;

/** Hands the locks that a pretended crash left to a process that has really ended. */
export function buryLocks(paths: readonly string[]) {
  for (const lock of paths.map((path) => `${path}.platter-lock`).filter(existsSync)) {
    writeFileSync(lock, `${JSON.stringify({ pid: deadPid, host: hostname() })}\n`);
  }
}

export type Change = (drafts: readonly Draft[]) => unknown;

export function edit(paths: readonly string[], change: Change, operations: Operations = unsynced) {
  const warnings: string[] = [];
  using images = editImageFiles(paths, { operations, onWarning: (warning) => warnings.push(warning) });
  change(images.drafts);
  images.flush();
  return warnings;
}

/** Makes a change, and stops dead at the first operation that `isFatal` picks. */
export function crashAt(
  paths: readonly string[],
  change: Change,
  isFatal: (name: string, given: unknown[]) => boolean,
) {
  let isDead = false;
  const entries = Object.entries(unsynced).map(([name, real]) => [
    name,
    (...given: unknown[]) => {
      if ((isDead ||= isFatal(name, given))) throw hostFault("EIO");
      return real(...given);
    },
  ]);
  try {
    edit(paths, change, Object.fromEntries(entries));
  } catch (error) {
    if (!isDead) throw error;
  }
  buryLocks(paths);
}

export const beforeCommit = (name: string) => name === "rename";

export function afterCommit() {
  let isCommitted = false;
  return (name: string) => {
    const isFatal = isCommitted;
    isCommitted ||= name === "rename";
    return isFatal;
  };
}

/** What a reader sees. */
export function seen(paths: readonly string[]) {
  return paths
    .map((path) => {
      using file = openFileSource(path);
      return sha256(file.read(0, file.size));
    })
    .join();
}

/** What a program that knows nothing of journals sees. */
export const stored = (paths: readonly string[]) => paths.map((path) => sha256(readFileSync(path))).join();

export const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, stored([join(folder, name)])]));

export function errorOf(action: () => unknown) {
  try {
    action();
    return undefined;
  } catch (error) {
    return error as Error;
  }
}
