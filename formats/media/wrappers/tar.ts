import { isFilledWith, readUint } from "../../../codecs/bytes.ts";
import { latin1 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import { decodeText } from "../../../codecs/unicode.ts";
import { partOfSource, type ByteSource } from "../source.ts";
import { wrapperRules, type Archive, type ArchiveEntry, type OnFault } from "./wrapper.ts";

const BLOCK = 512;
/** The start and end of each field of a header, as POSIX gives them. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  type: [156, 157],
  magic: [257, 263],
  prefix: [345, 500],
} as const;
const FILE_TYPES: readonly string[] = ["", "0", "7"];
const [SPARSE, LONG_NAME, ATTRIBUTES] = ["S", "L", "x"];
const LONGEST_EXTENSION = 1 << 16;
const MOST_HEADERS = 200_000;

function untilNul(bytes: Uint8Array): string {
  return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
}

function textIn(header: Uint8Array, field: keyof typeof FIELDS): string {
  return untilNul(header.subarray(...FIELDS[field]));
}

/** Octal digits, or binary after a top bit. NaN if it is neither. */
function numberIn(header: Uint8Array, field: "size" | "checksum"): number {
  const [start, end] = FIELDS[field];
  if (header[start] === 0x80) return readUint(header, start + 1, end - start - 1);
  const digits = latin1.decode(header, start, end).replaceAll("\0", " ").trim();
  return /^[0-7]*$/.test(digits) ? parseInt(`0${digits}`, 8) : NaN;
}

function isHeader(header: Uint8Array): boolean {
  if (header.length < BLOCK || header[0] === 0 || Number.isNaN(numberIn(header, "size"))) return false;
  const [start, end] = FIELDS.checksum;
  return (
    numberIn(header, "checksum") === header.reduce((sum, byte, at) => sum + (at >= start && at < end ? 32 : byte), 0)
  );
}

/** The `key=value` lines of a pax header. */
function attributesIn(text: string): Record<string, string> {
  return Object.fromEntries(Array.from(text.matchAll(/^\d+ ([\w.]+)=(.*)$/gm), ([, key, value]) => [key, value]));
}

function entryOf(header: Uint8Array, data: ByteSource, size: number, attributes: Record<string, string>): ArchiveEntry {
  const prefix = textIn(header, "magic") === "ustar" ? textIn(header, "prefix") : "";
  const ownPath = [prefix, textIn(header, "name")].filter((step) => step !== "").join("/");
  const isSparse = textIn(header, "type") === SPARSE || Object.keys(attributes).some((key) => key.includes(".sparse."));
  return {
    path: attributes["GNU.sparse.name"] ?? attributes.path ?? ownPath,
    size,
    content(onFault) {
      if (isSparse)
        throw new InputError("it is stored as a sparse file, which Platter does not read; unpack it with tar");
      if (data.size < size) onFault(wrapperRules.damaged, `the tar file ends after ${data.size} of its ${size} bytes`);
      return data;
    },
  };
}

function* entries(file: ByteSource, onFault: OnFault): Generator<ArchiveEntry> {
  let attributes: Record<string, string> = {};
  let [isLost, isClosed] = [false, false];
  // Zero blocks end an archive, but another may follow, and a damaged header need not cost the later ones.
  for (let at = 0, headers = 0; at < file.size; at += BLOCK) {
    const header = file.read(at, BLOCK);
    isClosed = isFilledWith(header, 0);
    if (!isHeader(header)) {
      if (!isClosed && !isLost) onFault(wrapperRules.directory, `the tar file has no header at offset ${at}`);
      isLost ||= !isClosed;
      continue;
    }
    if (++headers > MOST_HEADERS) throw new InputError(`it has more than ${MOST_HEADERS} headers, which is the limit`);
    const [type, size] = [textIn(header, "type"), numberIn(header, "size")];
    const data = partOfSource(file, at + BLOCK, size);
    const extension = (): string => untilNul(data.read(0, LONGEST_EXTENSION));
    if (FILE_TYPES.includes(type) || type === SPARSE) yield entryOf(header, data, size, attributes);
    if (type === LONG_NAME) attributes = { ...attributes, path: extension() };
    else attributes = type === ATTRIBUTES ? attributesIn(extension()) : {};
    at += Math.ceil(size / BLOCK) * BLOCK;
    isLost = false;
  }
  if (!isClosed && !isLost) onFault(wrapperRules.directory, "the tar file has no end, so later members may be lost");
}

export const tar: Archive = { name: "tar", fits: (file) => isHeader(file.read(0, BLOCK)), entries };
