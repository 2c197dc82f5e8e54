import { charsetNamed } from "../../../../../codecs/charsets.ts";
import { InputError } from "../../../../../codecs/errors.ts";
import { packed72 } from "../../../../../codecs/words36.ts";
import { reachOf, type FieldDefinition, type FieldType } from "../../../../../formats/records/layout/definition.ts";
import type { RecordLayoutDefinition as Definition } from "../../../../../formats/records/layout/definition.ts";
import { namesIn } from "../../../../../formats/records/layout/tree.ts";
import { fillGap, join, rename, retype, setKey, split, type LayoutFit } from "../../../../workbench/layout/edits.ts";
import type { LayoutDraft } from "../../../../workbench/layout-draft.ts";
import {
  gapAt,
  leafAt,
  leavesOf,
  namesAlong,
  type FoundField,
  type Path,
  type PlacedField,
} from "../../../../workbench/layout/places.ts";
import { button, el, fill, setAttributes } from "../../../kit/dom.ts";
import { clamp } from "../../../kit/clamp.ts";
import { Table } from "../../../kit/table.ts";
import { counted, percentText } from "../../../kit/text.ts";
import type { Records } from "../../../report/data/records.ts";
import { recordColumns, type RecordColumn } from "../../../report/views/record-columns.ts";
import { labelled } from "../../parts/form.ts";
import { actions, quiet } from "../../parts/panels.ts";
import { remarksView } from "../../parts/remarks.ts";
import type { Session } from "../../session.ts";
import { FieldForm } from "./field-form.ts";
import { Ruler } from "./ruler.ts";

/** So many records are shown byte by byte, and so many decide how a new type is stored. */
const [RULED_RECORDS, SAMPLED_RECORDS] = [4, 200];

const KEYS_HELP = "On the bytes: ← and → move, Page Up and Page Down go by field, S splits, J joins, Enter renames.";

function placeText({ offset, length, confidence }: FieldDefinition, unit: string): string {
  const sureness = confidence === undefined ? "" : ` · inferred, ${percentText(confidence, 1)} sure`;
  return `${counted(length, unit)} from ${offset}${sureness}`;
}

