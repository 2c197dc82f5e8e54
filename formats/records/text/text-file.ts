// Text in whatever encoding it was saved, read in pieces.
import { toHex } from "../../../codecs/bytes.ts";
import { latin1 } from "../../../codecs/charsets.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { utf16Form, windows1252 } from "../../../codecs/unicode.ts";
import { chunksOf, type ByteSource } from "../../media/source.ts";

export interface TextFile {
  readonly name: string;
  /** From the start, each time it is called. */
  chunks(): Iterable<string>;
}

const OPENING = 1 << 16;
/** Strings end a little above this. */
const LONGEST_LINE = 500_000_000;
const UTF8_MARK = "efbbbf";
const REPLACEMENT = "\ufffd";
const DOS_END_OF_FILE = "\x1a";

function* decoded(source: ByteSource, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  for (const chunk of chunksOf(source)) {
    yield decoder.encoding === windows1252.name ? windows1252.decode(chunk) : decoder.decode(chunk, { stream: true });
  }
  yield decoder.decode();
}

/** For a file that reads with U+FFFD in it, which may be that very character. */
function isUtf8(source: ByteSource): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (const chunk of chunksOf(source)) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** UTF-8 unless it cannot be. A file that is partly UTF-8 is refused, since either reading would garble something. */
function eightBitEncoding(source: ByteSource, name: string): string {
  let [hasValid, hasInvalid] = [toHex(source.read(0, 3)) === UTF8_MARK, false];
  for (const text of decoded(source, "utf-8")) {
    hasValid ||= /[\x80-\ufffc]/.test(text);
    hasInvalid ||= text.includes(REPLACEMENT);
  }
  if (!hasInvalid || isUtf8(source)) return "utf-8";
  if (!hasValid) return windows1252.name;
  let line = 0;
  for (const text of linesOf({ name, chunks: () => decoded(source, "utf-8") })) {
    line++;
    if (text.includes(REPLACEMENT)) break;
  }
  throw new InputError(`${name}, line ${line}: this is not UTF-8, though other text is; mend it, or give --encoding`);
}

function encodingOf(source: ByteSource, name: string): string {
  const start = latin1.decode(source.read(0, 4));
  if (start.startsWith("PK\x03\x04") || start.startsWith("\xd0\xcf\x11\xe0")) {
    throw new InputError(`${name} is a workbook or an archive, not text; save it as CSV`);
  }
  if (start.startsWith("\xff\xfe\0\0") || start.startsWith("\0\0\xfe\xff"))
    throw new InputError(`${name} is UTF-32; save it as UTF-8`);
  return utf16Form(source.read(0, 4)) ?? eightBitEncoding(source, name);
}

function* withoutEndMark(chunks: Iterable<string>): Generator<string> {
  let held = "";
  for (const chunk of chunks) {
    if (chunk === "") continue;
    if (held !== "") yield held;
    held = chunk;
  }
  yield held.endsWith(DOS_END_OF_FILE) ? held.slice(0, -1) : held;
}

/** Finds the encoding unless it is given: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252. */
export function textFile(source: ByteSource, name: string, encoding: string = encodingOf(source, name)): TextFile {
  try {
    new TextDecoder(encoding).decode();
  } catch {
    throw new UsageError(`--encoding "${encoding}" is not known; try utf-8, utf-16le, windows-1252 or macintosh`);
  }
  return { name, chunks: () => withoutEndMark(decoded(source, encoding)) };
}

export const LINE_END = /\r\n|\n|\r/g;

/** Lines that end in LF, CRLF or CR. The last needs no end. */
export function* linesOf(file: TextFile): Generator<string> {
  let [rest, afterReturn] = ["", false];
  for (const chunk of file.chunks()) {
    const lines = (afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(LINE_END);
    afterReturn = chunk.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines;
    if (rest.length > LONGEST_LINE)
      throw new InputError(`${file.name} has a line of more than ${LONGEST_LINE} characters; is it --format raw?`);
  }
  if (rest !== "") yield rest;
}

/** A file's first lines. */
export function openingOf(file: TextFile): TextFile {
  const [first = ""] = file.chunks();
  return { name: file.name, chunks: () => [first.slice(0, first.lastIndexOf("\n", OPENING) + 1)] };
}

/** Joins a letter and its accent, which macOS often stores apart and no character set here has apart. */
export function composed(text: string): string {
  return /[\u0300-\u036f]/.test(text) ? text.normalize("NFC") : text;
}

/** A name without what people vary: letter case, and spaces, hyphens and underscores. */
export function looseName(name: string): string {
  return composed(name)
    .toLowerCase()
    .replace(/[\s_-]+/g, "");
}
