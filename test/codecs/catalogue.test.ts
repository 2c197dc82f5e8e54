import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { optionSets, spoiltBytes } from "../../codecs/bindings/vectors.ts";
import { DecodeError, toHex } from "../../codecs/index.ts";
import { catalogue } from "../../formats/index.ts";
import { testLayouts } from "../support/kinds.ts";
import { seeded } from "../support/random.ts";
import { encodeJson, validatorOf } from "../support/schemas.ts";

describe.each([...catalogue, ...testLayouts].map((layout) => [layout.name, layout] as const))("%s", (_name, layout) => {
  it("decodes any bytes of the right size, and encodes them back", () => {
    let decodable = 0;
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(...optionSets(layout)), (seed, options) => {
        const bytes = spoiltBytes(layout, seeded(seed), options);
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
        const name = seeded(seed).pick(Object.keys(layout.fields));
        const isPlain = Object.keys(options).length === 0;
        expect(isPlain ? layout.get(bytes, 0, name) : layout.get(bytes, 0, name, options)).toEqual(json[name]);
        // `explain` is the interpreter, and `read` the compiled decoder.
        expect(JSON.stringify(layout.explain(bytes, 0, options).value)).toBe(JSON.stringify(json));
      }),
      { numRuns: 80 },
    );
    expect(decodable).toBeGreaterThan(10);
  });

  it("has a valid schema, which its sample follows", () => {
    const validate = validatorOf(layout);
    expect(validate(layout.declaration.sample), JSON.stringify(validate.errors)).toBe(true);
  });
});

it("names every structure once, as system.structure", () => {
  const names = catalogue.map(({ name }) => name);
  expect(names.filter((name, index) => !/^[a-z\d]+\.[a-z\d-]+$/.test(name) || names.indexOf(name) < index)).toEqual([]);
});
