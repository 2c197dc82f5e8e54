import { concatBytes } from "../../codecs/bytes.ts";
import { InputError } from "../../codecs/errors.ts";
import { findSyntaxFault, positionAfter, syntaxError, TOO_DEEP, type Position } from "../../codecs/json-syntax.ts";
import { decodeText, utf16Form } from "../../codecs/unicode.ts";
import { chunksOf, memorySource, type ByteSource } from "../media/source.ts";
import { BATCH, findLongArrays, type Cuts } from "./cuts.ts";
import { lineByLine, LongArray, type Shortcut } from "./long-array.ts";

/** The longest text that is parsed at once. */
const LONGEST = 1 << 28;

function asUtf8(source: ByteSource): ByteSource {
  const form = utf16Form(source.read(0, 4));
  if (form === undefined) return source;
  const [decoder, encoder] = [new TextDecoder(form), new TextEncoder()];
  return memorySource(
    concatBytes(Array.from(chunksOf(source), (chunk) => encoder.encode(decoder.decode(chunk, { stream: true })))),
  );
}

/** A JSON file that may be larger than memory allows as objects. Long arrays in its outer object are read in batches. */
export class JsonDocument {
  /** The value, in which each long array is an iterable in its place. */
  readonly value: unknown;
  /** Told how many bytes of long arrays have been read. */
  onProgress: ((done: number) => void) | undefined;
  readonly #source: ByteSource;

  constructor(
    source: ByteSource,
    private readonly name: string,
  ) {
    this.#source = asUtf8(source);
    const arrays = findLongArrays(this.#source, (offset) => syntaxError(name, this.#positionOf(offset), TOO_DEEP));
    // The outline is the document with each long array replaced by one that holds a mark and its number.
    const starts = [0, ...arrays.map((cuts) => cuts[cuts.length - 1])];
    const pieces = starts.map((start, index) =>
      this.#text(start, index < arrays.length ? arrays[index][0] + 1 : this.#source.size),
    );
    const texts = pieces.map((piece, index) => (index < arrays.length ? `${piece}"\\u0000long",${index}` : piece));
    try {
      this.value = JSON.parse(texts.join(""));
    } catch {
      for (const cuts of arrays) for (const item of this.#items(cuts)) void item;
      throw this.#outlineFault(texts, starts);
    }
    const members = this.value as Record<string, unknown>;
    for (const [key, member] of arrays.length > 0 ? Object.entries(members) : []) {
      if (!Array.isArray(member) || member[0] !== "\0long") continue;
      const cuts = arrays[member[1] as number];
      members[key] = new LongArray((shortcut) => this.#items(cuts, shortcut));
    }
  }

  get size(): number {
    return this.#source.size;
  }

  *#items(cuts: Cuts, shortcut?: Shortcut): Generator<unknown> {
    for (let index = 1; index < cuts.length; index++) {
      const [start, end] = [cuts[index - 1] + 1, cuts[index]];
      const isShort = shortcut !== undefined && end - start <= 2 * BATCH;
      const done = isShort ? yield* lineByLine(this.#source.read(start, end - start), shortcut) : 0;
      if (done !== undefined) yield* this.#parsed(start, end).slice(done);
      this.onProgress?.(end);
    }
  }

  #parsed(start: number, end: number): unknown[] {
    const inner = this.#text(start, Math.min(end, start + LONGEST));
    const text = `[${inner}${end < this.#source.size ? "]" : ""}`;
    try {
      return JSON.parse(text) as unknown[];
    } catch {
      const { index, reason } = findSyntaxFault(text);
      throw syntaxError(this.name, positionAfter(text.slice(1, index), this.#positionOf(start)), reason);
    }
  }

  #text(start: number, end: number): string {
    if (end - start > LONGEST)
      throw new InputError(`${this.name}: the value at byte ${start} is longer than ${LONGEST} bytes`);
    return decodeText(this.#source.read(start, end - start));
  }

  #outlineFault(texts: readonly string[], starts: readonly number[]): InputError {
    const fault = findSyntaxFault(texts.join(""));
    let [piece, index] = [0, fault.index];
    while (piece < texts.length - 1 && index >= texts[piece].length) index -= texts[piece++].length;
    return syntaxError(
      this.name,
      positionAfter(texts[piece].slice(0, index), this.#positionOf(starts[piece])),
      fault.reason,
    );
  }

  #positionOf(offset: number): Position {
    const decoder = new TextDecoder();
    let position: Position = { line: 1, column: 1 };
    for (const chunk of chunksOf(this.#source, 0, offset)) {
      position = positionAfter(decoder.decode(chunk, { stream: true }).replaceAll("\r", ""), position);
    }
    return position;
  }
}
