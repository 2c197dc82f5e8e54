import fc from "fast-check";
import { expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/index.ts";
import { keyOrder } from "../../../formats/access/key-order.ts";
import { parseKey } from "../../../formats/access/key-syntax.ts";
import { keyText } from "../../../formats/access/keys.ts";
import { seeded } from "../../support/random.ts";

it("orders keys as a stable sort does", () => {
  fc.assert(
    fc.property(
      fc.integer(),
      fc.integer({ min: 1, max: 6 }),
      fc.nat(900),
      fc.constantFrom(1, 3, 256),
      (seed, length, count, spread) => {
        const keys = Buffer.from(
          seeded(seed)
            .bytes(length * count)
            .map((byte) => 255 - (byte % spread)),
        );
        const key = (index: number) => keys.subarray(index * length, (index + 1) * length);
        const sorted = Array.from({ length: count }, (_, index) => index).sort((left, right) =>
          key(left).compare(key(right)),
        );
        expect([...keyOrder(keys, length)]).toEqual(sorted);
      },
    ),
    { numRuns: 40 },
  );
});

it("reads a key's items, traits and condition", () => {
  expect(parseKey("0:12+23:3,DUP,if:22!=M", { charset: ebcdic037 })).toEqual({
    items: [
      { offset: 0, length: 12 },
      { offset: 23, length: 3 },
    ],
    duplicates: true,
    condition: { offset: 22, equal: false, value: 0xd4 },
  });
  expect(keyText(parseKey("Name+0:2,chg,if:1=0x2c", { fields: [{ name: "name", offset: 6, length: 20 }] }))).toBe(
    "6:20+0:2,chg,if:1=0x2c",
  );
});

it.each(["", "5", "0:0", "-1:4", "0:4,dupe", "0:4,if:1=AB"])("refuses the key %j, and shows the form", (text) => {
  expect(() => parseKey(text)).toThrow("the form is AT:LENGTH");
});
