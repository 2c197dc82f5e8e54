import { concatBytes } from "../../codecs/bytes.ts";
import { InputError } from "../../codecs/errors.ts";
import {
  DEEPEST_JSON,
  findSyntaxFault,
  positionAfter,
  syntaxError,
  TOO_DEEP,
  type Position,
} from "../../codecs/json-syntax.ts";
import { decodeText, utf16Form } from "../../codecs/unicode.ts";
import { chunksOf, memorySource, type ByteSource } from "../media/source.ts";

const [QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\,[]{}', (c) =>
  c.charCodeAt(0),
);
/** An array is parsed about this many bytes at a time. */
const BATCH = 1 << 18;
/** The longest text that is parsed at once. */
const LONGEST = 1 << 28;

/** A long array: where it opens, the commas at which it can be cut, and where it closes. */
type Cuts = number[];

function asUtf8(source: ByteSource): ByteSource {
  const form = utf16Form(source.read(0, 4));
  if (form === undefined) return source;
  const [decoder, encoder] = [new TextDecoder(form), new TextEncoder()];
  return memorySource(
    concatBytes(Array.from(chunksOf(source), (chunk) => encoder.encode(decoder.decode(chunk, { stream: true })))),
  );
}

/** Finds the long arrays that are members of the outermost object, by brackets and quotes alone. */
function findLongArrays(source: ByteSource, tooDeep: (offset: number) => InputError): Cuts[] {
  const arrays: Cuts[] = [];
  let cuts: Cuts | undefined;
  let [base, depth, inString, skip, isObject] = [0, 0, false, 0, false];
  for (const chunk of chunksOf(source)) {
    let at = skip;
    for (; at < chunk.length; at++) {
      const byte = chunk[at];
      if (inString) {
        if (byte === QUOTE) inString = false;
        else if (byte === BACKSLASH) at++;
      } else if (byte === QUOTE) inString = true;
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        if (++depth > DEEPEST_JSON) throw tooDeep(base + at);
        if (depth === 1) isObject = byte === OPEN_OBJECT;
        else if (depth === 2 && isObject && byte === OPEN_ARRAY) cuts = [base + at];
      } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
        if (depth-- !== 2 || cuts === undefined) continue;
        if (cuts.length > 1 && byte === CLOSE_ARRAY) arrays.push([...cuts, base + at]);
        cuts = undefined;
      } else if (byte === COMMA && depth === 2 && cuts !== undefined && base + at - cuts[cuts.length - 1] > BATCH) {
        cuts.push(base + at);
      }
    }
    [base, skip] = [base + chunk.length, at - chunk.length];
  }
  // An array that never closes is a syntax fault, which lies in its last batch or one before.
  if (cuts !== undefined && cuts.length > 1) arrays.push([...cuts, source.size]);
  return arrays;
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
      members[key] = { [Symbol.iterator]: () => this.#items(cuts) };
    }
  }

  get size(): number {
    return this.#source.size;
  }

  *#items(cuts: Cuts): Generator<unknown> {
    for (let index = 1; index < cuts.length; index++) {
      const start = cuts[index - 1] + 1;
      const inner = this.#text(start, Math.min(cuts[index], start + LONGEST));
      const text = `[${inner}${cuts[index] < this.#source.size ? "]" : ""}`;
      let items: unknown[];
      try {
        items = JSON.parse(text) as unknown[];
      } catch {
        const { index: at, reason } = findSyntaxFault(text);
        throw syntaxError(this.name, positionAfter(text.slice(1, at), this.#positionOf(start)), reason);
      }
      yield* items;
      this.onProgress?.(cuts[index]);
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
