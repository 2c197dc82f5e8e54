import { el, type Child } from "./dom.ts";

export type Tone = "error" | "warning" | "note" | "good" | "plain";

const SIGNS: Readonly<Record<Tone, string>> = { error: "✕", warning: "!", note: "i", good: "✓", plain: "–" };

/** Words with a sign and a colour that say the same. */
export function badge(tone: Tone, text: string): HTMLElement {
  return el("span", { class: `badge ${tone}` }, el("span", { class: "sign", "aria-hidden": true }, SIGNS[tone]), text);
}

export function card(label: string, headline: Child, ...details: Child[]): HTMLElement {
  const texts = details.map((detail) => (typeof detail === "string" ? el("p", {}, detail) : detail));
  return el("section", { class: "card" }, el("h2", {}, label), el("p", { class: "headline" }, headline), ...texts);
}

/** A bar of shares. It only illustrates: the figures must stand beside it in words. */
export function meter(shares: readonly (readonly [style: string, amount: number])[]): HTMLElement {
  const parts = shares.filter(([, amount]) => amount > 0);
  const bars = parts.map(([style, amount]) => {
    const bar = el("span", { class: style });
    bar.style.flexGrow = String(amount);
    return bar;
  });
  return el("div", { class: "meter", "aria-hidden": true }, ...bars);
}

export function masthead(kind: string | false, title: string, ...rest: Child[]): HTMLElement {
  const brand =
    kind !== false && el("p", { class: "brand" }, el("span", { class: "logo" }), el("b", {}, "Platter"), kind);
  return el("header", {}, brand, el("h1", {}, title), ...rest);
}
