// Where a long JSON file can be cut into batches, found by brackets and quotes alone.
import type { InputError } from "../../codecs/errors.ts";
import { DEEPEST_JSON } from "../../codecs/json-syntax.ts";
import { chunksOf, type ByteSource } from "../media/source.ts";

/** An array is parsed about this many bytes at a time. */
export const BATCH = 1 << 18;

/** A long array: where it opens, the commas at which it can be cut, and where it closes. */
export type Cuts = number[];

const [QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\,[]{}', (c) =>
  c.charCodeAt(0),
);

const isOpening = (byte: number): boolean => byte === OPEN_ARRAY || byte === OPEN_OBJECT;
const isClosing = (byte: number): boolean => byte === CLOSE_ARRAY || byte === CLOSE_OBJECT;

/** What two bytes do, as the sum of these: the low byte is the change of depth outside a string, and the next inside one. */
const [FLIPS_STRING, NEEDS_CARE] = [1 << 16, 1 << 17];
let pairTable: Int32Array | undefined;

function effectOf(pair: readonly number[]): number {
  const changeFrom = (inString: boolean): number => {
    let change = 0;
    for (const byte of pair)
      if (byte === QUOTE) inString = !inString;
      else if (!inString) change += Number(isOpening(byte)) - Number(isClosing(byte));
    return change & 0xff;
  };
  const hidesDip = isClosing(pair[0]) && isOpening(pair[1]);
  const flips = (pair[0] === QUOTE) !== (pair[1] === QUOTE);
  return (
    changeFrom(false) |
    (changeFrom(true) << 8) |
    (flips ? FLIPS_STRING : 0) |
    (hidesDip || pair.includes(BACKSLASH) ? NEEDS_CARE : 0)
  );
}

function pairEffects(): Int32Array {
  const table = new Int32Array(1 << 16);
  for (const special of [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT])
    for (let other = 0; other < 256; other++) {
      table[special | (other << 8)] = effectOf([special, other]);
      table[other | (special << 8)] = effectOf([other, special]);
    }
  return table;
}

class Cutter {
  readonly arrays: Cuts[] = [];
  /** Of the array under way, if it is a member of the outermost object. */
  cuts: Cuts | undefined;
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  #isObject = false;

  constructor(private readonly tooDeep: (offset: number) => InputError) {}

  read(chunk: Uint8Array, base: number): void {
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at = 0; at < chunk.length; at++) {
      const due = this.cuts === undefined || this.#isEscaped ? at : this.cuts[this.cuts.length - 1] + BATCH - base;
      if (at < due) at = this.#skip(view, at, Math.min(due, chunk.length) - 2);
      this.#step(chunk[at], base + at);
    }
  }

  /** Passes over what stays inside the array, with few branches, since most of a dump is that. It gives where it stopped. */
  #skip(view: DataView, start: number, end: number): number {
    const table = (pairTable ??= pairEffects());
    let [at, depth, shift] = [start, this.#depth, this.#inString ? 16 : 24];
    for (; at < end; at += 2) {
      const effect = table[view.getUint16(at, true)];
      const next = depth + ((effect << shift) >> 24);
      if (effect >= NEEDS_CARE || next < 2 || next >= DEEPEST_JSON) break;
      depth = next;
      shift ^= (effect & FLIPS_STRING) >> 13;
    }
    [this.#depth, this.#inString] = [depth, shift === 16];
    return at;
  }

  #step(byte: number, offset: number): void {
    const { cuts } = this;
    if (this.#isEscaped) this.#isEscaped = false;
    else if (byte === QUOTE) this.#inString = !this.#inString;
    else if (this.#inString) this.#isEscaped = byte === BACKSLASH;
    else if (isOpening(byte)) {
      if (++this.#depth > DEEPEST_JSON) throw this.tooDeep(offset);
      if (this.#depth === 1) this.#isObject = byte === OPEN_OBJECT;
      else if (this.#depth === 2 && this.#isObject && byte === OPEN_ARRAY) this.cuts = [offset];
    } else if (isClosing(byte)) {
      if (this.#depth-- !== 2 || cuts === undefined) return;
      if (cuts.length > 1 && byte === CLOSE_ARRAY) this.arrays.push([...cuts, offset]);
      this.cuts = undefined;
    } else if (byte === COMMA && this.#depth === 2 && cuts !== undefined && offset - cuts[cuts.length - 1] > BATCH)
      cuts.push(offset);
  }
}

/** The long arrays that are members of the outermost object. */
export function findLongArrays(source: ByteSource, tooDeep: (offset: number) => InputError): Cuts[] {
  const cutter = new Cutter(tooDeep);
  let base = 0;
  for (const chunk of chunksOf(source)) {
    cutter.read(chunk, base);
    base += chunk.length;
  }
  const { arrays, cuts = [] } = cutter;
  // An array that never closes is a syntax fault, which lies in its last batch or one before.
  return cuts.length > 1 ? [...arrays, [...cuts, source.size]] : arrays;
}
