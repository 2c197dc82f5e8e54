import { InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { isCommon } from "../../../codecs/notations/system-ten.ts";
import { aString, optionsArgument, unlessIndex } from "../../media/options.ts";
import { ACTIONS, DEFAULT_ALLOCATION, FILE_TYPES, NO_ALLOCATION, type Action } from "../layouts/fcb-parts.ts";
import { ufcb, ufcb94 } from "../layouts/ufcb.ts";
import { fitted } from "../volume/characters.ts";
import { isName } from "../volume/names.ts";
import { cutWarning, parseCall } from "./call.ts";
import { evaluate, type Symbols } from "./expressions.ts";

const KEYWORDS = ["NAME", "USE", "AREA", "EXIT", "BLKL", "PASSW", "KEYAD", "ALLOC", "TYPE"] as const;
type Keyword = (typeof KEYWORDS)[number];

export interface AssembledFcb {
  /** The UFCB: 94 or 110 ASCII characters. */
  readonly bytes: Uint8Array;
  /** The codes in it that no surviving document confirms, a phrase each. */
  readonly provisional: readonly string[];
  /** What assembles, and is unlikely to be meant. */
  readonly warnings: readonly string[];
}

function oneOf<Choice extends string>(what: string, typed: string, choices: readonly Choice[]): Choice {
  const found = choices.find((choice) => choice === typed.toUpperCase());
  if (found === undefined) throw new InputError(`"${typed}" is not ${what}${suggestion(typed, choices)}`);
  return found;
}

/** The operands of one call. */
class Operands {
  readonly #values = new Map<Keyword, string>();

  constructor(
    call: string,
    private readonly symbols: Symbols,
  ) {
    for (const [typed, value] of parseCall(call)) {
      const keyword = oneOf("a keyword of the FCB macro", typed, KEYWORDS);
      if (this.#values.has(keyword)) throw new InputError(`${keyword} is given twice`);
      this.#values.set(keyword, value);
    }
  }

  require(keywords: readonly Keyword[]): void {
    const missing = keywords.filter((keyword) => !this.has(keyword));
    if (missing.length > 0) throw new InputError(`the call lacks ${missing.join(", ")}, which Table B-1 requires`);
  }

  has(keyword: Keyword): boolean {
    return this.#values.has(keyword);
  }

  text(keyword: Keyword, fallback: string = ""): string {
    return (this.#values.get(keyword) ?? fallback).toUpperCase();
  }

  address(keyword: Keyword, expression: string = this.text(keyword, "0")): number | string {
    return evaluate(expression, this.symbols, `${keyword}=${this.text(keyword)}`);
  }

  /** A count, or an address that must be in the partition. */
  number(keyword: Keyword, expression?: string): number {
    const value = this.address(keyword, expression);
    if (typeof value === "number") return value;
    throw new InputError(
      `${keyword}=${this.text(keyword)} is in common, where only KEYAD may be (section 2, User FCB)`,
    );
  }
}

function namesIn(value: string): { pool: string; file: string } {
  const [pool, file = "", ...more] = value.split(".").map((name) => name.trim());
  if (isName(pool) && isName(file) && more.length === 0) return { pool, file };
  throw new InputError(
    `NAME=${value} must be POOL.FILE, each of 1 to 6 characters; the macro has no default pool (Table B-1)`,
  );
}

/** A shell takes the apostrophes off a password unless they are guarded, so they may be missing. */
function passwordIn(value: string): string {
  const password = /^'.*'$/.test(value) ? value.slice(1, -1).replaceAll("''", "'") : value;
  return fitted(password, ufcb94.sizes.password, "PASSW");
}

function allocationIn(operands: Operands): { primary: number | string; secondary: number | string } {
  const value = operands.text("ALLOC", "YES");
  const [, primary, secondary] = /^\(([^,]+),([^,]+)\)$/.exec(value) ?? [];
  if (primary !== undefined)
    return { primary: operands.number("ALLOC", primary), secondary: operands.number("ALLOC", secondary) };
  const isDefault = oneOf("YES, NO or (primary,secondary)", value, ["YES", "NO"]) === "YES";
  const both = isDefault ? DEFAULT_ALLOCATION : NO_ALLOCATION;
  return { primary: both, secondary: both };
}

function codeOf(table: Readonly<Record<string, string>>, name: string): string | undefined {
  return Object.keys(table).find((code) => table[code] === name);
}

function whichApply(phrases: readonly (readonly [applies: boolean, phrase: string])[]): string[] {
  return phrases.filter(([applies]) => applies).map(([, phrase]) => phrase);
}

function isAmong(action: Action, ...actions: Action[]): boolean {
  return actions.includes(action);
}

/** Assembles a call of the FCB macro (appendix B of the LIOCS-C manual) into a user file control block. */
export function assembleFcb(call: string, symbols: Symbols = {}): AssembledFcb {
  const operands = new Operands(
    aString("the call of assembleFcb", call),
    optionsArgument("assembleFcb", unlessIndex(symbols), {}),
  );
  const isIndexed = operands.text("TYPE") === "ILS";
  operands.require(["NAME", "AREA", "EXIT", ...(isIndexed ? (["KEYAD"] as const) : []), "TYPE"]);
  const type = oneOf("an FCB type", operands.text("TYPE"), Object.values(FILE_TYPES));
  const action = oneOf("a USE", operands.text("USE", "INPUT"), Object.values(ACTIONS));
  const allocation = allocationIn(operands);
  const cut = cutWarning(call);
  const allocatesNothing = allocation.primary === NO_ALLOCATION;
  const fields = {
    ...namesIn(operands.text("NAME")),
    ...allocation,
    type,
    action,
    workArea: operands.number("AREA"),
    eofRoutine: operands.number("EXIT"),
    recordSize: operands.number("BLKL"),
    password: passwordIn(operands.text("PASSW")),
    keyAddress: isIndexed ? operands.address("KEYAD") : "",
  };
  return {
    bytes: ufcb.encode(fields),
    provisional: whichApply([
      [isIndexed, `the type character ${codeOf(FILE_TYPES, type)} for TYPE=ILS`],
      [action !== "EXTEND", `the action flags ${codeOf(ACTIONS, action)} for USE=${action}`],
      [allocatesNothing, `${NO_ALLOCATION} for ALLOC=NO`],
      [isCommon(fields.keyAddress), "the spelling of a key address in common"],
    ]),
    warnings: whichApply([
      [cut !== undefined, String(cut)],
      [!isIndexed && operands.has("KEYAD"), "KEYAD is left out, since TYPE=LS has no index"],
      [
        isIndexed && isAmong(action, "OUTPUT", "WORK"),
        `OPEN refuses TYPE=ILS with USE=${action} (Table A-1, status J)`,
      ],
      [allocatesNothing && !isAmong(action, "INPUT", "FIXED"), "ALLOC=NO is meant for INPUT and FIXED (Table B-1)"],
    ]),
  };
}
