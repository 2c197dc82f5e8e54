// The names that the labels of tapes and diskettes can hold.
import { UsageError } from "../../../codecs/errors.ts";
import type { FileEntry } from "../../access/system.ts";

export function checkName(what: string, name: string, most: number, least: number = 1): void {
  if (name.length >= least && name.length <= most && /^[ -~]*$/.test(name) && name === name.trim()) return;
  const allowed = `${least} to ${most} plain characters (ASCII, with no space at either end)`;
  throw new UsageError(`${what} has ${allowed}, so it cannot be "${name}"`);
}

export function checkNameIsFree(name: string, others: readonly FileEntry[]): void {
  const namesake = others.find((file) => file.name.toLowerCase() === name.toLowerCase());
  if (namesake === undefined) return;
  throw new UsageError(
    `there is a file named ${namesake.name} already; choose another name, or delete it with \`platter rm\``,
  );
}
