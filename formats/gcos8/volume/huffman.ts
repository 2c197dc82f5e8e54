// Text that Waterloo's two Huffman programs compressed.
import { ascii9 } from "../../../codecs/charsets.ts";
import { codesOf, textToWords, WORD_BITS } from "../../../codecs/notations/word-text.ts";
import type { RecordRun } from "../../access/records.ts";
import { BrokenStream } from "../../media/compression/bits.ts";
import { rules } from "../rules.ts";
import { textRecord, type Report, type WordFile } from "./word-file.ts";

const [HUFF, TABL, TEXT] = ["huff", "tabl", "text"].map((mark) => textToWords(mark, ascii9)[0]);
const HALF = 2 ** 18;
const [END, REPEAT] = [HALF - 1, HALF - 2];
const [BACKSPACE, LINE_FEED] = [0x08, 0x0a];
/** A tree has a leaf for each 9-bit code at most. */
const MOST_NODES = 1023;
const LONGEST_LINE = 1 << 20;
/** Zeroes decode as one character over and over. This many words are more than a printer's line of it. */
const MOST_ZERO_WORDS = 40;

type Tree = number | readonly [zero: Tree, one: Tree];

export function isHuffman(words: readonly number[]): boolean {
  return words[0] === HUFF;
}

class Bits {
  #bit: number;

  constructor(
    private readonly words: readonly number[],
    readonly firstWord: number,
  ) {
    this.#bit = firstWord * WORD_BITS;
  }

  get word(): number {
    return Math.floor(this.#bit / WORD_BITS);
  }

  take(count: number): number {
    let value = 0;
    for (const end = this.#bit + count; this.#bit < end; this.#bit++) {
      if (this.word >= this.words.length) throw new BrokenStream("the words end");
      value = 2 * value + (Math.floor(this.words[this.word] / 2 ** (WORD_BITS - 1 - (this.#bit % WORD_BITS))) % 2);
    }
    return value;
  }
}

/** A number says how far the left arm goes down. At its foot comes a character, and then each right arm in turn. */
function readTree(bits: Bits): Tree {
  let nodes = 0;
  const leaves = new Set<number>();
  function leaf(code: number): Tree {
    if (leaves.has(code)) throw new BrokenStream("the tree has one character twice");
    leaves.add(code);
    return code;
  }
  function subtree(depth: number): Tree {
    if (++nodes > MOST_NODES) throw new BrokenStream("the tree has too many branches");
    return depth === 0 ? leaf(bits.take(9)) : [subtree(depth - 1), subtree(bits.take(9))];
  }
  return subtree(bits.take(9));
}

function* countedCodes(words: readonly number[], bits: Bits): Generator<number> {
  const tree = readTree(bits);
  for (let left = Math.floor(words[1] / HALF) % (HALF / 2); left > 0; left--) {
    let node = tree;
    while (typeof node !== "number") node = node[bits.take(1)];
    yield node;
  }
}

/** The later program lists its codes in a table. A symbol may be several characters printed over one another. */
function* tabledCodes(words: readonly number[], start: (word: number) => Bits): Generator<number> {
  const isShort = words[1] >= 3 * 2 ** 34;
  const [step, symbols] = [isShort ? 2 : 3, new Map<number, number>()];
  let at = 4;
  for (const end = Math.min(at + step * words[3], words.length); at < end; at += step) {
    const [symbol, length] = isShort ? [Math.floor(words[at] / HALF), words[at] % 2 ** 16] : [words[at], words[at + 1]];
    // A 1 before a code's bits keeps codes of different lengths apart.
    symbols.set(2 ** length + (words[at + step - 1] % 2 ** length), symbol);
  }
  while (words[at] === 0) at++;
  if (words[at] !== TEXT) throw new BrokenStream("no text follows the table");
  const bits = start(at + 1);
  function next(): number {
    for (let code = 1; code < 2 ** WORD_BITS;) {
      const symbol = symbols.get((code = 2 * code + bits.take(1)));
      if (symbol !== undefined) return symbol;
    }
    throw new BrokenStream("a code is not in the table");
  }
  for (let symbol = next(); symbol !== END; symbol = next()) {
    const [times, characters] = symbol === REPEAT ? [bits.take(8), next()] : [1, symbol];
    const struck = [...codesOf([characters], ascii9)].filter((code, place) => code !== 0 || place === 3);
    for (let left = times; left > 0; left--)
      yield* struck.flatMap((code, place) => (place === 0 ? code : [BACKSPACE, code]));
  }
}

/** Where the first telling run of zeroes starts, among the words that have been read. */
function firstWiped(words: readonly number[], { firstWord, word: end }: Bits): number | undefined {
  for (let at = firstWord, zeroes = 0; at < end; at++) {
    zeroes = words[at] === 0 ? zeroes + 1 : 0;
    if (zeroes > MOST_ZERO_WORDS) return at + 1 - zeroes;
  }
  return undefined;
}

/** The lines of the text. Where the code breaks off, so do they. */
export function* huffmanLines({ words, offsetOf }: WordFile, report: Report): Generator<RecordRun> {
  let bits = new Bits(words, 2);
  let [line, number] = [new Array<number>(), 0];
  function record(isEnded: boolean, doubt?: string): RecordRun {
    const codes = Uint16Array.from(line);
    const run = textRecord(++number, codes, doubt, (rule, message) => report(rule, offsetOf(bits.word), message));
    line = [];
    return isEnded ? run : { ...run, text: ascii9.decode(codes), ending: "" };
  }
  try {
    for (const code of words[2] === TABL
      ? tabledCodes(words, (word) => (bits = new Bits(words, word)))
      : countedCodes(words, bits)) {
      if (code !== LINE_FEED) line.push(code);
      if (code === LINE_FEED || line.length === LONGEST_LINE) yield record(code === LINE_FEED);
    }
    if (line.length > 0) yield record(false);
    const wiped = firstWiped(words, bits);
    if (wiped !== undefined)
      report(rules.zeroedCodes, offsetOf(wiped), "zeroes stand in place of its codes here, so lines may be lost");
  } catch (error) {
    if (!(error instanceof BrokenStream)) throw error;
    report(
      rules.huffman,
      offsetOf(bits.word),
      `${error.message} after ${number} lines; the rest of the text is lost`,
      {},
    );
    if (line.length > 0) yield record(false, "the code breaks off in this line");
  }
}
