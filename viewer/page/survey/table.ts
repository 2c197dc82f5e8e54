import type { Survey } from "../../survey/model.ts";
import { button, chooser, el, fill, setAttributes } from "../kit/dom.ts";
import { counted, grouped } from "../kit/text.ts";
import { catalogueList } from "./catalogue-list.ts";
import { imageList } from "./image-list.ts";
import type { List } from "./list.ts";
import { storedPlace, storePlace, type Arrangement, type Group, type ListName, type Place } from "./place.ts";

/** More are drawn on request. */
const ROWS_AT_ONCE: Readonly<Record<ListName, number>> = { images: 2500, catalogue: 500 };
const LIST_NAMES: readonly ListName[] = ["images", "catalogue"];
const SCROLL_PAUSE_MS = 100;

/** The images, or the files on them. All that it shows follows from its `Place`, and none from the controls. */
export class SurveyTable {
  readonly element: HTMLElement;
  readonly #lists: Readonly<Record<ListName, List>>;
  readonly #switches = LIST_NAMES.map((list) => button({ class: "switch" }, () => this.#change({ list })));
  readonly #input = el("input", {
    type: "search",
    // Firefox would put back a value of its own.
    autocomplete: "off",
    "aria-label": "Filter",
    placeholder: "Filter by path, volume, file name or hash",
  });
  readonly #view = el("span");
  readonly #status = el("span", { class: "quiet", role: "status" });
  readonly #headings = el("tr");
  readonly #body = el("tbody");
  readonly #frame = el(
    "div",
    { class: "frame", tabindex: 0, role: "region" },
    el("table", {}, el("thead", {}, this.#headings), this.#body),
  );
  readonly #more = el("div", { class: "bar" });
  #place = storedPlace();

  constructor(survey: Survey) {
    const images = imageList(survey, (group, list) => this.#narrow(group, list));
    this.#lists = { images, catalogue: catalogueList(survey) };
    const switches = el("div", { class: "switches", role: "group", "aria-label": "List" }, ...this.#switches);
    const bar = el("div", { class: "bar filters" }, switches, this.#input, this.#view, this.#status);
    this.element = el("section", { class: "pane" }, bar, this.#frame, this.#more);
    this.#input.addEventListener("input", () => this.#change({ text: this.#input.value }));
    this.#drawControls();
    this.#drawRows();
  }

  /** Scrolls to where the reader was, and from then on notes where they go. The table must be in the page. */
  resume(): void {
    const { scroll, followed } = this.#place;
    history.scrollRestoration = "manual";
    this.#frame.scrollTo(scroll.left, scroll.top);
    window.scrollTo(0, scroll.page);
    if (followed !== null) this.#body.rows.item(followed)?.querySelector("a")?.focus({ preventScroll: true });
    let timer: number | undefined;
    const onScroll = (): void => {
      window.clearTimeout(timer);
      timer = window.setTimeout(() => this.#store(), SCROLL_PAUSE_MS);
    };
    document.addEventListener("scroll", onScroll, { capture: true });
    window.addEventListener("beforeunload", () => this.#store());
    document.addEventListener("click", ({ target }) => {
      const link = (target as Element).closest("a");
      if (link !== null) this.#store({ followed: link.closest("tr")?.sectionRowIndex ?? null });
    });
  }

  get #arrangement(): Arrangement {
    return this.#place.arrangements[this.#place.list];
  }

  #store(change: Partial<Place> = {}): void {
    const scroll = { page: window.scrollY, top: this.#frame.scrollTop, left: this.#frame.scrollLeft };
    this.#place = { ...this.#place, ...change, scroll };
    storePlace(this.#place);
  }

  /** Other rows are shown from their top. */
  #change(change: Partial<Place>): void {
    const { list } = this.#place;
    this.#place = { ...this.#place, pages: 1, followed: null, ...change };
    if (this.#place.list !== list || "group" in change) this.#drawControls();
    this.#drawRows();
    if (change.pages === undefined) this.#frame.scrollTo(this.#place.list === list ? this.#frame.scrollLeft : 0, 0);
    this.#store();
  }

  #arrangements(change: Partial<Arrangement>, list: ListName = this.#place.list): Place["arrangements"] {
    const { arrangements } = this.#place;
    return { ...arrangements, [list]: { ...arrangements[list], ...change } };
  }

  /** Shows the whole group, whatever the filter was. */
  #narrow(group: Group, list: ListName): void {
    this.#change({ group, list, text: "", arrangements: this.#arrangements({ view: 0 }, list) });
    this.#status.querySelector("button")?.focus();
  }

  #widen(): void {
    this.#change({ group: null });
    this.#frame.focus({ preventScroll: true });
  }

  /** Counts sort from the greatest first. */
  #sortBy(column: number, isNumeric: boolean | undefined): void {
    const isAgain = column === this.#arrangement.column;
    const isDescending = isAgain ? this.#arrangement.direction > 0 : isNumeric === true;
    this.#change({ arrangements: this.#arrangements({ column, direction: isDescending ? -1 : 1 }) });
  }

  #drawControls(): void {
    const { title, views, columns } = this.#lists[this.#place.list];
    const showView = (view: number): void => this.#change({ arrangements: this.#arrangements({ view }) });
    const view = chooser("Show", views, this.#arrangement.view, showView);
    view.querySelector("select")?.setAttribute("autocomplete", "off");
    fill(this.#view, view);
    this.#input.value = this.#place.text;
    const headings = columns.map(({ heading, isNumeric }, column) => {
      const sorter = button({}, () => this.#sortBy(column, isNumeric), heading);
      return el("th", { scope: "col", class: isNumeric ? "numeric" : undefined }, sorter);
    });
    fill(this.#headings, ...headings);
    setAttributes(this.#frame, { "aria-label": title, "data-list": this.#place.list });
  }

  #drawRows(): void {
    const { list, group, pages, arrangements } = this.#place;
    const selections = LIST_NAMES.map((name) => this.#lists[name].select(this.#place, arrangements[name]));
    for (const [position, name] of LIST_NAMES.entries()) {
      const tally = el("span", { class: "quiet" }, grouped(selections[position].count));
      fill(this.#switches[position], this.#lists[name].title, " ", tally);
      setAttributes(this.#switches[position], { "aria-pressed": name === list });
    }
    const { column, direction } = this.#arrangement;
    const order = direction > 0 ? "ascending" : "descending";
    for (const [position, heading] of [...this.#headings.cells].entries())
      setAttributes(heading, { "aria-sort": position === column ? order : undefined });
    const { count, draw } = selections[LIST_NAMES.indexOf(list)];
    const most = pages * ROWS_AT_ONCE[list];
    fill(this.#body, ...draw(most));
    const { size } = this.#lists[list];
    const widen = group !== null && button({ class: "tag" }, () => this.#widen(), `only ${group.title} ✕`);
    fill(this.#status, widen, count < size ? `${grouped(count)} of ${counted(size, "file")}` : counted(size, "file"));
    this.#drawMore(count, most);
  }

  #drawMore(count: number, most: number): void {
    const showMore = (): void => {
      this.#change({ pages: this.#place.pages + 1 });
      this.#body.rows.item(most)?.querySelector("a")?.focus();
    };
    this.#more.hidden = count > 0 && count <= most;
    if (count === 0) fill(this.#more, "There is nothing to show.");
    else fill(this.#more, `The first ${grouped(most)} are shown.`, button({ class: "link" }, showMore, "Show more"));
  }
}
