// The name, the type and the type's keys of one field.
import { headingOf } from "../../../../../formats/access/table-cells.ts";
import { FIELD_TYPES, type FieldDefinition, type FieldType } from "../../../../../formats/records/layout/definition.ts";
import { FIELD_PROPERTIES } from "../../../../../formats/records/layout/schema.ts";
import { storageKeys } from "../../../../workbench/layout/edits.ts";
import { el, fill } from "../../../kit/dom.ts";
import { AS_TYPED, labelled } from "../../parts/form.ts";

type Key = keyof FieldDefinition;
type Value = string | number | boolean | undefined;
type Input = HTMLInputElement | HTMLSelectElement;

const TYPES = FIELD_TYPES.filter((type) => type !== "group");

function inputFor(key: Key): Input {
  const { type, enum: choices, minimum, maximum } = FIELD_PROPERTIES[key].schema;
  const optionsOf = (names: readonly string[]): HTMLElement[] => names.map((name) => el("option", {}, name));
  const unsaid = el("option", { value: "" }, "default");
  if (key === "type") return el("select", {}, ...optionsOf(TYPES));
  if (type === "boolean") return el("select", {}, unsaid, el("option", { value: "true" }, "yes"));
  if (choices !== undefined) return el("select", {}, unsaid, ...optionsOf(choices));
  return el("input", type === "integer" ? { type: "number", min: minimum, max: maximum } : AS_TYPED);
}

function valueIn(key: Key, { value }: Input): Value {
  const { type } = FIELD_PROPERTIES[key].schema;
  if (value === "") return undefined;
  return type === "boolean" ? true : type === "integer" ? Number(value) : value;
}

export class FieldForm {
  readonly element = el("div", { class: "controls" });
  readonly #keys = el("div", { class: "type-keys" });
  readonly #inputs = new Map<Key, Input>();
  #field: FieldDefinition | undefined;
  #keysType: FieldType | undefined;

  /** `onChange` is told of every keystroke. */
  constructor(private readonly onChange: (key: Key, value: Value) => void) {
    fill(this.element, this.#control("name"), this.#control("type"), this.#keys);
  }

  /** The control that is being typed in is left alone, unless `isAnew`. */
  show(field: FieldDefinition | undefined, isAnew: boolean): void {
    this.#field = field;
    this.element.hidden = field === undefined;
    if (field === undefined) return;
    if (field.type !== this.#keysType) fill(this.#keys, ...storageKeys(field.type).map((key) => this.#control(key)));
    this.#keysType = field.type;
    for (const [key, input] of this.#inputs) if (isAnew || input !== document.activeElement) this.#restore(key, input);
  }

  focusName(): void {
    const input = this.#inputs.get("name") as HTMLInputElement;
    input.focus();
    input.select();
  }

  #restore(key: Key, input: Input): void {
    input.value = String(this.#field?.[key] || "");
  }

  #control(key: Key): HTMLElement {
    const input = inputFor(key);
    input.addEventListener("input", () => this.onChange(key, valueIn(key, input)));
    // What was refused must not stay in view as if it held.
    input.addEventListener("blur", () => this.#restore(key, input));
    this.#inputs.set(key, input);
    return labelled({ label: headingOf(key), hint: FIELD_PROPERTIES[key].schema.description }, input);
  }
}
