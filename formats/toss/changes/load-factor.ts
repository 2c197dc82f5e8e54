import { UsageError } from "../../../codecs/errors.ts";
import { DYNAMIC_LOAD, STATIC_LOAD } from "../indexes/e/bulk-load.ts";

/** How full each index block is made: a percentage, or one of the two uses that the utility REF knows (M23A 9.8). */
export type LoadFactor = number | "static" | "dynamic";

export const LOAD_FACTOR_MEANING = `How full to make index blocks: 1 to 100 per cent, static (${STATIC_LOAD}) or dynamic (${DYNAMIC_LOAD})`;

/** Takes a load factor as the library or a command line gives it. */
export function percentageOf(loadFactor: string | number | undefined): number | undefined {
  if (loadFactor === undefined) return undefined;
  const word = String(loadFactor).toLowerCase();
  const percentage = word === "static" ? STATIC_LOAD : word === "dynamic" ? DYNAMIC_LOAD : Number(word);
  if (Number.isInteger(percentage) && percentage >= 1 && percentage <= 100) return percentage;
  throw new UsageError(`a load factor is a whole number from 1 to 100, static or dynamic, not ${loadFactor}`);
}
