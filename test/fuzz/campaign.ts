import { readFileSync } from "node:fs";
import { imageBytes, openImage, transfer } from "../../formats/index.ts";
import { seeded } from "../support/random.ts";
import { sampleImages } from "../support/samples.ts";
import { contentsOf, examine } from "./examine.ts";
import { livelyOffsets, mutate } from "./mutate.ts";

const sample = (name: string) => new Uint8Array(readFileSync(`samples/${name}`));

/** Kinds of image that no sample shows, made from those that do. */
const DERIVED: Record<string, () => Uint8Array> = {
  "p800-restored.img": () => imageBytes(transfer(openImage(sample("p800-disc.tap")))!.image),
};

/** The images that are damaged. Between them they have each container, system and kind of file. */
export const subjects = [...sampleImages, ...Object.keys(DERIVED)];

/** Mutants of one sample, by their numbers. The same number always gives the same mutant. */
export function mutantsOf(subject: string) {
  const original = DERIVED[subject]?.() ?? sample(subject);
  const [lively, intact] = [livelyOffsets(original), contentsOf(original)];
  const make = (number: number) => mutate(original, lively, seeded(number));
  return {
    make,
    size: original.length,
    /** What went wrong with a mutant, if anything did. */
    faultOf(number: number) {
      const { bytes, description } = make(number);
      let fault;
      try {
        fault = examine(bytes, intact, number % 4 === 0);
      } catch (error) {
        fault = `crash: ${(error as Error).stack?.split("\n").slice(0, 4).join(" ")}`;
      }
      return fault && `${subject} #${number} (${description}): ${fault}`;
    },
  };
}
