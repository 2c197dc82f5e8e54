import { describe, expect, it } from "vitest";
import { rangePattern } from "../../codecs/patterns.ts";
import { catalogue, structureNamed } from "../../formats/index.ts";
import { outcomeOf } from "../support/outcomes.ts";
import { testLayouts } from "../support/kinds.ts";
import { mutated } from "../support/mutations.ts";
import { seeded } from "../support/random.ts";
import { validatorOf } from "../support/schemas.ts";

/** What JSON Schema cannot say: sums, and the agreement of one value with another. docs/structures.md lists the same. */
const BEYOND_A_SCHEMA = [
  // A count against what it counts.
  /makes it -?\d+; leave it out|needs after the one before|\$\.length: \d{3} is not a whole number/,
  // A length against the room, or against an option.
  /does not fit|must make exactly|there is room for|fits its digits/,
  /(\.key|\.spare|data-record: \$\.data|\$\.rest|\$\.number|contents\.raw)(\.text|\.hex)?: .* is not (text of 0 to|\d+ bytes of hex)/,
  /several that agree|this entry's code is/,
  // The value of an expression.
  /the symbol \S+ is not defined|=\(?\d+-\d+/,
];

describe.each([...catalogue, ...testLayouts].map((layout) => [layout.name, layout] as const))("%s", (_name, layout) => {
  it("has a schema that accepts what its encoder accepts", () => {
    const { sample, sampleOptions: options } = layout.declaration;
    const starts = [sample, layout.decode(layout.encode(sample, options), 0, options)];
    const random = seeded(Number(process.env.PLATTER_SEED ?? 1983));
    const disagreements = new Set<string>();
    for (let turn = 0; turn < 400; turn++) {
      const value = JSON.parse(JSON.stringify(mutated(random.pick(starts), random)));
      const { refusal } = outcomeOf(() => layout.encode(value, options));
      if (validatorOf(layout)(value) === (refusal === undefined)) continue;
      if (refusal === undefined) disagreements.add(`refused: ${JSON.stringify(value)}`);
      else if (!BEYOND_A_SCHEMA.some((reason) => reason.test(refusal))) disagreements.add(refusal);
    }
    expect([...disagreements]).toEqual([]);
  });
});

it.each([
  ["os3.rib", { MODE: "BANANA" }, false],
  ["os3.rib", { mode: "ran", Work: true, STUB: 51 }, true],
  ["os3.rib", { BFSZ: -5 }, false],
  ["os3.rib", { BFSZ: "70000" }, false],
  ["os3.rib", { BFSZ: "2*256", IORG: "(R3)", RCSZ: { indirect: 8 }, BASE: [11, 0] }, true],
  ["os3.rib", { KEY1: { sise: 4 } }, false],
  ["os3.rib", { KEY1: { size: 81 } }, false],
  ["os3.rib", { KEY1: [10, 26, "DUP"] }, true],
  ["os3.rib", { NUMREC: 5 }, false],
  ["os3.rib", { IORG: { register: 1 } }, false],
  ["os3.rib", { entries: [{ keyword: "PRAD", value: 16 }] }, false],
  ["os3.rib", { entries: [], BFSZ: 256 }, false],
  ["os3.cdib", { function: "DMFOO" }, false],
  ["os3.cdib", { function: { code: 1, name: "CLOSE" } }, false],
  ["os3.cdib", { function: "open", dependent: { variant: "diskKeys" } }, false],
  ["os3.format-2", { extension: { variant: "miram" } }, false],
  ["os3.format-2", { mark: "D7 D3 E3 D9", extension: { records: 3 } }, true],
  ["toss.file-parameter-block", { extension: { variant: "indexed" } }, false],
  ["toss.file-parameter-block", { organisation: "L", extension: { indexVolume: "A" } }, false],
  ["toss.file-parameter-block", { organisation: { name: "x" }, extension: { users: 1 } }, true],
  ["toss.vtoc-record", { name: "Ä" }, false],
] as const)("the schema and the encoder of %s agree on %j", (name, value, isSound) => {
  const layout = structureNamed(name);
  expect([validatorOf(layout)(value), outcomeOf(() => layout.encode(value)).refusal === undefined]).toEqual([
    isSound,
    isSound,
  ]);
});

it("allows other text where the JSON names another character set", () => {
  expect(validatorOf(structureNamed("toss.vtoc-record"))({ $options: { charset: "iso646-se" }, name: "Ä" })).toBe(true);
});

it.each([
  [0, 0],
  [0, 99],
  [1, 15],
  [256, 1203],
  [1950, 2049],
])("the pattern of %i to %i matches just those", (least, most) => {
  const pattern = new RegExp(`^${rangePattern(least, most)}$`);
  const numbers = Array.from({ length: 3000 }, (_, number) => number);
  expect(numbers.filter((number) => pattern.test(String(number)))).toEqual(numbers.slice(least, most + 1));
});
