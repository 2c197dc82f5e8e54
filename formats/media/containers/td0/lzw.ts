// Teledisk's older "advanced" compression: 12-bit LZW, started afresh in each block.
import { readUintLittleEndian } from "../../../../codecs/bytes.ts";
import { BrokenStream } from "../../compression/bits.ts";
import type { ByteSource } from "../../source.ts";
import type { Output } from "./output.ts";

const CODES = 4096;
const NIBBLES_IN_CODE = 3;

function expandBlock(block: Uint8Array, count: number, at: number, output: Output): void {
  // Each code beyond the bytes stands for an earlier stretch of the output, and the byte after it.
  const stretches: { start: number; length: number }[] = [];
  for (let index = 0; index < count && output.hasRoom(at + index * 1.5); index++) {
    const code = (readUintLittleEndian(block, (index * NIBBLES_IN_CODE) >> 1, 2) >> (4 * (index & 1))) & (CODES - 1);
    const start = output.size;
    if (code < 256) output.push(code);
    else {
      const known = stretches.at(code - 256);
      if (known === undefined) throw new BrokenStream("is broken");
      for (let left = known.length; left > 0; left--) output.push(output.back(start - known.start) ?? 0);
    }
    if (stretches.length < CODES - 256) stretches.push({ start, length: output.size - start + 1 });
  }
}

/** Each block starts with the number of its 4-bit halves of bytes. */
export function expandLzw(file: ByteSource, start: number, output: Output): void {
  for (let at = start; at + 2 < file.size && output.hasRoom(at);) {
    const nibbles = readUintLittleEndian(file.read(at, 2), 0, 2);
    const block = file.read(at + 2, Math.ceil(nibbles / 2));
    expandBlock(block, Math.floor(Math.min(nibbles, 2 * block.length) / NIBBLES_IN_CODE), at, output);
    at += 2 + block.length;
  }
}
