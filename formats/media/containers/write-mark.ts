// A flat image ends in a mark for as long as it is being changed in place. docs/safe-writes.md says why.
import type { ByteSource } from "../source.ts";

const FORM = /^\nPLATTER UNFINISHED WRITE 1 ([\da-f-]{36})\n$/;

/** `id` is the UUID of the write's journal. */
export function writeMark(id: string): Uint8Array {
  return new TextEncoder().encode(`\nPLATTER UNFINISHED WRITE 1 ${id}\n`);
}

export const MARK_LENGTH: number = writeMark("0".repeat(36)).length;

/** The id in the mark that a file ends in, if it does. */
export function unfinishedWriteIn(file: ByteSource): string | undefined {
  if (file.size <= MARK_LENGTH) return undefined;
  return FORM.exec(String.fromCharCode(...file.read(file.size - MARK_LENGTH, MARK_LENGTH)))?.[1];
}
