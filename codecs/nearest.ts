import { UsageError } from "./errors.ts";

/** Edits that turn one word into the other; swapping two neighbours counts as one. */
function distance(left: string, right: string): number {
  let older: number[] = [];
  let above = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const costs = [row];
    for (let column = 1; column <= right.length; column++) {
      const change = above[column - 1] + (left[row - 1] === right[column - 1] ? 0 : 1);
      const swapped =
        row > 1 && column > 1 && left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      costs.push(
        Math.min(change, above[column] + 1, costs[column - 1] + 1, swapped ? older[column - 2] + 1 : Infinity),
      );
    }
    [older, above] = [above, costs];
  }
  return above[right.length];
}

/** The candidate that `typed` most likely means, if any is close. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = typed.slice(0, 100).toLowerCase();
  let best: string | undefined;
  let lowest = Math.max(2, Math.ceil(wanted.length / 2)) + 1;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    const cost = Math.min(distance(wanted, lower), wanted.length > 2 && lower.includes(wanted) ? 1.5 : Infinity);
    if (cost < lowest) [best, lowest] = [candidate, cost];
  }
  return best;
}

/** The candidate from which `typed` differs only by a slip: in case, in dashes, or in a letter or two. */
export function misspelling(typed: string, candidates: readonly string[]): string | undefined {
  const bare = typed.slice(0, 100).toLowerCase().replace(/[-_]/g, "");
  const slips = bare.length < 8 ? 1 : 2;
  // Each letter that a candidate lacks is one edit, which rules most out at little cost.
  const isClose = (lower: string): boolean =>
    Math.abs(lower.length - bare.length) <= slips &&
    [...bare].filter((letter) => !lower.includes(letter)).length <= slips &&
    distance(bare, lower) <= slips;
  return candidates.find((candidate) => isClose(candidate.toLowerCase()));
}

/** The end of a message about a wrong name: the nearest right one, or else the choices. */
export function suggestion(typed: string, candidates: Iterable<string>): string {
  const choices = [...candidates];
  const close = nearest(typed, choices);
  if (close !== undefined) return `; did you mean "${close}"?`;
  if (choices.length === 0) return "; there are none";
  return `; choose from ${choices.slice(0, 16).join(", ")}${choices.length > 16 ? ", ..." : ""}`;
}

/** Finds an item by its name in any letter case (an exact match wins), or throws with the nearest name. */
export function findByName<Item>(
  what: string,
  typed: string,
  items: readonly Item[],
  nameOf: (item: Item) => string,
): Item {
  const lower = typed.toLowerCase();
  const found =
    items.find((item) => nameOf(item) === typed) ?? items.find((item) => nameOf(item).toLowerCase() === lower);
  if (found === undefined)
    throw new UsageError(`no ${what} is named "${typed}"${suggestion(typed, items.map(nameOf))}`);
  return found;
}
