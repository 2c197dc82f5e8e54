import type { Charset } from "../charset.ts";
import { jsonText } from "../json.ts";
import { Literal } from "./literal.ts";

/** For a code that takes an escape, or several bytes. */
export const NOT_PLAIN = 0x80;

/** How JSON spells the codes of a character set, which must be one of ours: those have a character for every byte. */
export class Spellings {
  /** The one ASCII byte that stands for a code, or `NOT_PLAIN`. */
  readonly plain = new Uint8Array(256).fill(NOT_PLAIN);
  /** The other way: the code for a byte that stands for itself, or -1. */
  readonly codes = new Int16Array(256).fill(-1);
  readonly literals: readonly Literal[];

  /** `spell` is for another notation than JSON. */
  constructor(
    readonly charset: Charset,
    spell: (character: string) => string = (character) => jsonText(character).slice(1, -1),
  ) {
    const texts = Array.from(this.plain.keys(), (code) => spell(charset.decode([code])));
    this.literals = texts.map((text) => new Literal(text));
    for (const [code, { length }] of this.literals.entries()) {
      if (length > 1) continue;
      this.plain[code] = texts[code].charCodeAt(0);
      this.codes[this.plain[code]] = code;
    }
  }
}

const known = new WeakMap<Charset, Spellings>();

export function spellingsOf(charset: Charset): Spellings {
  const spellings = known.get(charset) ?? new Spellings(charset);
  known.set(charset, spellings);
  return spellings;
}
