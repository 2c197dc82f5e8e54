import type { FieldsModel, FileModel, Report } from "../../report/model.ts";
import { el } from "../kit/dom.ts";
import { Tabs } from "../kit/tabs.ts";
import { Contents } from "./data/contents.ts";
import { choosePlace, placeOfChoice, placeText, type HasPlace } from "./place.ts";
import { Selection } from "./selection.ts";
import { detailView } from "./views/detail.ts";
import { FilesView } from "./views/files.ts";
import { FindingsView } from "./views/findings.ts";
import { HexView } from "./views/hex.ts";
import { IndexesView } from "./views/indexes.ts";
import { MapView } from "./views/map.ts";
import type { SaveFile } from "./views/save.ts";
import { SearchView } from "./views/search.ts";
import { summaryViews } from "./views/summary.ts";
import { TreeView } from "./views/tree.ts";

export type { SaveFile, SaveFormat } from "./views/save.ts";

export interface ReportViewOptions {
  readonly report: Report;
  /** One of the blobs that `composeReport` gave, as it gave it. */
  readonly blob: (index: number) => Uint8Array;
  /** The modules that declare the layouts of the image's system. */
  readonly layoutModules: readonly object[];
  /** Takes over the Save buttons. */
  readonly saveFile?: SaveFile;
  /** The word after "Platter" above the title; false if the host shows that line itself. */
  readonly brand?: string | false;
}

/** Rows that lead on to more rows, so that the reader is not yet done with the list. */
const LEADING_ON = '#files, [aria-level="1"], a';

/** All the views of one image or volume set. A page shows one at a time. */
export class ReportView {
  readonly element: HTMLElement;
  readonly contents: Contents;
  readonly selection: Selection;
  readonly #life = new AbortController();
  readonly #maps: readonly MapView[];
  readonly #files: FilesView | undefined;
  readonly #findings: FindingsView;
  readonly #tabs: Tabs;
  readonly #placed: readonly HasPlace[];

  constructor({ report, blob, layoutModules, saveFile, brand = "report" }: ReportViewOptions) {
    const contents = (this.contents = new Contents(report, blob, layoutModules));
    const selection = (this.selection = new Selection(contents));
    const { files } = report;
    const hex = new HexView(selection, report.charset, report.volumes.length > 1);
    const bytes = el("section", { class: "pane inspector" }, hex.element, detailView(selection));
    this.#findings = new FindingsView(contents, selection);
    const search = new SearchView(contents, selection, () => hex.charset, this.signal);
    const indexes = files.some(({ trees }) => trees.length > 0) ? new IndexesView(contents, selection) : undefined;
    this.#files = files.length > 0 ? new FilesView(contents, selection, saveFile) : undefined;
    this.#placed = [hex, search, indexes, this.#files].filter((view) => view !== undefined);
    const tabs = [
      { name: "Structures", panel: new TreeView(contents, selection).element },
      this.#files !== undefined && { name: "Files", count: files.length, panel: this.#files.element },
      indexes !== undefined && { name: "Indexes", panel: indexes.element },
      { name: "Search", panel: search.element },
      { name: "Findings", count: report.findings.length, panel: this.#findings.element },
    ];
    this.#tabs = new Tabs(tabs.filter((tab) => tab !== false));
    this.#maps = contents.images.map(
      (image) => new MapView(image, contents, selection, () => this.#tabs.open("Structures"), this.signal),
    );
    this.element = el(
      "div",
      { class: "report" },
      ...summaryViews(contents, brand, () => this.openTab("Findings")),
      ...this.#maps.map(({ element }) => element),
      el("div", { class: "bench" }, this.#tabs.element, bytes),
    );
    this.#followLinks();
    this.#revealOnClick(bytes);
  }

  /** Aborted by `dispose`. */
  get signal(): AbortSignal {
    return this.#life.signal;
  }

  /** Call it once, when the element is in the document. */
  shown(): void {
    for (const map of this.#maps) map.draw();
    this.goTo("");
  }

  /** Takes the element out of the document, and ends all that it has under way. */
  dispose(): void {
    this.#life.abort();
    this.element.remove();
  }

  /** The file whose records the Files tab shows; undefined if there are no files. */
  get file(): FileModel | undefined {
    return this.#files?.file;
  }

  chooseFile(name: string): void {
    const file = this.contents.fileNamed(name);
    if (file !== undefined) this.#files?.choose(file);
  }

  /** Gives a file another record layout, or none. `fieldsModelOf` makes one. */
  setLayout(fileName: string, layout: FieldsModel | undefined): void {
    const chosen = this.selection.current?.record;
    for (const file of this.contents.report.files.filter(({ name }) => name === fileName))
      this.contents.recordsOf(file).setLayout(layout);
    if (this.file?.name === fileName) this.#files?.redraw();
    // A field of the earlier layout cannot stay chosen.
    if (chosen?.leaf !== undefined && chosen.records.file.name === fileName)
      this.selection.chooseRecord({ ...chosen, leaf: undefined });
  }

  /** Opens a tab, and brings it into view. */
  openTab(name: string): void {
    this.#tabs.open(name);
    this.#tabs.element.scrollIntoView({ block: "nearest" });
  }

  /** Where the reader is, as text for `goTo` and for the fragment of an address. */
  get place(): string {
    const { current } = this.selection;
    const ofViews = [this.#findings, ...this.#placed].map((view) => view.place());
    return placeText({ tab: this.#tabs.current }, current ? placeOfChoice(current) : {}, ...ofViews);
  }

  /** What the text does not say is as when the page opens. */
  goTo(text: string): void {
    const [place, { report, images }] = [new URLSearchParams(text), this.contents];
    const hasErrors = report.system !== null && report.findings.some(({ severity }) => severity === "error");
    this.#tabs.open(place.get("tab") ?? (hasErrors ? "Findings" : "Structures"));
    const start = images.find(({ regions }) => regions.rows > 0);
    if (start !== undefined) this.selection.chooseRegion(start, 0);
    // A finding chooses its own bytes, and the reader may have moved on from them.
    this.#findings.goTo(place);
    choosePlace(place, this.contents, this.selection);
    for (const view of this.#placed) view.goTo(place);
  }

  /** Links lead to places. They work whether or not the host keeps the place in its address. */
  #followLinks(): void {
    this.element.addEventListener("click", (event) => {
      const link = event.target instanceof Element ? event.target.closest('a[href^="#"]') : null;
      if (!(link instanceof HTMLAnchorElement)) return;
      event.preventDefault();
      this.goTo(link.hash.slice(1));
      if (!link.isConnected || link.offsetParent === null) this.#tabs.focus();
    });
  }

  /** On a narrow screen the bytes lie below the tabs, where a choice would change them unseen. */
  #revealOnClick(bytes: HTMLElement): void {
    const { element } = this.#tabs;
    let before: unknown;
    let leadsOn = false;
    const noteStart = ({ target }: Event): void => {
      before = this.selection.current;
      leadsOn = target instanceof Element && target.closest(LEADING_ON) !== null;
    };
    element.addEventListener("click", noteStart, { capture: true });
    element.addEventListener("click", () => {
      const isBelow = bytes.offsetTop > element.offsetTop;
      if (isBelow && !leadsOn && this.selection.current !== before) bytes.scrollIntoView({ block: "nearest" });
    });
  }
}
