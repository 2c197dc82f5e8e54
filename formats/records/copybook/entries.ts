// The clauses of one entry.
import { MOST_FIELDS } from "../layout/definition.ts";
import { refuseAt } from "./fault.ts";
import { quoted, type Sentence, type Token } from "./tokens.ts";
import { usageNamed, type Usage } from "./usages.ts";

/** A name, and then the groups that hold it, from the inside out. */
export type Reference = readonly Token[];

export interface SignClause {
  readonly isLeading: boolean;
  readonly isSeparate: boolean;
}

interface Clauses {
  picture?: Token;
  usage?: Usage;
  sign?: SignClause;
  occurs?: { readonly count: number; readonly dependingOn?: Reference };
  redefines?: Token;
  renames?: readonly Reference[];
  /** Literals and such words as SPACES and THRU. */
  values?: readonly Token[];
  isSynchronized?: true;
  isJustified?: true;
  isBlankWhenZero?: true;
}

export interface Entry extends Readonly<Clauses> {
  /** The level number, which is the entry's place in messages. */
  readonly start: Token;
  readonly level: number;
  /** Undefined for a filler. */
  readonly name: string | undefined;
}

/** Also with the tags that COPY REPLACING would replace, as in `:PREFIX:-NAME`. */
const NAME = /^(?=.*\p{L})[\p{L}\p{N}:(#@_][\p{L}\p{N}:()#@$_-]*$/u;
const LONGEST_NAME = 200;
const NUMBER = /^[+-]?[\d.,][\d.,+E-]*$/;
const FIGURATIVE = /^(ZERO(E?S)?|SPACES?|(HIGH|LOW)-VALUES?|QUOTES?|NULLS?)$/;

class Words {
  #at = 1;

  constructor(private readonly sentence: Sentence) {}

  get next(): Token | undefined {
    return this.sentence[this.#at];
  }

  get isAtName(): boolean {
    const word = this.next?.word ?? "";
    return word.length <= LONGEST_NAME && NAME.test(word) && !isClauseWord(word);
  }

  /** Passes the next word if it is one of these. */
  skip(...words: string[]): boolean {
    const isThere = words.includes(this.next?.word ?? "");
    if (isThere) this.#at++;
    return isThere;
  }

  take(wanted: string, fits: boolean = true): Token {
    const { next } = this;
    const last = this.sentence[this.#at - 1];
    if (next === undefined) refuseAt(last, `${wanted} must follow ${quoted(last)}`);
    if (!fits) refuseAt(next, `${quoted(next)} is not ${wanted}`);
    this.#at++;
    return next;
  }

  expect(...words: string[]): Token {
    return this.take(words.join(" or "), words.includes(this.next?.word ?? ""));
  }

  name(): Token {
    return this.take("a name", this.isAtName);
  }

  reference(): Reference {
    const names = [this.name()];
    while (this.skip("OF", "IN")) names.push(this.name());
    return names;
  }

  count(): number {
    const token = this.take("a whole number", /^\+?\d+$/.test(this.next?.word ?? ""));
    if (Number(token.word) > MOST_FIELDS)
      refuseAt(token, `OCCURS ${token.word.slice(0, 40)} is past the limit of ${MOST_FIELDS}`);
    return Number(token.word);
  }
}

function picture(words: Words): Clauses {
  words.skip("IS");
  let token = words.take("a picture", words.next?.word !== "");
  // Retyped listings have X (10).
  while (words.next?.word.startsWith("(") === true) token = { ...token, text: token.text + words.take("a count").text };
  return { picture: token };
}

function usage(words: Words): Clauses {
  words.skip("USAGE");
  words.skip("IS");
  const { word } = words.take("a usage that Platter knows", usageNamed(words.next?.word ?? "") !== undefined);
  words.skip("NATIVE");
  return { usage: usageNamed(word) };
}

function sign(words: Words): Clauses {
  if (words.skip("SIGN")) words.skip("IS");
  const isLeading = words.expect("LEADING", "TRAILING").word === "LEADING";
  const isSeparate = words.skip("SEPARATE");
  if (isSeparate) words.skip("CHARACTER");
  return { sign: { isLeading, isSeparate } };
}

function occurs(words: Words, start: Token): Clauses {
  const least = words.count();
  const isRange = words.skip("TO");
  const count = isRange ? words.count() : least;
  words.skip("TIMES");
  let dependingOn: Reference | undefined;
  for (;;) {
    if (dependingOn === undefined && words.skip("DEPENDING")) {
      words.skip("ON");
      dependingOn = words.reference();
    } else if (words.skip("ASCENDING", "DESCENDING", "INDEXED")) {
      words.skip("KEY", "BY");
      words.skip("IS");
      do words.reference();
      while (words.isAtName);
    } else break;
  }
  if (count === 0 || count < least)
    refuseAt(start, `an array cannot have ${isRange ? `${least} to ` : ""}${count} elements`);
  if (least < count && dependingOn === undefined) refuseAt(start, `OCCURS ${least} TO ${count} needs DEPENDING ON`);
  return { occurs: { count, dependingOn } };
}

/** Only a condition has several. Elsewhere a second number is the next entry's level, after a lost full stop. */
function values(words: Words, _start: Token, level: number): Clauses {
  words.skip("IS", "ARE");
  const isAtValue = (): boolean => {
    const word = words.next?.word;
    return (
      word !== undefined &&
      (["", "ALL", "THRU", "THROUGH"].includes(word) || NUMBER.test(word) || FIGURATIVE.test(word))
    );
  };
  const found = [words.take("a value", isAtValue() || words.isAtName)];
  while (level === 88 ? isAtValue() : found.at(-1)?.word === "ALL" || words.skip("&"))
    found.push(words.take("a value"));
  if (level === 88 && ["WHEN", "SET", "TO", "FALSE"].filter((word) => words.skip(word)).includes("FALSE")) {
    words.skip("IS");
    words.take("a value", isAtValue());
  }
  return { values: found };
}

function renames(words: Words): Clauses {
  const first = words.reference();
  return { renames: words.skip("THRU", "THROUGH") ? [first, words.reference()] : [first] };
}

function synchronized(words: Words): Clauses {
  words.skip("LEFT", "RIGHT");
  return { isSynchronized: true };
}

function justified(words: Words): Clauses {
  words.skip("RIGHT");
  return { isJustified: true };
}

function blankWhenZero(words: Words): Clauses {
  words.skip("WHEN");
  words.expect("ZERO", "ZEROS", "ZEROES");
  return { isBlankWhenZero: true };
}

function dateFormat(words: Words): Clauses {
  words.skip("IS");
  words.take("a date pattern such as YYXXXX", /^[XY]+$/.test(words.next?.word ?? ""));
  return {};
}

/** Each reads what follows its word. Those that give nothing have no bearing on the bytes. */
const CLAUSES: Readonly<Record<string, (words: Words, start: Token, level: number) => Clauses>> = {
  PIC: picture,
  PICTURE: picture,
  OCCURS: occurs,
  REDEFINES: (words) => ({ redefines: words.name() }),
  RENAMES: renames,
  VALUE: values,
  VALUES: values,
  SYNC: synchronized,
  SYNCHRONIZED: synchronized,
  SYNCHRONISED: synchronized,
  JUST: justified,
  JUSTIFIED: justified,
  BLANK: blankWhenZero,
  "GROUP-USAGE": usage,
  EXTERNAL: () => ({}),
  GLOBAL: () => ({}),
  VOLATILE: () => ({}),
};

const SIGN_WORDS = ["SIGN", "LEADING", "TRAILING"];
/** They are never names, so that a list of names ends at them, and a filler's unknown usage is not taken for its name. */
const OTHER_WORDS =
  /^(USAGE|DEPENDING|ASCENDING|DESCENDING|INDEXED|COPY|COMP(UTATIONAL)?-(\d+|N)|BINARY-(CHAR|SHORT|LONG|DOUBLE)|FLOAT-(SHORT|LONG))$/;

export function isClauseWord(word: string): boolean {
  return word in CLAUSES || SIGN_WORDS.includes(word) || usageNamed(word) !== undefined || OTHER_WORDS.test(word);
}

function refuseCopy(token: Token): never {
  refuseAt(
    token,
    "this brings in another file, whose fields would move those after it; put its text here, or choose another --record",
  );
}

function clauseAt(words: Words, token: Token, level: number): Clauses {
  const { word } = token;
  if (word === "USAGE" || usageNamed(word) !== undefined) return usage(words);
  if (SIGN_WORDS.includes(word)) return sign(words);
  if (word === "COPY") refuseCopy(token);
  words.skip(word);
  if (word in CLAUSES) return CLAUSES[word](words, token, level);
  if (word === "IS" && words.skip("EXTERNAL", "GLOBAL")) return {};
  if (word === "DATE" && words.skip("FORMAT")) return dateFormat(words);
  const hint = /^\d\d?$/.test(word) ? "; does the entry before it lack its full stop?" : "";
  refuseAt(token, `${quoted(token)} is not understood${hint}`);
}

/** Undefined for a constant, which takes no room. */
export function entryOf(sentence: Sentence): Entry | undefined {
  const [start] = sentence;
  const level = Number(start.word);
  if (Number.isNaN(level)) refuseCopy(start);
  if (level === 78 || (level === 1 && sentence[2]?.word === "CONSTANT")) return undefined;
  if (level < 1 || (level > 49 && ![66, 77, 88].includes(level)))
    refuseAt(start, `${start.word} is no level; they are 01 to 49, 66, 77 and 88`);
  const words = new Words(sentence);
  const name = words.skip("FILLER") || !words.isAtName ? undefined : words.name().text;
  const clauses: Clauses = {};
  for (let token = words.next; token !== undefined; token = words.next) {
    const clause = clauseAt(words, token, level);
    const [key] = Object.keys(clause);
    if (key in clauses) refuseAt(token, `${quoted(token)} repeats a clause of this entry`);
    const isInPlace = level === 88 ? key === "values" : (key === "renames") === (level === 66);
    if (!isInPlace) refuseAt(token, `${quoted(token)} has no place at level ${start.word}`);
    Object.assign(clauses, clause);
  }
  if (level === 88 && clauses.values === undefined) refuseAt(start, "level 88 needs VALUE");
  if (level === 66 && clauses.renames === undefined) refuseAt(start, "level 66 needs RENAMES");
  return { start, level, name, ...clauses };
}
