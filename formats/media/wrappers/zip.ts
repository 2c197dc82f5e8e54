// The places of fields are those of PKWARE's .ZIP File Format Specification, 4.3.
import { Inflate } from "fflate";
import { readUintLittleEndian } from "../../../codecs/bytes.ts";
import { latin1 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import { decodeText } from "../../../codecs/unicode.ts";
import { crc32 } from "../compression/checksums.ts";
import { inflateSlices } from "../compression/deflate.ts";
import { chunksOf, partOfSource, type ByteSource } from "../source.ts";
import { bzip2 } from "./compressors.ts";
import { wrapperRules, type Archive, type ArchiveEntry, type OnFault } from "./wrapper.ts";

/** The two records that describe a member: their signature, their size, and where the fields that they share start. */
const LOCAL = { signature: "PK\x03\x04", size: 30, shared: 6 };
const CENTRAL = { signature: "PK\x01\x02", size: 46, shared: 8 };
const END = { signature: "PK\x05\x06", size: 22 };
const LOCATOR_64 = { signature: "PK\x06\x07", size: 20 };
const LONGEST_COMMENT = 0xffff;
/** In place of a number that is in the zip64 field. */
const ELSEWHERE = 0xffffffff;
const [ENCRYPTED, SIZES_FOLLOW] = [1, 8];
const [STORED, DEFLATED, BZIP2] = [0, 8, 12];
const [FILE_KIND, SYMBOLIC_LINK] = [0o170000, 0o120000];

interface Header {
  readonly path: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  /** Of its local record. */
  readonly offset: number;
  /** Past the name and the extra fields. */
  readonly end: number;
}

/** 0 past the end. */
function numberAt(file: ByteSource, at: number, size: number): number {
  const bytes = file.read(at, size);
  return bytes.length === size ? readUintLittleEndian(bytes, 0, size) : 0;
}

function isAt(file: ByteSource, at: number, record: { readonly signature: string; readonly size: number }): boolean {
  return at >= 0 && at + record.size <= file.size && latin1.decode(file.read(at, 4)) === record.signature;
}

/** The numbers, with each that did not fit taken from the zip64 field among the extra ones. */
function widened(numbers: readonly number[], file: ByteSource, start: number, end: number): number[] {
  let at = start;
  while (numbers.includes(ELSEWHERE) && at < end && numberAt(file, at, 2) !== 1) at += 4 + numberAt(file, at + 2, 2);
  let taken = 0;
  return numbers.map((number) => (number === ELSEWHERE && at < end ? numberAt(file, at + 4 + 8 * taken++, 8) : number));
}

function headerAt(file: ByteSource, at: number, record: typeof LOCAL): Header {
  const field = (offset: number, size: number): number => numberAt(file, at + record.shared + offset, size);
  const extra = at + record.size + field(20, 2);
  const end = extra + field(22, 2);
  const numbers = [field(16, 4), field(12, 4), record === CENTRAL ? field(34, 4) : at];
  const [size, packedSize, offset] = widened(numbers, file, extra, end);
  const path = decodeText(file.read(at + record.size, field(20, 2))).replaceAll("\\", "/");
  return { path, flags: field(0, 2), method: field(2, 2), crc: field(8, 4), packedSize, size, offset, end };
}

function expanded(method: number, data: ByteSource, onFault: OnFault): Iterable<Uint8Array> {
  if (method === STORED) return chunksOf(data);
  if (method === DEFLATED) return inflateSlices(data, (give) => new Inflate(give));
  if (method === BZIP2) return bzip2.expand(data, onFault);
  throw new InputError(
    `it is compressed by method ${method}, which Platter does not read; unpack it with unzip or 7-Zip`,
  );
}

function* contentOf(file: ByteSource, header: Header, onFault: OnFault): Generator<Uint8Array> {
  if ((header.flags & ENCRYPTED) !== 0) throw new InputError("it is encrypted; unpack it with its password first");
  if (!isAt(file, header.offset, LOCAL)) throw new InputError(`the zip file has no member at offset ${header.offset}`);
  const data = partOfSource(file, headerAt(file, header.offset, LOCAL).end, header.packedSize);
  let [crc, size] = [0, 0];
  for (const piece of expanded(header.method, data, onFault)) {
    [crc, size] = [crc32(piece, crc), size + piece.length];
    yield piece;
  }
  if (size !== header.size) onFault(wrapperRules.damaged, `the zip data gives ${size} bytes, and not ${header.size}`);
  else if (crc !== header.crc) onFault(wrapperRules.damaged, "the zip data fails its checksum");
}

/** Where the central directory starts, and how many records it has. */
function directoryOf(file: ByteSource): { start: number; count: number } | undefined {
  const searched = Math.max(0, file.size - END.size - LONGEST_COMMENT);
  const found = latin1.decode(file.read(searched, file.size - searched)).lastIndexOf(END.signature);
  const end = searched + found;
  if (found < 0 || !isAt(file, end, END)) return undefined;
  if (!isAt(file, end - LOCATOR_64.size, LOCATOR_64))
    return { start: numberAt(file, end + 16, 4), count: numberAt(file, end + 10, 2) };
  const wide = numberAt(file, end - LOCATOR_64.size + 8, 8);
  return { start: numberAt(file, wide + 48, 8), count: numberAt(file, wide + 32, 8) };
}

/** A cut file has lost its directory, but each member starts with a record of its own. */
function* localHeaders(file: ByteSource): Generator<Header> {
  for (let at = 0; isAt(file, at, LOCAL);) {
    const header = headerAt(file, at, LOCAL);
    const isUnsized = (header.flags & SIZES_FOLLOW) !== 0 && header.packedSize === 0;
    yield isUnsized ? { ...header, packedSize: file.size } : header;
    at = isUnsized ? file.size : header.end + header.packedSize;
  }
}

function* headers(file: ByteSource, onFault: OnFault): Generator<Header> {
  const directory = directoryOf(file);
  if (directory === undefined || (directory.count > 0 && !isAt(file, directory.start, CENTRAL))) {
    onFault(wrapperRules.directory, "the zip file has lost its directory, so later members may be lost too");
    return yield* localHeaders(file);
  }
  let [at, count] = [directory.start, 0];
  for (; isAt(file, at, CENTRAL); count++) {
    const header = headerAt(file, at, CENTRAL);
    if ((numberAt(file, at + 40, 2) & FILE_KIND) !== SYMBOLIC_LINK) yield header;
    at = header.end + numberAt(file, at + 32, 2);
  }
  if (count < directory.count)
    onFault(wrapperRules.directory, `the zip file's directory breaks off after ${count} of ${directory.count} members`);
  return undefined;
}

export const zip: Archive = {
  name: "zip",
  fits: (file) => isAt(file, 0, LOCAL) || isAt(file, 0, END),
  *entries(file, onFault): Generator<ArchiveEntry> {
    for (const header of headers(file, onFault))
      yield { path: header.path, size: header.size, content: (onOwnFault) => contentOf(file, header, onOwnFault) };
  },
};
