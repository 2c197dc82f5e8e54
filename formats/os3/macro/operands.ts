import { InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { spelling } from "../../../codecs/notations/operands.ts";
import type { OperandForm, OperandPart } from "../../../codecs/terms.ts";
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
  /** What the data may hold, as the RIB's declaration says it. */
  forms(codeOf: ValueCodes): readonly OperandForm[];
  text(value: Value): string;
}

function operand<Value>(kind: Omit<Operand<Value>, "text">): Operand<Value> {
  return {
    ...kind,
    text: (value) =>
      spelling(
        kind.forms(() => 0),
        value,
        kind.size,
      ),
  };
}

function within(value: number, minimum: number, maximum: number, what: string): number {
  if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
  throw new InputError(`${what} must be from ${minimum} to ${maximum}, not ${value}`);
}

/** The items of `(A,B)`. One item needs no brackets. */
export function sublist(text: string): string[] {
  return (/^\((.*)\)$/.exec(text)?.[1] ?? text).split(",");
}

export function count(size: number, minimum: number, maximum: number, hex?: boolean): Operand<number> {
  return operand({
    size,
    parse: (text, symbols) => within(evaluate(text, symbols), minimum, maximum, "the value"),
    forms: () => [{ minimum, maximum, hex }],
  });
}

export const address: Operand<number> = count(3, 0, 0xffffff, true);

function oneOf<Name extends string>(text: string, names: readonly Name[]): Name {
  const name = names.find((known) => known === text);
  if (name !== undefined) return name;
  const hint = suggestion(text, names);
  throw new InputError(`"${text}" is not one of ${names.join(", ")}${hint.endsWith("?") ? hint : ""}`);
}

export function choice<const Name extends string>(...choices: Name[]): Operand<Name> {
  return operand({
    size: 1,
    choices,
    parse: (text) => oneOf(text, choices),
    forms: (codeOf) => choices.map((name) => ({ name, stored: codeOf(name) })),
  });
}

function registerPart(minimum: number, maximum: number): Extract<OperandPart, { bits: number }> {
  return { name: "register", shift: 0, bits: 8, minimum, maximum };
}

const [FREE_REGISTER, ANY_REGISTER] = [registerPart(2, 12), registerPart(0, 15)];
const inBrackets = { parts: [FREE_REGISTER], text: "({register})" };

function registerNumber(text: string, symbols: Symbols, { minimum, maximum }: typeof ANY_REGISTER): Register {
  const [, conventional] = /^R(\d+)$/.exec(text) ?? [];
  return { register: within(evaluate(conventional ?? text, symbols), minimum, maximum, "the register") };
}

export const register: Operand<Register> = operand({
  size: 1,
  parse: (text, symbols) => registerNumber(text.replace(/^\((.*)\)$/, "$1"), symbols, FREE_REGISTER),
  forms: () => [inBrackets],
});

export const registerOrNo: Operand<Register | "NO"> = operand({
  size: 1,
  parse: (text, symbols) => (text === "NO" ? text : register.parse(text, symbols)),
  forms: () => [{ name: "NO", stored: 0 }, inBrackets],
});

/** Provisional: the top bit tells RCSZ=(r) from RCSZ=n. */
const IN_REGISTER = 0x8000;
export const LONGEST_RECORD = IN_REGISTER - 1;
const recordSize = count(2, 1, LONGEST_RECORD);

export const sizeOrRegister: Operand<number | Register> = operand({
  size: 2,
  parse: (text, symbols) => (text.startsWith("(") ? register : recordSize).parse(text, symbols),
  forms: (codeOf) => [...recordSize.forms(codeOf), { ...inBrackets, plus: IN_REGISTER }],
});

/** Only the register is stored. The tag is taken off every address, so a decoded RIB shows it as 0. */
export const base: Operand<Register> = operand({
  size: 1,
  parse(text, symbols) {
    const items = sublist(text);
    if (items.length !== 2) throw new InputError("the form is BASE=(register,tag)");
    return registerNumber(items[0], symbols, ANY_REGISTER);
  },
  forms: () => [{ parts: [ANY_REGISTER], text: "({register},0)" }],
});

/** Appendix B.1 gives the order: location, length, and the bits RB$DNC and RB$CND. */
function keyForm(least: number, most: number, furthest: number): OperandForm {
  return {
    parts: [
      { name: "size", shift: 8, bits: 8, minimum: least, maximum: most },
      { name: "location", shift: 16, bits: 16, minimum: 0, maximum: furthest },
      { name: "duplicates", shift: 7, off: "NDUP", on: "DUP" },
      { name: "changeable", shift: 6, off: "NCHG", on: "CHG" },
    ],
    text: "({size},{location},{duplicates},{changeable})",
  };
}

export const key: Operand<KeySpecification> = operand({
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
  forms: () => [keyForm(1, LONGEST_KEY, 0xffff), keyForm(0, 0, 0)],
});
