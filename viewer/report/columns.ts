// Columns of 32-bit numbers, stored as differences in seven-bit groups: evenly spaced records then compress to nothing.

export class ColumnWriter {
  #bytes = new Uint8Array(64);
  #size = 0;
  #last = 0;
  count = 0;

  push(value: number): void {
    if (this.#size + 5 > this.#bytes.length) {
      const larger = new Uint8Array(this.#bytes.length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    const step = (value - this.#last) | 0;
    this.#last = value;
    this.count++;
    // The sign goes in the lowest bit, so that a small step back is short too.
    let rest = ((step << 1) ^ (step >> 31)) >>> 0;
    for (; rest > 0x7f; rest >>>= 7) this.#bytes[this.#size++] = rest | 0x80;
    this.#bytes[this.#size++] = rest;
  }

  written(): Uint8Array {
    return this.#bytes.subarray(0, this.#size);
  }
}

export type Columns<Name extends string> = Readonly<Record<Name, Int32Array>>;

/** Reads columns that were written one after another. */
export function readColumns<Name extends string>(
  bytes: Uint8Array,
  names: readonly Name[],
  rows: number,
): Columns<Name> {
  let at = 0;
  function readColumn(): Int32Array {
    const column = new Int32Array(rows);
    for (let row = 0, value = 0; row < rows; row++) {
      let coded = 0;
      for (let shift = 0, byte = 0x80; byte > 0x7f; shift += 7) {
        byte = bytes[at++];
        coded |= (byte & 0x7f) << shift;
      }
      value = (value + ((coded >>> 1) ^ -(coded & 1))) | 0;
      column[row] = value;
    }
    return column;
  }
  return Object.fromEntries(names.map((name) => [name, readColumn()])) as Columns<Name>;
}
