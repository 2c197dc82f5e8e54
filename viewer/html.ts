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

/**
 * The script of a report holds the structures of its own system only, and those of a plugin's system not at all. One
 * larger script serves every report that has record layouts.
 */
export function reportText({ report, blobs }: ComposedReport, generator: Page["generator"]): Iterable<string> {
  const own = `report-${report.system?.name ?? "unknown"}.js`;
  const plain = own in assets ? own : "report-unknown.js";
  const script = report.files.some(({ layout }) => layout !== undefined) ? "report-with-layouts.js" : plain;
  const kinds = plain === own ? report.kinds : report.kinds.map((kind) => ({ ...kind, layout: undefined }));
  return pageText({ generator, title: report.title, script, style: "report.css", data: { ...report, kinds }, blobs });
}
