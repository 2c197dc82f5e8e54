import type { Charset } from "../../../../codecs/charset.ts";
import { el, fill } from "../../kit/dom.ts";
import { RowList } from "../../kit/row-list.ts";
import { grouped, visible } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { UnpackedImage } from "../data/image.ts";
import { search, type Hit } from "../data/search.ts";
import type { HasPlace, PlaceParts } from "../place.ts";
import type { Selection } from "../selection.ts";

const MOST_HITS = 10_000;
/** The search stops for the browser after so long, and waits so long for more typing. */
const SLICE_MS = 12;
const TYPING_MS = 150;
const HINT = "Searches the records of every file, and then all other bytes, in any letter case.";

/** A gap may be long, so its name alone would not tell hits apart. */
function regionText({ regions }: UnpackedImage, offset: number): string {
  const region = regions.at(offset);
  return regions.kindOf(region).isGap === true
    ? `${grouped(offset)}: ${regions.nameOf(region)}`
    : regions.nameOf(region);
}

function hitRow(hit: Hit): HTMLElement {
  const where =
    "records" in hit
      ? `${hit.records.file.name} record ${hit.records.columns.number[hit.row]}`
      : regionText(hit.image, hit.at);
  const [before, match, after] = hit.excerpt.map(visible);
  const excerpt = el("span", { class: "value" }, before, el("mark", {}, match), after);
  return el("div", { role: "option" }, el("span", { class: "name", title: where }, where), excerpt);
}

export class SearchView implements HasPlace {
  readonly element: HTMLElement;
  readonly #input = el("input", {
    type: "search",
    "aria-label": "Search for text",
    placeholder: "Search for text",
    spellcheck: false,
  });
  readonly #status = el("p", { class: "footnote quiet", role: "status" }, HINT);
  readonly #list: RowList;
  #hits: Hit[] = [];
  #timer: number | undefined;

  constructor(
    private readonly contents: Contents,
    private readonly selection: Selection,
    private readonly charsetInUse: () => Charset,
    signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => clearTimeout(this.#timer));
    const choose = (row: number): void => this.#choose(row);
    this.#list = new RowList({
      id: "hits",
      label: "Matches",
      role: "listbox",
      drawRow: (row) => hitRow(this.#hits[row]),
      onMove: choose,
      onPress: choose,
    });
    this.element = el(
      "div",
      { class: "search" },
      el("div", { class: "bar" }, this.#input),
      this.#status,
      this.#list.element,
    );
    this.#input.addEventListener("input", () => this.#start());
    this.#input.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && this.#hits.length > 0) this.#choose(((this.#list.current ?? -1) + 1) % this.#hits.length);
    });
  }

  place(): PlaceParts {
    return { find: this.#input.value || undefined };
  }

  goTo(place: URLSearchParams): void {
    const query = place.get("find");
    if (query === null || query === this.#input.value) return;
    this.#input.value = query;
    this.#start();
  }

  #start(): void {
    const query = this.#input.value;
    clearTimeout(this.#timer);
    this.#hits = [];
    this.#list.show(0, undefined);
    fill(this.#status, query === "" ? HINT : "Searching…");
    if (query !== "")
      this.#timer = window.setTimeout(
        () => this.#continue(search(this.contents, query, this.charsetInUse())),
        TYPING_MS,
      );
  }

  #continue(steps: Iterator<Hit | undefined>): void {
    const [hits, before, due] = [this.#hits, this.#hits.length, performance.now() + SLICE_MS];
    let isDone = false;
    while (!isDone && hits.length < MOST_HITS && performance.now() < due) {
      const step = steps.next();
      isDone = step.done === true;
      if (step.done !== true && step.value !== undefined) hits.push(step.value);
    }
    if (hits.length > before) this.#list.resize(hits.length);
    const tally = hits.length === 1 ? "1 match" : `${hits.length === 0 ? "No" : grouped(hits.length)} matches`;
    const isFull = hits.length >= MOST_HITS;
    fill(
      this.#status,
      isDone ? tally : isFull ? `The first ${tally}; type more to narrow them` : `Searching… ${tally} so far`,
    );
    if (!isDone && !isFull) this.#timer = window.setTimeout(() => this.#continue(steps));
  }

  #choose(row: number): void {
    const hit = this.#hits[row];
    const part = { offset: hit.at, length: hit.excerpt[1].length };
    this.#list.show(this.#hits.length, row);
    if ("records" in hit) this.selection.chooseRecord({ records: hit.records, row: hit.row }, part);
    else this.selection.chooseBytes(hit.image, part);
  }
}
