// What jobs give back.
import { concatBytes } from "../../../codecs/bytes.ts";
import type { Finding } from "../../../formats/media/findings.ts";

/** Told how much of a job is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

/** All that a command would say on stderr. With no error, warning or grave finding, the result is complete. */
export interface Remarks {
  readonly errors?: readonly string[];
  readonly warnings?: readonly string[];
  readonly findings?: readonly Finding[];
  readonly notes?: readonly string[];
  /** The provisional choices that the result rests on. */
  readonly provisional?: readonly string[];
}

/** A file to be downloaded. */
export interface Output {
  readonly stem: string;
  readonly ending: string;
  /** Each has a buffer of its own. */
  readonly pieces: readonly Uint8Array<ArrayBuffer>[];
}

export interface Outcome {
  readonly outputs: readonly Output[];
  readonly remarks: Remarks;
}

const PIECE = 1 << 22;
const utf8 = new TextEncoder();

/** Copies the chunks as they come, since their maker may use one buffer for all. */
export function outputOf(stem: string, ending: string, chunks: Iterable<Uint8Array | string>): Output {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let [waiting, size] = [new Array<Uint8Array>(), 0];
  const flush = (): void => {
    pieces.push(concatBytes(waiting) as Uint8Array<ArrayBuffer>);
    [waiting, size] = [[], 0];
  };
  for (const chunk of chunks) {
    waiting.push(typeof chunk === "string" ? utf8.encode(chunk) : chunk.slice());
    if ((size += chunk.length) >= PIECE) flush();
  }
  flush();
  return { stem, ending, pieces };
}

/** The name of an image without its folders and its compressors' endings, in two parts: `bank` and `.imd`. */
export function nameParts(path: string): [stem: string, ending: string] {
  const name = path.replace(/^.*[/\\](?=.)/s, "").replace(/(\.(gz|bz2))+$/i, "");
  const ending = /(?<=.)\.\w{1,8}$/.exec(name)?.[0] ?? "";
  return [name.slice(0, name.length - ending.length), ending];
}
