// Finds what encoding did not take as it was written, by decoding the result and comparing.
import { equalBytes } from "./bytes.ts";
import type { LayoutOptions } from "./cursor.ts";
import { InputError, jsonPath } from "./errors.ts";
import { isObject } from "./json.ts";
import type { Input, Layout } from "./layout.ts";
import { plural } from "./wording.ts";

type Keys = readonly (string | number)[];

/** A place at which the JSON and the decoded bytes differ. */
interface Difference {
  readonly keys: Keys;
  readonly given: unknown;
  readonly found: unknown;
}

const isBranch = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

function collect(given: unknown, found: unknown, keys: (string | number)[], differences: Difference[]): void {
  if (!isBranch(given) || !isBranch(found) || ("text" in given && "hex" in found && !("text" in found))) {
    differences.push({ keys: [...keys], given, found });
    return;
  }
  for (const key in given) {
    if (given[key] === found[key] || key === "note") continue;
    keys.push(Array.isArray(given) ? Number(key) : key);
    collect(given[key], found[key], keys, differences);
    keys.pop();
  }
}

/** How many characters encoding added to a user's data. Other text loses its padding when it is decoded. */
function paddingOf({ given, found }: Difference): number {
  if (isObject(given) && isObject(found)) return String(found.hex).length / 2 - String(given.text).length;
  const isText = typeof given === "string" && typeof found === "string";
  return isText && found.startsWith(given) && found.endsWith(" ") ? found.length - given.length : 0;
}

function without(value: unknown, [key, ...rest]: Keys): unknown {
  const copy = (Array.isArray(value) ? [...value] : { ...(value as object) }) as Record<string | number, unknown>;
  if (rest.length > 0) copy[key] = without(copy[key], rest);
  else Reflect.deleteProperty(copy, key);
  return copy;
}

function looseForm(value: unknown): string {
  return String(value).replace(/\s/g, "").toLowerCase();
}

/** Undefined if the codec refuses. */
function tried<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function shortText(padding: number): string {
  return `the text is ${plural(padding, "character")} short, and is padded with spaces; what follows the edit has moved`;
}

/**
 * Warnings for a value that was encoded to `bytes`: of edits that had no effect, and, if the value was once decoded
 * and so had its full length, of data that was padded.
 */
export function unheededIn(
  layout: Layout,
  value: unknown,
  { bytes, options, wasDecoded }: { bytes: Uint8Array; options: LayoutOptions | undefined; wasDecoded: boolean },
): string[] {
  const differences: Difference[] = [];
  const decoded = tried(() => layout.decode(bytes, 0, options));
  if (decoded !== undefined) collect(value, decoded, [], differences);
  return differences.flatMap((difference) => {
    const { keys, given, found } = difference;
    const padding = paddingOf(difference);
    if (padding > 0) return wasDecoded ? `${jsonPath(keys)}: ${shortText(padding)}` : [];
    // Another spelling of the same value is no edit.
    if (isBranch(given) || typeof given !== typeof found || looseForm(given) === looseForm(found)) return [];
    const rest = tried(() => layout.encode(without(value, keys) as Input<Layout>, options, bytes.length));
    if (rest === undefined || !equalBytes(rest, bytes)) return [];
    return `${jsonPath(keys)}: this is ignored, since it follows from other fields, which give ${JSON.stringify(found)}`;
  });
}
