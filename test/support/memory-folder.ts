// The tests make, sync and delete many thousands of small files, which is several times quicker in memory.
import { accessSync, constants, mkdtempSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MEMORY = "/dev/shm";
const ROOM = 2 ** 31;

/** Vitest's global set-up. It leaves TMPDIR alone if that is set, or if there is no large folder in memory that can hold programs. */
export function setup() {
  if (process.env.TMPDIR !== undefined) return undefined;
  let folder: string | undefined;
  try {
    const { bavail, bsize } = statfsSync(MEMORY);
    if (bavail * bsize < ROOM) return undefined;
    folder = mkdtempSync(join(MEMORY, "platter-"));
    writeFileSync(join(folder, "program"), "", { mode: 0o700 });
    accessSync(join(folder, "program"), constants.X_OK);
    process.env.TMPDIR = folder;
  } catch {
    // The usual folder serves.
  }
  return () => folder && rmSync(folder, { recursive: true, force: true });
}
