import { expect, it } from "vitest";
import { toHex, type Layout } from "../../codecs/index.ts";
import { encodeStructures, joinStructures } from "../../codecs/structure-bytes.ts";
import { decodeStructures } from "../../codecs/structure-json.ts";
import { threeWords } from "../support/kinds.ts";
import { seeded } from "../support/random.ts";

const layout = threeWords as unknown as Layout;

it.each([
  [1, 14],
  [2, 27],
  [3, 41],
  [4, 54],
])("steps through %i structures of three words by words, not bytes", (count, size) => {
  const bytes = seeded(count).bytes(size);
  const items = [...decodeStructures(layout, bytes, { count, spans: true })];
  const digits = toHex(bytes);
  // Three words are 27 hex digits, and the middle one holds both halves.
  const middleWords = items.map((_, index) => parseInt(digits.slice(27 * index + 9, 27 * index + 18), 16));
  expect(items.map(({ halves }) => halves)).toEqual(
    middleWords.map((word) => ({ upper: Math.floor(word / 2 ** 18), lower: word % 2 ** 18 })),
  );
  expect(toHex(joinStructures(encodeStructures(items, layout)))).toBe(digits);
});
