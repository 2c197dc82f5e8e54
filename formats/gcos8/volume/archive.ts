// A file of the University of Waterloo's archive: blocks end to end, each a preamble and up to twelve disc blocks.
import { ascii9 } from "../../../codecs/charsets.ts";
import type { Value } from "../../../codecs/layout.ts";
import { wordsToText } from "../../../codecs/notations/word-text.ts";
import type { Packing } from "../../../codecs/words36.ts";
import type { ByteSource } from "../../media/source.ts";
import { archivePreamble, PREAMBLE_WORDS } from "../layouts/archive.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import { rules } from "../rules.ts";
import { blockAt, joinedBlocks, type Block } from "./blocks.ts";
import type { Report, WordFile } from "./word-file.ts";
import { offsetOfWord, readWords, structureIn } from "./words.ts";

const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;

export interface Preamble extends Value<typeof archivePreamble> {
  /** The owner and the path. */
  readonly name: string;
  readonly description: string;
  /** Undefined if the date is zero. */
  readonly created: string | undefined;
}

/** The word after an archive block's control word is shaped like one: a 1, and the place where the data starts. */
function preambleWords(link: Block): number | undefined {
  const head = blockAt(link, 1, link.room - 1);
  return head?.serial === 1 && head.length > PREAMBLE_WORDS && head.length < BLOCK_WORDS ? head.length : undefined;
}

export function* archivedBlocks(source: ByteSource, packing: Packing): Generator<Block> {
  for (const link of joinedBlocks(source, packing)) {
    // A link may end with one word more, which makes its length even.
    for (let first = preambleWords(link) ?? link.room; first + 1 < link.room; first += BLOCK_WORDS) {
      const block = blockAt(link, first, Math.min(BLOCK_WORDS, link.room - first));
      if (block !== undefined) yield block;
    }
  }
}

export function preambleOf(source: ByteSource, packing: Packing): Preamble | undefined {
  const [link] = joinedBlocks(source, packing);
  const length = link && preambleWords(link);
  if (length === undefined) return undefined;
  const words = readWords(link, 0, length);
  const fields = structureIn(archivePreamble, words);
  const [path, ...description] = wordsToText(words.slice(PREAMBLE_WORDS), ascii9).split("\0")[0].split(" ");
  const date = new Date((fields.date - SECONDS_FROM_1900_TO_1970) * 1000);
  const created = fields.date === 0 ? undefined : date.toISOString().replace(".000", "");
  return { ...fields, name: fields.owner.split(/[\0 ]/)[0] + path, description: description.join(" ").trim(), created };
}

/** The file's own words, without the preambles. */
export function archivedWords(source: ByteSource, packing: Packing, { blocks }: Preamble): WordFile {
  const stretches: { start: number; link: Block; first: number }[] = [];
  const faults: [offset: number, message: string][] = [];
  const words: number[] = [];
  for (const link of joinedBlocks(source, packing)) {
    const first = preambleWords(link);
    if (first === undefined) break;
    if (link.serial !== stretches.length + 1 && faults.length === 0)
      faults.push([
        link.offset,
        `archive block ${link.serial} follows block ${stretches.length}, so words are out of place`,
      ]);
    const count = Math.max(0, link.room - first);
    stretches.push({ start: words.length, link, first });
    for (const word of readWords(link, first, count - (count % BLOCK_WORDS === 1 ? 1 : 0))) words.push(word);
    if (link.room <= link.length) faults.push([link.offset, `the file ends inside archive block ${link.serial}`]);
  }
  if (words.length < blocks * BLOCK_WORDS && faults.length === 0)
    faults.push([source.size, `the preamble gives ${blocks * BLOCK_WORDS} words, and there are ${words.length}`]);
  return {
    words,
    offsetOf(word) {
      const found = stretches.findLast(({ start }) => start <= word);
      return found === undefined
        ? 0
        : Math.min(offsetOfWord(found.link, found.first + word - found.start), source.size);
    },
    check: (report: Report) => faults.forEach(([offset, message]) => report(rules.archive, offset, message, {})),
  };
}
