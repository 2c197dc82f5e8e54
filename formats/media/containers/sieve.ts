/** The encoding that a Uint16Array has on this machine. */
const UNITS = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "utf-16le" : "utf-16be";

/**
 * Finds places in bytes with a regular expression, whose characters are byte values. Detection runs once, before any
 * loop of ours has been compiled, and an expression is fast from its first use.
 */
export class Sieve {
  readonly #text: string;

  constructor(bytes: Uint8Array) {
    this.#text = new TextDecoder(UNITS).decode(new Uint16Array(bytes));
  }

  /** The first place from `start` on where the pattern matches and `accepts` agrees. Matches may overlap. */
  find(pattern: string, start: number, accepts: (at: number) => boolean): number | undefined {
    const expression = new RegExp(pattern, "gs");
    expression.lastIndex = start;
    for (let match; (match = expression.exec(this.#text)) !== null; expression.lastIndex = match.index + 1) {
      if (accepts(match.index)) return match.index;
    }
    return undefined;
  }
}
