import type { PlacedFinding } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { button, el } from "../../kit/dom.ts";
import { capitalised, grouped } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";

function placeText({ image, offset, sector, file, count, isInFraming }: PlacedFinding, namesImage: boolean): string {
  const facts = [
    namesImage && image,
    `Offset ${grouped(offset)} in the image file${isInFraming ? ", in its framing (the nearest data is shown)" : ""}`,
    sector !== undefined && `sector ${sector}`,
    file !== undefined && `file ${file}`,
    count > 1 && `${grouped(count)} times`,
  ];
  return facts.filter((fact) => fact !== false).join(" · ");
}

export function findingsView({ report, images }: Contents, onChoose: (finding: PlacedFinding) => void): HTMLElement {
  if (report.findings.length === 0)
    return el(
      "div",
      { class: "nothing" },
      badge("good", "No findings"),
      el("p", { class: "quiet" }, "Every check was passed."),
    );
  const items = report.findings.map((finding) => {
    const { severity, rule, message, source } = finding;
    const entry = button(
      {},
      () => onChoose(finding),
      el("span", {}, badge(severity, capitalised(severity)), el("code", {}, rule)),
      el("span", { class: "message" }, message),
      el("span", { class: "quiet" }, placeText(finding, images.length > 1)),
      el("span", { class: "quiet" }, `See: ${source}`),
    );
    return el("li", {}, entry);
  });
  return el("div", {}, el("ul", { id: "findings" }, ...items));
}
