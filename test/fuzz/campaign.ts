import { seeded } from "../support/random.ts";
import { examine, intactOf, type Verdict } from "./examine.ts";
import { mutatorOf } from "./mutate.ts";
import { subjectNamed } from "./subjects.ts";

export { subjects } from "./subjects.ts";

/** Mutants of one image, by their numbers. The same number always gives the same mutant. */
export function mutantsOf(name: string) {
  const intact = intactOf(subjectNamed(name));
  const mutate = mutatorOf(intact.subject.bytes, intact.volumes);
  const make = (number: number) => mutate(seeded(number));
  return {
    make,
    size: intact.subject.bytes.length,
    verdictOn(number: number, isQuick = false): Verdict {
      const mutant = make(number);
      let verdict: Verdict;
      try {
        verdict = examine(mutant, intact, { isQuick, withSalvage: number % 4 === 0 });
      } catch (error) {
        verdict = { fault: `crash: ${(error as Error).stack?.split("\n").slice(0, 4).join(" ")}` };
      }
      return { ...verdict, fault: verdict.fault && `${name} #${number} (${mutant.description}): ${verdict.fault}` };
    },
  };
}
