// A file that a user gives as a layout: JSON, or a copybook.
import { UsageError } from "../../codecs/errors.ts";

const LONGEST = 100_000_000;

export function checkLayoutSize(name: string, size: number): void {
  if (size > LONGEST) throw new UsageError(`${name} has ${size} bytes, and is too long to be a layout`);
}

/** The content tells, unless the name promises JSON. */
export function isCopybook(text: string, name: string): boolean {
  return !/^\s*[{[]/.test(text) && !/\.json$/i.test(name);
}
