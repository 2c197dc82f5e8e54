// Shows all that a command would say about its work.
import { restingOn } from "../../../../codecs/evidence.ts";
import { fullMessage } from "../../../../formats/access/losses.ts";
import type { Finding, Severity } from "../../../../formats/media/findings.ts";
import type { Remarks } from "../../../workbench/jobs/outcome.ts";
import { badge } from "../../kit/cards.ts";
import { el, type Child } from "../../kit/dom.ts";
import { capitalised, grouped } from "../../kit/text.ts";

const SEVERITIES: readonly Severity[] = ["error", "warning", "note"];

interface Remark {
  readonly severity: Severity;
  readonly text: string;
  readonly place?: string;
}

function remarkOf(finding: Finding): Remark {
  const { severity, image, offset, file, count, rule } = finding;
  const place = [image, `offset ${grouped(offset)}`, file, count > 1 ? `${grouped(count)} times` : undefined, rule];
  return { severity, text: fullMessage(finding), place: place.filter((part) => part !== undefined).join(" · ") };
}

/** The gravest first. */
function listed({ errors = [], warnings = [], findings = [], notes = [], provisional = [] }: Remarks): Remark[] {
  const as = (severity: Severity, texts: readonly string[]): Remark[] => texts.map((text) => ({ severity, text }));
  const all = [
    ...as("error", errors),
    ...as("warning", warnings),
    ...findings.map(remarkOf),
    ...as("note", provisional.length === 0 ? notes : [...notes, restingOn([...new Set(provisional)])]),
  ];
  return SEVERITIES.flatMap((severity) => all.filter((remark) => remark.severity === severity));
}

/** The later remarks, with the earlier warnings and notes that they do not repeat. */
export function together(earlier: Remarks, later: Remarks): Remarks {
  const both = (key: "warnings" | "notes"): string[] => [...new Set([...(earlier[key] ?? []), ...(later[key] ?? [])])];
  return { ...later, warnings: both("warnings"), notes: both("notes") };
}

/** Undefined if there are only notes, or nothing. */
export function gravest(remarks: Remarks): "error" | "warning" | undefined {
  const severity = listed(remarks).at(0)?.severity;
  return severity === "note" ? undefined : severity;
}

export function remarksView(remarks: Remarks): Child {
  const items = listed(remarks).map(({ severity, text, place }) =>
    el(
      "li",
      {},
      badge(severity, capitalised(severity)),
      el("span", {}, text, place !== undefined && el("small", { class: "quiet" }, place)),
    ),
  );
  return items.length > 0 && el("ul", { class: "remarks" }, ...items);
}

/** Why something could not be done. The message may have several lines. */
export function refusalView(lead: string, message: string): HTMLElement {
  const lines = message.split("\n").map((line) => el("p", {}, line));
  return el("div", { class: "notice error refusal", role: "alert" }, el("b", {}, lead), ...lines);
}

export function failureView(lead: string, { message, isFault }: { message: string; isFault: boolean }): HTMLElement {
  const blame = "\nThe cause lies in Platter or in the browser. Your files are unchanged.";
  return refusalView(lead, isFault ? message + blame : message);
}
