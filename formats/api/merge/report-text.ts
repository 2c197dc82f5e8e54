// A merge's report in words.
import { plural } from "../../../codecs/wording.ts";
import type { Dispute, MergeReason, MergeReport } from "./report.ts";

const REASONS: Readonly<Record<MergeReason, string>> = {
  good: ", as the others are bad or lack it",
  majority: ", by majority",
  checks: ", by the volume's checks",
  fill: ", where a read has only fill",
  length: ", by its length",
  noise: ", as noise",
  none: "",
};

/** What became of a sector or block, and why. */
export function disputeText({ outcome, reason, from, composed, leftOut, files }: Dispute): string {
  const within = files.length > 0 ? `; in ${files.join(", ")}` : "";
  if (outcome === "missing") return `missing${REASONS[reason]}${within}`;
  const names = from.join(", ");
  const origin = leftOut ? `left out, as in ${names}` : `${composed ? "composed " : ""}from ${names}`;
  return `${outcome === "settled" ? "" : `${outcome}: `}${origin}${REASONS[reason]}${within}`;
}

function summaryOf({ kind, reads, totals }: MergeReport): string {
  const units = kind === "disk" ? plural(totals.all, "sector") : `${totals.all} blocks and tape marks`;
  const outcomes = { settled: "settled", doubtful: "doubtful", tie: "tied", bad: "still bad", missing: "missing" };
  const counts = Object.entries(outcomes).flatMap(([outcome, word]) => {
    const count = totals[outcome as keyof typeof outcomes];
    return count === 0 ? [] : `${count} ${word}`;
  });
  const disputed = totals.disputed === 0 ? "none disputed" : `${totals.disputed} disputed: ${counts.join(", ")}`;
  return `${plural(reads.length, "read")} of ${units}, ${disputed}`;
}

/** A line for each run of disputes that fared alike, and then the totals. */
export function* mergeLines(report: MergeReport): Generator<string> {
  const { disputes } = report;
  for (let at = 0; at < disputes.length;) {
    const [{ place }, text] = [disputes[at], disputeText(disputes[at])];
    let count = 0;
    for (let end = disputes[at].offset; disputes.at(at)?.offset === end && disputeText(disputes[at]) === text; at++) {
      count += disputes[at].count;
      end += disputes[at].length;
    }
    yield `${place}${count > 1 ? ` and the next${count > 2 ? ` ${count - 1}` : ""}` : ""}: ${text}`;
  }
  yield summaryOf(report);
}
