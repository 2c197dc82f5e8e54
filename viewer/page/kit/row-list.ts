import { setAttributes } from "./dom.ts";
import { Scroller } from "./scroller.ts";
import { clamp } from "./clamp.ts";

export interface RowListOptions {
  readonly id: string;
  readonly label: string;
  readonly role: "tree" | "grid" | "listbox";
  readonly heading?: HTMLElement;
  drawRow(row: number): HTMLElement;
  /** The keyboard has moved to a row. */
  onMove(row: number): void;
  /** A row was clicked, or Enter or the space bar was pressed on it. */
  onPress(row: number, target?: Element): void;
}

/** A long list with one current row, for mouse and keyboard. */
export class RowList {
  readonly element: HTMLElement;
  readonly #scroller: Scroller;
  #count = 0;
  #current: number | undefined;

  constructor(private readonly options: RowListOptions) {
    const { id, label, role, heading } = options;
    this.#scroller = new Scroller((row) => this.#drawRow(row), heading);
    this.element = this.#scroller.element;
    setAttributes(this.element, { id, role, "aria-label": label });
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
    this.element.addEventListener("click", ({ target }) => {
      if (!(target instanceof Element) || getSelection()?.type === "Range") return;
      const row = target.closest<HTMLElement>("[data-row]")?.dataset.row;
      if (row !== undefined) options.onPress(Number(row), target);
    });
  }

  get current(): number | undefined {
    return this.#current;
  }

  /** Draws the rows anew, with the current one in view. `shift` is how far that row has moved in the list. */
  show(count: number, current: number | undefined, shift: number = 0): void {
    this.#current = current;
    this.resize(count, shift);
    setAttributes(this.element, { "aria-activedescendant": current === undefined ? undefined : this.#idOf(current) });
    this.#scroller.reveal(current ?? 0);
  }

  /** Draws the rows anew, and leaves the view where it is. */
  resize(count: number, shift: number = 0): void {
    this.#count = count;
    if (this.options.role === "grid") setAttributes(this.element, { "aria-rowcount": count + 1 });
    this.#scroller.update(count, shift);
  }

  #idOf(row: number): string {
    return `${this.options.id}-${row}`;
  }

  #drawRow(row: number): HTMLElement {
    const element = this.options.drawRow(row);
    element.classList.add("row");
    setAttributes(element, { id: this.#idOf(row), "data-row": row, "aria-selected": row === this.#current });
    return element;
  }

  #onKey(event: KeyboardEvent): void {
    const [row, page] = [this.#current ?? -1, this.#scroller.pageRows];
    const moves: Readonly<Record<string, number | undefined>> = {
      ArrowDown: row + 1,
      ArrowUp: row - 1,
      PageDown: row + page,
      PageUp: row - page,
      Home: 0,
      End: this.#count - 1,
    };
    const [move, isPress] = [moves[event.key], event.key === "Enter" || event.key === " "];
    if (this.#count === 0 || (move === undefined && !isPress)) return;
    event.preventDefault();
    if (move === undefined) this.options.onPress(Math.max(0, row));
    else this.options.onMove(clamp(move, 0, this.#count - 1));
  }
}
