/** As many as a call can safely take as arguments. */
const AT_ONCE = 8192;

/**
 * Finds places in bytes with a regular expression, whose characters are byte values. Detection runs once, before any
 * loop of ours has been compiled, and an expression is fast from its first use.
 */
export class Sieve {
  #text = "";

  constructor(bytes: Uint8Array) {
    for (let at = 0; at < bytes.length; at += AT_ONCE) {
      this.#text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + AT_ONCE)) as string;
    }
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
