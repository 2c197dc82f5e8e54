import { seeded } from "../support/random.ts";
import { contentsOf, examine } from "./examine.ts";
import { livelyOffsets, mutate } from "./mutate.ts";
import { subjectNamed } from "./subjects.ts";

export { subjects } from "./subjects.ts";

/** Mutants of one sample, by their numbers. The same number always gives the same mutant. */
export function mutantsOf(subject: string) {
  const sound = subjectNamed(subject);
  const original = sound.bytes;
  const [lively, intact] = [livelyOffsets(original), contentsOf(sound)];
  const make = (number: number) => mutate(original, lively, seeded(number));
  return {
    make,
    size: original.length,
    /** What went wrong with a mutant, if anything did. */
    faultOf(number: number) {
      const { bytes, description } = make(number);
      let fault;
      try {
        fault = examine({ ...sound, bytes }, intact, number % 4 === 0);
      } catch (error) {
        fault = `crash: ${(error as Error).stack?.split("\n").slice(0, 4).join(" ")}`;
      }
      return fault && `${subject} #${number} (${description}): ${fault}`;
    },
  };
}
