import type { Report } from "../../report/model.ts";
import { el, pageData, showPage } from "../kit/dom.ts";
import { Tabs, type Tab } from "../kit/tabs.ts";
import { Contents } from "./data/contents.ts";
import { Selection } from "./selection.ts";
import { detailView } from "./views/detail.ts";
import { FilesView } from "./views/files.ts";
import { findingsView } from "./views/findings.ts";
import { HexView } from "./views/hex.ts";
import { IndexesView } from "./views/indexes.ts";
import { MapView } from "./views/map.ts";
import { SearchView } from "./views/search.ts";
import { summaryViews } from "./views/summary.ts";
import { TreeView } from "./views/tree.ts";

function tabsOf(contents: Contents, selection: Selection, hex: HexView): Tab[] {
  const { files, findings } = contents.report;
  const findingsPanel = findingsView(contents, ({ volume, place }) => {
    selection.chooseByte(contents.images[volume], place);
    hex.element.parentElement?.scrollIntoView({ block: "nearest" });
  });
  return [
    { name: "Structures", panel: new TreeView(contents, selection).element },
    files.length > 0 && { name: "Files", count: files.length, panel: new FilesView(contents, selection).element },
    files.some(({ trees }) => trees.length > 0) && {
      name: "Indexes",
      panel: new IndexesView(contents, selection).element,
    },
    { name: "Search", panel: new SearchView(contents, selection, () => hex.charset).element },
    { name: "Findings", count: findings.length, panel: findingsPanel },
  ].filter((tab) => tab !== false);
}

/** Draws the page. The modules are those that declare the layouts of the image's system. */
export function showReport(layoutModules: readonly object[]): void {
  const report = pageData<Report>();
  const [contents, selection] = [new Contents(report, layoutModules), new Selection()];
  const hex = new HexView(selection, report.charset, report.volumes.length > 1);
  const tabs = new Tabs(tabsOf(contents, selection, hex));
  const maps = contents.images.map((image) => new MapView(image, contents, selection, () => tabs.open("Structures")));
  const bytes = el("section", { class: "pane inspector" }, hex.element, detailView(selection));
  const showFindings = (): void => {
    tabs.open("Findings");
    tabs.element.scrollIntoView({ block: "nearest" });
  };
  showPage(
    el(
      "main",
      {},
      ...summaryViews(contents, showFindings),
      ...maps.map(({ element }) => element),
      el("div", { class: "bench" }, tabs.element, bytes),
    ),
    el("footer", {}, `Made by Platter ${report.version}. This page holds the image’s data, and needs no other file.`),
  );
  for (const map of maps) map.draw();
  const start = contents.images.find(({ regions }) => regions.rows > 0);
  if (start !== undefined) selection.chooseRegion(start, 0);
  if (report.system !== null && report.findings.some(({ severity }) => severity === "error")) tabs.open("Findings");
}
