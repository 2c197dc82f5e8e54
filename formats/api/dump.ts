import { DUMP_OPTIONS, dumpChunks, type DumpOptions } from "../dump/write.ts";
import { mediumArgument } from "../media/arguments.ts";
import { damageWarnings } from "../media/flaws.ts";
import type { Medium } from "../media/medium.ts";
import { optionsArgument } from "../media/options.ts";
import { readOptions, type ReadOptions } from "./detect.ts";
import { openAnyhow, type Volumes } from "./volumes.ts";

function* asText(chunks: Iterable<Uint8Array>): Generator<string> {
  const decoder = new TextDecoder();
  for (const chunk of chunks) yield decoder.decode(chunk);
}

/** The dump of an image, and what its user should hear of it. */
export function dumpOf(
  medium: Medium,
  options: ReadOptions,
  dump: DumpOptions,
): { volumes: Volumes; chunks: Iterable<Uint8Array>; warnings: string[] } {
  let cause = "no known label starts at offset 0";
  const volumes = openAnyhow(medium, options, (reason) => (cause = reason));
  const unknown = `${medium.name} holds no known system (${cause}), so the dump shows plain bytes`;
  const warnings = [...(volumes.system === null ? [unknown] : []), ...damageWarnings(medium)];
  return { volumes, chunks: dumpChunks(medium, volumes.system, volumes.set, dump), warnings };
}

/** The JSON text of a whole image, in pieces. Whatever the image holds, `encodeImage` gives its bytes back. */
export function decodeImage(medium: Medium, options: ReadOptions = {}, dump: DumpOptions = {}): Iterable<string> {
  mediumArgument("the image of decodeImage", medium);
  options = readOptions("decodeImage", options);
  return asText(dumpOf(medium, options, optionsArgument("decodeImage", dump, DUMP_OPTIONS)).chunks);
}
