export function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

/** In bytes. */
export interface RecordFrame {
  /** It starts with a 16-bit length, which counts the head and the data. */
  readonly head: number;
  /** It ends with the 16-bit offset at which the record starts. */
  readonly trailer: number;
  readonly longest: number;
}

/** Finds records by the agreement of their length and their back pointer. */
export class BackLinks {
  constructor(
    readonly bytes: Uint8Array,
    private readonly frame: RecordFrame,
    private readonly origin: number,
  ) {}

  /** A position as a back pointer gives it. */
  offsetAt(position: number): number {
    return position + this.origin;
  }

  /** The size that a record's length word gives it. */
  claimedSize(position: number): number {
    return wordAt(this.bytes, position) + this.frame.trailer;
  }

  isRecordSize(size: number): boolean {
    const { head, trailer, longest } = this.frame;
    return size >= head + trailer && size <= longest + trailer;
  }

  /** The size of the record at a position if its back pointer confirms it, and otherwise 0. */
  soundSize(position: number): number {
    const size = this.claimedSize(position);
    if (!this.isRecordSize(size)) return 0;
    if (this.pointsBack(position, position + size)) return size;
    return size % 2 === 1 && this.pointsBack(position, position + size + 1) ? size + 1 : 0;
  }

  /** The first sound record from a position on, or the end of the bytes. */
  nextSound(from: number): number {
    let position = from;
    while (position < this.bytes.length && (this.soundSize(position) === 0 || this.#isTrailer(position))) position++;
    return position;
  }

  protected pointsBack(start: number, end: number): boolean {
    return end <= this.bytes.length && wordAt(this.bytes, end - 2) === this.offsetAt(start);
  }

  /** A back pointer's first word can pass for a length. It gives itself away by the record that follows it. */
  #isTrailer(position: number): boolean {
    const next = position + this.frame.trailer;
    return this.soundSize(next) > 0 && this.soundSize(position + this.soundSize(position)) === 0;
  }
}