/** Edits the layout of one file on its records' bytes. */
export class LayoutEditor {
  readonly element: HTMLElement;
  readonly #ruler = new Ruler((at) => this.#moveTo(at));
  readonly #form = new FieldForm((key, value) => this.#change(key, value));
  readonly #table = new Table("field-records", "Records by field", (row, column) => this.#onCell(row, column));
  readonly #fieldList = el("select");
  readonly #offset = el("input", { type: "number", min: 0 });
  readonly #place = el("p", { class: "quiet" });
  readonly #remarks = el("div");
  readonly #problem = el("p", { class: "problem", role: "alert" });
  readonly #buttons = {
    split: button({ class: "button" }, () => this.#split(), "Split here"),
    join: button({ class: "button" }, () => this.#join(), "Join with the next"),
    fill: button({ class: "button" }, () => this.#fillGap(), "Make a field here"),
    undo: button({ class: "button" }, () => this.#travel("undo"), "Undo"),
    redo: button({ class: "button" }, () => this.#travel("redo"), "Redo"),
  };
  #leaves: readonly PlacedField[] = [];
  #columns: readonly RecordColumn[] = [];
  #chosen: PlacedField | undefined;
  /** Of a record, in the layout's units. */
  #length = 0;
  #cursor = 0;
  #row = 0;

  constructor(
    private readonly session: Session,
    private readonly records: Records,
    private readonly draft: LayoutDraft,
  ) {
    const finder = el(
      "div",
      { class: "actions finder" },
      labelled({ label: "Field" }, this.#fieldList),
      labelled({ label: "Offset" }, this.#offset),
      actions(...Object.values(this.#buttons)),
    );
    this.element = el(
      "div",
      { class: "editor" },
      this.#remarks,
      el(
        "section",
        { class: "pane panel", "aria-label": "The layout" },
        this.#ruler.element,
        finder,
        this.#form.element,
        el("div", {}, this.#place, this.#problem),
        el("div", { class: "keys-help" }, quiet(KEYS_HELP)),
      ),
      el("section", { class: "pane field-table" }, this.#table.element),
    );
    this.#fieldList.addEventListener("change", () => this.#choose(this.#leaves[this.#fieldList.selectedIndex]));
    this.#offset.addEventListener("change", () => this.#moveTo(Math.floor(this.#offset.valueAsNumber) || 0));
    this.#ruler.element.addEventListener("keydown", (event) => this.#onRulerKey(event));
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
  }

  /** Draws the layout as it now is. */
  refresh(isTyping: boolean = false): void {
    const { definition, remarks } = this.draft.state;
    const { records, session } = this;
    fill(this.#remarks, remarksView(remarks));
    this.#leaves = leavesOf(definition);
    fill(this.#fieldList, ...this.#leaves.map(({ path }) => el("option", {}, this.#fullName(path))));
    session.showLayout(records.file.name);
    this.#columns = recordColumns(records, true);
    this.#table.show(this.#columns, records.count, records.count > 0 ? this.#row : undefined);
    this.#length = this.#measure(definition);
    this.#cursor = Math.min(this.#cursor, this.#length - 1);
    this.#chosen = this.#underCursor();
    this.#draw(isTyping);
    this.#markColumn();
  }

  focus(): void {
    this.#ruler.element.focus({ preventScroll: true });
  }

  get #isWords(): boolean {
    return this.draft.state.definition.unit === "word";
  }

  #measure({ fields, recordLength = 0 }: Definition): number {
    const { length, size } = this.records.columns;
    const isOnText = !this.#isWords && this.records.count > 0 && !this.records.hasPlainFields(0);
    const longest = (isOnText ? size : length).reduce((most, own) => Math.max(most, own), 0);
    return Math.max(reachOf(fields), recordLength, this.#isWords ? packed72.wordsIn(longest) : longest);
  }

  #underCursor(): FoundField | undefined {
    return leafAt(this.draft.state.definition, this.#cursor, this.#chosen?.path);
  }

  #recordsFrom(first: number, most: number): Uint8Array[] {
    const length = Math.min(most, this.records.count - first);
    return Array.from({ length }, (_, step) => this.records.fieldBytes(first + step, this.#isWords));
  }

  #draw(isTyping: boolean = false): void {
    const { definition, fit } = this.draft.state;
    const [chosen, cursor, length] = [this.#chosen, this.#cursor, this.#length];
    const records = this.#recordsFrom(this.#row, RULED_RECORDS);
    const charset = charsetNamed((this.#isWords ? undefined : definition.charset) ?? fit.charset ?? "iso646");
    this.#ruler.draw({ definition, length, records, charset, cursor, chosen });
    this.#form.show(chosen?.field, !isTyping);
    this.#fieldList.selectedIndex = this.#leaves.findIndex(({ field }) => field === chosen?.field);
    this.#offset.value = String(cursor);
    const unit = definition.unit ?? "byte";
    fill(this.#place, chosen === undefined ? `No field has this ${unit}.` : placeText(chosen.field, unit));
    fill(this.#problem);
    const { split, join, fill: filler, undo, redo } = this.#buttons;
    [split.hidden, join.hidden, filler.hidden] = [chosen === undefined, chosen === undefined, chosen !== undefined];
    // A button that is disabled outright would drop the keyboard's focus.
    setAttributes(undo, { "aria-disabled": !this.draft.canUndo });
    setAttributes(redo, { "aria-disabled": !this.draft.canRedo });
  }

  #moveTo(at: number): void {
    this.#cursor = clamp(at, 0, this.#length - 1);
    this.#chosen = this.#underCursor();
    this.#draw();
    this.#markColumn();
  }

  #choose(leaf: PlacedField | undefined): void {
    if (leaf !== undefined) [this.#chosen, this.#cursor] = [leaf, leaf.field.offset];
    this.#draw();
    this.#markColumn();
  }

  #onCell(row: number, column: RecordColumn | undefined): void {
    this.#row = row;
    const name = this.#fieldOf(column);
    const leaf = this.#leaves.find(({ path }) => this.#fullName(path) === name);
    if (leaf !== undefined) [this.#chosen, this.#cursor] = [leaf, leaf.field.offset];
    this.#draw();
  }

  /** The full name of a column's field. Each element of an array has a column, and a filler has none. */
  #fieldOf(column: RecordColumn | undefined): string | undefined {
    const leaf = column?.leaf === undefined ? undefined : this.records.layout?.tree.leaves[column.leaf];
    return leaf && namesIn(leaf.keys).join(".");
  }

  /** Brings the chosen field's column into view. */
  #markColumn(): void {
    const name = this.#chosen && this.#fullName(this.#chosen.path);
    const column = this.#columns.find((own) => name !== undefined && this.#fieldOf(own) === name);
    if (this.records.count > 0) this.#table.mark(this.#row, column);
  }

  #fullName(path: Path): string {
    return namesAlong(this.draft.state.definition, path).join(".");
  }

  /** Makes an edit, or says why it cannot be made. One that has a `step` is being typed. */
  #edit(change: (definition: Definition, fit: LayoutFit) => Definition, step?: string): void {
    try {
      this.draft.edit(({ definition, fit }) => change(definition, fit), step);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return fill(this.#problem, `Not changed: ${error.message.replaceAll("\n", "; ")}`);
    }
    this.refresh(step !== undefined);
  }

  #change(key: keyof FieldDefinition, value: string | number | boolean | undefined): void {
    const path = this.#chosen?.path;
    if (path === undefined) return;
    this.#edit((definition, fit) => {
      if (key === "name") return rename(definition, path, String(value ?? ""), fit);
      if (key !== "type") return setKey(definition, path, key, value, fit);
      return retype(definition, path, value as FieldType, this.#recordsFrom(0, SAMPLED_RECORDS), fit);
    }, `${key} ${path.join()}`);
  }

  #split(): void {
    const found = this.#underCursor();
    if (found !== undefined)
      this.#edit((definition, fit) => split(definition, found.path, this.#cursor - found.shift, fit));
  }

  #join(): void {
    const path = this.#chosen?.path;
    if (path !== undefined) this.#edit((definition, fit) => join(definition, path, fit));
  }

  #fillGap(): void {
    const gap = gapAt(this.draft.state.definition, this.#cursor, 0, this.#length);
    if (gap === undefined) return fill(this.#problem, "Not changed: choose this place in the array’s first element.");
    this.#edit((definition, fit) => fillGap(definition, gap, fit));
    this.#form.focusName();
  }

  #travel(direction: "undo" | "redo"): void {
    this.draft[direction]();
    this.refresh();
  }

  #onRulerKey(event: KeyboardEvent): void {
    const position = this.#fieldList.selectedIndex;
    const next = position >= 0 ? position + 1 : this.#leaves.findIndex(({ field }) => field.offset > this.#cursor);
    const previous = position >= 0 ? position - 1 : (next < 0 ? this.#leaves.length : next) - 1;
    const acts: Readonly<Record<string, (() => void) | undefined>> = {
      arrowleft: () => this.#moveTo(this.#cursor - 1),
      arrowright: () => this.#moveTo(this.#cursor + 1),
      home: () => this.#moveTo(0),
      end: () => this.#moveTo(Infinity),
      pageup: () => this.#choose(this.#leaves[previous]),
      pagedown: () => this.#choose(this.#leaves[next]),
      s: () => this.#split(),
      j: () => this.#join(),
      enter: () => (this.#chosen === undefined ? this.#fillGap() : this.#form.focusName()),
    };
    const act = acts[event.key.toLowerCase()];
    if (act === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }

  #onKey(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const isCommand = event.ctrlKey || event.metaKey;
    if (isCommand && (key === "z" || key === "y")) {
      event.preventDefault();
      this.#travel(key === "y" || event.shiftKey ? "redo" : "undo");
    } else if (key === "enter" && event.target instanceof HTMLInputElement) this.focus();
  }
}
