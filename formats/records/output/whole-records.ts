import { readUintLittleEndian, toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { jsonText, printable } from "../../../codecs/json.ts";
import { recordsIn, type RecordRun } from "../../access/records.ts";
import { CARRIES_ON, DESCRIPTOR, GOES_ON } from "../../media/labels/deblock.ts";

const LONGEST_SEGMENT = 32_760 - DESCRIPTOR;
const CHUNK = 1 << 18;
const [LINE_FEED, RETURN] = [0x0a, 0x0d];

const utf8 = new TextEncoder();

/** Joins lines into chunks that are worth a write. */
export function* inChunks(lines: Iterable<string>): Generator<Uint8Array> {
  let text = "";
  for (const line of lines) {
    text += line;
    if (text.length < CHUNK) continue;
    yield utf8.encode(text);
    text = "";
  }
  yield utf8.encode(text);
}

/** Output on its way out. One buffer serves throughout, so a chunk is good only until the next is asked for. */
class OutputBuffer {
  bytes = new Uint8Array(CHUNK);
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
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
    return taken;
  }
}

/** The records' bytes, joined. */
export function* rawChunks(runs: Iterable<RecordRun>): Generator<Uint8Array> {
  const output = new OutputBuffer();
  for (const { bytes, count, length, stride } of runs) {
    const span = count === 0 ? 0 : (count - 1) * stride + length;
    if (!output.hasRoomFor(span)) yield output.take(span);
    const { bytes: target, used } = output;
    // One copy for the run, and then each record moves down over the gaps: far cheaper than a view a record.
    target.set(span === bytes.length ? bytes : bytes.subarray(0, span), used);
    for (let index = 1; index < count && stride !== length; index++) {
      target.copyWithin(used + index * length, used + index * stride, used + index * stride + length);
    }
    output.used += count * length;
  }
  yield output.take();
}

/** Each record after an IBM record descriptor. One that is too long for that goes in segments, as in format VS. */
export function* rdwChunks(runs: Iterable<RecordRun>): Generator<Uint8Array> {
  const output = new OutputBuffer();
  for (const { bytes } of recordsIn(runs)) {
    for (let start = 0; start === 0 || start < bytes.length; start += LONGEST_SEGMENT) {
      const segment = bytes.subarray(start, start + LONGEST_SEGMENT);
      const code = (start > 0 ? CARRIES_ON : 0) | (start + segment.length < bytes.length ? GOES_ON : 0);
      if (!output.hasRoomFor(DESCRIPTOR + segment.length)) yield output.take();
      output.view.setUint32(output.used, (DESCRIPTOR + segment.length) * 0x10000 + code * 0x100);
      output.bytes.set(segment, output.used + DESCRIPTOR);
      output.used += DESCRIPTOR + segment.length;
    }
  }
  yield output.take();
}

/** The records that would make more than one line of text. */
export class BrokenLines {
  count = 0;
  first = 0;
  #latest = 0;

  note(number: number): void {
    if (this.count > 0 && number === this.#latest) return;
    if (this.count++ === 0) this.first = number;
    this.#latest = number;
  }
}

const ENDS_LINE = 1 << 26;

const endsLine = (unit: number): boolean => unit === LINE_FEED || unit === RETURN;

/** Each code's UTF-8 bytes in the low three bytes, first lowest; above them their count in two bits, and `ENDS_LINE`. */
function utf8Table({ units }: Charset): Uint32Array {
  return Uint32Array.from(units, (unit) => {
    const encoded = utf8.encode(String.fromCharCode(unit));
    return readUintLittleEndian(encoded, 0, encoded.length) | (encoded.length << 24) | (endsLine(unit) ? ENDS_LINE : 0);
  });
}

/** The ASCII for each pair of codes, first lowest. A code that is not ASCII, or ends a line, gets its top bit set. */
function asciiPairs({ units }: Charset): Uint16Array {
  const pairs = new Uint16Array(1 << 16);
  const ascii = units.map((unit) => (endsLine(unit) ? 0x80 : Math.min(unit, 0x80)));
  for (let pair = 0; pair < pairs.length; pair++) pairs[pair] = ascii[pair & 0xff] | (ascii[pair >> 8] << 8);
  return pairs;
}

function asciiOf(fourCodes: number, pairs: Uint16Array): number {
  return pairs[fourCodes & 0xffff] | (pairs[fourCodes >>> 16] << 16);
}

function translate(
  { number, bytes, count, length, stride }: RecordRun,
  table: Uint32Array,
  pairs: Uint16Array,
  output: DataView,
  start: number,
  broken: BrokenLines,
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
      output.setInt32(used, first, true);
      output.setInt32(used + 4, second, true);
    }
    for (; at < end; at++) {
      const entry = table[bytes[at]];
      output.setInt32(used, entry, true);
      used += (entry >> 24) & 3;
      // A return just before the record's own line feed makes no further line.
      if (entry >= ENDS_LINE && (at < end - 1 || (entry & 0xff) === LINE_FEED)) broken.note(number + index);
    }
    output.setUint8(used++, LINE_FEED);
  }
  return used;
}

/** UTF-8, with a line feed after every record. */
export function* textChunks(runs: Iterable<RecordRun>, charset: Charset, broken: BrokenLines): Generator<Uint8Array> {
  const [table, pairs] = [utf8Table(charset), asciiPairs(charset)];
  const output = new OutputBuffer();
  for (const run of runs) {
    const most = run.count * ((run.text?.length ?? run.length) * 3 + 1) + (run.ending?.length ?? 0) + 2;
    if (!output.hasRoomFor(most)) yield output.take(most);
    const { text, ending } = run;
    if (text === undefined) output.used = translate(run, table, pairs, output.view, output.used, broken);
    else output.used += utf8.encodeInto(text + (ending ?? "\n"), output.bytes.subarray(output.used)).written;
    // A print line's own ending is no fault.
    if (text !== undefined && ending === undefined && /\n|\r./s.test(text)) broken.note(run.number);
  }
  yield output.take();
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
