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

/** What any name in a label or VTOC must be: printable, left-adjusted, and with no space inside. */
export function isWellFormed(name: string): boolean {
  return /^[^\p{C}\s]+$/u.test(name);
}

function isLoadFileName(name: string): boolean {
  return /^\$[!-~]{1,4}:\d\d$/.test(name);
}

function objectionTo(name: string, isLoadFile: boolean): string | undefined {
  if (isLoadFileName(name)) return isLoadFile ? undefined : "is reserved for load and configuration files";
  if (/^(TLOGFILE|FLOGFILE|BADSPOT|I\$0000|\${4}.*)$/.test(name)) return "is reserved by the system";
  // ISO 646 puts the Nordic and German letters after Z.
  return /^[A-Za-z[\\\]][A-Za-z0-9[\\\]]{0,7}$/.test(name)
    ? undefined
    : "is not a letter followed by up to 7 letters and digits";
}

/** Refuses a name that a user may not give to a new file. L and X files may take the form `$XXXX:nn`. */
export function checkUserName(name: string, organisation: string): void {
  const objection = objectionTo(name, organisation === "L" || organisation === "X");
  if (objection !== undefined) throw new Refusal("bad-name", `the file name "${name}" ${objection}`);
}
