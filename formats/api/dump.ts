import { DUMP_OPTIONS, dumpText, type DumpOptions } from "../dump/write.ts";
import { mediumArgument } from "../media/arguments.ts";
import type { Medium } from "../media/medium.ts";
import { optionsArgument } from "../media/options.ts";
import { readOptions, type ReadOptions } from "./detect.ts";
import { openAnyhow } from "./volumes.ts";

/** The JSON text of a whole image, in pieces. Whatever the image holds, `encodeImage` gives its bytes back. */
export function decodeImage(medium: Medium, options: ReadOptions = {}, dump: DumpOptions = {}): Iterable<string> {
  mediumArgument("the image of decodeImage", medium);
  options = readOptions("decodeImage", options);
  const { system, set } = openAnyhow(medium, options);
  return dumpText(medium, system, set, optionsArgument("decodeImage", dump, DUMP_OPTIONS));
}
