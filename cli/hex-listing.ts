import { concatBytes, fromHex } from "../codecs/bytes.ts";
import { InputError } from "../codecs/errors.ts";

/** A `*` line may not stand for more than this. */
const LONGEST = 1 << 28;

interface Line {
  readonly number: number;
  readonly text: string;
}

/** A line of a listing with addresses. The last may have no bytes: it gives the length. */
interface Row {
  readonly line: Line;
  readonly address: string;
  readonly bytes: Uint8Array;
  /** A `*` follows: the row repeats up to the next address. */
  repeats: boolean;
}

class ListingFault extends Error {
  constructor(
    readonly line: Line,
    reason: string,
  ) {
    super(reason);
  }
}

function hexBytes(line: Line, groups: readonly string[]): Uint8Array {
  const wrong = groups.find((group) => !/^[\da-f]+$/i.test(group));
  const bytes = wrong === undefined ? fromHex(groups.join("")) : undefined;
  if (bytes === undefined)
    throw new ListingFault(
      line,
      wrong === undefined ? "it has an odd number of hex digits" : `"${wrong.slice(0, 20)}" is not hex`,
    );
  return bytes;
}

/** What one group of `od` or `hexdump` stands for, by its digits. Both print words in the host's order: little-endian. */
const WORD_FORMS: Readonly<Record<number, readonly [radix: number, size: number] | undefined>> = {
  2: [16, 1],
  3: [8, 1],
  4: [16, 2],
  6: [8, 2],
  8: [16, 4],
  11: [8, 4],
};

function wordBytes(line: Line, groups: readonly string[]): Uint8Array {
  return Uint8Array.from(
    groups.flatMap((group) => {
      const [radix, size] = WORD_FORMS[group.length] ?? [0, 0];
      const value = Number(`${radix === 8 ? "0o" : "0x"}${group}`);
      if (group.length !== groups[0].length || !(value < 256 ** size) || size === 0) {
        throw new ListingFault(line, `"${group.slice(0, 20)}" is no byte or word in hex or octal`);
      }
      return Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** index) % 256);
    }),
  );
}

/** `xxd` ends its hex at two spaces. With `-e` it reverses each group, which only its text column shows. */
function xxdBytes(line: Line, rest: string): Uint8Array {
  const [, hex, shown = ""] = /^\s*(.*?)(?: {2}(.*))?$/.exec(rest) ?? [];
  const groups = hex.split(" ").filter((group) => group !== "");
  const asShown = (bytes: Uint8Array): string =>
    String.fromCharCode(...bytes.map((byte) => (byte > 31 && byte < 127 ? byte : 46))).trim();
  const [forward, reversed] = [
    hexBytes(line, groups),
    concatBytes(groups.map((group) => fromHex(group)?.reverse() ?? new Uint8Array())),
  ];
  if (asShown(forward) !== shown.trim() && asShown(reversed) === shown.trim()) {
    throw new ListingFault(line, "its groups are little-endian; list the file without xxd's -e");
  }
  return forward;
}

function rowOf(line: Line): Row {
  const [, address, colon, rest] = /^(?:0x)?([\da-f]{2,16})(?:h?(:)|\s|$)(.*)$/i.exec(line.text) ?? [];
  if (address === undefined) throw new ListingFault(line, "it does not start with an address");
  const data = rest.replace(/\s(\|.*\||>.*<)$/, "");
  // A hex editor's listing has a colon as xxd's has, and a wider gap after its eighth byte.
  const isSplit = /^\s*([\da-f]{2} ){8} [\da-f]{2}( |$)/i.test(data);
  const bytes =
    colon === undefined
      ? wordBytes(
          line,
          data.split(/\s+/).filter((group) => group !== ""),
        )
      : xxdBytes(line, isSplit ? data.replace(/(\S) {2}/, "$1 ") : data);
  return { line, address, bytes, repeats: false };
}

