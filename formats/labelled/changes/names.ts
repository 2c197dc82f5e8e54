// The code of new labels on tapes and diskettes, and the names that they can hold.
import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";

export const LABEL_SETTINGS = {
  labelCode: { meaning: "IBM labels in EBCDIC (the default) or ANSI labels in ASCII", choices: ["ebcdic", "ascii"] },
  owner: { meaning: "The owner that the volume label names" },
} as const satisfies OptionDeclarations;

/** The code that the settings name for labels, or else that of their character set. */
export function labelCodeFor({ labelCode, charset }: Settings): Charset {
  if (labelCode !== undefined) return labelCode === "ascii" ? iso646 : ebcdic037;
  return charset !== undefined && charsetNamed(String(charset)).space === iso646.space ? iso646 : ebcdic037;
}

export function checkName(what: string, name: string, most: number, least: number = 1): void {
  if (name.length >= least && name.length <= most && /^[ -~]*$/.test(name) && name === name.trim()) return;
  const allowed = `${least} to ${most} plain characters (ASCII, with no space at either end)`;
  throw new UsageError(`${what} has ${allowed}, so it cannot be "${name}"`);
}

/** A label is given a name as it was typed, but IBM's and ANSI's rules for labels know no small letters. */
export function withCaseWarning<Report extends ChangeReport>(name: string, report: Report): Report {
  if (name === name.toUpperCase()) return report;
  const warning = `the label has "${name}" in small letters, which a real system may refuse; "${name.toUpperCase()}" is safe`;
  return { ...report, warnings: [warning, ...(report.warnings ?? [])] };
}
