import { el } from "./dom.ts";
import { clamp } from "./clamp.ts";

/** As in the style sheet. */
const ROW_HEIGHT = 24;
/** Browsers ignore heights from about 17 million pixels. Past this one, a pixel of scrolling stands for several. */
const TALLEST = 8_000_000;
/** Drawn beyond each edge, since a browser scrolls before it tells. */
const SPARE_ROWS = 8;

/** Scrolls through any number of rows, and draws only those in view. */
export class Scroller {
  readonly element: HTMLElement;
  readonly #rows = el("div", { class: "rows", role: "presentation" });
  readonly #track = el("div", { class: "track", role: "presentation" }, this.#rows);
  #count = 0;
  /** How far down the view starts, in the pixels that all rows would take. */
  #top = 0;
  #firstDrawn = 0;
  /** A row that is to be shown as soon as the element has a size. */
  #awaited: number | undefined;

  constructor(
    private readonly drawRow: (row: number) => HTMLElement,
    private readonly heading?: HTMLElement,
  ) {
    this.element = el("div", { class: "scroller", tabindex: 0 }, heading, this.#track);
    this.element.addEventListener("scroll", () => this.#onScroll());
    this.element.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    new ResizeObserver(() =>
      this.#awaited === undefined ? this.#moveTo(this.#top) : this.reveal(this.#awaited),
    ).observe(this.element);
  }

  /** How many whole rows are in view. */
  get pageRows(): number {
    return Math.max(1, Math.floor(this.#height / ROW_HEIGHT));
  }

  /** Draws the rows anew. With `shift`, the view moves by so many rows. */
  update(count: number, shift: number = 0): void {
    this.#count = count;
    this.#rows.replaceChildren();
    this.#track.style.height = `${Math.min(count * ROW_HEIGHT, TALLEST)}px`;
    this.#moveTo(this.#top + shift * ROW_HEIGHT);
  }

  /** Scrolls a row into view: by as little as will do if it is near, and to the upper part if it is far. */
  reveal(row: number): void {
    const [start, height] = [row * ROW_HEIGHT, this.#height];
    this.#awaited = height > 0 ? undefined : row;
    if (height <= 0) return;
    const nearest = clamp(this.#top, start + ROW_HEIGHT - height, start);
    const isNear = Math.abs(nearest - this.#top) <= 2 * ROW_HEIGHT;
    this.#moveTo(isNear ? nearest : start - Math.floor(this.pageRows / 4) * ROW_HEIGHT);
  }

  get #height(): number {
    return this.element.clientHeight - (this.heading?.offsetHeight ?? 0);
  }

  /** Pixels of rows for each pixel of scrolling. */
  get #scale(): number {
    return Math.max(1, (this.#count * ROW_HEIGHT - this.#height) / (TALLEST - this.#height));
  }

  #moveTo(top: number): void {
    this.#top = clamp(top, 0, this.#count * ROW_HEIGHT - this.#height);
    this.element.scrollTop = this.#top / this.#scale;
    this.#draw();
  }

  #onScroll(): void {
    const { scrollTop } = this.element;
    const scale = this.#scale;
    // A scroll that `moveTo` caused has been rounded, and must not undo its finer position.
    if (scale === 1 || Math.abs(scrollTop - this.#top / scale) > 1) this.#top = scrollTop * scale;
    this.#draw();
  }

  /** Keeps the wheel at its usual pace where the scroll bar is scaled. */
  #onWheel(event: WheelEvent): void {
    if (this.#scale === 1 || event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    this.#moveTo(this.#top + event.deltaY * [1, ROW_HEIGHT, this.#height][event.deltaMode]);
  }

  #draw(): void {
    if (this.#height <= 0) return;
    const firstInView = Math.floor(this.#top / ROW_HEIGHT);
    const first = Math.max(0, firstInView - SPARE_ROWS);
    const after = Math.min(this.#count, firstInView + this.pageRows + 2 + SPARE_ROWS);
    this.#rows.style.top = `${this.element.scrollTop - this.#top + first * ROW_HEIGHT}px`;
    this.#drawRange(first, after);
  }

  /** Keeps the rows that are drawn already, so that scrolling costs only those that come into view. */
  #drawRange(first: number, after: number): void {
    const rows = this.#rows;
    const drawn = (from: number, to: number): HTMLElement[] =>
      Array.from({ length: to - from }, (_, row) => this.drawRow(from + row));
    const [keptFirst, keptAfter] = [
      Math.max(first, this.#firstDrawn),
      Math.min(after, this.#firstDrawn + rows.childElementCount),
    ];
    if (keptFirst >= keptAfter) rows.replaceChildren(...drawn(first, after));
    else {
      for (let row = this.#firstDrawn; row < keptFirst; row++) rows.firstElementChild?.remove();
      while (rows.childElementCount > keptAfter - keptFirst) rows.lastElementChild?.remove();
      rows.prepend(...drawn(first, keptFirst));
      rows.append(...drawn(keptAfter, after));
    }
    this.#firstDrawn = first;
  }
}
