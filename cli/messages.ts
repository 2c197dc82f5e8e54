import { plural } from "../codecs/wording.ts";
import { fullMessage } from "../formats/access/losses.ts";
import type { ChangeReport } from "../formats/access/system.ts";
import type { Objection } from "../formats/api/identify.ts";
import type { Volumes } from "../formats/api/volumes.ts";
import { hasErrors, type Finding } from "../formats/media/findings.ts";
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

export function objectionLine({ layer, name, reason }: Objection): string {
  return `  ${layer} ${name}: ${reason}`;
}

export function sayRefusal(message: string, terminal: Terminal): void {
  for (const line of `platter: ${message}`.split("\n")) terminal.say(line);
}

/** Says, in one line, which provisional choices an output rests on. */
export function sayProvisional(choices: Iterable<string>, terminal: Terminal): void {
  const distinct = [...new Set(choices)];
  if (distinct.length > 0) terminal.say(`note: this rests on provisional choices: ${distinct.join("; ")}`);
}

export function sayOutcome({ summary, provisional, warnings = [] }: ChangeReport, terminal: Terminal): void {
  for (const warning of warnings) terminal.say(`warning: ${warning}`);
  sayProvisional(provisional, terminal);
  terminal.say(summary);
}

/** Warns of an image's missing and bad data, and of what becomes of each. */
export function sayDamage(
  { name, flaws, kind, fileOffset }: Medium,
  terminal: Terminal,
  fates: { readonly missing?: string; readonly bad?: string } = {},
): void {
  for (const damage of ["missing", "bad"] as const) {
    const found = flaws.filter((flaw) => flaw.kind === damage);
    if (found.length === 0) continue;
    const first = `the first is ${found[0].place}, at offset ${fileOffset(found[0].offset)}`;
    const fate = fates[damage] === undefined ? "" : `; ${fates[damage]}`;
    terminal.say(
      `warning: ${name} has ${plural(found.length, `${damage} ${kind === "disk" ? "sector" : "block"}`)} (${first})${fate}`,
    );
  }
}

/** Says what reading has met, and gives the exit code that follows from it. */
export function sayReading(
  { findings, provisional }: Pick<Volumes, "findings" | "provisional">,
  terminal: Terminal,
): ExitCode {
  for (const finding of findings) terminal.say(findingLine(finding));
  sayProvisional(provisional, terminal);
  return hasErrors(findings) ? 1 : 0;
}
