// The top of the page: what the image is, how full, how healthy, and how well its structures are known.
import { countLevels, LEVELS, type EvidenceLevel } from "../../../../codecs/evidence.ts";
import type { Report, VolumeModel } from "../../../report/model.ts";
import { badge, card, masthead, meter } from "../../kit/cards.ts";
import { button, el } from "../../kit/dom.ts";
import { capitalised, counted, percentText, sizeText } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { UnpackedImage } from "../data/image.ts";

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** Where the map counts other sectors than the system does, the system's are called logical. */
function descriptionOf({ model: { summary }, units }: UnpackedImage): string {
  const logical = summary.details?.sectors;
  if (typeof logical !== "number" || units.noun !== "sector" || logical === units.count) return summary.description;
  const size = (summary.capacity ?? NaN) / logical;
  const named = counted(logical, "logical sector") + (Number.isInteger(size) ? ` of ${size} bytes` : "");
  return summary.description.replace(`${logical} sectors`, named);
}

function identityCard({ report: { system, files }, images }: Contents): HTMLElement {
  const descriptions = new Set(images.map((image) => capitalised(descriptionOf(image))));
  if (system === null)
    return card(
      "System",
      "Not recognised",
      files.length > 0 ? `${counted(files.length, "tape file")} with data` : "Its bytes can still be read and searched",
    );
  return card("System", system.title, ...descriptions);
}

function spaceCard({ volumes, files, system }: Report): HTMLElement {
  const summaries = volumes.map(({ summary }) => summary);
  const held =
    system !== null && counted(files.filter(({ isDeleted, blocks }) => !isDeleted && !blocks).length, "file");
  if (summaries.some(({ capacity, used }) => capacity === undefined || used === undefined)) {
    const blocks = sum(volumes.flatMap(({ tape }) => tape?.files.map((file) => file.blocks) ?? []));
    const parts = [held, blocks > 0 && counted(blocks, "block")].filter((part) => part !== false);
    return card(
      "Space",
      sizeText(sum(volumes.map(({ payload }) => payload.size))),
      parts.join(" in ") || "How much of it is in use is not known",
    );
  }
  const [used, capacity] = [
    sum(summaries.map(({ used = 0 }) => used)),
    sum(summaries.map(({ capacity = 0 }) => capacity)),
  ];
  const bar = meter([
    ["used", used],
    ["rest", capacity - used],
  ]);
  return card(
    "Space",
    `${capitalised(percentText(used, capacity))} full`,
    bar,
    `${sizeText(used)} of ${sizeText(capacity)}, ${held}`,
  );
}

function healthCard({ findings, volumes, system, files }: Report, showFindings: () => void): HTMLElement {
  const tallies = (["error", "warning", "note"] as const)
    .map((severity) => ({ severity, count: findings.filter((finding) => finding.severity === severity).length }))
    .filter(({ count }) => count > 0);
  const gravest = tallies.find(({ severity }) => severity !== "note");
  const headline =
    gravest === undefined
      ? badge("good", system === null ? "Sound container" : "No faults found")
      : badge(gravest.severity, counted(gravest.count, gravest.severity));
  const lost = sum(volumes.flatMap(({ flaws }) => flaws.map(({ kind, length }) => (kind === "deleted" ? 0 : length))));
  const lacking = files.filter(({ loss }) => loss !== undefined).length;
  const others = tallies.filter((tally) => tally !== gravest).map(({ severity, count }) => counted(count, severity));
  return card(
    "Health",
    headline,
    lacking > 0 && `${counted(lacking, "file")} lost or lacking records`,
    lost > 0 && `${sizeText(lost)} missing or read with errors`,
    others.length > 0 && `With ${others.join(" and ")}`,
    findings.length === 0 && system !== null && "It passes every check",
    findings.length > 0 && el("p", {}, button({ class: "link" }, showFindings, "See the findings")),
  );
}

/** The evidence for each field of each kind of structure that occurs. The items of a list count once. */
function evidenceOf({ images }: Contents): EvidenceLevel[] {
  const [levels, seen] = [new Map<string, EvidenceLevel>(), new Set<string>()];
  for (const image of images) {
    for (const [{ layout }, { first }] of image.census) {
      if (layout === undefined || seen.has(layout)) continue;
      seen.add(layout);
      for (const { path, evidence, isGroup } of image.structure(first).fields)
        if (!isGroup) levels.set(`${layout} ${path.replace(/\[\d+\]/g, "")}`, evidence);
    }
  }
  return [...levels.values()];
}

function evidenceCard(contents: Contents): HTMLElement {
  const fields = evidenceOf(contents);
  if (fields.length === 0) return card("Evidence", "No structures", "Nothing here is decoded field by field");
  const counts = countLevels(fields);
  const shares = LEVELS.map((level) => [level, counts[level]] as const);
  const { provisional } = counts;
  const choices = contents.report.provisional.length;
  const words = shares
    .filter(([, count]) => count > 0)
    .map(([level, count]) => el("span", { class: `share ${level}` }, `${count} ${level}`));
  const byChoices = choices > 0 ? counted(choices, "provisional choice") : "Nothing provisional";
  const headline =
    provisional === 0 ? byChoices : `${capitalised(percentText(provisional, fields.length))} provisional`;
  return card("Evidence", headline, meter(shares), el("p", { class: "shares" }, "Fields:", ...words));
}

const listOf = (items: readonly string[]): HTMLElement => el("ul", {}, ...items.map((item) => el("li", {}, item)));

function notice(style: string, lead: string, items: readonly string[]): HTMLElement[] {
  if (items.length === 0) return [];
  return [
    el("aside", { class: `notice ${style}` }, el("b", {}, lead), " ", items.length === 1 ? items[0] : listOf(items)),
  ];
}

function objectionsView({ objections }: Report): HTMLElement[] {
  if (objections.length === 0) return [];
  return [el("details", { class: "notice" }, el("summary", {}, "Why it was not recognised"), listOf(objections))];
}

/** What whoever made the image wrote in its container. */
function labelView({ label }: VolumeModel): HTMLElement[] {
  const lines =
    label?.comment
      .trim()
      .split(/\r\n?|\n/)
      .filter(Boolean) ?? [];
  if (lines.length === 0 && label?.date === undefined) return [];
  const made = label?.date === undefined ? "" : `, made ${label.date.replace("T", " ")}`;
  const comment = el("blockquote", {}, ...lines.map((line) => el("p", {}, line.replaceAll("\t", " "))));
  return [el("figure", { class: "label" }, el("figcaption", {}, `Label of the image${made}`), comment)];
}

export function summaryViews(contents: Contents, brand: string | false, showFindings: () => void): HTMLElement[] {
  const { report } = contents;
  const sources = report.volumes.map(({ image, container }) =>
    el("p", { class: "source" }, el("code", {}, image), container),
  );
  const cards = [identityCard(contents), spaceCard(report), healthCard(report, showFindings), evidenceCard(contents)];
  return [
    masthead(brand, report.title, ...sources),
    ...report.volumes.flatMap(labelView),
    el("div", { class: "cards" }, ...cards),
    ...notice("warning", "Left out of this page:", report.leftOut),
    ...notice("choices", "This rests on provisional choices:", report.provisional),
    ...objectionsView(report),
  ];
}
