import { packings, PlatterError, type Layout, type LayoutOptions } from "../../codecs/index.ts";
import type { Random } from "./random.ts";

/** No options, the sample's, and each choice of each option. */
export function optionSets({ declaration }: Layout): LayoutOptions[] {
  const { sampleOptions = {}, options = {}, words } = declaration;
  const values = Object.entries(options).flatMap(([name, option]) =>
    ("choices" in option
      ? option.choices
      : "minimum" in option
        ? [option.minimum, Math.min(option.maximum, 500)]
        : []
    ).flatMap((value) => [{ [name]: value }, { ...sampleOptions, [name]: value }]),
  );
  const forms =
    words === undefined
      ? [{ charset: "ebcdic-500" }, { charset: "iso646-se" }]
      : packings.map(({ name }) => ({ packing: name }));
  return [{}, sampleOptions, ...values, ...forms.map((option) => ({ ...sampleOptions, ...option }))];
}

/** Pure noise seldom parses far, so most inputs are sparse, or the sample with a few bytes changed. */
export function inputFor(layout: Layout, random: Random) {
  const sample = layout.encode(layout.declaration.sample, layout.declaration.sampleOptions);
  const bytes = random.bytes(sample.length * 2 + random.pick([0, 600]));
  const style = random.below(4);
  if (style === 1) return bytes.map((byte) => random.pick([0, 0, 1, 2, 0x20, 0x31, 0x40, 0xf1, 0xff, byte]));
  if (style > 1) bytes.set(sample.map((byte) => (random.below(sample.length) < style ? random.below(256) : byte)));
  return bytes;
}

/** What an action gives, or its refusal. Anything else that it throws is a fault. */
export function outcomeOf<Result>(action: () => Result) {
  try {
    return { result: action() };
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
    return { refusal: error.message };
  }
}
