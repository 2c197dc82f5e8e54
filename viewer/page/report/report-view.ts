import type { FieldsModel, FileModel, Report } from "../../report/model.ts";
import { el } from "../kit/dom.ts";
import { Tabs, type Tab } from "../kit/tabs.ts";
import { Contents } from "./data/contents.ts";
import { Selection } from "./selection.ts";
import { detailView } from "./views/detail.ts";
import { FilesView } from "./views/files.ts";
import { findingsView } from "./views/findings.ts";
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
  /** The host's own, after the report's. */
  readonly moreTabs?: readonly Tab[];
  /** Takes over the Save buttons. */
  readonly saveFile?: SaveFile;
  /** Told when another file is chosen. */
  readonly onFile?: (file: FileModel) => void;
  /** The word after "Platter" above the title; false if the host shows that line itself. */
  readonly brand?: string | false;
}

/** All the views of one image or volume set. A page shows one at a time. */
export class ReportView {
  readonly element: HTMLElement;
  readonly contents: Contents;
  readonly selection = new Selection();
  readonly #life = new AbortController();
  readonly #maps: readonly MapView[];
  readonly #files: FilesView | undefined;
  readonly #tabs: Tabs;

  constructor({ report, blob, layoutModules, moreTabs = [], saveFile, onFile, brand = "report" }: ReportViewOptions) {
    const [{ selection }, { signal }] = [this, this.#life];
    const contents = (this.contents = new Contents(report, blob, layoutModules));
    const { files, findings } = report;
    const hex = new HexView(selection, report.charset, report.volumes.length > 1);
    const bytes = el("section", { class: "pane inspector" }, hex.element, detailView(selection));
    const findingsPanel = findingsView(contents, ({ volume, place }) => {
      selection.chooseByte(contents.images[volume], place);
      bytes.scrollIntoView({ block: "nearest" });
    });
    const hasTrees = files.some(({ trees }) => trees.length > 0);
    this.#files = files.length > 0 ? new FilesView(contents, selection, { saveFile, onFile }) : undefined;
    const tabs = [
      { name: "Structures", panel: new TreeView(contents, selection).element },
      this.#files !== undefined && { name: "Files", count: files.length, panel: this.#files.element },
      hasTrees && { name: "Indexes", panel: new IndexesView(contents, selection).element },
      { name: "Search", panel: new SearchView(contents, selection, () => hex.charset, signal).element },
      { name: "Findings", count: findings.length, panel: findingsPanel },
    ];
    this.#tabs = new Tabs([...tabs.filter((tab) => tab !== false), ...moreTabs]);
    this.#maps = contents.images.map(
      (image) => new MapView(image, contents, selection, () => this.#tabs.open("Structures"), signal),
    );
    this.element = el(
      "div",
      { class: "report" },
      ...summaryViews(contents, brand, () => this.openTab("Findings")),
      ...this.#maps.map(({ element }) => element),
      el("div", { class: "bench" }, this.#tabs.element, bytes),
    );
  }

  /** Call it once, when the element is in the document. */
  shown(): void {
    const { report, images } = this.contents;
    for (const map of this.#maps) map.draw();
    const start = images.find(({ regions }) => regions.rows > 0);
    if (start !== undefined) this.selection.chooseRegion(start, 0);
    if (report.system !== null && report.findings.some(({ severity }) => severity === "error"))
      this.#tabs.open("Findings");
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
    for (const file of this.contents.report.files.filter(({ name }) => name === fileName))
      this.contents.recordsOf(file).layout = layout;
    if (this.file?.name === fileName) this.#files?.redraw();
  }

  /** Opens a tab, and brings it into view. */
  openTab(name: string): void {
    this.#tabs.open(name);
    this.#tabs.element.scrollIntoView({ block: "nearest" });
  }
}
