// Labelled controls, each with a typed value. One that is left empty has none.
import { optionFlag, type OptionDeclarations } from "../../../../codecs/options.ts";
import { headingOf } from "../../../../formats/access/table-cells.ts";
import { button, el, type Child } from "../../kit/dom.ts";

export interface Control<Value> {
  readonly element: HTMLElement;
  value(): Value;
}

export interface Caption {
  readonly label: string;
  /** The command's name for it, by which messages know it. */
  readonly flag?: string;
  readonly hint?: string;
}

type Controls = Readonly<Record<string, Control<unknown>>>;
type Values<Own extends Controls> = { [Key in keyof Own]: ReturnType<Own[Key]["value"]> };

export const AS_TYPED = { spellcheck: false, autocomplete: "off", autocapitalize: "off" } as const;

function captionOf({ label, flag }: Caption): HTMLElement {
  return el("span", {}, label, flag !== undefined && el("code", { "aria-hidden": true }, optionFlag(flag)));
}

export function labelled(caption: Caption, control: HTMLElement): HTMLElement {
  control.setAttribute("aria-label", caption.label);
  return el("label", { class: "labelled", title: caption.hint }, captionOf(caption), control);
}

export function textBox(caption: Caption, placeholder?: string, value?: string): Control<string | undefined> {
  const input = el("input", { ...AS_TYPED, placeholder, value });
  return { element: labelled(caption, input), value: () => input.value.trim() || undefined };
}

export function numberBox(caption: Caption, min: number, value?: number): Control<number | undefined> {
  const input = el("input", { type: "number", min, value });
  return { element: labelled(caption, input), value: () => (input.value === "" ? undefined : input.valueAsNumber) };
}

/** Words with spaces between them, for a flag that may be given many times. */
export function wordsBox(caption: Caption, placeholder: string): Control<string[] | undefined> {
  const { element, value } = textBox(caption, placeholder);
  return { element, value: () => value()?.split(/\s+/) };
}

export function tickBox(caption: Caption, isTicked: boolean = false): Control<true | undefined> {
  const input = el("input", { type: "checkbox" });
  input.checked = isTicked;
  const element = el("label", { class: "tick", title: caption.hint }, input, captionOf(caption));
  return { element, value: () => input.checked || undefined };
}

export type Option<Value> = readonly [text: string, value: Value];

export function listBox<Value>(caption: Caption, options: readonly Option<Value>[], chosen?: Value): Control<Value> {
  const select = el("select", {}, ...options.map(([text]) => el("option", {}, text)));
  const position = options.findIndex(([, value]) => value === chosen);
  select.selectedIndex = Math.max(0, position);
  return { element: labelled(caption, select), value: () => options[select.selectedIndex][1] };
}

/** Options for some names, after one that leaves the choice open. */
export function optional<Name extends string>(none: string, names: readonly Name[]): Option<Name | undefined>[] {
  return [[none, undefined], ...names.map((name): Option<Name> => [name, name])];
}

/** Several controls as one. */
export function group<Own extends Controls>(controls: Own): Control<Values<Own>> {
  const entries = Object.entries(controls);
  return {
    element: el("div", { class: "controls" }, ...entries.map(([, { element }]) => element)),
    value: () => Object.fromEntries(entries.map(([key, control]) => [key, control.value()])) as Values<Own>,
  };
}

type Setting = string | number | undefined;

/** Controls for the settings that a system declares. */
export function settingsGroup(
  declarations: OptionDeclarations,
  values: Readonly<Record<string, Setting>> = {},
): Control<Record<string, Setting>> {
  const controls = Object.entries(declarations).map(([name, declared]): [string, Control<Setting>] => {
    const [caption, value] = [{ label: headingOf(name), flag: name, hint: declared.meaning }, values[name]];
    if ("choices" in declared) return [name, listBox<Setting>(caption, optional("Detect", declared.choices), value)];
    if ("minimum" in declared) return [name, numberBox(caption, declared.minimum, value as number | undefined)];
    return [name, textBox(caption, undefined, value as string | undefined)];
  });
  return group(Object.fromEntries(controls));
}

export function submitButton(text: string): HTMLElement {
  return el("button", { class: "button primary" }, text);
}

/** A form that goes nowhere. Enter submits it, and the browser checks its numbers first. */
export function form(onSubmit: () => void, ...children: Child[]): HTMLFormElement {
  const element = el("form", {}, ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    onSubmit();
  });
  return element;
}

export interface FileButtonOptions {
  readonly id: string;
  readonly style?: string;
  readonly takesSeveral?: boolean;
}

export function fileButton(
  text: string,
  { id, style = "", takesSeveral = false }: FileButtonOptions,
  onChoose: (files: File[]) => void,
): HTMLElement {
  const input = el("input", { id, type: "file", hidden: true, multiple: takesSeveral || undefined });
  input.addEventListener("input", (event) => event.stopPropagation());
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // So that the same file can be chosen again.
    input.value = "";
    if (files.length > 0) onChoose(files);
  });
  const opener = button({ class: `button ${style}` }, () => input.click(), text);
  return el("span", {}, opener, input);
}
