import { lstatSync, readFileSync } from "node:fs";
import { ABSENT, unless } from "./faults.ts";

/** The files that may lie beside an image. docs/safe-writes.md says what each is. */
export type Companion = "lock" | "unlock" | "journal" | "commit" | "new" | "spool" | "old" | "stale";

/** `image` is a real path, so that every symbolic link to an image leads to the same companions. */
export function companion(image: string, kind: Companion): string {
  return `${image}.platter-${kind}`;
}

/** False for a symbolic link too: one in a companion's place could lead anywhere. */
export function isPlainFile(path: string): boolean {
  return unless(ABSENT, () => lstatSync(path, { throwIfNoEntry: false }))?.isFile() ?? false;
}

export function readPlainFile(path: string): Buffer | undefined {
  return isPlainFile(path) ? unless(ABSENT, () => readFileSync(path)) : undefined;
}
