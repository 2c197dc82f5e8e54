import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { jsonText, printable } from "../../../codecs/json.ts";
import { recordsIn, type RecordRun } from "../../access/records.ts";
import { CARRIES_ON, DESCRIPTOR, GOES_ON } from "../../media/labels/deblock.ts";

const LONGEST_SEGMENT = 32_760 - DESCRIPTOR;
const PIECE = 1 << 18;
const LINE_FEED = 0x0a;

/** Joins lines into pieces that are worth a write. */
export function* inPieces(lines: Iterable<string>): Generator<Uint8Array> {
  let text = "";
  for (const line of lines) {
    text += line;
    if (text.length < PIECE) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}

/** Output on its way out. One buffer serves throughout, so a piece is good only until the next is asked for. */
class OutputBuffer {
  bytes = Buffer.allocUnsafeSlow(PIECE);
  view = new DataView(this.bytes.buffer);
  used = 0;

  hasRoomFor(size: number): boolean {
    return this.used + size <= this.bytes.length;
  }

  /** Gives what there is, and starts again with room for `size` bytes. */
  take(size: number = 0): Uint8Array {
    const taken = this.bytes.subarray(0, this.used);
    this.used = 0;
    if (this.hasRoomFor(size)) return taken;
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer);
    return taken;
  }
}

/** The records' bytes, joined. */
export function* rawPieces(runs: Iterable<RecordRun>): Generator<Uint8Array> {
  const piece = new OutputBuffer();
  for (const { bytes, count, length, stride } of runs) {
    const span = count === 0 ? 0 : (count - 1) * stride + length;
    if (!piece.hasRoomFor(span)) yield piece.take(span);
    const { bytes: target, used } = piece;
    // One copy for the run, and then each record moves down over the gaps: far cheaper than a view a record.
    target.set(span === bytes.length ? bytes : bytes.subarray(0, span), used);
    for (let index = 1; index < count && stride !== length; index++) {
      target.copyWithin(used + index * length, used + index * stride, used + index * stride + length);
    }
    piece.used += count * length;
  }
  yield piece.take();
}

/** Each record after an IBM record descriptor. One that is too long for that goes in segments, as in format VS. */
export function* rdwPieces(runs: Iterable<RecordRun>): Generator<Uint8Array> {
  const piece = new OutputBuffer();
  for (const { bytes } of recordsIn(runs)) {
    for (let start = 0; start === 0 || start < bytes.length; start += LONGEST_SEGMENT) {
      const segment = bytes.subarray(start, start + LONGEST_SEGMENT);
      const code = (start > 0 ? CARRIES_ON : 0) | (start + segment.length < bytes.length ? GOES_ON : 0);
      if (!piece.hasRoomFor(DESCRIPTOR + segment.length)) yield piece.take();
      piece.view.setUint32(piece.used, (DESCRIPTOR + segment.length) * 0x10000 + code * 0x100);
      piece.bytes.set(segment, piece.used + DESCRIPTOR);
      piece.used += DESCRIPTOR + segment.length;
    }
  }
  yield piece.take();
}

/** Each code's UTF-8 bytes in the low three bytes, first lowest, and their count in the top one. */
function utf8Table({ units }: Charset): Uint32Array {
  return Uint32Array.from(units, (unit) => {
    const encoded = Buffer.from(String.fromCharCode(unit));
    return encoded.readUintLE(0, encoded.length) | (encoded.length << 24);
  });
}

/** The ASCII for each pair of codes, first lowest. A code whose character is not ASCII gets its top bit set. */
function asciiPairs({ units }: Charset): Uint16Array {
  const pairs = new Uint16Array(1 << 16);
  const ascii = units.map((unit) => Math.min(unit, 0x80));
  for (let pair = 0; pair < pairs.length; pair++) pairs[pair] = ascii[pair & 0xff] | (ascii[pair >> 8] << 8);
  return pairs;
}

function asciiOf(fourCodes: number, pairs: Uint16Array): number {
  return pairs[fourCodes & 0xffff] | (pairs[fourCodes >>> 16] << 16);
}

function translate(
  { bytes, count, length, stride }: RecordRun,
  table: Uint32Array,
  pairs: Uint16Array,
  piece: DataView,
  start: number,
): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let used = start;
  for (let index = 0; index < count; index++) {
    let at = index * stride;
    const end = at + length;
    // Eight codes at a time, for as long as they are all ASCII.
    for (; at + 8 <= end; at += 8, used += 8) {
      const first = asciiOf(words.getInt32(at, true), pairs);
      const second = asciiOf(words.getInt32(at + 4, true), pairs);
      if (((first | second) & 0x80808080) !== 0) break;
      piece.setInt32(used, first, true);
      piece.setInt32(used + 4, second, true);
    }
    for (; at < end; at++) {
      const entry = table[bytes[at]];
      piece.setInt32(used, entry, true);
      used += entry >> 24;
    }
    piece.setUint8(used++, LINE_FEED);
  }
  return used;
}

/** UTF-8, with a line feed after every record. */
export function* textPieces(runs: Iterable<RecordRun>, charset: Charset): Generator<Uint8Array> {
  const [table, pairs] = [utf8Table(charset), asciiPairs(charset)];
  const piece = new OutputBuffer();
  for (const run of runs) {
    const most = run.count * ((run.text?.length ?? run.length) * 3 + 1) + (run.ending?.length ?? 0) + 2;
    if (!piece.hasRoomFor(most)) yield piece.take(most);
    if (run.text === undefined) piece.used = translate(run, table, pairs, piece.view, piece.used);
    else piece.used += piece.bytes.write(run.text + (run.ending ?? "\n"), piece.used);
  }
  yield piece.take();
}

/** Text for a terminal, on which control characters are shown and not obeyed. */
export function* shownLines(runs: Iterable<RecordRun>, charset: Charset): Generator<string> {
  for (const { bytes, text } of recordsIn(runs))
    yield `${(text ?? charset.decode(bytes)).split("\t").map(printable).join("\t")}\n`;
}

export function* hexJsonLines(runs: Iterable<RecordRun>): Generator<string> {
  for (const { number, bytes, doubt } of recordsIn(runs)) {
    // "doubt" is the released key; "$doubt" is the one that every format has.
    const marks = doubt === undefined ? "" : `,"doubt":${jsonText(doubt)},"$doubt":${jsonText(doubt)}`;
    yield `{"number":${number},"hex":"${toHex(bytes)}"${marks}}\n`;
  }
}
