// What sets CSV and JSON Lines apart, for the printer that writes both.
import type { Charset } from "../../../codecs/charset.ts";
import { jsonText } from "../../../codecs/json.ts";
import { Spellings, spellingsOf } from "../../../codecs/transcription/characters.ts";
import { csvCell, guarded } from "../csv/cells.ts";
import { csvField } from "../csv/write.ts";
import type { Column } from "../layout/columns.ts";
import { nested, type Nester } from "../layout/nesting.ts";
import { ABSENT, type Placement } from "../layout/placement.ts";
import type { Cell } from "../layout/row.ts";
import { NOT_TEXT } from "../layout/texts.ts";
import type { Tree } from "../layout/tree.ts";
import type { DecimalMark } from "../text/number-spellings.ts";
import type { FieldRules, TextRules } from "./field-printers.ts";

/** No field's name may start with a dollar sign, and `import` passes over those that do. */
export const [NUMBER, DOUBT] = ["$number", "$doubt"];

/** Stands in a row for the record's number. */
export const RECORD_NUMBER = -1;

/** Fixed text, a leaf, or `RECORD_NUMBER`. */
export type Piece = string | number;

export interface Notation extends FieldRules {
  /** The line of the records that have a placement and are not doubtful. */
  rowOf(placement: Placement): Piece[];
  /** Any cell, as text. Undefined if the lack of it changes the row. */
  spell(cell: Cell | undefined, column: Column): string | undefined;
}

function joined(parts: readonly Piece[][], separator: string): Piece[] {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

/** What a character means for the text that it is in. */
const [INVALID, QUOTED, COMMA, DIGIT, GUARDED_FIRST] = [1, 2, 4, 8, 16];

function traitsOf(charset: Charset, traitsOfText: (character: string) => number): Uint8Array {
  return Uint8Array.from(charset.units, (unit) => {
    const character = String.fromCharCode(unit);
    return NOT_TEXT.test(character) ? INVALID : traitsOfText(character);
  });
}

function traitsIn(record: Uint8Array, start: number, end: number, traits: Uint8Array): number {
  let all = 0;
  for (let at = start; at < end; at++) all |= traits[record[at]];
  return all;
}

function remembered(rulesOf: (charset: Charset) => TextRules): (charset: Charset) => TextRules {
  const known = new Map<Charset, TextRules>();
  return (charset) => {
    const rules = known.get(charset) ?? rulesOf(charset);
    known.set(charset, rules);
    return rules;
  };
}

/** As `guarded` and `csvField` have it. Text that may need a guard is left to them. */
class CsvText implements TextRules {
  readonly spellings: Spellings;
  readonly #traits: Uint8Array;
  readonly #space: number;
  /** The codes of the first and the last character of `hex:`. */
  readonly #hex: readonly number[];

  constructor(charset: Charset, delimiter: string) {
    this.spellings = new Spellings(charset, (character) => (character === '"' ? '""' : character));
    this.#traits = traitsOf(charset, (character) => {
      const amongDigits = `1${character}1`;
      return (
        (csvField(amongDigits, delimiter) === amongDigits ? 0 : QUOTED) |
        (character === "," ? COMMA : 0) |
        (/\d/.test(character) ? DIGIT : 0) |
        (guarded(character) === character ? 0 : GUARDED_FIRST)
      );
    });
    this.#space = charset.space;
    this.#hex = ["h", ":"].map((character) => charset.codeOf(character.charCodeAt(0)));
  }

  judge(record: Uint8Array, start: number, end: number): ReturnType<TextRules["judge"]> {
    if (start === end) return "bare";
    const traits = traitsIn(record, start, end, this.#traits);
    if ((traits & INVALID) !== 0 || this.#mayNeedGuard(record, start, end)) return "declined";
    if ((traits & QUOTED) !== 0 || record[start] === this.#space) return "quoted";
    return (traits & COMMA) !== 0 && this.#hasCommaByNonDigit(record, start, end) ? "quoted" : "bare";
  }

  #mayNeedGuard(record: Uint8Array, start: number, end: number): boolean {
    let at = start;
    while (at < end - 1 && record[at] === this.#space) at++;
    if ((this.#traits[record[at]] & GUARDED_FIRST) !== 0) return true;
    return record[at] === this.#hex[0] && at + 3 < end && record[at + 3] === this.#hex[1];
  }

  #hasCommaByNonDigit(record: Uint8Array, start: number, end: number): boolean {
    for (let at = start + 1; at < end; at++) {
      const pair = this.#traits[record[at - 1]] | this.#traits[record[at]];
      if ((pair & COMMA) !== 0 && (pair & DIGIT) === 0) return true;
    }
    return false;
  }
}

export interface CsvColumns {
  readonly leaves: readonly number[];
  readonly numbered: boolean;
  readonly hasDoubts: boolean;
}

export function csvNotation(columns: CsvColumns, delimiter: string, decimal: DecimalMark | undefined): Notation {
  const decimalMark = decimal === "comma" ? "," : ".";
  const isInValues = delimiter === decimalMark || delimiter === "-";
  return {
    values: isInValues ? undefined : { nothing: "", decimalMark, quotesStrings: false },
    textOf: remembered((charset) => new CsvText(charset, delimiter)),
    rowOf({ offsets }) {
      const cells = columns.leaves.map((leaf): Piece[] => (offsets[leaf] === ABSENT ? [] : [leaf]));
      if (columns.numbered) cells.unshift([RECORD_NUMBER]);
      if (columns.hasDoubts) cells.push([]);
      return [...joined(cells, delimiter), "\r\n"];
    },
    spell: (cell, column) => csvField(csvCell(cell, column, decimal), delimiter),
  };
}

function jsonTextRules(charset: Charset): TextRules {
  const traits = traitsOf(charset, () => 0);
  return {
    spellings: spellingsOf(charset),
    judge: (record, start, end) => (traitsIn(record, start, end, traits) === 0 ? "quoted" : "declined"),
  };
}

/** Nests a record whose cells are the numbers of its leaves. */
const AS_PIECES: Nester<Piece[]> = {
  cell: (leaf) => [typeof leaf === "number" ? leaf : "null"],
  array: (elements) => ["[", ...joined(elements, ","), "]"],
  object(members) {
    const pairs = members.map(([{ name }, value]) => [`${jsonText(name)}:`, ...value]);
    return ["{", ...joined(pairs, ","), "}"];
  },
};

export function jsonNotation({ root }: Tree, numbered: boolean): Notation {
  return {
    values: { nothing: "null", decimalMark: ".", quotesStrings: true },
    textOf: remembered(jsonTextRules),
    rowOf(placement) {
      const cells = Array.from(placement.offsets, (offset, leaf) => (offset === ABSENT ? undefined : leaf));
      const row = nested(root, { cells, placement }, AS_PIECES);
      const pairs = row === undefined ? [] : [row.slice(1, -1)];
      if (numbered) pairs.unshift([`"${NUMBER}":`, RECORD_NUMBER]);
      return ["{", ...joined(pairs, ","), "}\n"];
    },
    spell: (cell) => (cell === undefined ? undefined : jsonText(cell)),
  };
}
