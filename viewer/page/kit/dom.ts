// Elements are made here and nowhere else, so that a string can only ever become text.
import { printable } from "../../../codecs/json.ts";

export type Child = Node | string | undefined | false;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, printable(String(value)));
  }
}

/** Replaces what an element holds. Control characters and invisible ones are spelt out. */
export function fill(element: Element, ...children: Child[]): void {
  const present = children.filter((child) => child !== undefined && child !== false);
  element.replaceChildren(...present.map((child) => (typeof child === "string" ? printable(child) : child)));
}

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  fill(element, ...children);
  return element;
}

export function svg(tag: "svg" | "path", attributes: Attributes, ...children: Node[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function button(attributes: Attributes, onPress: () => void, ...children: Child[]): HTMLButtonElement {
  const element = el("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onPress);
  return element;
}

/** A labelled list to choose from. `onChange` gets the position of the choice. */
export function chooser(
  label: string,
  choices: readonly string[],
  chosen: number,
  onChange: (position: number) => void,
): HTMLElement {
  const select = el("select", {}, ...choices.map((choice) => el("option", {}, choice)));
  select.selectedIndex = chosen;
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return el("label", { class: "chooser" }, el("span", {}, label), select);
}

/** The data that the command put in the page. */
export function pageData<Data>(): Data {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null") as Data;
}

/** Puts the drawn page in the place of the notice that it opened with. */
export function showPage(...parts: Node[]): void {
  document.getElementById("waiting")?.replaceWith(...parts);
}
