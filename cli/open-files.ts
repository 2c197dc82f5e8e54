// The files that the running command reads.
import { fstatSync, statSync } from "node:fs";
import type { Closable } from "../formats/media/host/closable.ts";
import { attempt } from "../formats/media/host/faults.ts";
import { ScratchFiles } from "../formats/media/host/scratch.ts";
import type { Scratch } from "../formats/media/spool.ts";

const open: Pick<Closable, "close">[] = [];
const inputs = new Set<string>();

/** The same for every name of one file. A pipe has none. */
function identityOf(file: string | number): string | undefined {
  let identity: string | undefined;
  attempt(() => {
    const stats = typeof file === "string" ? statSync(file, { bigint: true }) : fstatSync(file, { bigint: true });
    if (stats.isFile() || stats.isBlockDevice()) identity = `${stats.dev}:${stats.ino}`;
  });
  return identity;
}

/** Keeps a file, given by its path or descriptor, from being replaced by an output. */
export function noteInput(file: string | number): void {
  const identity = identityOf(file);
  if (identity !== undefined) inputs.add(identity);
}

export function isInput(path: string): boolean {
  return inputs.has(identityOf(path) ?? "");
}

/** Keeps an input open until the command ends. */
export function keptOpen<File extends Pick<Closable, "close">>(path: string | number, file: File): File {
  noteInput(path);
  open.push(file);
  return file;
}

/** Temporary files, which last until the command ends, for what passes `held` bytes. */
export function commandScratch(held: number): Scratch {
  const scratch = ScratchFiles.temporary(held);
  open.push(scratch);
  return scratch;
}

export function closeOpenFiles(): void {
  for (const file of open.splice(0)) file.close();
  inputs.clear();
}
