import type { Charset } from "../../../../codecs/charset.ts";
import { charsetNamed, charsets } from "../../../../codecs/charsets.ts";
import { chooser, el, fill, setAttributes } from "../../kit/dom.ts";
import { Scroller } from "../../kit/scroller.ts";
import { grouped, hexText, UNPRINTABLE } from "../../kit/text.ts";
import { holds } from "../data/extents.ts";
import type { HasPlace, PlaceParts } from "../place.ts";
import type { Choice, Selection } from "../selection.ts";

/** Sixteen bytes to a row need so many pixels. */
const WIDE = 560;

/** The bytes of the chosen image, in hex and as text. */
export class HexView implements HasPlace {
  readonly element: HTMLElement;
  charset: Charset;
  readonly #scroller = new Scroller((row) => this.#drawRow(row));
  readonly #title = el("h2", {}, "Bytes");
  readonly #offsetInput = el("input", { "aria-label": "Go to offset", placeholder: "Offset or 0x…", size: 12 });
  readonly #complaint = el("p", { class: "complaint", role: "alert" });
  readonly #charsetList: HTMLSelectElement | null;
  #perRow = 16;

  constructor(
    private readonly selection: Selection,
    private readonly usualCharset: string,
    private readonly isOneOfSeveral: boolean,
  ) {
    this.charset = charsetNamed(usualCharset);
    const { element } = this.#scroller;
    setAttributes(element, {
      id: "hex",
      role: "application",
      "aria-label": "Bytes. The arrow keys move from byte to byte",
    });
    element.addEventListener("keydown", (event) => this.#onKey(event));
    element.addEventListener("click", ({ target }) => {
      const offset = target instanceof HTMLElement ? target.dataset.offset : undefined;
      if (offset !== undefined && getSelection()?.type !== "Range") this.#goTo(Number(offset));
    });
    new ResizeObserver(() => this.#perRow !== this.#fittingRow() && this.#draw()).observe(element);
    selection.follow(() => {
      this.#complain(undefined);
      this.#draw();
    });
    const names = charsets.map(({ name }) => name);
    const text = chooser("Text", names, charsets.indexOf(this.charset), (position) => this.#showAs(charsets[position]));
    this.#charsetList = text.querySelector("select");
    const bar = el("div", { class: "bar" }, this.#title, this.#offsetInput, text);
    this.element = el("div", { class: "hex" }, bar, this.#complaint, element);
    this.#offsetInput.addEventListener("keydown", ({ key }) => key === "Enter" && this.#goToTyped());
  }

  place(): PlaceParts {
    return { charset: this.charset.name === this.usualCharset ? undefined : this.charset.name };
  }

  goTo(place: URLSearchParams): void {
    const named = charsets.find(({ name }) => name === place.get("charset"));
    if (named !== undefined) this.#showAs(named);
  }

  #showAs(charset: Charset): void {
    this.charset = charset;
    if (this.#charsetList !== null) this.#charsetList.value = charset.name;
    this.#draw();
  }

  #goToTyped(): void {
    const typed = this.#offsetInput.value.replace(/[\s,]/g, "");
    const size = this.selection.current?.image.payload.size ?? 0;
    const last =
      size === 0 ? "there is no data" : `the last byte is at ${grouped(size - 1)} (0x${hexText(size - 1, 1)})`;
    if (!/^(\d+|0x[\da-f]+)$/i.test(typed)) this.#complain("An offset is a decimal number, or hex after 0x.");
    else if (Number(typed) >= size) this.#complain(`Offset ${typed} is past the end: ${last}.`);
    else this.#goTo(Number(typed));
  }

  #complain(message: string | undefined): void {
    fill(this.#complaint, message);
    setAttributes(this.#offsetInput, { "aria-invalid": message !== undefined });
  }

  #goTo(offset: number): void {
    const { current } = this.selection;
    if (current !== undefined) this.selection.chooseByte(current.image, offset);
  }

  #fittingRow(): number {
    return this.element.clientWidth >= WIDE ? 16 : 8;
  }

  #draw(): void {
    const { current } = this.selection;
    if (current === undefined) return;
    const { image, cursor, lit } = current;
    this.#perRow = this.#fittingRow();
    if (this.isOneOfSeveral) fill(this.#title, `Bytes of ${image.model.summary.name || image.model.image}`);
    this.#scroller.update(Math.ceil(image.payload.size / this.#perRow));
    // As much of what is lit as fits comes into view with the cursor.
    const last = lit.at(-1);
    const [row, lastRow] = [cursor, last === undefined ? cursor : last.offset + last.length - 1].map((at) =>
      Math.floor(at / this.#perRow),
    );
    if (lastRow > row && lastRow - row < this.#scroller.pageRows / 2) this.#scroller.reveal(lastRow);
    this.#scroller.reveal(row);
  }

  #classOf(
    { image, cursor, lit, isWhole, structure }: Choice,
    at: number,
    byte: number | undefined,
  ): string | undefined {
    const classes = [
      byte === 0 && "zero",
      holds(structure.extents, at) && "within",
      holds(lit, at) && (isWhole ? "whole" : "lit"),
      at === cursor && "cursor",
      image.damageIn({ offset: at, length: 1 }) !== undefined && "damaged",
    ];
    return classes.filter((name) => name !== false).join(" ") || undefined;
  }

  #drawRow(row: number): HTMLElement {
    const { current } = this.selection;
    const [hex, text] = [el("span", { class: "bytes" }), el("span", { class: "text" })];
    const start = row * this.#perRow;
    const size = current?.image.payload.size ?? 0;
    const bytes = current?.image.payload.read(start, this.#perRow);
    for (let at = start; current !== undefined && at < Math.min(size, start + this.#perRow); at++) {
      const byte = bytes?.at(at - start);
      const attributes = { class: this.#classOf(current, at, byte), "data-offset": at };
      const prints = byte !== undefined && this.charset.isPrintable(byte);
      hex.append(el("span", attributes, byte === undefined ? "--" : hexText(byte, 2)));
      text.append(el("span", attributes, prints ? this.charset.decode([byte]) : UNPRINTABLE));
    }
    hex.style.setProperty("--count", String(this.#perRow));
    const address = el("span", { class: "address" }, hexText(start, Math.max(6, size.toString(16).length)));
    return el("div", { class: "row" }, address, hex, text);
  }

  #onKey(event: KeyboardEvent): void {
    const page = this.#perRow * this.#scroller.pageRows;
    const steps: Readonly<Record<string, number | undefined>> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -this.#perRow,
      ArrowDown: this.#perRow,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    this.#goTo((this.selection.current?.cursor ?? 0) + step);
  }
}
