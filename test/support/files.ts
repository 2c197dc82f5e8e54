import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** An empty folder that goes when the running test ends. The result gives paths inside it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "platter-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (...names: string[]) => join(folder, ...names);
}

export const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

/** Whether a program is on PATH. Tests that compare with one use `skipIf(!hasProgram(...))`. */
export const hasProgram = (name: string) => spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;
