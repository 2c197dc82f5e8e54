// What `extract` says once the records are out.
import type { ExitCode } from "../../../cli/command.ts";
import { findingLine, sayProvisional } from "../../../cli/messages.ts";
import type { Terminal } from "../../../cli/terminal.ts";
import { plural } from "../../../codecs/wording.ts";
import { rules as tapeRules } from "../../labelled/tape/rules.ts";
import { hasErrors, type Finding } from "../../media/findings.ts";
import type { RecordSource } from "../sources.ts";
import type { Volumes } from "../volumes.ts";

const identityOf = ({ image, rule, file, offset }: Finding): string => JSON.stringify([image, rule, file, offset]);

/**
 * Says what reading met, and all else that `validate` knows of the files. The rest fails the command only if it costs
 * records: a fault in an index that was not used leaves them right. `isAll`: the user expects all that is on the media.
 */
export function sayAccount(
  volumes: Volumes,
  sources: readonly RecordSource[],
  isAll: boolean,
  terminal: Terminal,
): ExitCode {
  const met = volumes.findingsMet;
  const listed = sources.flatMap(({ file }) => (file !== undefined && volumes.files.includes(file) ? [file] : []));
  const { files: accounts } = volumes.accounts(listed);
  const known = isAll ? volumes.check() : new Set(accounts.flatMap(({ findings }) => findings));
  const findings = new Map(met.map((finding) => [identityOf(finding), finding]));
  const isOwnLoss = ({ lost, file }: Finding): boolean =>
    lost !== undefined && (isAll || accounts.some((account) => account.lost > 0) || file === undefined);
  for (const finding of known) {
    const isMet = findings.has(identityOf(finding));
    if (!isMet && finding.severity === "note") continue;
    const severity = isOwnLoss(finding) ? "error" : isMet ? finding.severity : "warning";
    findings.set(identityOf(finding), { ...finding, severity });
  }
  for (const finding of findings.values()) {
    const isLeftBehind = isAll && finding.rule === tapeRules.beyondEnd.id && finding.file === undefined;
    terminal.say(findingLine(isLeftBehind ? { ...finding, severity: "warning" } : finding));
  }
  for (const { file, delivered, lost } of accounts.filter((account) => account.lost > 0))
    terminal.say(
      `error: ${file} gives ${plural(delivered, "record")}; at least ${lost} that the volume vouches for ${lost === 1 ? "is" : "are"} lost`,
    );
  sayProvisional(volumes.provisional, terminal);
  return hasErrors([...findings.values()]) ? 1 : 0;
}
