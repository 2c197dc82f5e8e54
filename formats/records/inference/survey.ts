// All that is known of a file's columns before any field is proposed.
import type { Charset } from "../../../codecs/charset.ts";
import { FOLDED_SIGNS } from "../copybook/options.ts";
import type { Sign } from "../layout/definition.ts";
import { hasSign, zoned } from "../layout/numerals.ts";
import { DIGIT, isPackedEnd, PAD, sortsIn } from "./characters.ts";
import { ColumnProfile } from "./profile.ts";
import { columnsIn, typicalRecords, untrimmed } from "./sample.ts";

/** A column may have this share of bytes that do not suit its field. */
export const TOLERANCE = 0.02;

/** Which parts of a number a column could be. A record that is padded there may have no value. */
export interface Roles {
  readonly isDigit: boolean;
  /** A last digit with a sign in it. */
  readonly isSignedDigit: boolean;
  /** A `+` or `-`. */
  readonly isSign: boolean;
  /** A part of a number that is laid out for print, such as ` 1,234.50-`. */
  readonly isEdited: boolean;
  readonly isPackedDigits: boolean;
  readonly isPackedEnd: boolean;
  /** The first byte of a floating-point number of an everyday size. */
  readonly isExponent: boolean;
}

export interface Column extends ColumnProfile, Roles {
  /** The offsets of all the columns that have the same bytes in every record, with its own. */
  readonly copies: readonly number[];
  /** The first of them. */
  readonly original: number;
}

export interface Survey {
  readonly records: readonly Uint8Array[];
  /** The same, as characters. */
  readonly texts: readonly string[];
  readonly charset: Charset;
  readonly sorts: Uint16Array;
  readonly columns: readonly Column[];
}

function roleFinder(charset: Charset, sorts: Uint16Array, usualSign: Sign | undefined): (of: ColumnProfile) => Roles {
  const table = (test: (byte: number) => boolean): boolean[] => Array.from(sorts, (_, byte) => test(byte));
  const oneOf = (characters: string): boolean[] => table((byte) => characters.includes(charset.decode([byte])));
  // System Ten's P to Y would make a number of every Y for yes, so that sign counts only where it is at home.
  const signedDigits = FOLDED_SIGNS.filter((sign) => hasSign(sign, charset))
    .filter((sign) => sign !== "system-ten" || sign === usualSign || !hasSign("minus", charset))
    .map((sign) => zoned(1, sign, charset))
    .map((numeral) => table((byte) => numeral.read(Uint8Array.of(byte), 0) !== undefined));
  const [digits, signs, edited] = [oneOf("0123456789"), oneOf("+-"), oneOf("0123456789+-.,$*")];
  const packedDigits = table((byte) => byte >> 4 <= 9 && (byte & 15) <= 9);
  const packedEnds = table(isPackedEnd);
  const exponents = table((byte) => (byte & 0x7f) >= 0x3c && (byte & 0x7f) <= 0x4f);

  return (column) => {
    const allows = (bytes: readonly boolean[]): boolean =>
      column.shareWhere((byte) => !bytes[byte] && !(sorts[byte] & PAD)) <= TOLERANCE * (1 - column.share(PAD));
    const holds = (bytes: readonly boolean[]): boolean => !column.isBlank && allows(bytes);
    return {
      isDigit: holds(digits),
      isSignedDigit: column.share(DIGIT | PAD) < 1 && signedDigits.some(holds),
      isSign: holds(signs),
      isEdited: allows(edited),
      isPackedDigits: allows(packedDigits),
      isPackedEnd: holds(packedEnds),
      isExponent: holds(exponents),
    };
  };
}

/** Of the typical ones among some records, as far as they reach. */
export function surveyOf(sampled: readonly Uint8Array[], charset: Charset, usualSign?: Sign): Survey {
  const sorts = sortsIn(charset);
  const records = untrimmed(typicalRecords(sampled, sorts), sorts);
  const length = columnsIn(records);
  const rolesOf = roleFinder(charset, sorts, usualSign);
  const alike = new Map<string, number[]>();
  const columns = Array.from({ length }, (_, offset) => {
    const profile = new ColumnProfile(records, offset, sorts);
    const content = String.fromCharCode(...profile.bytes);
    const copies = alike.get(content) ?? [];
    alike.set(content, copies);
    copies.push(offset);
    return Object.assign(profile, rolesOf(profile), { copies, original: copies[0] });
  });
  const texts = records.map((record) => charset.decode(record, 0, Math.min(record.length, length)));
  return { records, texts, charset, sorts, columns };
}
