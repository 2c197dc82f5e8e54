// The text that opens an ImageDisk file: "IMD 1.18: 27/03/2011 14:02:55", and then the comment.
import { latin1 } from "../../../../codecs/charsets.ts";
import { dateFrom, labelOf, partsOfDate, type ImageLabel } from "../../image-label.ts";
import { END_OF_COMMENT } from "./track.ts";

/** Other programs put their own name for the version, pad with spaces, or leave the seconds out. */
const OPENING = /^IMD [^\r\n]{0,80}?(\d{1,4})[/.-] ?(\d\d?)[/.-] ?(\d{1,4})[ T,]+(\d\d?): ?(\d\d?)(?:: ?(\d\d?))? */;
const BARE_VERSION = /^IMD [\d.]*:? *(?=[\r\n]|$)/;

/** The day comes first, unless the numbers rule that out. */
function dateIn([first, second, third, hour, minute, seconds]: readonly number[]): string | undefined {
  const time = [hour, minute, seconds] as const;
  if (first > 31) return dateFrom([first, second, third, ...time]);
  const year = third >= 100 ? third : third + (third < 80 ? 2000 : 1900);
  return dateFrom([year, second, first, ...time]) ?? dateFrom([year, first, second, ...time]);
}

/** A first line that gives no date stays in the comment, unless it is only a version. */
export function labelIn(text: string): ImageLabel | undefined {
  const [opening = "", ...numbers] = OPENING.exec(text) ?? [];
  const date = opening === "" ? undefined : dateIn(numbers.map((digits) => Number(digits ?? 0)));
  return labelOf(date === undefined ? text.replace(BARE_VERSION, "") : text.slice(opening.length), date);
}

export function commentBytes({ comment, date }: ImageLabel = { comment: "" }): Uint8Array {
  const [year, month, day, ...time] = partsOfDate(date).map((part) => String(part).padStart(2, "0"));
  const lines = [`IMD 1.18: ${day}/${month}/${year} ${time.join(":")}`, ...(comment === "" ? [] : comment.split("\n"))];
  const end = String.fromCharCode(END_OF_COMMENT);
  return latin1.encode(lines.map((line) => `${line.replaceAll(end, " ")}\r\n`).join("") + end);
}
