import { needsAttention, STATUSES, type Survey } from "../../survey/model.ts";
import { badge, card, masthead, meter } from "../kit/cards.ts";
import { el, pageData, showPage, type Child } from "../kit/dom.ts";
import { counted, grouped, sizeText } from "../kit/text.ts";
import { reportLink, TONES } from "./columns.ts";
import { SurveyTable } from "./table.ts";

function tallyText(tallies: readonly (readonly [name: string, count: number])[]): string {
  return tallies.flatMap(([name, count]) => (count === 0 ? [] : `${grouped(count)} ${name}`)).join(", ");
}

function holdingsCard({ images, catalogue }: Survey): HTMLElement {
  const names = images.flatMap(({ system }) => system ?? []);
  const bySystem = [...new Set(names)].map((name) => [name, names.filter((other) => other === name).length] as const);
  return card(
    "Recognised",
    counted(names.length, "image"),
    tallyText(bySystem.sort(([, left], [, right]) => right - left)),
    `${counted(catalogue.length, "file")} in the catalogue`,
  );
}

function healthCard({ images }: Survey): HTMLElement {
  const counts = STATUSES.map((status) => [status, images.filter((row) => row.status === status).length] as const);
  const urgent = images.filter(needsAttention).length;
  const headline =
    urgent === 0
      ? badge("good", "No errors")
      : badge("error", `${grouped(urgent)} need${urgent === 1 ? "s" : ""} attention`);
  const words = counts.map(
    ([status, count]) => [status === "errors" || status === "warnings" ? `with ${status}` : status, count] as const,
  );
  const lost = images.reduce((sum, row) => sum + (row.lost ?? 0), 0);
  const shares = meter(counts.map(([status, count]) => [TONES[status], count]));
  return card("Health", headline, shares, tallyText(words), lost > 0 && `At least ${counted(lost, "record")} lost`);
}

type Groups = readonly { readonly paths: readonly string[] }[];

function pathsIn(groups: Groups): number {
  return groups.reduce((sum, { paths }) => sum + paths.length, 0);
}

function copiesCard({ identical, sameContents }: Survey): HTMLElement {
  const groups = identical.length + sameContents.length;
  const tally = (kind: string, some: Groups): Child =>
    some.length > 0 && `${kind}: ${counted(pathsIn(some), "file")} in ${counted(some.length, "group")}`;
  return card(
    "Copies",
    counted(groups, "group"),
    groups === 0 && "No two files are the same",
    tally("Identical", identical),
    tally("Same contents", sameContents),
  );
}

function skippedNotice({ skipped }: Survey): Child {
  const items = skipped.map(({ reason, count, paths }) =>
    el("li", {}, el("b", {}, count === 1 ? paths[0] : counted(count, "file")), `: ${reason}`),
  );
  const summary = el("summary", {}, `Skipped, or not read as images: ${counted(pathsIn(skipped), "file")}`);
  return skipped.length > 0 && el("details", { class: "notice skipped" }, summary, el("ul", {}, ...items));
}

function setsCard({ sets }: Survey): HTMLElement {
  const links = sets.map(({ name, report }, position) => el("li", {}, `${position + 1}. `, reportLink(report, name)));
  return card(
    "Volume sets",
    counted(sets.length, "set"),
    sets.length === 0 ? "No file was found to span volumes" : el("ul", { class: "sets" }, ...links),
  );
}

const survey = pageData<Survey>();
const size = sizeText(survey.images.reduce((sum, { bytes }) => sum + (bytes ?? 0), 0));
const link = (name: string): HTMLElement => el("a", { href: name }, name);
const tables = [link("survey.csv"), ", ", link("catalogue.csv"), " and ", link("survey.json")];
const table = new SurveyTable(survey);
showPage(
  el(
    "main",
    {},
    masthead(
      "survey",
      survey.folder,
      el("p", { class: "source" }, `${counted(survey.images.length, "file")}, ${size}. The same in `, ...tables),
    ),
    el("div", { class: "cards" }, ...[holdingsCard, healthCard, copiesCard, setsCard].map((cardOf) => cardOf(survey))),
    table.element,
    skippedNotice(survey),
  ),
);
table.resume();
