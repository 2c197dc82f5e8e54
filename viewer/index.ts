/** `platter/viewer`: an image as one self-contained web page, and the page that opens any image. */
export { reportPage, type ReportPage, type ReportRequest } from "./report/report-page.ts";
export type { FileLayout } from "./report/record-layouts.ts";
export { workbenchPage } from "./workbench/workbench-page.ts";
