import type { Closable } from "../formats/media/host/closable.ts";

const open: Pick<Closable, "close">[] = [];

/** Keeps a file open until the command ends. */
export function untilDone<File extends Pick<Closable, "close">>(file: File): File {
  open.push(file);
  return file;
}

export function closeOpenFiles(): void {
  for (const file of open.splice(0)) file.close();
}
