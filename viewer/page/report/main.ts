import type { Report } from "../../report/model.ts";
import { el, pageData, showPage } from "../kit/dom.ts";
import { keepPlace } from "./history.ts";
import { ReportView } from "./report-view.ts";

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Draws the page. The modules are those that declare the layouts of the image's system. */
export function showReport(layoutModules: readonly object[]): void {
  const report = pageData<Report>();
  const blobs = document.querySelectorAll('script[type="application/octet-stream"]');
  const view = new ReportView({ report, layoutModules, blob: (index) => fromBase64(blobs[index].textContent) });
  showPage(
    el("main", {}, view.element),
    el("footer", {}, `Made by Platter ${report.version}. This page holds the image’s data, and needs no other file.`),
  );
  view.shown();
  keepPlace(view);
}
