// The steps for fields that hold no others.
import { readUint, writeUint } from "../bytes.ts";
import { readsAsText } from "../fields/bytes.ts";
import type { Spellings } from "./characters.ts";
import type { JsonInput } from "./json-input.ts";
import type { JsonOutput } from "./json-output.ts";
import { Literal } from "./literal.ts";
import type { Place, Step } from "./step.ts";

export class NumberStep implements Step {
  /** The latest, for a field whose length or end it decides. */
  value = 0;
  readonly #limit: number;

  constructor(private readonly size: number) {
    this.#limit = 256 ** size;
  }

  read(from: Place): boolean {
    if (from.at + this.size > from.end) return false;
    this.value = readUint(from.bytes, from.at, this.size);
    from.at += this.size;
    return true;
  }

  write(to: Place, value: number): boolean {
    if (value < 0 || value >= this.#limit || to.at + this.size > to.end) return false;
    writeUint(to.bytes, to.at, this.size, (this.value = value));
    to.at += this.size;
    return true;
  }

  print(from: Place, json: JsonOutput): boolean {
    if (!this.read(from)) return false;
    json.number(this.value);
    return true;
  }

  scan(json: JsonInput, to: Place): boolean {
    return this.write(to, json.number());
  }
}

/** A byte whose value is an object, such as a named code or flags. `literals` has each value that encodes back. */
export class TableStep implements Step {
  #latest = 0;

  constructor(private readonly literals: readonly (Literal | undefined)[]) {}

  print(from: Place, json: JsonOutput): boolean {
    const literal = from.at < from.end ? this.literals[from.bytes[from.at++]] : undefined;
    if (literal !== undefined) json.literal(literal);
    return literal !== undefined;
  }

  scan(json: JsonInput, to: Place): boolean {
    for (let tried = 0; tried < 256 && to.at < to.end; tried++, this.#latest = (this.#latest + 1) & 0xff) {
      const literal = this.literals[this.#latest];
      if (literal === undefined || !json.take(literal)) continue;
      to.bytes[to.at++] = this.#latest;
      return true;
    }
    return false;
  }
}

const QUOTE = new Literal('"');

export class HexStep implements Step {
  constructor(private readonly size: number) {}

  print(from: Place, json: JsonOutput): boolean {
    if (from.at + this.size > from.end) return false;
    json.literal(QUOTE);
    json.hex(from.bytes, from.at, (from.at += this.size));
    json.literal(QUOTE);
    return true;
  }

  scan(json: JsonInput, to: Place): boolean {
    const start = to.at;
    to.at += this.size;
    return to.at <= to.end && json.take(QUOTE) && json.hex(to.bytes, start, to.at) === to.at && json.take(QUOTE);
  }
}

/** How bytes that are text or hex begin and end in JSON. */
export interface Wrapping {
  readonly text: Literal;
  readonly hex: Literal;
  readonly end: Literal;
}

const AS_OBJECT: Wrapping = { text: new Literal('{"text":"'), hex: new Literal('{"hex":"'), end: new Literal('"}') };

/** A user's data: text where it reads as text, and hex otherwise. */
export class ContentStep implements Step {
  /** `length` is undefined for all the room but `leaving`. Text of a stated length is shown without its padding. */
  constructor(
    private readonly spellings: Spellings,
    private readonly length: number | undefined,
    private readonly leaving: number = 0,
    private readonly wrapping: Wrapping = AS_OBJECT,
  ) {}

  #endIn({ at, end }: Place): number {
    const own = this.length === undefined ? end - this.leaving : at + this.length;
    return own < at || own > end ? -1 : own;
  }

  print(from: Place, json: JsonOutput): boolean {
    const { bytes, at: start } = from;
    const end = this.#endIn(from);
    if (end < 0) return false;
    const { spellings, wrapping } = this;
    let shown = end;
    if (this.length !== undefined) while (shown > start && bytes[shown - 1] === spellings.charset.space) shown--;
    const before = json.used;
    json.literal(wrapping.text);
    if (!json.text(bytes, start, shown, spellings) && !readsAsText(bytes, start, end, spellings.charset)) {
      json.used = before;
      json.literal(wrapping.hex);
      json.hex(bytes, start, end);
    }
    json.literal(wrapping.end);
    from.at = end;
    return true;
  }

  scan(json: JsonInput, to: Place): boolean {
    const { bytes, at: start } = to;
    const end = this.#endIn(to);
    if (end < 0) return false;
    const { spellings, wrapping } = this;
    to.at = end;
    if (!json.take(wrapping.text))
      return json.take(wrapping.hex) && json.hex(bytes, start, end) === end && json.take(wrapping.end);
    const given = json.text(bytes, start, end, spellings);
    if (given < 0 || (given < end && this.length === undefined)) return false;
    for (let at = given; at < end; at++) bytes[at] = spellings.charset.space;
    // Padding that would show in hex is worth a warning, which is not given here.
    const isPaddingShown = given < end && !json.wasPlain && !readsAsText(bytes, start, end, spellings.charset);
    return !isPaddingShown && json.take(wrapping.end);
  }
}
