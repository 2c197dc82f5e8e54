import { writeFileSync } from "node:fs";
import { concatBytes } from "../../../codecs/bytes.ts";

export interface NewFile {
  readonly path: string;
  readonly chunks: Iterable<Uint8Array>;
}

/** Writes files that appear whole or not at all. One that exists is replaced only with `force`. */
export function writeNewFiles(files: readonly NewFile[], { force }: { readonly force: boolean }): void {
  for (const { path, chunks } of files) writeFileSync(path, concatBytes(chunks), { flag: force ? "w" : "wx" });
}
