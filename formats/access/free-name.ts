import { UsageError } from "../../codecs/errors.ts";
import type { FileEntry } from "./system.ts";

/** Names match in any letter case, so a new one must differ by more. */
export function checkNameIsFree(name: string, others: readonly FileEntry[]): void {
  const namesake = others.find((file) => file.name.toLowerCase() === name.toLowerCase());
  if (namesake === undefined) return;
  throw new UsageError(
    `there is a file named ${namesake.name} already; choose another name, or delete it with \`platter rm\``,
  );
}
