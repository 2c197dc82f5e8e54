import { restingOn } from "../codecs/evidence.ts";
import { fullMessage } from "../formats/access/losses.ts";
import type { ChangeReport } from "../formats/access/system.ts";
import { hasErrors, type Finding } from "../formats/media/findings.ts";
import { damageWarnings } from "../formats/media/flaws.ts";
import type { Medium } from "../formats/media/medium.ts";
import type { ExitCode } from "./command.ts";
import type { Terminal } from "./terminal.ts";

/** Where a finding lies: "offset 1934, sector 7, file NAMES". */
export function placeOf({ offset, sector, file }: Finding): string {
  return [
    `offset ${offset}`,
    ...(sector === undefined ? [] : [`sector ${sector}`]),
    ...(file === undefined ? [] : [`file ${file}`]),
  ].join(", ");
}

export function findingLine(finding: Finding): string {
  const { severity, image, rule, count } = finding;
  return `${severity}: ${image}, ${placeOf(finding)}: ${fullMessage(finding)} [${rule}${count > 1 ? `, ${count} times` : ""}]`;
}

export function sayRefusal(message: string, terminal: Terminal): void {
  for (const line of `platter: ${message}`.split("\n")) terminal.say(line);
}

/** Says, in one line, which provisional choices an output rests on. */
export function sayProvisional(choices: Iterable<string>, terminal: Terminal): void {
  const distinct = [...new Set(choices)];
  if (distinct.length > 0) terminal.say(`note: ${restingOn(distinct)}`);
}

export function sayOutcome({ summary, provisional, warnings }: ChangeReport, terminal: Terminal): void {
  sayRemarks({ warnings }, terminal);
  sayProvisional(provisional, terminal);
  terminal.say(summary);
}

export function sayRemarks(
  { warnings = [], notes = [] }: { readonly warnings?: readonly string[]; readonly notes?: readonly string[] },
  terminal: Terminal,
): void {
  for (const warning of warnings) terminal.say(`warning: ${warning}`);
  for (const note of notes) terminal.say(`note: ${note}`);
}

export function sayDamage(medium: Medium, terminal: Terminal): void {
  sayRemarks({ warnings: damageWarnings(medium) }, terminal);
}

/** Says what reading has met, and gives the exit code that follows from it. */
export function sayReading(
  { findings, provisional = [] }: { readonly findings: readonly Finding[]; readonly provisional?: readonly string[] },
  terminal: Terminal,
): ExitCode {
  for (const finding of findings) terminal.say(findingLine(finding));
  sayProvisional(provisional, terminal);
  return hasErrors(findings) ? 1 : 0;
}
