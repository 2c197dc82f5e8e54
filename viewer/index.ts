/** `platter/viewer`: an image as one self-contained web page. */
export { reportPage, type ReportPage, type ReportRequest } from "./report/report-page.ts";
export type { FileLayout } from "./report/record-layouts.ts";
