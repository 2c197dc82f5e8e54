// What `extract` says once the records are out.
import type { FileEntry } from "../../access/system.ts";
import { rules as tapeRules } from "../../labelled/tape/rules.ts";
import type { Finding } from "../../media/findings.ts";
import type { RecordSource } from "../../records/source.ts";
import type { Account } from "../account.ts";
import type { Volumes } from "../volumes.ts";

export interface ExtractReport {
  /** What was doubtful, not valid or left unused, a sentence each. */
  readonly warnings: readonly string[];
  /** What reading met, and all else that `validate` knows of the files. */
  readonly findings: readonly Finding[];
  /** One for each listed file that was extracted. */
  readonly accounts: readonly Account[];
  readonly provisional: readonly string[];
  /** Whether records are lost, or doubtful without `salvage`. The command then exits with 1. */
  readonly hasErrors: boolean;
}

const identityOf = ({ image, rule, file, offset }: Finding): string => JSON.stringify([image, rule, file, offset]);

/**
 * A fault that reading did not meet is an error only if it costs records: one in an index that was not used leaves
 * them right. `isAll`: the user expects all that is on the media.
 */
export function accountFor(
  volumes: Volumes,
  sources: readonly RecordSource[],
  isAll: boolean,
): Pick<ExtractReport, "findings" | "accounts"> {
  const met = volumes.findingsMet;
  const listed = sources.flatMap(({ file }) => (file !== undefined && volumes.files.includes(file) ? [file] : []));
  // An index's finding may name the records that its data file has lost. They count once, for that file.
  const isCountedElsewhere = ({ partOf }: FileEntry): boolean =>
    partOf !== undefined && listed.some(({ name }) => name === partOf);
  const accounts = volumes
    .accounts(listed)
    .files.map((account, at) => (isCountedElsewhere(listed[at]) ? { ...account, lost: 0 } : account));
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
  const isLeftBehind = ({ rule, file }: Finding): boolean =>
    isAll && rule === tapeRules.beyondEnd.id && file === undefined;
  const graded = Array.from(findings.values(), (finding): Finding =>
    isLeftBehind(finding) ? { ...finding, severity: "warning" } : finding,
  );
  return { findings: graded, accounts };
}
