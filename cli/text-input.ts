import { UsageError } from "../codecs/errors.ts";
import { decodeText } from "../codecs/unicode.ts";
import { sourceArgument } from "../formats/media/arguments.ts";
import { openFileSource } from "../formats/media/host/read.ts";
import type { ByteSource } from "../formats/media/source.ts";
import { keptOpen } from "./open-files.ts";
import type { Terminal } from "./terminal.ts";

/** Node's strings end a little above this. */
const LONGEST_TEXT = 500_000_000;

export function inputName(path: string): string {
  return path === "-" ? "stdin" : path;
}

/** A file, or stdin for `-`. */
export function openInput(path: string, terminal: Terminal): ByteSource {
  return path === "-" ? sourceArgument("stdin", terminal.readInput()) : keptOpen(path, openFileSource(path));
}

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252. */
export function readText(path: string, terminal: Terminal): string {
  const source = openInput(path, terminal);
  if (source.size > LONGEST_TEXT)
    throw new UsageError(`${path} has ${source.size} bytes; the limit for text is ${LONGEST_TEXT}`);
  return decodeText(source.read(0, source.size));
}
