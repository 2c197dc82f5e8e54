// Listings by `xxd`, `od` and `hexdump`, and bare hex.
import { concatBytes, fromHex, repeatInto } from "../../../codecs/bytes.ts";
import { dumpOfBytes, ListingFault, LONGEST, LONGEST_LINE, numberIn, type Line, type MemoryDump } from "./listing.ts";

const SAY_ORDER = "--word-order big or little settles it";

export const WORD_ORDERS = ["big", "little"] as const;
export type WordOrder = (typeof WORD_ORDERS)[number];

type Warn = (message: string) => void;

/** A line of a listing with addresses. The last may have no bytes: it gives the length. */
interface Row {
  readonly line: Line;
  readonly address: string;
  readonly bytes: Uint8Array;
  /** A `*` follows: the row repeats up to the next address. */
  repeats: boolean;
  /** Present if the order of the bytes had to be guessed, with the order that the text column shows. */
  readonly words?: { readonly shown: WordOrder | undefined };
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

/** What one group of `od` or `hexdump` stands for, by its digits. */
const WORD_FORMS: Readonly<Record<number, readonly [radix: number, size: number] | undefined>> = {
  2: [16, 1],
  3: [8, 1],
  4: [16, 2],
  6: [8, 2],
  8: [16, 4],
  11: [8, 4],
};

function wordBytes(line: Line, groups: readonly string[], order: WordOrder): Uint8Array {
  return Uint8Array.from(
    groups.flatMap((group) => {
      const [radix, size] = WORD_FORMS[group.length] ?? [0, 0];
      const value = Number(`${radix === 8 ? "0o" : "0x"}${group}`);
      if (group.length !== groups[0].length || !(value < 256 ** size) || size === 0) {
        throw new ListingFault(line, `"${group.slice(0, 20)}" is no byte or word in hex or octal`);
      }
      const lowFirst = Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** index) % 256);
      return order === "little" ? lowFirst : lowFirst.reverse();
    }),
  );
}

function asShown(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.map((byte) => (byte > 31 && byte < 127 ? byte : 46))).trim();
}

/** `xxd` ends its hex at two spaces. With `-e` it reverses each group, which only its text column shows. */
function xxdBytes(line: Line, rest: string, order: WordOrder | undefined): Uint8Array {
  const [, hex, shown = ""] = /^\s*(.*?)(?: {2}(.*))?$/.exec(rest) ?? [];
  const groups = hex.split(" ").filter((group) => group !== "");
  const [forward, reversed] = [
    hexBytes(line, groups),
    concatBytes(groups.map((group) => fromHex(group)?.reverse() ?? new Uint8Array())),
  ];
  if (order !== undefined) return order === "big" ? forward : reversed;
  if (asShown(forward) !== shown.trim() && asShown(reversed) === shown.trim()) {
    throw new ListingFault(line, "its groups are little-endian; list the file without xxd's -e");
  }
  return forward;
}

/** `stated` is the user's word order, and `likely` serves for rows without a colon if there is none. */
function rowOf(line: Line, stated: WordOrder | undefined, likely: WordOrder): Row {
  if (line.text.length > LONGEST_LINE) throw new ListingFault(line, "it is too long for a listing with addresses");
  const [, address, colon, rest] = /^(?:0x)?([\da-f]{2,16})(?:h?(:)|\s|$)(.*)$/i.exec(line.text) ?? [];
  if (address === undefined) throw new ListingFault(line, "it does not start with an address");
  const column = /\s(\|.*\||>.*<)$/.exec(rest);
  const data = rest.slice(0, column?.index);
  if (colon !== undefined) {
    // A hex editor's listing has a colon as xxd's has, and a wider gap after its eighth byte.
    const isSplit = /^\s*([\da-f]{2} ){8} [\da-f]{2}( |$)/i.test(data);
    const bytes = xxdBytes(line, isSplit ? data.replace(/(\S) {2}/, "$1 ") : data, stated);
    return { line, address, bytes, repeats: false };
  }
  const groups = data.split(/\s+/).filter((group) => group !== "");
  const bytes = wordBytes(line, groups, stated ?? likely);
  if (stated !== undefined || groups.every((group) => group.length < 4))
    return { line, address, bytes, repeats: false };
  const fitting = WORD_ORDERS.filter(
    (order) => asShown(wordBytes(line, groups, order)) === column?.[1].slice(1, -1).trim(),
  );
  return { line, address, bytes, repeats: false, words: { shown: fitting.length === 1 ? fitting[0] : undefined } };
}

/** How many bytes each row stands for, if the addresses agree with the rows in this radix; or else the row that does not. */
function lengthsOf(rows: readonly Row[], radix: number): number[] | Row {
  const lengths: number[] = [];
  const valueOf = ({ address }: Row): number => numberIn(address, radix);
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
    lengths.push(length);
  }
  return lengths;
}

const sumOf = (lengths: readonly number[]): number => lengths.reduce((sum, length) => sum + length, 0);

