const utf8 = new TextEncoder();

/** A fixed piece of JSON, held so that it can be written and compared four bytes at a time. */
export class Literal {
  readonly length: number;
  /** The last is padded with zeroes. */
  readonly words: Int32Array;
  /** The bits of the last word that count. */
  readonly lastMask: number;

  constructor(text: string) {
    const bytes = utf8.encode(text);
    const padded = new Uint8Array(Math.ceil(bytes.length / 4) * 4);
    padded.set(bytes);
    const view = new DataView(padded.buffer);
    this.length = bytes.length;
    this.words = Int32Array.from({ length: padded.length / 4 }, (_, word) => view.getInt32(4 * word, true));
    this.lastMask = -1 >>> (8 * (padded.length - bytes.length));
  }
}
