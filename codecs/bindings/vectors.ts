// Inputs with their right answers, by which another decoder and encoder can be tested.
import { toHex } from "../bytes.ts";
import type { LayoutOptions } from "../cursor.ts";
import { DecodeError, PlatterError } from "../errors.ts";
import type { JsonObject } from "../json.ts";
import type { Layout } from "../layout.ts";
import { seeded, type Random } from "../seeded.ts";
import { packings } from "../words36.ts";

export const VECTORS_VERSION = 1;

export type Vector = {
  readonly kind: "sample" | "spoilt" | "cut";
  readonly options: LayoutOptions;
  /** In hex. */
  readonly bytes: string;
} & (
  | {
      readonly value: JsonObject;
      /** The bytes that the structure takes, which encoding the value must give back. */
      readonly size: number;
    }
  | { readonly refusal: string }
);

/** No options, the sample's, each choice of each option, and other character sets or packings. */
export function optionSets({ declaration }: Layout): LayoutOptions[] {
  const { sampleOptions = {}, options = {}, words } = declaration;
  const values = Object.entries(options).flatMap(([name, option]) => {
    const range = "minimum" in option ? [option.minimum, Math.max(option.minimum, Math.min(option.maximum, 500))] : [];
    return ("choices" in option ? option.choices : range).flatMap((value) => [
      { [name]: value },
      { ...sampleOptions, [name]: value },
    ]);
  });
  const forms =
    words === undefined
      ? [{ charset: "ebcdic-500" }, { charset: "iso646-se" }]
      : packings.map(({ name }) => ({ packing: name }));
  return [{}, sampleOptions, ...values, ...forms.map((option) => ({ ...sampleOptions, ...option }))];
}

/** A user's declaration may have no sample, or one that no longer fits it. */
function sampleBytes(layout: Layout, options: LayoutOptions | undefined): Uint8Array {
  const { sample, sampleOptions } = layout.declaration;
  for (const tried of [options, sampleOptions]) {
    try {
      return layout.encode(sample, tried);
    } catch (error) {
      if (!(error instanceof PlatterError)) throw error;
    }
  }
  return new Uint8Array(layout.size || 16);
}

const TELLING_BYTES = [0, 0, 1, 2, 0x20, 0x31, 0x40, 0x80, 0xf1, 0xff];

/** Pure noise seldom parses far, so most inputs are sparse, or the sample with a few bytes changed. */
export function spoiltBytes(layout: Layout, random: Random, options?: LayoutOptions): Uint8Array {
  const sample = sampleBytes(layout, options);
  const bytes = random.bytes(
    sample.length + (Number.isNaN(layout.size) ? random.pick([0, 16, sample.length, 600]) : random.below(3)),
  );
  const style = random.below(5);
  const telling = (byte: number): number => random.pick([...TELLING_BYTES, byte]);
  if (style === 1) return bytes.map(telling);
  if (style > 1) bytes.set(sample.map((byte, at) => (random.below(sample.length) < style ? telling(bytes[at]) : byte)));
  return bytes;
}

function vectorOf(layout: Layout, kind: Vector["kind"], bytes: Uint8Array, options: LayoutOptions): Vector {
  const input = { kind, options, bytes: toHex(bytes) };
  try {
    const { value, size } = layout.read(bytes, 0, options);
    return { ...input, value: value as JsonObject, size };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { ...input, refusal: error.message };
  }
}

/** The sample under each set of options, then `spoilt` inputs, and a few that are cut short. */
export function vectorsOf(given: Layout, seed: number = 1, spoilt: number = 24): Vector[] {
  const layout = given.asDeclared;
  const random = seeded([...layout.name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) | 0, seed));
  const { sampleOptions = {} } = layout.declaration;
  const sets = [...new Map(optionSets(layout).map((options) => [JSON.stringify(options), options])).values()];
  const sample = sampleBytes(layout, sampleOptions);
  const cuts = new Set([0, 1, sample.length - 1, random.below(sample.length), random.below(sample.length)]);
  return [
    ...sets.map((options) => vectorOf(layout, "sample", sampleBytes(layout, options), options)),
    ...Array.from({ length: spoilt }, (_, turn) => {
      const options = turn % 2 === 0 ? sampleOptions : random.pick(sets);
      return vectorOf(layout, "spoilt", spoiltBytes(layout, random, options), options);
    }),
    ...[...cuts].map((size) => vectorOf(layout, "cut", sample.subarray(0, Math.max(0, size)), sampleOptions)),
  ];
}
