import { text } from "#workbench-page";

/** The HTML of the workbench: one offline page that opens any image. It is `platter workbench`. */
export function workbenchPage(): string {
  return text;
}
