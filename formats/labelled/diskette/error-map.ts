// ERMAP, in sector 5 of the index track, names the cylinders that were found bad when the diskette was initialised.
import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import type { Disk } from "../../media/medium.ts";

/** The columns, from 0, of the two bad cylinders and of the mark that sectors were relocated. */
const [CYLINDERS, RELOCATION] = [[6, 10], 22];

export interface ErrorMap {
  readonly offset: number;
  /** By their place on the diskette, ascending. Each later cylinder bears the number of the one before. */
  readonly badCylinders: readonly number[];
  readonly hasRelocations: boolean;
}

export function readErrorMap({ payload }: Disk, offset: number, charset: Charset): ErrorMap {
  const read = charset.decode(payload.read(offset, RELOCATION + 1));
  const text = read.startsWith("ERMAP") ? read : "";
  const named = CYLINDERS.map((column) => text.slice(column, column + 2)).filter((digits) => /^\d\d$/.test(digits));
  const badCylinders = [...new Set(named.map(Number))]
    .filter((cylinder) => cylinder > 0)
    .sort((left, right) => left - right);
  return { offset, badCylinders, hasRelocations: text[RELOCATION] === "D" };
}

export function isBlank({ payload }: Disk, offset: number, length: number): boolean {
  const bytes = payload.read(offset, length);
  return isFilledWith(bytes, bytes[0]);
}
