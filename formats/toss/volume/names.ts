import type { Charset } from "../../../codecs/charset.ts";
import { Refusal } from "./refusal.ts";

export const MOST_S_INDEXES = 4;

/** The characters of a data file's name that its index files repeat. */
export function stemOf(name: string): string {
  return name.slice(0, 6);
}

export function indexFileName(dataName: string, index: number): string {
  return `I${index}${stemOf(dataName)}`;
}

export function masterFileName(dataName: string, index: number): string {
  return `M${index}${stemOf(dataName)}`;
}

export function iFileName(dataName: string): string {
  return `I$${stemOf(dataName)}`;
}

/** What an index or master file, or an I-file, is called when its data file has this name. */
export function companionName(oldName: string, dataName: string): string {
  return oldName.slice(0, 2) + stemOf(dataName);
}

const DOLLAR = 0x24;

/** TOSS knows `I$` and its other marks by their code, for which a national variant may have another sign. */
export function nameFrom(stored: string, charset: Charset): string {
  return stored.replaceAll(charset.decode([DOLLAR]), "$");
}

export function storedName(name: string, charset: Charset): string {
  return name.replaceAll("$", charset.decode([DOLLAR]));
}

/** What any name in a label or VTOC must be: printable, left-adjusted, and with no space inside. */
export function isWellFormed(name: string): boolean {
  return /^[^\p{C}\s]+$/u.test(name);
}

/** A letter whose capital is other letters, as that of ß is SS, stays as it was typed. */
function inCapitals(typed: string): string {
  return typed.replace(/./gu, (letter) =>
    letter.toUpperCase().toLowerCase() === letter ? letter.toUpperCase() : letter,
  );
}

function isLoadFileName(name: string): boolean {
  return /^\$[!-~]{1,4}:\d\d$/.test(name);
}

function objectionTo(name: string, isLoadFile: boolean): string | undefined {
  if (isLoadFileName(name)) return isLoadFile ? undefined : "is reserved for load and configuration files";
  if (/^(TLOGFILE|FLOGFILE|BADSPOT|I\$0000|\${4}.*)$/.test(name)) return "is reserved by the system";
  // Without their national variant, the Nordic and German letters of ISO 646 read as brackets and a backslash.
  return /^[\p{L}[\\\]][\p{L}0-9[\\\]]{0,7}$/u.test(name)
    ? undefined
    : "is not a letter followed by up to 7 letters and digits";
}

/** Refuses a name that a user may not give to a new file. L and X files may take the form `$XXXX:nn`. */
export function checkUserName(name: string, organisation: string): void {
  const objection = objectionTo(name, organisation === "L" || organisation === "X");
  if (objection !== undefined) throw new Refusal("bad-name", `the file name "${name}" ${objection}`);
}

/** A new file's name, as it was typed in any letter case. */
export function userName(typed: string, organisation: string): string {
  const name = inCapitals(typed);
  checkUserName(name, organisation);
  return name;
}
