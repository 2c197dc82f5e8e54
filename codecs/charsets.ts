import { checkString } from "./arguments.ts";
import { fromHex } from "./bytes.ts";
import { Charset } from "./charset.ts";
import { CODE_PAGE_037, OTHER_CODE_PAGES } from "./ebcdic-tables.ts";
import { findByName } from "./nearest.ts";

function firstCodes(count: number): string {
  return String.fromCharCode(...Array.from({ length: count }, (_, code) => code));
}

function nationalVariant(name: string, replaced: string, letters: string): Charset {
  return new Charset(name, Array.from(firstCodes(128), (plain) => letters[replaced.indexOf(plain)] ?? plain).join(""));
}

/** Each EBCDIC code page by its number. */
function codePages(): Map<number, Charset> {
  const tables = new Map([[37, Array.from(fromHex(CODE_PAGE_037) ?? [])]]);
  for (const [page, base, changes] of OTHER_CODE_PAGES) {
    const units = [...(tables.get(base) ?? [])];
    for (const change of changes.split(" ")) units[parseInt(change.slice(0, 2), 16)] = change.charCodeAt(2);
    tables.set(page, units);
  }
  const nameOf = (page: number): string => `ebcdic-${String(page).padStart(3, "0")}`;
  return new Map([...tables].map(([page, units]) => [page, new Charset(nameOf(page), String.fromCharCode(...units))]));
}

const EBCDIC = codePages();

export const iso646: Charset = new Charset("iso646", firstCodes(128));
export const latin1: Charset = new Charset("latin1", firstCodes(256));
export const ebcdic037: Charset = EBCDIC.get(37) as Charset;
export const ebcdic500: Charset = EBCDIC.get(500) as Charset;
/** ASCII in the 9-bit bytes of a 36-bit word. */
export const ascii9: Charset = new Charset("ascii9", firstCodes(128), 9);
/** Honeywell's 6-bit BCD. Code 15 octal is the colon, as in Honeywell's own tables; some emulators differ. */
export const bcd: Charset = new Charset("bcd", `0123456789[#@:>? ABCDEFGHI&.](<\\^JKLMNOPQR-$*);'+/STUVWXYZ_,%="!`, 6);
/** System Ten's internal codes, ASCII less 20 hex, held one to a byte. */
export const sixbit: Charset = new Charset("sixbit", firstCodes(0x60).slice(0x20));

const danish = nationalVariant("iso646-dk", "[\\]{|}", "ÆØÅæøå");
const swedish = nationalVariant("iso646-se", "$[\\]{|}~", "¤ÄÖÅäöå‾");
const german = nationalVariant("iso646-de", "@[\\]{|}~", "§ÄÖÜäöüß");

/** The character sets that hold one character in a byte. */
export const charsets: readonly Charset[] = [
  ...new Set([iso646, danish, swedish, german, ebcdic037, ebcdic500, latin1, sixbit, ...EBCDIC.values()]),
];

const OTHER_NAMES: readonly (readonly [RegExp, Charset])[] = [
  [/^((us)?ascii|iso7|iso646(irv|us)?)$/, iso646],
  [/^((iso646)?(dk|no|dkno)|danish|norwegian)$/, danish],
  [/^((iso646)?(se|fi|sefi)|swedish|finnish)$/, swedish],
  [/^((iso646)?de|german)$/, german],
  [/^ebcdic$/, ebcdic037],
  [/^iso88591$/, latin1],
];

/** Finds a character set by its name or a usual spelling of it, such as `cp037`, `IBM-1047` or `ISO646-NO`. */
export function charsetNamed(name: string): Charset {
  checkString("the name of a character set", name);
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const page = /^(?:ebcdic|ibm|cp|ccsid|codepage)*(\d+)$/.exec(bare)?.[1];
  const known =
    page === undefined ? OTHER_NAMES.find(([spelling]) => spelling.test(bare))?.[1] : EBCDIC.get(Number(page));
  return known ?? findByName("character set", name, charsets, (charset) => charset.name);
}

/** The character sets that a declaration may give by name. */
export const namedCharsets: readonly Charset[] = [...charsets, ascii9, bcd];
