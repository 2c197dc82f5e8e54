import { needsAttention, STATUSES, type Survey } from "../../survey/model.ts";
import { badge, card, masthead, meter } from "../kit/cards.ts";
import { el, pageData, showPage } from "../kit/dom.ts";
import { counted, grouped, sizeText } from "../kit/text.ts";
import { reportLink, TONES } from "./columns.ts";
import { SurveyTable } from "./table.ts";

function tallyText(tallies: readonly (readonly [name: string, count: number])[]): string {
  return tallies.flatMap(([name, count]) => (count === 0 ? [] : `${grouped(count)} ${name}`)).join(", ");
}

function holdingsCard({ images }: Survey): HTMLElement {
  const names = images.flatMap(({ system }) => system ?? []);
  const bySystem = [...new Set(names)].map((name) => [name, names.filter((other) => other === name).length] as const);
  return card(
    "Recognised",
    counted(names.length, "image"),
    tallyText(bySystem.sort(([, left], [, right]) => right - left)),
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
  return card("Health", headline, meter(counts.map(([status, count]) => [TONES[status], count])), tallyText(words));
}

function copiesCard({ identical }: Survey): HTMLElement {
  const files = identical.reduce((sum, { paths }) => sum + paths.length, 0);
  return card(
    "Identical",
    counted(identical.length, "group"),
    files === 0 ? "No two files are the same" : `${counted(files, "file")} in all`,
  );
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
const tables = [el("a", { href: "survey.csv" }, "CSV"), " or ", el("a", { href: "survey.json" }, "JSON")];
showPage(
  el(
    "main",
    {},
    masthead(
      "survey",
      survey.folder,
      el("p", { class: "source" }, `${counted(survey.images.length, "file")}, ${size}. The same table as `, ...tables),
    ),
    el("div", { class: "cards" }, ...[holdingsCard, healthCard, copiesCard, setsCard].map((cardOf) => cardOf(survey))),
    new SurveyTable(survey.images).element,
  ),
);
