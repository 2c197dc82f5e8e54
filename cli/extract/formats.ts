import { toHex } from "../../codecs/bytes.ts";
import type { Charset } from "../../codecs/charset.ts";
import { jsonText, printable } from "../../codecs/json.ts";
import { recordsIn, type RecordRun } from "../../formats/access/records.ts";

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

/** The records' bytes, joined. */
export function* rawPieces(runs: Iterable<RecordRun>): Generator<Uint8Array> {
  let [piece, used] = [Buffer.allocUnsafe(PIECE), 0];
  for (const { bytes, count, length, stride } of runs) {
    const span = count === 0 ? 0 : (count - 1) * stride + length;
    if (used + span > piece.length) {
      yield piece.subarray(0, used);
      [piece, used] = [Buffer.allocUnsafe(Math.max(PIECE, span)), 0];
    }
    // One copy for the run, and then each record moves down over the gaps: far cheaper than a view a record.
    piece.set(span === bytes.length ? bytes : bytes.subarray(0, span), used);
    for (let index = 1; index < count && stride !== length; index++) {
      piece.copyWithin(used + index * length, used + index * stride, used + index * stride + length);
    }
    used += count * length;
  }
  yield piece.subarray(0, used);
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
  for (let pair = 0; pair < pairs.length; pair++) {
    pairs[pair] = Math.min(units[pair & 0xff], 0x80) | (Math.min(units[pair >> 8], 0x80) << 8);
  }
  return pairs;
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
    // Four codes at a time, for as long as they are all ASCII.
    for (; at + 4 <= end; at += 4, used += 4) {
      const codes = words.getInt32(at, true);
      const ascii = pairs[codes & 0xffff] | (pairs[codes >>> 16] << 16);
      if ((ascii & 0x80808080) !== 0) break;
      piece.setInt32(used, ascii, true);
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
  let [piece, used] = [Buffer.allocUnsafeSlow(PIECE), 0];
  let view = new DataView(piece.buffer);
  for (const run of runs) {
    const most = run.count * ((run.text?.length ?? run.length) * 3 + 1) + 2;
    if (used + most > piece.length) {
      yield piece.subarray(0, used);
      [piece, used] = [Buffer.allocUnsafeSlow(Math.max(PIECE, most)), 0];
      view = new DataView(piece.buffer);
    }
    used =
      run.text === undefined ? translate(run, table, pairs, view, used) : used + piece.write(`${run.text}\n`, used);
  }
  yield piece.subarray(0, used);
}

/** Text for a terminal, on which control characters are shown and not obeyed. */
export function* shownLines(runs: Iterable<RecordRun>, charset: Charset): Generator<string> {
  for (const { bytes, text } of recordsIn(runs))
    yield `${(text ?? charset.decode(bytes)).split("\t").map(printable).join("\t")}\n`;
}

export function* hexJsonLines(runs: Iterable<RecordRun>): Generator<string> {
  for (const { number, bytes, doubt } of recordsIn(runs)) {
    yield `{"number":${number},"hex":"${toHex(bytes)}"${doubt === undefined ? "" : `,"doubt":${jsonText(doubt)}`}}\n`;
  }
}
