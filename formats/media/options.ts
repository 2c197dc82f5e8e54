// Objects of options as callers give them, and the plain values in them.
import { bytesArgument, checkOptionNames, checkString, refuseArgument } from "../../codecs/arguments.ts";
import { UsageError } from "../../codecs/errors.ts";
import { has, isImage } from "./arguments.ts";

/** Gives a value back in the form that the call takes, or refuses it. `what` starts the message. */
export type Check = (what: string, given: unknown) => unknown;

type NamesOf<Options> = Options extends unknown
  ? keyof { [Name in keyof Options as string extends Name ? never : Name]: unknown } & string
  : never;

/** A check for each option of an interface. The compiler refuses one too few or too many. */
export type Shape<Options> = Readonly<Record<NamesOf<Options>, Check>>;

/** `verbose && log` gives false. */
const isAbsent = (given: unknown): boolean => given === undefined || given === null || given === false;

/** The options with each name and value checked. Those in `needed` may not be left out. */
export function optionsArgument<Options>(
  call: string,
  given: Options,
  shape: Readonly<Record<string, Check>>,
  ...needed: string[]
): Options {
  let options = (isAbsent(given) && needed.length === 0 ? {} : given) as Readonly<Record<string, unknown>>;
  if (isImage(options) || options instanceof Promise) refuseArgument(`the options of ${call}`, "a plain object", given);
  checkOptionNames(call, options, Object.keys(shape));
  for (const name in shape) {
    const value = options[name];
    const check = shape[name];
    const isSwitchedOff = value === false && (check === aBoolean || check === anything);
    const isLeftOut = isAbsent(value) && !isSwitchedOff && !needed.includes(name);
    const checked = isLeftOut ? undefined : check(`"${name}" of ${call}`, value);
    if (!Object.is(checked, value)) options = { ...options, [name]: checked };
  }
  return options as Options;
}

/** Whether something is an object with no keys. It is quick enough to ask for every record. */
export function isEmpty(given: unknown): boolean {
  if (typeof given !== "object") return false;
  for (const name in given) if (name) return false;
  return true;
}

/** For a value that is checked where it is used, or of which only the truth counts. */
export const anything: Check = (_what, given) => given;

export function aString(what: string, given: unknown): string {
  checkString(what, given);
  return given;
}

/** Digits in a string pass, as a program's own command line gives them. */
export function aNumber(what: string, given: unknown): number {
  if (typeof given === "string" && /^\d+$/.test(given)) return Number(given);
  return typeof given === "number" ? given : refuseArgument(what, "a number", given);
}

export function aBoolean(what: string, given: unknown): boolean {
  return given === true || given === 1 || !given ? Boolean(given) : refuseArgument(what, "true or false", given);
}

export function aFunction<Given>(what: string, given: Given): Given {
  return typeof given === "function" ? given : refuseArgument(what, "a function", given);
}

/** An array of numbers counts as bytes too. */
export function someBytes(what: string, given: unknown): Uint8Array {
  if (given instanceof Uint8Array) return given;
  return Array.isArray(given) && given.every(Number.isInteger) ? Uint8Array.from(given) : bytesArgument(what, given);
}

/** The same, where a string would have done too. */
export function dataBytes(what: string, given: unknown): Uint8Array {
  if (given instanceof Uint8Array) return given;
  if (Array.isArray(given) || ArrayBuffer.isView(given) || given instanceof ArrayBuffer) return someBytes(what, given);
  return refuseArgument(what, "a Uint8Array or a string", given);
}

export function textOrBytes(what: string, given: unknown): Uint8Array | string {
  return typeof given === "string" ? given : dataBytes(what, given);
}

/** One string or one run of bytes is iterable too, but is no list of them. */
export function anIterable<Given>(what: string, given: Given): Given {
  const isList = typeof given === "object" && given !== null && Symbol.iterator in given && !ArrayBuffer.isView(given);
  return isList ? given : refuseArgument(what, "an array or another iterable", given);
}

export function oneOf(words: readonly string[]): Check {
  return (what, given) => {
    if (words.includes(aString(what, given))) return given;
    throw new UsageError(`${what} must be one of ${words.join(", ")}, not "${given}"`);
  };
}

export function listOf(check: Check): Check {
  return (what, given) =>
    Array.isArray(given)
      ? given.map((item) => check(`an item of ${what}`, item))
      : refuseArgument(what, "an array", given);
}

export function objectOf(shape: Readonly<Record<string, Check>>, ...needed: string[]): Check {
  return (what, given) => optionsArgument(what, given, shape, ...needed);
}

/** For an object that is known by its properties. `expected` names it: "a Deck". */
export function objectWith(expected: string, ...keys: string[]): Check {
  return (what, given) => (has(given, ...keys) ? given : refuseArgument(what, expected, given));
}

/** `paths.map(openImageFile)` gives each call an index in place of its options. */
export function unlessIndex<Options>(given: Options): Options {
  return typeof given === "number" ? ({} as Options) : given;
}
