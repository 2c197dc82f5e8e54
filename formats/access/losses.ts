// What findings say of lost records, for every command that must name them or stop for them.
import { InputError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import type { Finding, LostRecord } from "../media/findings.ts";
import { listOf, objectWith } from "../media/options.ts";
import type { FileEntry } from "./system.ts";

const MOST_SHOWN = 20;

/** The findings that cost records. */
export function lossesIn(findings: readonly Finding[]): Finding[] {
  return findings.filter(({ lost }) => lost !== undefined);
}

/** The fewest records that some losses of one file come to. Several indexes may each name the same ones. */
export function fewestLost(losses: readonly Finding[]): number {
  const numbers = new Set(losses.flatMap(({ lost }) => lost?.records?.flatMap(({ number }) => number ?? []) ?? []));
  return losses.reduce((most, { lost }) => Math.max(most, lost === undefined ? 0 : (lost.count ?? 1)), numbers.size);
}

type Listed = { readonly name: string; readonly partOf?: string };

/** The same for each file. An index file's losses are those of the file that it serves. */
export function lostByFile(findings: readonly Finding[], files: readonly Listed[]): Map<string | undefined, number> {
  const owners = new Map<string | undefined, string | undefined>(files.map(({ name, partOf }) => [name, partOf]));
  const ownerOf = ({ file }: Finding): string | undefined => owners.get(file) ?? file;
  const losses = lossesIn(findings);
  const lostIn = (owner: string | undefined): number => fewestLost(losses.filter((loss) => ownerOf(loss) === owner));
  return new Map([...new Set(losses.map(ownerOf))].map((owner) => [owner, lostIn(owner)]));
}

export function totalLost(findings: readonly Finding[], files: readonly Listed[]): number {
  return [...lostByFile(findings, files).values()].reduce((sum, lost) => sum + lost, 0);
}

function recordText({ number, key }: LostRecord): string {
  return [number, key === undefined ? undefined : JSON.stringify(key)].filter((part) => part !== undefined).join(" ");
}

/** `lost: 2 records (6 "101850", 7 "101887")`; empty for a finding that costs none. */
function lossText({ lost }: Pick<Finding, "lost">): string {
  if (lost === undefined) return "";
  const { count, records = [] } = lost;
  const more = Math.max(count ?? 0, records.length) > MOST_SHOWN ? ["and more"] : [];
  const names =
    records.length === 0 ? "" : ` (${[...records.slice(0, MOST_SHOWN).map(recordText), ...more].join(", ")})`;
  return `lost: ${count === undefined ? "an unknown number of records" : plural(count, "record")}${names}`;
}

/** A finding's message with the records that it costs. */
export function fullMessage(finding: Pick<Finding, "lost" | "message">): string {
  return finding.lost === undefined ? finding.message : `${finding.message}; ${lossText(finding)}`;
}

function lossLine(finding: Finding): string {
  const place = `${finding.file ?? finding.image}: `;
  return `${finding.message.startsWith(place) ? "" : place}${fullMessage(finding)}`;
}

export const LOSS_REFUSAL =
  "this would erase the last trace of lost records, so nothing is written; --accept-loss goes on without them";

/** A change was not made, because it would leave no trace of lost records. */
export class LossError extends InputError {
  override name = "LossError";

  constructor(readonly losses: readonly Finding[]) {
    listOf(objectWith("a Finding", "rule", "message"))("the losses of new LossError", losses);
    super([`${LOSS_REFUSAL}:`, ...losses.map((finding) => `  ${lossLine(finding)}`)].join("\n"));
  }
}

/**
 * Before a change that erases what some findings rest on: throws if they cost records, unless that is accepted.
 * Returns the warnings that name them.
 */
export function weighLoss(findings: readonly Finding[], acceptLoss: boolean = false): string[] {
  const losses = lossesIn(findings);
  if (losses.length > 0 && !acceptLoss) throw new LossError(losses);
  return losses.map(lossLine);
}

/** The first warning or error that names a file or one of its parts, such as an index. */
export function faultOfFile(
  name: string,
  files: readonly FileEntry[],
  findings: readonly Finding[],
): Finding | undefined {
  const faults = findings.filter(({ severity }) => severity !== "note");
  const isPart = ({ file }: Finding): boolean => files.some((part) => part.name === file && part.partOf === name);
  return faults.find(({ file }) => file === name) ?? faults.find(isPart);
}

/** The names that the systems give to their rules for a part that lies elsewhere. */
const ELSEWHERE = /[.-](volume-not-given|volume-missing|section-absent|index-leads-elsewhere)$/;

export function wantsOtherVolume({ rule }: Finding): boolean {
  return ELSEWHERE.test(rule);
}
