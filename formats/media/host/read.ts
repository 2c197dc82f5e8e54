import { readFileSync } from "node:fs";
import { HostError } from "../../../codecs/errors.ts";
import type { Medium, MediumOptions } from "../medium.ts";
import { openImage } from "../open.ts";
import { memorySource, type ByteSource } from "../source.ts";

export interface Closable {
  close(): void;
}

/** Opens any file for reading only. */
export function openFileSource(path: string): ByteSource & Closable {
  try {
    return { ...memorySource(readFileSync(path)), close: () => undefined };
  } catch (error) {
    throw new HostError(`cannot read ${path}: ${(error as Error).message}`);
  }
}

/** Opens an image file for reading only. */
export function openImageFile(path: string, options: MediumOptions = {}): Medium & Closable {
  const file = openFileSource(path);
  return { ...openImage(file, path, options), close: () => file.close() };
}
