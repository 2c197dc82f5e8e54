import { expect } from "vitest";
import { decodeImage, encodeImage, openImage, type ReadOptions } from "../../formats/index.ts";
import { sha256 } from "./files.ts";

export const dumpOf = (bytes: Uint8Array, options?: ReadOptions) =>
  [...decodeImage(openImage(bytes), options)].join("");

/** Checks that an image's dump encodes to the same bytes, and returns the dump, parsed. */
export function expectRoundTrip(bytes: Uint8Array, options?: ReadOptions) {
  const dump = dumpOf(bytes, options);
  expect(sha256(encodeImage(dump))).toBe(sha256(bytes));
  return JSON.parse(dump);
}
