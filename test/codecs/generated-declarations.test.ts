import { expect, it } from "vitest";
import { declarationOf, layoutFrom, toHex, type Layout } from "../../codecs/index.ts";
import { randomDeclaration } from "../support/declarations.ts";
import { outcomeOf } from "../support/outcomes.ts";
import { seeded, type Random } from "../support/random.ts";
import { validatorOf } from "../support/schemas.ts";

const FIRST_SEED = Number(process.env.PLATTER_SEED ?? 1983) * 10_000;
const DECLARATIONS = 1500;

/** Says whether the bytes could be decoded. */
function checkInput(layout: Layout, copy: Layout, random: Random, checksSchema: boolean) {
  const bytes = random
    .bytes(random.pick([9, 18, 40, 200]))
    .map((byte) => random.pick([0, 0, 1, 1, 2, 0x20, 0x31, 0xf1, byte]));
  const options = random.pick([undefined, { width: 2 }, { width: 1, kind: "one" }, { width: 4, kind: "two" }]);
  const read = outcomeOf(() => layout.read(bytes, 0, options));
  expect(outcomeOf(() => copy.read(bytes, 0, options))).toEqual(read);
  const interpreted = outcomeOf(() => layout.explain(bytes, 0, options));
  expect(JSON.stringify(interpreted.result?.value)).toBe(JSON.stringify(read.result?.value));
  if (read.result === undefined) return false;
  const json = JSON.parse(JSON.stringify(read.result.value));
  expect(toHex(layout.encode(json, options))).toBe(toHex(bytes, 0, read.result.size));
  for (const name in layout.fields) expect(layout.get(bytes, 0, name, options)).toEqual(json[name]);
  if (checksSchema) expect(validatorOf(layout)(json), JSON.stringify(validatorOf(layout).errors)).toBe(true);
  return true;
}

it("a generated declaration is refused with a path, or gives back all that it reads", () => {
  const counts = { refused: 0, decoded: 0 };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + DECLARATIONS; seed++) {
    const random = seeded(seed);
    const declaration = randomDeclaration(random);
    try {
      const { result: layout, refusal } = outcomeOf(() => layoutFrom(declaration));
      if (layout === undefined) {
        expect(refusal).toMatch(/^declaration: \$\.(fields|size|words)/);
        counts.refused++;
        continue;
      }
      const copy = layoutFrom(JSON.stringify(declarationOf(layout)));
      for (let turn = 0; turn < 12; turn++) counts.decoded += Number(checkInput(layout, copy, random, seed % 8 === 0));
    } catch (error) {
      throw new Error(`seed ${seed}: ${JSON.stringify(declaration)}`, { cause: error });
    }
  }
  expect(counts.refused).toBeGreaterThan(DECLARATIONS / 10);
  expect(counts.decoded).toBeGreaterThan(DECLARATIONS * 3);
});
