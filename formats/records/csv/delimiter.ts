import { UsageError } from "../../../codecs/errors.ts";

const DELIMITERS: ReadonlyMap<string, string> = new Map(
  Object.entries({ comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", bar: "|" }),
);

/** A delimiter by its name, or the character itself. */
export function delimiterOf(given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  const delimiter = DELIMITERS.get(given.toLowerCase()) ?? given;
  if (/^[^"'\r\n\w]$/.test(delimiter)) return delimiter;
  throw new UsageError(`--delimiter takes comma, semicolon, tab or one punctuation mark, not "${given}"`);
}
