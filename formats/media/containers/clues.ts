// Small signs that detection weighs where a container's framing alone is too little to go by.
import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../../codecs/charsets.ts";

/** Less than this of a first block is no sign of a tape. */
const SHORTEST_STUB = 32;

/** Whether a file's name has one of some endings, perhaps before that of a compressor. */
export function isNamed(name: string, endings: readonly string[]): boolean {
  const bare = name.toLowerCase().replace(/\.(gz|bz2)$/, "");
  return endings.some((ending) => bare.endsWith(ending));
}

/** Whether what is left of a cut first block starts as labels and cards do. */
export function isTextStub(bytes: Uint8Array): boolean {
  const isText = (charset: Charset): boolean =>
    charset.decode(bytes, 0, SHORTEST_STUB).replace(/[\w .,]/g, "").length <= SHORTEST_STUB / 4;
  return bytes.length >= SHORTEST_STUB && [iso646, ebcdic037].some(isText);
}
