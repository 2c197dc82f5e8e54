// The furniture of a screen.
import { el, type Child } from "../../kit/dom.ts";

export function screenOf(title: string, purpose: string, ...content: Child[]): HTMLElement {
  const heading = el("header", {}, el("h1", {}, title), el("p", { class: "purpose" }, purpose));
  return el("div", { class: "screen" }, heading, ...content);
}

export function panel(title: string, ...content: Child[]): HTMLElement {
  return el("section", { class: "pane panel", "aria-label": title }, el("h2", {}, title), ...content);
}

export const quiet = (...text: Child[]): HTMLElement => el("p", { class: "quiet" }, ...text);

export const actions = (...buttons: Child[]): HTMLElement => el("div", { class: "actions" }, ...buttons);

export function folded(summary: string, ...content: Child[]): HTMLDetailsElement {
  return el("details", { class: "folded" }, el("summary", {}, summary), ...content);
}

/** A short table, drawn whole. */
export function plainTable(label: string, headings: readonly string[], rows: readonly Child[][]): HTMLElement {
  const head = el("tr", {}, ...headings.map((heading) => el("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => el("tr", {}, ...cells.map((cell) => el("td", {}, cell))));
  const table = el("table", { "aria-label": label }, el("thead", {}, head), el("tbody", {}, ...body));
  return el("div", { class: "plain-table" }, table);
}
