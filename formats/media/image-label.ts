// The comment and date that ImageDisk and Teledisk files keep.

/** What whoever made an image wrote in its container: often all that is left of the disk's paper label. */
export interface ImageLabel {
  /** Perhaps empty. Its lines are parted by `\n`. */
  readonly comment: string;
  /** When the image was made, in the maker's own time zone: `2011-03-27T14:02:55`. */
  readonly date?: string;
}

/** What a file gets when its source has no comment. */
export const OWN_COMMENT = "Written by Platter";

/** Both formats need a date. Where none is known it is this one, so that the same disk always gives the same file. */
const NO_DATE = "1980-01-01T00:00:00";
/** Teledisk counts years from 1900, in a byte. */
const [FIRST_YEAR, LAST_YEAR] = [1900, 2155];

export type DateParts = readonly [
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
];

/** Undefined for a time that no calendar has. */
export function dateFrom(parts: DateParts): string | undefined {
  const [year, month, ...rest] = parts;
  if (year < FIRST_YEAR || year > LAST_YEAR) return undefined;
  const date = new Date(Date.UTC(year, month - 1, ...rest)).toISOString().slice(0, NO_DATE.length);
  return partsOfDate(date).join() === parts.join() ? date : undefined;
}

export function partsOfDate(date: string = NO_DATE): DateParts {
  const [year, month, day, hour, minute, second] = date.split(/\D/).map(Number);
  return [year, month, day, hour, minute, second];
}

/** A container's comment, with plain line ends and no padding. Undefined if there is nothing to tell. */
export function labelOf(text: string, date: string | undefined): ImageLabel | undefined {
  const lines = text.split(/\r\n|[\r\n\0]/).map((line) => line.trimEnd());
  const comment = lines.join("\n").replace(/^\n+/, "").trimEnd();
  if (date !== undefined && date !== NO_DATE) return { comment, date };
  return comment === "" ? undefined : { comment };
}

/** Whether a person or another program wrote something there. */
export function hasComment({ comment }: ImageLabel): boolean {
  return comment !== "" && comment !== OWN_COMMENT;
}

const LONGEST_QUOTE = 60;

/** What to say when an image's label does not reach the output. `reason` ends the sentence. */
export function labelDropped(
  { name, label }: { readonly name: string; readonly label?: ImageLabel },
  reason: string,
): { warnings: string[]; notes: string[] } {
  if (label === undefined || !hasComment(label)) {
    const notes = label?.date === undefined ? [] : [`the date of ${name} (${label.date}) is dropped: ${reason}`];
    return { warnings: [], notes };
  }
  const line = label.comment.replace(/\s*\n\s*/g, " / ");
  const quote = line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}...` : line;
  const dropped =
    label.date === undefined
      ? `the comment of ${name} ("${quote}") is`
      : `the comment and date of ${name} ("${quote}", ${label.date}) are`;
  return { warnings: [`${dropped} dropped: ${reason}`], notes: [] };
}

/** @internal The lines of a comment that say something. */
export function commentLines(label: ImageLabel | undefined): string[] {
  return label?.comment.split("\n").filter((line) => line !== "") ?? [];
}
