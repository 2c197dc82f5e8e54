import { assets } from "#page-assets";
import { documentText, type PageDocument } from "./document.ts";
import type { ComposedReport } from "./report/compose.ts";

export { opening } from "./document.ts";

/** A page whose script and style sheet are named, as the build names them. */
export interface Page extends Omit<PageDocument, "script" | "style"> {
  readonly script: string;
  readonly style: string;
}

export function pageText(page: Page): Generator<string> {
  return documentText({ ...page, script: assets[page.script], style: assets[page.style] });
}

/** The script of a report holds the layouts of its own system only. A plugin's system gets the one that holds none. */
export function reportText({ report, blobs }: ComposedReport, generator: Page["generator"]): Iterable<string> {
  const own = `report-${report.system?.name ?? "unknown"}.js`;
  const script = own in assets ? own : "report-unknown.js";
  const kinds = script === own ? report.kinds : report.kinds.map((kind) => ({ ...kind, layout: undefined }));
  return pageText({ generator, title: report.title, script, style: "report.css", data: { ...report, kinds }, blobs });
}
