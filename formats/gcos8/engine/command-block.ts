import { DecodeError, EncodeError } from "../../../codecs/errors.ts";
import type { Fields, InputsOf, ValuesOf } from "../../../codecs/field.ts";
import { isObject } from "../../../codecs/json.ts";
import type { Layout } from "../../../codecs/layout.ts";
import type { Packing } from "../../../codecs/words36.ts";
import { statusWord, type Status } from "../layouts/status.ts";
import { packWords } from "../volume/words.ts";
import { fail, type Outcome } from "./outcome.ts";

/** Turns the kit's refusal of some bytes or of a value into status 1/1. */
export function orMalformed<Result>(convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    if (error instanceof DecodeError || error instanceof EncodeError) fail("illegal command block", error.message);
    throw error;
  }
}

function usesReservedBits(value: unknown): boolean {
  if (!isObject(value)) return false;
  return Object.entries(value).some(([key, inner]) =>
    key.startsWith("reserved") ? inner !== 0 : usesReservedBits(inner),
  );
}

/** A command block in the caller's memory. It may be longer than its layout; the rest is left alone. */
export class CommandBlock {
  constructor(
    readonly bytes: Uint8Array,
    readonly packing: Packing,
  ) {}

  /** For a block that is mostly output, and so may hold anything. */
  decode<F extends Fields>(layout: Layout<F>): ValuesOf<F> {
    return orMalformed(() => layout.decode(this.bytes, 0, { packing: this.packing.name }));
  }

  read<F extends Fields>(layout: Layout<F>): ValuesOf<F> {
    const value = this.decode(layout);
    if (usesReservedBits(value)) fail("illegal command block", `${layout.name} has reserved bits set`);
    return value;
  }

  /** Stores a function's output fields. */
  update<F extends Fields>(layout: Layout<F>, output: InputsOf<F>): void {
    this.bytes.set(layout.encode({ ...this.decode(layout), ...output }, { packing: this.packing.name }));
  }

  /** Stores DIMM and DORG, as far as the block has room for them. */
  report({ status, originalStatus }: Outcome): void {
    const room = this.packing.wordsIn(this.bytes.length);
    [status, originalStatus].slice(0, room).forEach((half, index) => this.#setStatus(index, half));
  }

  #setStatus(index: number, { major, minor }: Status): void {
    const { bytes, packing } = this;
    const options = { packing: packing.name };
    const { upper } = statusWord.decode(packWords([packing.wordAt(bytes, index)], packing), 0, options);
    packing.setWord(bytes, index, packing.wordAt(statusWord.encode({ upper, major, minor }, options), 0));
  }
}
