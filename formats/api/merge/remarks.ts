// What a merge must say, beyond its list of disputes.
import { plural, withArticle } from "../../../codecs/wording.ts";
import { hasErrors } from "../../media/findings.ts";
import { labelDropped } from "../../media/image-label.ts";
import type { Container, Flaw, Medium } from "../../media/medium.ts";
import { whyNoLabel } from "../../media/new-image.ts";
import { deletedMarksLost, type Remarks } from "../convert-image.ts";
import { haveSameData } from "./reads.ts";
import type { Dispute } from "./report.ts";

export function countOf(disputes: readonly Dispute[]): number {
  return disputes.reduce((sum, { count }) => sum + count, 0);
}

export function filesOf(disputes: readonly Dispute[]): string[] {
  return [...new Set(disputes.flatMap(({ files }) => files))];
}

export function isDamaged({ outcome }: Dispute): boolean {
  return outcome !== "settled" && outcome !== "doubtful";
}

const DOUBTS: Readonly<Record<Dispute["reason"], string>> = {
  good: "other reads pass the place without it, so it may not belong on the tape",
  majority: "the majority decided, but what it outvoted may be data",
  checks: "the volume's checks chose, and they do not cover every byte",
  fill: "a read without marks has only fill there, which may be blank or unread",
  length: "the reads differ in where a block ends",
  noise: "it is left out as noise",
  none: "nothing decides",
};

export function aboutDisputes(disputes: readonly Dispute[], target: Container): Remarks {
  const warnings: string[] = [];
  const say = (test: (dispute: Dispute) => boolean, state: string, more: string = ""): void => {
    const found = disputes.filter(test);
    if (found.length === 0) return;
    const [count, files] = [countOf(found), filesOf(found)];
    const units = `${plural(count, target.kind === "disk" ? "sector" : "block")} ${count === 1 ? "is" : "are"}`;
    const place = `${count === 1 ? "" : "the first is "}${found[0].place}`;
    warnings.push(`${units} ${state} (${place})${files.length > 0 ? `, in ${files.join(", ")}` : ""}${more}`);
  };
  say(({ outcome }) => outcome === "missing", "missing from every read");
  say(({ outcome }) => outcome === "bad", "still bad", ": no read is free of errors there");
  say(({ outcome }) => outcome === "tie", "tied", ": the reads differ and nothing decides; another read would");
  for (const [doubt, text] of Object.entries(DOUBTS))
    say(({ outcome, reason }) => outcome === "doubtful" && reason === doubt, "doubtful", `: ${text}`);
  say(({ composed }) => composed, "composed byte by byte", ": no one read has those bytes");
  if (!target.marksDamage && disputes.some(isDamaged)) {
    const better = target.kind === "disk" ? "an ImageDisk file (.imd) can, for a diskette" : "a SIMH tape (.tap) can";
    warnings.push(
      `${withArticle(target.title)} cannot mark what is missing, bad or tied, so it will pass for good; ${better}`,
    );
  }
  return { warnings, notes: [] };
}

/** Reads that never differ may be copies of one read, which must not outvote another unsaid. */
function aboutTwins(media: readonly Medium[], disputes: readonly Dispute[]): string[] {
  return media.flatMap((medium, read) => {
    const { name } = medium;
    const won = disputes.filter(({ reason, from }) => reason === "majority" && from.includes(name));
    const twin = won.length === 0 ? undefined : media.slice(0, read).find((other) => haveSameData(other, medium));
    if (twin === undefined) return [];
    return (
      `${twin.name} and ${name} hold identical data, and count as two in ${plural(countOf(won), "vote")} that they win; ` +
      `if one is a copy of the other, leave it out`
    );
  });
}

export function aboutReads(media: readonly Medium[], disputes: readonly Dispute[]): Remarks {
  const [warnings, notes] = [aboutTwins(media, disputes), new Array<string>()];
  for (const medium of media) {
    // A break in a file costs nothing if another is unbroken, and has as much.
    const isMadeGood = media.some((other) => other.payload.size >= medium.payload.size && !hasErrors(other.findings()));
    for (const { severity, message, offset, rule } of medium.findings()) {
      const isHarmless = severity === "note" || (severity === "error" && isMadeGood);
      (isHarmless ? notes : warnings).push(`${medium.name}, offset ${offset}: ${message} [${rule}]`);
    }
  }
  return { warnings, notes };
}

/** What the output's container cannot keep, apart from the marks of damage. */
export function aboutContainer(media: readonly Medium[], flaws: readonly Flaw[], target: Container): Remarks[] {
  const reason = whyNoLabel(target);
  const labels = reason === undefined ? [] : media.map((medium) => labelDropped(medium, reason));
  return [deletedMarksLost(flaws, target), ...labels];
}
