import { dumpText, type DumpOptions } from "../dump/write.ts";
import type { Medium } from "../media/medium.ts";
import type { ReadOptions } from "./detect.ts";
import { openAnyhow } from "./volumes.ts";

/** The JSON text of a whole image, in pieces. Whatever the image holds, `encodeImage` gives its bytes back. */
export function decodeImage(medium: Medium, options: ReadOptions = {}, dump: DumpOptions = {}): Iterable<string> {
  const { system, set } = openAnyhow(medium, options);
  return dumpText(medium, system, set, dump);
}
