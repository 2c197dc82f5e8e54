import { zlibSync } from "fflate";
import { equalBytes } from "../../../../codecs/bytes.ts";
import { InputError } from "../../../../codecs/errors.ts";
import { TAPE_MARK, type TapeContainer, type TapeItem } from "../../medium.ts";
import { isNamed } from "../clues.ts";
import { batched, type Frame, type FrameKinds } from "../frames.ts";
import { assembleTape, MOST_MARKS_IN_A_ROW, openTape, type Take, type TapeAssembler } from "../tape.ts";
import { expanded } from "./compression.ts";
import { awsObjection, hetObjection, isEvidentAws } from "./detect.ts";
import { BUS_TECH, BZIP2, ENDS, headerBytes, LONGEST_BLOCK, LONGEST_CHUNK, MARK, STARTS, ZLIB } from "./headers.ts";
import { AwsScan } from "./scan.ts";

function evenChunks(length: number): number[] {
  const chunks = [];
  for (let left = length; left > 0 || chunks.length === 0; left -= LONGEST_CHUNK) {
    chunks.push(Math.min(left, LONGEST_CHUNK));
  }
  return chunks;
}

function chunksIn(frame: Frame, stored: number): number[] {
  if (!frame.has("chunks")) return evenChunks(stored);
  const chunks = frame.numbers("chunks", 0, LONGEST_CHUNK);
  const total = chunks.reduce((sum, length) => sum + length, 0);
  return chunks.length > 0 && total === stored ? chunks : frame.wrong("chunks", `lengths that add up to ${stored}`);
}

/** Writes chunks, each of which points back to the one before. */
class ChunkWriter implements TapeAssembler {
  readonly kinds: FrameKinds = {
    blocks: ["length", "chunks", "previous"],
    zlib: ["length", "chunks", "previous", "flags"],
    bzip2: ["length", "chunks", "previous"],
    tapeMarks: ["previous"],
  };
  #previous = 0;

  interrupt(): void {
    this.#previous = 0;
  }

  mark(): Uint8Array {
    return this.#header(0, MARK);
  }

  *block(stored: Uint8Array, compression: number, chunks = evenChunks(stored.length)): Generator<Uint8Array> {
    for (let index = 0, at = 0; index < chunks.length; at += chunks[index++]) {
      yield this.#header(
        chunks[index],
        (index === 0 ? STARTS : 0) | (index === chunks.length - 1 ? ENDS : 0) | compression,
      );
      yield chunks.length === 1 ? stored : stored.subarray(at, at + chunks[index]);
    }
  }

  /** Like Hercules, it stores a block as it is when compression gains nothing. */
  compressed(bytes: Uint8Array): Iterable<Uint8Array> {
    const stored = zlibSync(bytes);
    return stored.length < bytes.length ? this.block(stored, ZLIB) : this.block(bytes, 0);
  }

  *bytesOf(frame: Frame, take: Take): Generator<Uint8Array> {
    this.#previous = frame.number("previous", 0, LONGEST_CHUNK, this.#previous);
    if (frame.kind === "tapeMarks") {
      for (let left = frame.number("tapeMarks", 0, MOST_MARKS_IN_A_ROW); left > 0; left--) yield this.mark();
      return;
    }
    const length = frame.number("length", 0, LONGEST_BLOCK);
    if (frame.kind === "blocks") {
      const chunks = chunksIn(frame, length);
      // Empty blocks take no data, so nothing else would bound their number.
      const count = frame.number("blocks", 0, length === 0 ? 2 ** 16 : 2 ** 31);
      for (let left = count; left > 0; left--) yield* this.block(take(length), 0, chunks);
      return;
    }
    const [stored, bytes] = [frame.hex(frame.kind), take(length)];
    const compression = frame.kind === "bzip2" ? BZIP2 : frame.number("flags", ZLIB, BUS_TECH | ZLIB, ZLIB);
    const before = expanded(stored, compression) ?? frame.wrong(frame.kind, `a ${frame.kind} stream`);
    yield* equalBytes(before.bytes, bytes)
      ? this.block(stored, compression, chunksIn(frame, stored.length))
      : this.compressed(bytes);
  }

  #header(length: number, flags: number): Uint8Array {
    const header = headerBytes(length, this.#previous, flags);
    this.#previous = length;
    return header;
  }
}

function* written(items: Iterable<TapeItem>, compress: boolean): Generator<Uint8Array> {
  const writer = new ChunkWriter();
  for (const item of items) {
    if (item === TAPE_MARK) yield writer.mark();
    else if (item.length > LONGEST_BLOCK) {
      throw new InputError(`a block has ${item.length} bytes; an AWS or HET tape takes at most ${LONGEST_BLOCK}`);
    } else yield* compress ? writer.compressed(item) : writer.block(item, 0);
  }
}

/** Each block is one or more chunks with a 6-byte header. Compressed blocks are read too. */
export const aws: TapeContainer = {
  kind: "tape",
  name: "aws",
  title: "AWS tape",
  endings: [".aws"],
  marksDamage: false,
  isEvident: (file, name) => isEvidentAws(file, isNamed(name, [...aws.endings, ...het.endings])),
  objection: awsObjection,
  open: (name, file) => openTape(aws, name, file, new AwsScan(file)),
  assemble: (frames, payload) => assembleTape(frames, payload, new ChunkWriter()),
  write: (items) => batched(written(items, false)),
};

/** AWS with compressed blocks. */
export const het: TapeContainer = {
  ...aws,
  name: "het",
  title: "HET tape",
  endings: [".het"],
  isEvident: (file, name) => aws.isEvident(file, name) && hetObjection(file) === undefined,
  objection: hetObjection,
  open: (name, file) => openTape(het, name, file, new AwsScan(file)),
  write: (items) => batched(written(items, true)),
};
