import { UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
import { rulesOf, type Rule } from "../media/findings.ts";
import type { FileEntry } from "./system.ts";
import { REPEAT } from "./unique-names.ts";

type Named = Pick<FileEntry, "name" | "aliases">;

function spells(name: string, typed: string, lost?: string): boolean {
  const [known, wanted] = [name.toLowerCase(), typed.toLowerCase()];
  return known.length === wanted.length && [...known].every((letter, at) => letter === wanted[at] || letter === lost);
}

/** The file with this name, or else the only one with it as an alias. `lost` in a name matches any character. */
function fileAnswering<F extends Named>(typed: string, files: readonly F[], lost?: string): F | undefined {
  const named = files.find(({ name }) => name === typed) ?? files.find(({ name }) => spells(name, typed));
  if (named !== undefined) return named;
  const fitting = files.filter(({ name, aliases = [] }) =>
    [name, ...aliases].some((known) => spells(known, typed, lost)),
  );
  if (fitting.length > 1)
    throw new UsageError(`"${typed}" fits several files: ${fitting.map(({ name }) => name).join(", ")}`);
  return fitting[0] ?? (typed.endsWith("#1") ? fileAnswering(typed.slice(0, -2), files, lost) : undefined);
}

/** Finds the file that a user means, or throws with the nearest name. */
export function findFile<F extends Named>(
  typed: string,
  files: readonly F[],
  deletedFiles: readonly F[] = [],
  wantsDeleted: boolean = false,
): F {
  const found = (wantsDeleted ? fileAnswering(typed, deletedFiles, "?") : undefined) ?? fileAnswering(typed, files);
  if (found !== undefined) return found;
  if (fileAnswering(typed, deletedFiles, "?") !== undefined)
    throw new UsageError(`${typed} is deleted; give --deleted to read it`);
  return findByName("file", typed, files, (file) => file.name);
}

export const ambiguousName: Rule = rulesOf("image", "Platter's reading of names")(
  "ambiguous-name",
  "warning",
  "A name that was asked for fits several files, and the first is taken",
);

/** A warning if `findFile` had to choose among files that bear the name. */
export function choiceAmong(typed: string, files: readonly Named[]): string | undefined {
  const repeats = files.filter(({ name }) => REPEAT.test(name) && spells(name.replace(REPEAT, ""), typed));
  const exact = files.filter(({ name }) => name === typed);
  const own = exact.length > 0 ? exact : files.filter(({ name }) => spells(name, typed));
  if (own.length === 0 || own.length + repeats.length < 2) return undefined;
  const names = [...own, ...repeats].slice(0, 5).map(({ name }) => name);
  const remedy = repeats.length > 0 ? `; ${names[0]}#1 names it alone` : "";
  return `"${typed}" fits ${own.length + repeats.length} files (${names.join(", ")}), and the first is taken${remedy}`;
}
