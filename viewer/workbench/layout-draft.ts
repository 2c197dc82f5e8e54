import type { RecordLayoutDefinition } from "../../formats/records/layout/definition.ts";
import type { GivenFile } from "./jobs/images.ts";
import type { Remarks } from "./jobs/outcome.ts";
import type { LayoutFit } from "./layout/edits.ts";

export interface LayoutState {
  readonly definition: RecordLayoutDefinition;
  readonly fit: LayoutFit;
  /** The layout file or copybook, unless it was inferred. */
  readonly from?: GivenFile;
  /** What was said when the layout was read or inferred. */
  readonly remarks: Remarks;
}

/** A layout that is being edited, with each state that it has had. */
export class LayoutDraft {
  #states: LayoutState[];
  #position = 0;
  #saved: RecordLayoutDefinition;
  #lastStep: string | undefined;

  constructor(start: LayoutState) {
    this.#states = [start];
    this.#saved = start.definition;
  }

  get state(): LayoutState {
    return this.#states[this.#position];
  }

  get canUndo(): boolean {
    return this.#position > 0;
  }

  get canRedo(): boolean {
    return this.#position < this.#states.length - 1;
  }

  get isUnsaved(): boolean {
    return this.state.definition !== this.#saved;
  }

  markSaved(): void {
    this.#saved = this.state.definition;
  }

  /** Edits in a row that give the same `step`, as the letters of a name do, each take the place of the one before. */
  edit(change: (state: LayoutState) => RecordLayoutDefinition, step?: string): void {
    const base = step !== undefined && step === this.#lastStep ? this.#position - 1 : this.#position;
    this.#follow(base, { ...this.#states[base], definition: change(this.#states[base]) });
    this.#lastStep = step;
  }

  /** Takes another layout. That can be undone too. */
  replace(state: LayoutState): void {
    this.#follow(this.#position, state);
    this.#lastStep = undefined;
    this.markSaved();
  }

  /** For records that are now read in another way. */
  refit(changes: LayoutFit): void {
    this.#states = this.#states.map((state) => ({ ...state, fit: { ...state.fit, ...changes } }));
  }

  undo(): void {
    if (this.canUndo) this.#position--;
    this.#lastStep = undefined;
  }

  redo(): void {
    if (this.canRedo) this.#position++;
    this.#lastStep = undefined;
  }

  #follow(base: number, state: LayoutState): void {
    this.#states = [...this.#states.slice(0, base + 1), state];
    this.#position = base + 1;
  }
}
