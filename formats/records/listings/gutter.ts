// A listing prints each byte twice, as digits and as text. Where the two differ, one was misread from the paper.
import { fromHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import type { Line } from "./listing.ts";
import type { DataLine } from "./printed-lines.ts";

/** Printers differ in which signs they have, so only capitals and digits are compared. */
function agrees({ groups, gutter = "" }: DataLine, charset: Charset): boolean | undefined {
  const bytes = fromHex(groups.join(""));
  if (bytes?.length !== gutter.length || !/[A-Z\d]/.test(gutter)) return undefined;
  const text = charset.decode(bytes).toUpperCase();
  return (
    text.length !== gutter.length ||
    Array.from(gutter.matchAll(/[A-Z\d]/g)).every(({ 0: shown, index }) => text[index] === shown)
  );
}

/** The lines whose text is not that of their digits, in the character set that suits most. */
export function linesAtOdds(rows: readonly DataLine[]): Line[] {
  for (const charset of [ebcdic037, iso646]) {
    const verdicts = rows.map((row) => agrees(row, charset));
    const atOdds = rows.filter((_, at) => verdicts[at] === false);
    if (verdicts.filter(Boolean).length > atOdds.length) return atOdds.map(({ line }) => line);
  }
  return [];
}
