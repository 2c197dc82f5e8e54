/** The base of every error that Platter throws on purpose. Its message is fit to show to a user. */
export class PlatterError extends Error {
  override name = "PlatterError";
}

/** The input is broken or does not fit. The command line exits with 1. */
export class InputError extends PlatterError {
  override name = "InputError";
}

/** The request cannot be carried out as given: a wrong name, option or combination. Exits with 2. */
export class UsageError extends PlatterError {
  override name = "UsageError";
}

/** The host failed: a missing file, a full disk, another writer. Exits with 2. */
export class HostError extends PlatterError {
  override name = "HostError";
}

/** The bytes do not hold the structure that was asked for. */
export class DecodeError extends InputError {
  override name = "DecodeError";
}

/** A value cannot be stored in its field. */
export class EncodeError extends InputError {
  override name = "EncodeError";

  constructor(
    readonly reason: string,
    /** The keys and array positions that lead to the value. */
    readonly keys: readonly (string | number)[] = [],
    readonly structure?: string,
  ) {
    super(`${structure === undefined ? "" : `${structure}: `}${jsonPath(keys)}: ${reason}`);
  }

  /** The value's JSON path, such as `$.items[2].length`. */
  get path(): string {
    return jsonPath(this.keys);
  }
}

/** A declaration that could not give back the bytes that it read. It is a fault of the program that made it. */
export class Unsound extends RangeError {
  /** Where a whole layout was checked, `field` is the field at fault, or a key of the heading. */
  constructor(
    readonly reason: string,
    where: string = "",
    readonly field?: object | string,
  ) {
    super(where === "" ? reason : `${where}: ${reason}`);
  }
}

export function jsonPath(keys: readonly (string | number)[]): string {
  return `$${[keys]
    .flat()
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`))
    .join("")}`;
}

/** Puts keys in front of a refusal's path as it passes outwards. Other errors pass unchanged. */
export function under(error: unknown, ...keys: (string | number)[]): unknown {
  return error instanceof EncodeError
    ? new EncodeError(error.reason, [...keys, ...error.keys], error.structure)
    : error;
}

const LONGEST_SHOWN = 60;

/** The start of a value as JSON. It looks no further, so a value may be of any depth. */
function openingOf(value: unknown): string {
  let parts = 0;
  const shown = (_key: string, part: unknown): unknown =>
    ++parts > LONGEST_SHOWN ? undefined : typeof part === "bigint" ? String(part) : part;
  if (typeof value !== "object" && typeof value !== "string") return String(value);
  return JSON.stringify(value, shown);
}

/** Refuses a value, saying what the field takes. */
export function refuse(value: unknown, allowed: string): never {
  const shown = openingOf(value);
  throw new EncodeError(
    `${shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN - 3)}...` : shown} is not ${allowed}`,
  );
}

/** Runs `action`, and puts `key` in front of the path of any refusal. */
export function within<Result>(key: string | number, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw under(error, key);
  }
}
