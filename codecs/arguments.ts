// Checks for callers whom no compiler has checked.
import { UsageError } from "./errors.ts";
import { misspelling } from "./nearest.ts";

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  const name = typeof value === "object" ? (value.constructor?.name ?? "Object") : typeof value;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name === "Object" || name === "Array" ? name.toLowerCase() : name}`;
}

/** Refuses an argument of the wrong kind. `what` starts the message: "the image of validate". */
export function refuseArgument(what: string, expected: string, given: unknown): never {
  throw new UsageError(`${what} must be ${expected}, not ${kindOf(given)}`);
}

/** Bytes in any of the forms in which JavaScript holds them, without a copy. */
export function bytesArgument(what: string, given: unknown): Uint8Array {
  if (given instanceof Uint8Array) return given;
  if (given instanceof ArrayBuffer) return new Uint8Array(given);
  if (!ArrayBuffer.isView(given)) refuseArgument(what, "a Uint8Array", given);
  return new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
}

/**
 * Refuses options that are no object, or that misspell a known one. Other strange keys pass, since a program may give
 * one object to several calls.
 */
export function checkOptionNames(call: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    refuseArgument(`the options of ${call}`, "an object", options);
  const given = options as Readonly<Record<string, unknown>>;
  for (const name in given) {
    if (given[name] === undefined || known.includes(name)) continue;
    const meant = misspelling(name, known);
    if (meant !== undefined && given[meant] === undefined)
      throw new UsageError(`${call} has no option "${name}"; did you mean "${meant}"?`);
  }
}

/** For bytes or words that are only indexed, so that a plain array will do. It is quick enough for inner loops. */
export function checkIndexable(what: string, given: ArrayLike<unknown>): void {
  if (typeof given !== "object" || given?.length === undefined) refuseArgument(what, "a Uint8Array or an array", given);
}

export function checkString(what: string, given: unknown): asserts given is string {
  if (typeof given !== "string") refuseArgument(what, "a string", given);
}
