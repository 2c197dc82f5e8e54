import type { MiramContents } from "./contents.ts";
import { formName } from "./foreign.ts";

/** The provisional choices behind reading or writing a file, a phrase each. */
export function provisionalFor({ name, isForeign, format }: MiramContents, withIndex: boolean): string[] {
  if (isForeign) {
    return [
      "MIRAM slots lie end to end in partition 1, unlaced, as far as it holds data",
      `${name} has ${formName(format)} slots (--miram-slots says otherwise)`,
    ];
  }
  return [
    "the MIRAM description in the format 2 label",
    ...(format.rcb ? ["the values of the record control byte"] : []),
    ...(withIndex ? ["the MIRAM index blocks"] : []),
  ];
}