/** The bytes of the rows if their addresses agree with their lengths in this radix, or else the row that does not. */
function joinRows(rows: readonly Row[], radix: number): Uint8Array | Row {
  const parts: Uint8Array[] = [];
  const valueOf = ({ address }: Row): number => Number(`${radix === 16 ? "0x" : radix === 8 ? "0o" : ""}${address}`);
  for (const [index, row] of rows.entries()) {
    const { bytes, repeats } = row;
    const next = rows.at(index + 1);
    const length = next === undefined ? bytes.length : valueOf(next) - valueOf(row);
    // A word listing pads its last word, and the closing address says by how much.
    const isCut = next?.bytes.length === 0 && length > bytes.length - 4 && length < bytes.length && length > 0;
    const fits = repeats
      ? next !== undefined && length > bytes.length && length % bytes.length === 0
      : length === bytes.length || isCut;
    if (!fits || valueOf(row) - valueOf(rows[0]) + length > LONGEST) return next ?? row;
    parts.push(repeats ? new Uint8Array(length).map((_, at) => bytes[at % bytes.length]) : bytes.subarray(0, length));
  }
  return concatBytes(parts);
}

function addressedBytes(lines: readonly Line[]): Uint8Array {
  const rows: Row[] = [];
  for (const line of lines) {
    if (line.text === "*" && rows.length > 0) rows[rows.length - 1].repeats = true;
    else rows.push(rowOf(line));
  }
  // Seven digits are od's octal, or else hexdump's hex.
  const hasSevenDigits = rows[0].address.length === 7;
  const attempts = (hasSevenDigits ? [8, 16, 10] : [16, 8, 10]).map((radix) => joinRows(rows, radix));
  const [first, second] = attempts;
  const suitsBoth = hasSevenDigits && /^\S+ [\da-f]{3,4}( |$)/i.test(lines[0].text);
  if (suitsBoth && first instanceof Uint8Array && second instanceof Uint8Array && first.length !== second.length) {
    throw new ListingFault(lines[lines.length - 1], "this address could be octal or hex; list the file with -v");
  }
  const joined = attempts.find((attempt) => attempt instanceof Uint8Array);
  if (joined !== undefined) return joined;
  const failed = attempts as Row[];
  const { line } = failed.reduce((furthest, row) => (row.line.number > furthest.line.number ? row : furthest));
  throw new ListingFault(line, "its address does not follow from the lines before; one is missing, cut or repeated");
}

function bareBytes(lines: readonly Line[]): Uint8Array {
  const groupsOf = ({ text }: Line): string[] =>
    text
      .replace(/0x|\\x|X'|'/gi, " ")
      .split(/[\s,:;-]+/)
      .filter((group) => group !== "");
  const star = lines.find(({ text }) => text === "*");
  if (star !== undefined)
    throw new ListingFault(star, "without addresses, * does not say how much is left out; list the file with -v");
  // In a C array a byte may have one digit.
  return concatBytes(
    lines.map((line) =>
      hexBytes(
        line,
        groupsOf(line).map((group) => (/0x/i.test(line.text) ? group.padStart(2, "0") : group)),
      ),
    ),
  );
}

/** The bytes of a listing by `xxd`, `od` or `hexdump`, or of bare hex. The first byte listed has offset 0. */
export function parseHexListing(text: string, name: string): Uint8Array {
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ number: index + 1, text: line.trim() }))
    .filter((line) => line.text !== "");
  const first = lines[0]?.text ?? "";
  const surelyAddressed =
    /^(0x)?[\da-f]{4,}h?:\s|^[\da-f]{7}\s|^[\da-f]{6,}\s.*\s(\|.*\||>.*<)$|^[\da-f]{8} {2}[\da-f]{2} /i.test(first);
  const perhapsAddressed = lines.length > 1 && /^[\da-f]{6,}\s/i.test(first);
  try {
    try {
      if (surelyAddressed || perhapsAddressed) return addressedBytes(lines);
    } catch (error) {
      if (surelyAddressed || /^0{6,}\s+[\da-f]{2}\s/i.test(first) || !(error instanceof ListingFault)) throw error;
    }
    return bareBytes(lines);
  } catch (error) {
    throw error instanceof ListingFault
      ? new InputError(`${name}, line ${error.line.number}: ${error.message}`)
      : error;
  }
}
