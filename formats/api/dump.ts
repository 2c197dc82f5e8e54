import { DUMP_OPTIONS, dumpChunks, type DumpOptions } from "../dump/write.ts";
import { mediumArgument } from "../media/arguments.ts";
import type { Medium } from "../media/medium.ts";
import { optionsArgument } from "../media/options.ts";
import { readOptions, type ReadOptions } from "./detect.ts";
import { openAnyhow } from "./volumes.ts";

function* asText(chunks: Iterable<Uint8Array>): Generator<string> {
  const decoder = new TextDecoder();
  for (const chunk of chunks) yield decoder.decode(chunk);
}

/** The JSON text of a whole image, in pieces. Whatever the image holds, `encodeImage` gives its bytes back. */
export function decodeImage(medium: Medium, options: ReadOptions = {}, dump: DumpOptions = {}): Iterable<string> {
  mediumArgument("the image of decodeImage", medium);
  options = readOptions("decodeImage", options);
  const { system, set } = openAnyhow(medium, options);
  return asText(dumpChunks(medium, system, set, optionsArgument("decodeImage", dump, DUMP_OPTIONS)));
}
