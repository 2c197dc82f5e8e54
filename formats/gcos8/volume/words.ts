import type { Fields, ValuesOf } from "../../../codecs/field.ts";
import type { Layout } from "../../../codecs/layout.ts";
import { packed72, type Packing } from "../../../codecs/words36.ts";
import type { ByteSource } from "../../media/source.ts";

/** Words laid end to end from a byte offset of a source. */
export interface WordRun {
  readonly source: ByteSource;
  readonly offset: number;
  readonly packing: Packing;
}

/** The bytes that hold some of a run's words. They start at an even word, since that is always on a byte. */
export function hostBytes(
  { source, offset, packing }: WordRun,
  first: number,
  count: number,
): { offset: number; bytes: Uint8Array; lead: number } {
  const lead = first % 2;
  const start = offset + packing.sizeOf(first - lead);
  return { offset: start, bytes: source.read(start, packing.sizeOf(lead + count)), lead };
}

/** Comes back short at the end of the source. */
export function readWords(run: WordRun, first: number, count: number): number[] {
  const { bytes, lead } = hostBytes(run, first, count);
  const words: number[] = [];
  for (let at = lead, end = run.packing.wordsIn(bytes.length); at < end; at++)
    words.push(run.packing.wordAt(bytes, at));
  return words;
}

/** The offset of the byte in which a word starts. */
export function offsetOfWord({ offset, packing }: WordRun, word: number): number {
  return offset + packing.sizeOf(word - (word % 2)) + (word % 2) * Math.floor(packing.sizeOf(2) / 2);
}

export function packWords(words: readonly number[], packing: Packing): Uint8Array {
  const bytes = new Uint8Array(packing.sizeOf(words.length));
  words.forEach((word, at) => packing.setWord(bytes, at, word));
  return bytes;
}

/** A structure from word `first` on. Words past the end read as zero. */
export function structureIn<F extends Fields>(
  layout: Layout<F>,
  words: readonly number[],
  first: number = 0,
): ValuesOf<F> {
  const own = Array.from({ length: packed72.wordsIn(layout.size) }, (_, index) => words[first + index] ?? 0);
  return layout.decode(packWords(own, packed72));
}
