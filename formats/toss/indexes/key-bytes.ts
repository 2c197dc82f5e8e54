import { toHex } from "../../../codecs/bytes.ts";
import { iso646 } from "../../../codecs/charsets.ts";
import { LONGEST_KEY } from "../layouts/index-fields.ts";

/** Every byte of the key that ends a master index, and of an E index's dummy entry. */
export const HIGHEST = 0xff;
export const HIGHEST_KEY: Uint8Array = new Uint8Array(LONGEST_KEY).fill(HIGHEST);

/** How many leading bytes two keys have in common. Both are compared where they lie. */
export function sharedLength(a: Uint8Array, aAt: number, b: Uint8Array, bAt: number, length: number): number {
  let shared = 0;
  while (shared < length && a[aAt + shared] === b[bAt + shared]) shared++;
  return shared;
}

export function compareKeys(a: Uint8Array, aAt: number, b: Uint8Array, bAt: number, length: number): number {
  const shared = sharedLength(a, aAt, b, bAt, length);
  return shared === length ? 0 : a[aAt + shared] - b[bAt + shared];
}

/** For a few bytes, a loop beats `set`, which needs a view. */
export function copyBytes(from: Uint8Array, start: number, to: Uint8Array, at: number, length: number): void {
  for (let index = 0; index < length; index++) to[at + index] = from[start + index];
}

function isText(key: Uint8Array): boolean {
  return key.every((byte) => iso646.isPrintable(byte));
}

/** A key as plain text, or else in hex. */
export function keyAsText(key: Uint8Array): string {
  return isText(key) ? iso646.decode(key).trimEnd() : `X'${toHex(key).toUpperCase()}'`;
}

/** The same for a message, with text in quotes. */
export function shownKey(bytes: Uint8Array, at: number, length: number): string {
  const key = bytes.subarray(at, at + length);
  return isText(key) ? `"${keyAsText(key)}"` : keyAsText(key);
}
