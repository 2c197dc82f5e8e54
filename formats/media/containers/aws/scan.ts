import { concatBytes, toHex } from "../../../../codecs/bytes.ts";
import type { JsonObject } from "../../../../codecs/json.ts";
import type { ByteSource } from "../../source.ts";
import { rules } from "../rules.ts";
import { LONGEST_RUN, MOST_MARKS_IN_A_ROW, unread, type Stretch, type TapeScan } from "../tape.ts";
import { expanded } from "./compression.ts";
import { BUS_TECH, BZIP2, ENDS, HEADER, Headers, LONGEST_BLOCK, STARTS, type StoredBlock } from "./headers.ts";
import { nextSoundPlace, recover } from "./recover.ts";

/** A file may decompress to this much, and to this many times its own size besides. More is a bomb. */
const FREE_EXPANSION = 2 ** 27;
const EXPANSION = 64;
const DEFLATE_RATIO = 1032;

/** Reads an AWS or HET file from start to end. */
export class AwsScan implements TapeScan {
  readonly #headers: Headers;

  constructor(file: ByteSource) {
    this.#headers = new Headers(file);
  }

  traits(): string[] {
    return [];
  }

  unpack(at: number): Uint8Array {
    this.#headers.moveTo(at);
    const block = this.#headers.blockAt(at);
    return (block && expanded(this.#stored(block), block.compression)?.bytes) ?? new Uint8Array(0);
  }

  *pieces(): Generator<Stretch> {
    const headers = this.#headers;
    let allowance = FREE_EXPANSION + EXPANSION * headers.size;
    // The length that the next header should point back to; unknown after a stretch that is dumped as it is.
    let previous: number | undefined = 0;
    for (let at = 0; at < headers.size;) {
      if (allowance < 0) {
        yield unread(rules.limit, at, headers.size, "the tape decompresses to far more than any real one does");
        return;
      }
      headers.moveTo(at);
      const block = headers.blockAt(at);
      const last = block?.chunks[block.chunks.length - 1].length ?? 0;
      const piece = this.#pieceAt(at, block, last);
      if (block !== undefined && block.compression !== 0) {
        const most = block.compression === BZIP2 ? LONGEST_BLOCK : block.length * DEFLATE_RATIO;
        allowance -= piece.blocks?.length ?? Math.min(most, 2 * LONGEST_BLOCK);
      }
      yield piece.frame === undefined ? piece : withBackLink(piece, headers.previous(at), previous);
      previous = piece.frame === undefined ? undefined : last;
      at = piece.end;
    }
  }

  #pieceAt(at: number, block: StoredBlock | undefined, lastChunk: number): Stretch {
    const headers = this.#headers;
    if (headers.isMark(at)) return this.#marks(at);
    if (block !== undefined && headers.canFollow(block.end, lastChunk)) return this.#block(at, block);
    const sound = nextSoundPlace(headers, at);
    // A block's length stands when it is the next header that is wrecked.
    const isOwnLength = headers.previous(sound) !== sound - at - HEADER;
    return block !== undefined && block.end < sound && isOwnLength
      ? this.#block(at, block)
      : recover(headers, at, sound);
  }

  #marks(at: number): Stretch {
    const headers = this.#headers;
    let end = at + HEADER;
    while (end < at + MOST_MARKS_IN_A_ROW * HEADER && headers.isMark(end) && headers.previous(end) === 0) end += HEADER;
    const marks = (end - at) / HEADER;
    return { at, end, marks, frame: () => ({ tapeMarks: marks }) };
  }

  #stored({ chunks }: StoredBlock): Uint8Array {
    const parts = chunks.map(({ offset, length }) => this.#headers.window.read(offset, length).slice());
    return parts.length === 1 ? parts[0] : concatBytes(parts);
  }

  #block(at: number, block: StoredBlock): Stretch {
    const { chunks, length, compression, end } = block;
    if (compression === 0 && chunks.length === 1) return this.#plainBlocks(at, length);
    const split = chunks.length === 1 ? {} : { chunks: chunks.map((chunk) => chunk.length) };
    if (compression === 0) {
      return { at, end, blocks: { count: 1, length, data: chunks }, frame: () => ({ blocks: 1, length, ...split }) };
    }
    const stored = this.#stored(block);
    const found = expanded(stored, compression);
    const [method, rule] = compression === BZIP2 ? ["bzip2", rules.bzip2] : ["zlib", rules.lostBlock];
    if (found === undefined)
      return unread(rule, at, end, `a block's ${method} data is broken, or gives over ${LONGEST_BLOCK} bytes`);
    const blocks = { count: 1, length: found.bytes.length, isBad: found.isBad };
    const marked = (compression & BUS_TECH) === 0 ? {} : { flags: compression };
    return { at, end, blocks, frame: () => ({ [method]: toHex(stored), length: blocks.length, ...marked, ...split }) };
  }

  /** The block at `at`, and those after it that are framed the same. */
  #plainBlocks(at: number, length: number): Stretch {
    const headers = this.#headers;
    const stride = HEADER + length;
    let end = at + stride;
    for (; end < at + stride * LONGEST_RUN; end += stride) {
      headers.moveTo(end);
      if (headers.length(end) !== length || headers.previous(end) !== length) break;
      if (headers.flags(end) !== (STARTS | ENDS) || !headers.canFollow(end + stride, length)) break;
    }
    const count = (end - at) / stride;
    return { at, end, blocks: { count, length, data: at + HEADER }, frame: () => ({ blocks: count, length }) };
  }
}

function withBackLink(piece: Stretch, found: number, expected: number | undefined): Stretch {
  if (found === (expected ?? 0)) return piece;
  const frame = (): JsonObject => ({ ...piece.frame?.(), previous: found });
  if (expected === undefined) return { ...piece, frame };
  const message = `a header says that the chunk before it has ${found} bytes, but it has ${expected}`;
  return { ...piece, frame, fault: { rule: rules.backLink, at: piece.at, message } };
}
