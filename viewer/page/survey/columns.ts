import type { Status } from "../../survey/model.ts";
import type { Tone } from "../kit/cards.ts";
import { el, type Child } from "../kit/dom.ts";
import { grouped } from "../kit/text.ts";

export interface Column<Row> {
  readonly heading: string;
  readonly isNumeric?: boolean;
  /** What it sorts by. Rows with null go last, in either direction. */
  key(row: Row): string | number | null;
  cell(row: Row): Child[];
}

export const TONES: Readonly<Record<Status, Tone>> = {
  errors: "error",
  unreadable: "error",
  "too slow": "warning",
  warnings: "warning",
  sound: "good",
  unknown: "plain",
  skipped: "plain",
};

export function reportLink(report: string | null, text: string): Child {
  return report === null ? text : el("a", { href: report.split("/").map(encodeURIComponent).join("/") }, text);
}

/** A line of small print under a cell's value. */
export function remark(text: string | null, style: "quiet" | "problem" = "quiet"): Child {
  return text !== null && text !== "" && el("p", { class: style }, text);
}

export function textColumn<Row>(heading: string, key: (row: Row) => string | null): Column<Row> {
  return { heading, key, cell: (row) => [key(row) ?? ""] };
}

/** With a tone, any count above 0 stands out. */
export function countColumn<Row>(heading: string, key: (row: Row) => number | null, tone?: Tone): Column<Row> {
  const shown = (count: number): Child =>
    tone !== undefined && count > 0 ? el("span", { class: `badge ${tone}` }, grouped(count)) : grouped(count);
  const cell = (row: Row): Child[] => [key(row) ?? []].flat().map(shown);
  return { heading, isNumeric: true, key, cell };
}

export function hashColumn<Row extends { readonly sha256: string | null }>(): Column<Row> {
  return {
    heading: "SHA-256",
    key: ({ sha256 }) => sha256,
    cell: ({ sha256 }) => [sha256 !== null && el("code", { class: "hash", title: sha256 }, sha256)],
  };
}
