import type { Change } from "../changes.ts";
import type { Mutant } from "../mutate.ts";
import type { Subject } from "../subjects.ts";
import type { Touched } from "../touched.ts";

/** A change that `extract` did not warn of. */
export interface SilentChange extends Change {
  /** The sound image. */
  subject: Subject;
  mutant: Mutant;
  touched: Touched[];
}

/** A kind of mutant that is truly another sound volume: nothing on it could show a reader that it was ever different. */
export interface SoundKind {
  /** Why that is so, as the campaign prints it. */
  reason: string;
  /** It goes by what the mutation did, never by what the reader made of it. */
  fits(change: SilentChange): boolean;
}

export const wholeRecordsSwapped: SoundKind = {
  reason: "Whole records that change places in a file with neither keys nor numbers are a file in another order",
  fits: ({ kind, mutant }) => kind === "order" && mutant.kind === "swapped",
};
