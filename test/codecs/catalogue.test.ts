import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DecodeError, packings, toHex, type Layout, type LayoutOptions } from "../../codecs/index.ts";
import { encodeJson } from "../../codecs/schema-check.ts";
import { catalogue } from "../../formats/index.ts";
import { testLayouts } from "../support/kinds.ts";
import { seeded, type Random } from "../support/random.ts";

/** No options, the sample's, and each choice of each option. */
function optionSets({ declaration }: Layout): LayoutOptions[] {
  const { sampleOptions = {}, options = {}, words } = declaration;
  const values = Object.entries(options).flatMap(([name, option]) =>
    ("choices" in option
      ? option.choices
      : "minimum" in option
        ? [option.minimum, Math.min(option.maximum, 500)]
        : []
    ).map((value) => ({ [name]: value })),
  );
  const forms =
    words === undefined
      ? [{ charset: "ebcdic-500" }, { charset: "iso646-se" }]
      : packings.map(({ name }) => ({ packing: name }));
  return [{}, sampleOptions, ...[...values, ...forms].map((option) => ({ ...sampleOptions, ...option }))];
}

/** Pure noise seldom parses far, so most inputs are sparse, or the sample with a few bytes changed. */
function inputFor(layout: Layout, random: Random) {
  const sample = layout.encode(layout.declaration.sample, layout.declaration.sampleOptions);
  const bytes = random.bytes(sample.length * 2 + random.pick([0, 600]));
  const style = random.below(4);
  if (style === 1) return bytes.map((byte) => random.pick([0, 0, 1, 2, 0x20, 0x31, 0x40, 0xf1, 0xff, byte]));
  if (style > 1) bytes.set(sample.map((byte) => (random.below(sample.length) < style ? random.below(256) : byte)));
  return bytes;
}

describe.each([...catalogue, ...testLayouts].map((layout) => [layout.name, layout] as const))("%s", (_name, layout) => {
  it("decodes any bytes of the right size, and encodes them back", () => {
    let decodable = 0;
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(...optionSets(layout)), (seed, options) => {
        const bytes = inputFor(layout, seeded(seed));
        let decoded;
        try {
          decoded = layout.read(bytes, 0, options);
        } catch (error) {
          // Only a size that the data or the options decide can be more than there is.
          if (error instanceof DecodeError && Number.isNaN(layout.size) && / needs /.test(error.message)) return;
          throw error;
        }
        decodable++;
        const json = JSON.parse(JSON.stringify(decoded.value));
        expect(toHex(encodeJson(layout, json, options))).toBe(toHex(bytes, 0, decoded.size));
        expect(JSON.stringify(layout.explain(bytes, 0, options).value)).toBe(JSON.stringify(json));
      }),
      { numRuns: 80 },
    );
    expect(decodable).toBeGreaterThan(10);
  });

  it("has a valid schema, which its sample follows", () => {
    const validate = new Ajv({ strict: false }).compile(JSON.parse(JSON.stringify(layout.schema())));
    expect(validate(layout.declaration.sample), JSON.stringify(validate.errors)).toBe(true);
  });
});

it("names every structure once, as system.structure", () => {
  const names = catalogue.map(({ name }) => name);
  expect(names.filter((name, index) => !/^[a-z\d]+\.[a-z\d-]+$/.test(name) || names.indexOf(name) < index)).toEqual([]);
});