function joinRows(rows: readonly Row[]): MemoryDump {
  // Seven digits are od's octal, or else hexdump's hex.
  const hasSevenDigits = rows[0].address.length === 7;
  const radixes = hasSevenDigits ? [8, 16, 10] : [16, 8, 10];
  const attempts = radixes.map((radix) => lengthsOf(rows, radix));
  const [first, second] = attempts;
  const suitsBoth = hasSevenDigits && /^\S+ [\da-f]{3,4}( |$)/i.test(rows[0].line.text);
  if (suitsBoth && Array.isArray(first) && Array.isArray(second) && sumOf(first) !== sumOf(second))
    throw new ListingFault(rows[rows.length - 1].line, "this address could be octal or hex; list the file with -v");
  const lengths = attempts.find((attempt) => Array.isArray(attempt));
  if (lengths === undefined) {
    const failed = attempts as Row[];
    const { line } = failed.reduce((furthest, row) => (row.line.number > furthest.line.number ? row : furthest));
    throw new ListingFault(line, "its address does not follow from the lines before; one is missing, cut or repeated");
  }
  const bytes = new Uint8Array(sumOf(lengths));
  let done = 0;
  rows.forEach((row, index) => repeatInto(bytes.subarray(done, (done += lengths[index])), row.bytes));
  return dumpOfBytes(bytes, numberIn(rows[0].address, radixes[attempts.indexOf(lengths)]) || 0);
}

/** `od` and `hexdump` print a PC's little-endian words in small letters, and close with an address. Others do not. */
function orderOf(rows: readonly Row[]): { order: WordOrder; isSure: boolean } {
  const shown = rows.find(({ words }) => words?.shown !== undefined)?.words?.shown;
  if (shown !== undefined) return { order: shown, isSure: true };
  const hasCapitals = rows.some(({ line }) => /[A-F]/.test(line.text.split(/\s[|>]/, 1)[0]));
  const isLikeOd = rows[0].address.length === 7 || rows[rows.length - 1].bytes.length === 0;
  return { order: hasCapitals ? "big" : "little", isSure: hasCapitals !== isLikeOd };
}

function dumpOfRows(lines: readonly Line[], stated: WordOrder | undefined, warn: Warn): MemoryDump {
  const rowsIn = (likely: WordOrder): Row[] => {
    const rows: Row[] = [];
    for (const line of lines) {
      if (line.text === "*" && rows.length > 0) rows[rows.length - 1].repeats = true;
      else rows.push(rowOf(line, stated, likely));
    }
    return rows;
  };
  const rows = rowsIn("little");
  if (rows.every(({ words }) => words === undefined)) return joinRows(rows);
  const { order, isSure } = orderOf(rows);
  const dump = joinRows(order === "little" ? rows : rowsIn(order));
  if (!isSure)
    warn(`its form does not show the order of the bytes in a word, so ${order}-endian is taken; ${SAY_ORDER}`);
  return dump;
}

function bareBytes(lines: readonly Line[], order: WordOrder | undefined): Uint8Array {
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
    lines.map((line) => {
      const isC = /0x/i.test(line.text);
      const groups = groupsOf(line).map((group) => (isC ? group.padStart(2, "0") : group));
      return order === "little" ? wordBytes(line, groups, order) : hexBytes(line, groups);
    }),
  );
}

/** Why bare hex may be something else. */
function doubtOfBare(text: string, lines: readonly Line[], order: WordOrder | undefined): string | undefined {
  if (order === undefined && /^(?:(?: [\da-f]{4}){1,8}|(?: [\da-f]{8}){1,4})\r?\n/.test(text))
    return `its words are taken as written, though \`od -An\` prints them reversed; ${SAY_ORDER}`;
  const [first = "", ...rest] = lines.length === 1 ? lines[0].text.split(/\s+/) : [];
  const isOdd =
    /^[\da-f]{6,8}$/i.test(first) && rest.length > 1 && rest.every(({ length }) => length === rest[0].length);
  return isOdd && first.length !== rest[0].length
    ? `${first} is taken as data; if it is an address, add a colon`
    : undefined;
}

export function bareDump(text: string, lines: readonly Line[], order: WordOrder | undefined, warn: Warn): MemoryDump {
  const [bytes, doubt] = [bareBytes(lines, order), doubtOfBare(text, lines, order)];
  if (doubt !== undefined) warn(doubt);
  return dumpOfBytes(bytes);
}

/** Undefined if the lines have no addresses. */
export function addressedDump(
  lines: readonly Line[],
  order: WordOrder | undefined,
  warn: Warn,
): MemoryDump | undefined {
  const first = lines[0]?.text.slice(0, LONGEST_LINE) ?? "";
  const surelyAddressed =
    /^(0x)?[\da-f]{4,}h?:\s|^[\da-f]{7}\s|^[\da-f]{6,}\s.*\s(\|.*\||>.*<)$|^[\da-f]{8} {2}[\da-f]{2} /i.test(first);
  const perhapsAddressed = lines.length > 1 && /^[\da-f]{6,}\s/i.test(first);
  try {
    return surelyAddressed || perhapsAddressed ? dumpOfRows(lines, order, warn) : undefined;
  } catch (error) {
    if (surelyAddressed || /^0{6,}\s+[\da-f]{2}\s/i.test(first) || !(error instanceof ListingFault)) throw error;
    return undefined;
  }
}
