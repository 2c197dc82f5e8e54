// A few records, byte by byte, under the fields that lie on them.
import type { Charset } from "../../../../../codecs/charset.ts";
import { packed72 } from "../../../../../codecs/words36.ts";
import type { RecordLayoutDefinition } from "../../../../../formats/records/layout/definition.ts";
import { leafAt, type FoundField, type PlacedField } from "../../../../workbench/layout/places.ts";
import { el, fill, setAttributes } from "../../../kit/dom.ts";
import { clamp } from "../../../kit/clamp.ts";
import { hexText, visible } from "../../../kit/text.ts";

/** So many bytes of a long record are drawn, around the cursor. */
const WINDOW = 256;
/** The window moves when the cursor comes this near to its edge. */
const MARGIN = 8;
/** As many as the style sheet has. */
const COLOURS = 8;

export interface RulerView {
  readonly definition: RecordLayoutDefinition;
  /** In the layout's units. */
  readonly length: number;
  readonly records: readonly Uint8Array[];
  readonly charset: Charset;
  readonly cursor: number;
  readonly chosen: PlacedField | undefined;
}

/** Bytes in a row that one field has, or that none has. */
interface Band {
  readonly leaf: FoundField | undefined;
  readonly start: number;
  end: number;
}

/** Where alternatives overlap, the chosen one is shown. */
function bandsOf({ definition, chosen }: RulerView, start: number, end: number): Band[] {
  const bands: Band[] = [];
  for (let at = start; at < end; at++) {
    const leaf = leafAt(definition, at, chosen?.path);
    const last = bands.at(-1);
    if (last && last.leaf?.field === leaf?.field && last.leaf?.shift === leaf?.shift) last.end++;
    else bands.push({ leaf, start: at, end: at + 1 });
  }
  return bands;
}

function cellOf({ definition, charset }: RulerView, record: Uint8Array, at: number): HTMLElement {
  if (definition.unit === "word") {
    const isThere = at < packed72.wordsIn(record.length);
    return el("span", {}, isThere && packed72.wordAt(record, at).toString(8).padStart(12, "0"));
  }
  if (at >= record.length) return el("span");
  return el("span", {}, el("b", {}, visible(charset.decode(record, at, at + 1))), hexText(record[at], 2));
}

function bandView(view: RulerView, { leaf, start, end }: Band, position: number): HTMLElement {
  const columns = Array.from({ length: end - start }, (_, step) => {
    const at = start + step;
    const cells = view.records.map((record) => cellOf(view, record, at));
    const offset = el("small", {}, (at === start || at === view.cursor || at % 5 === 0) && String(at));
    return el("div", { class: at === view.cursor ? "unit cursor" : "unit", "data-at": at }, offset, ...cells);
  });
  const name = leaf?.field.name ?? "no field";
  const isChosen = leaf !== undefined && leaf.field === view.chosen?.field;
  const label = el(
    "p",
    { "data-at": start, title: name },
    el("span", {}, el("b", {}, name), ` ${leaf?.field.type ?? ""}`),
  );
  const band = el("div", { class: isChosen ? "band chosen" : "band" }, label, el("div", {}, ...columns));
  band.style.setProperty("--tone", leaf === undefined ? "var(--faint)" : `var(--file-${position % COLOURS})`);
  return band;
}

export class Ruler {
  readonly element = el("div", { id: "ruler", role: "slider", tabindex: 0, "aria-label": "The bytes of a record" });
  #start = 0;

  constructor(onPoint: (at: number) => void) {
    this.element.addEventListener("click", ({ target }) => {
      const at = (target as Element).closest<HTMLElement>("[data-at]")?.dataset.at;
      if (at !== undefined) onPoint(Number(at));
    });
  }

  draw(view: RulerView): void {
    const { length, cursor, chosen, definition } = view;
    const isInside = cursor >= this.#start + MARGIN && cursor < this.#start + WINDOW - MARGIN;
    if (!isInside) this.#start = clamp(cursor - WINDOW / 2, 0, length - WINDOW);
    const bands = bandsOf(view, this.#start, Math.min(length, this.#start + WINDOW));
    const { scrollLeft } = this.element;
    fill(this.element, ...bands.map((band, position) => bandView(view, band, position)));
    setAttributes(this.element, {
      "aria-valuemin": 0,
      "aria-valuemax": length - 1,
      "aria-valuenow": cursor,
      "aria-valuetext": `${definition.unit ?? "byte"} ${cursor}, in ${chosen?.field.name ?? "no field"}`,
    });
    this.#reveal(scrollLeft);
  }

  /** Scrolls sideways by as little as shows the cursor. The page itself stays where it is. */
  #reveal(scrollLeft: number): void {
    const { offsetLeft = 0, offsetWidth = 0 } = this.element.querySelector<HTMLElement>(".cursor") ?? {};
    const [least, most] = [offsetLeft + 2 * offsetWidth - this.element.clientWidth, offsetLeft - offsetWidth];
    this.element.scrollLeft = clamp(scrollLeft, least, most);
  }
}
