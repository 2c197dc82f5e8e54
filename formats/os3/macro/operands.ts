import { InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { LONGEST_KEY } from "../layouts/miram-label.ts";
import { evaluate, type Symbols } from "./expressions.ts";

/** The `(r)` form of IORG, RCSZ and VARBLD. */
export interface Register {
  readonly register: number;
}

export interface KeySpecification {
  readonly size: number;
  /** The bytes before the key, with the descriptor of a variable-length record. */
  readonly location: number;
  readonly duplicates: boolean;
  readonly changeable: boolean;
}

/** The code of a named value, such as YES. */
export type ValueCodes = (name: string) => number;

/** One kind of operand: as the macro call spells it, as a typed value, and as the number that a RIB stores. */
export interface Operand<Value> {
  /** Bytes of data. */
  readonly size: number;
  /** The names that have codes of their own. */
  readonly choices?: readonly string[];
  /** The text is in capitals with no spaces. Throws an `InputError` that says what is allowed. */
  parse(text: string, symbols: Symbols): Value;
  text(value: Value): string;
  store(value: Value, codeOf: ValueCodes): number;
  /** It need not check ranges, since `parse` does. */
  load(stored: number, codeOf: ValueCodes): Value | undefined;
}

function within(value: number, minimum: number, maximum: number, what: string): number {
  if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
  throw new InputError(`${what} must be from ${minimum} to ${maximum}, not ${value}`);
}

/** The items of `(A,B)`. One item needs no brackets. */
export function sublist(text: string): string[] {
  return (/^\((.*)\)$/.exec(text)?.[1] ?? text).split(",");
}

export function count(size: number, minimum: number, maximum: number): Operand<number> {
  return {
    size,
    parse: (text, symbols) => within(evaluate(text, symbols), minimum, maximum, "the value"),
    text: String,
    store: (value) => value,
    load: (stored) => stored,
  };
}

export const address: Operand<number> = {
  ...count(3, 0, 0xffffff),
  text: (value) => `X'${value.toString(16).toUpperCase().padStart(6, "0")}'`,
};

function oneOf<Name extends string>(text: string, names: readonly Name[]): Name {
  const name = names.find((known) => known === text);
  if (name !== undefined) return name;
  const hint = suggestion(text, names);
  throw new InputError(`"${text}" is not one of ${names.join(", ")}${hint.endsWith("?") ? hint : ""}`);
}

export function choice<const Name extends string>(...choices: Name[]): Operand<Name> {
  return {
    size: 1,
    choices,
    parse: (text) => oneOf(text, choices),
    text: String,
    store: (name, codeOf) => codeOf(name),
    load: (stored, codeOf) => choices.find((name) => codeOf(name) === stored),
  };
}

function registerNumber(text: string, symbols: Symbols, minimum: number, maximum: number): Register {
  const [, conventional] = /^R(\d+)$/.exec(text) ?? [];
  return { register: within(evaluate(conventional ?? text, symbols), minimum, maximum, "the register") };
}

export const register: Operand<Register> = {
  size: 1,
  parse: (text, symbols) => registerNumber(text.replace(/^\((.*)\)$/, "$1"), symbols, 2, 12),
  text: (value) => `(${value.register})`,
  store: (value) => value.register,
  load: (stored) => ({ register: stored }),
};

export const registerOrNo: Operand<Register | "NO"> = {
  size: 1,
  parse: (text, symbols) => (text === "NO" ? text : register.parse(text, symbols)),
  text: (value) => (value === "NO" ? value : register.text(value)),
  store: (value) => (value === "NO" ? 0 : value.register),
  load: (stored) => (stored === 0 ? "NO" : { register: stored }),
};

/** Provisional: the top bit tells RCSZ=(r) from RCSZ=n. */
const IN_REGISTER = 0x8000;
export const LONGEST_RECORD = IN_REGISTER - 1;
const recordSize = count(2, 1, LONGEST_RECORD);

export const sizeOrRegister: Operand<number | Register> = {
  size: 2,
  parse: (text, symbols) => (text.startsWith("(") ? register : recordSize).parse(text, symbols),
  text: (value) => (typeof value === "number" ? String(value) : register.text(value)),
  store: (value) => (typeof value === "number" ? value : IN_REGISTER + value.register),
  load: (stored) => (stored < IN_REGISTER ? stored : { register: stored - IN_REGISTER }),
};

/** Only the register is stored. The tag is taken off every address, so a decoded RIB shows it as 0. */
export const base: Operand<Register> = {
  ...register,
  parse(text, symbols) {
    const items = sublist(text);
    if (items.length !== 2) throw new InputError("the form is BASE=(register,tag)");
    return registerNumber(items[0], symbols, 0, 15);
  },
  text: (value) => `(${value.register},0)`,
};

// RB$DNC and RB$CND in appendix B.1, which also gives the order: location, length, these bits.
const DUPLICATES = 0x80;
const CHANGEABLE = 0x40;

export const key: Operand<KeySpecification> = {
  size: 4,
  parse(text, symbols) {
    const [length, place = "", duplicates = "", changeable = "", ...more] = sublist(text);
    if (more.length > 0) throw new InputError("the form is (size,location,DUP or NDUP,CHG or NCHG)");
    const size = evaluate(length || "0", symbols);
    const location = within(evaluate(place || "0", symbols), 0, 0xffff, "the key's location");
    // (0,0) is the default of appendix C.1, and means that there is no such key.
    if (size !== 0 || location !== 0) within(size, 1, LONGEST_KEY, "the key's size in bytes");
    return {
      size,
      location,
      duplicates: oneOf(duplicates || "NDUP", ["NDUP", "DUP"]) === "DUP",
      changeable: oneOf(changeable || "NCHG", ["NCHG", "CHG"]) === "CHG",
    };
  },
  text: ({ size, location, duplicates, changeable }) =>
    `(${size},${location},${duplicates ? "DUP" : "NDUP"},${changeable ? "CHG" : "NCHG"})`,
  store: ({ size, location, duplicates, changeable }) =>
    location * 0x10000 + size * 0x100 + (duplicates ? DUPLICATES : 0) + (changeable ? CHANGEABLE : 0),
  load: (stored) => ({
    size: (stored >>> 8) & 0xff,
    location: stored >>> 16,
    duplicates: (stored & DUPLICATES) !== 0,
    changeable: (stored & CHANGEABLE) !== 0,
  }),
};
