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

function translate(
  { bytes, count, length, stride }: RecordRun,
  table: Uint32Array,
  piece: Uint8Array,
  start: number,
): number {
  let used = start;
  for (let index = 0; index < count; index++) {
    for (let at = index * stride, end = at + length; at < end; at++) {
      const entry = table[bytes[at]];
      piece[used] = entry;
      if (entry >= 2 << 24) {
        piece[used + 1] = entry >> 8;
        piece[used + 2] = entry >> 16;
      }
      used += entry >> 24;
    }
    piece[used++] = LINE_FEED;
  }
  return used;
}

/** UTF-8, with a line feed after every record. */
export function* textPieces(runs: Iterable<RecordRun>, charset: Charset): Generator<Uint8Array> {
  const table = utf8Table(charset);
  let [piece, used] = [Buffer.allocUnsafe(PIECE), 0];
  for (const run of runs) {
    const most = run.count * ((run.text?.length ?? run.length) * 3 + 1) + 2;
    if (used + most > piece.length) {
      yield piece.subarray(0, used);
      [piece, used] = [Buffer.allocUnsafe(Math.max(PIECE, most)), 0];
    }
    used = run.text === undefined ? translate(run, table, piece, used) : used + piece.write(`${run.text}\n`, used);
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
