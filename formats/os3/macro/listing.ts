// The source or the assembler listing of a proc of equates: RIBEQU, the CDIB's DSECT, or both in one text.
import { InputError } from "../../../codecs/errors.ts";
import type { OptionDeclaration } from "../../../codecs/options.ts";
import { LONGEST_TEXT } from "./call.ts";

export const equatesOption = {
  meaning: "A listing of RB$ or CD$ equates, whose codes replace the provisional ones",
  flag: "file",
} satisfies OptionDeclaration;

const COMMENT = /^[\s\d+]*\.?\*/;
const ANY_EQUATE = /(?:^|[\s+])(?:RB|C[DMT])\$\S+\s+EQU\s/;

/** Gives each line that is no comment to `read`, in capitals, and puts the line's number into any refusal. */
export function readListing(listing: string, read: (line: string) => void): void {
  const lines = listing
    .toUpperCase()
    .replaceAll("\\$", "$")
    .split(/\r\n?|\n/);
  let hasEquates = false;
  for (const [index, line] of lines.entries()) {
    if (line.length > LONGEST_TEXT) throw new InputError(`line ${index + 1} is too long for a line of a listing`);
    if (COMMENT.test(line)) continue;
    hasEquates ||= ANY_EQUATE.test(line);
    try {
      read(line);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`equates, line ${index + 1}: ${error.message}`) : error;
    }
  }
  if (!hasEquates) throw new InputError("the equates hold no line such as RB$BFSZ EQU X'0402',2 or CD$OUT EQU *,X'20'");
}

/** Keeps what was made of the latest listing, since every call of an engine asks for it. */
export function perListing<Made>(make: (listing?: string) => Made): (listing?: string) => Made {
  let latest: { readonly listing: string | undefined; readonly made: Made } | undefined;
  return (listing) => {
    if (latest === undefined || latest.listing !== listing) latest = { listing, made: make(listing) };
    return latest.made;
  };
}
