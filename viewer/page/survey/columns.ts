import { STATUSES, type Status, type SurveyRow } from "../../survey/model.ts";
import { badge, type Tone } from "../kit/cards.ts";
import { button, el, type Child } from "../kit/dom.ts";
import { capitalised, grouped } from "../kit/text.ts";

export interface Column {
  readonly heading: string;
  readonly isNumeric?: boolean;
  /** What it sorts by. Rows with null go last, in either direction. */
  key(row: SurveyRow): string | number | null;
  cell(row: SurveyRow): Child[];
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

export function reportLink(report: string, text: string): HTMLElement {
  return el("a", { href: report.split("/").map(encodeURIComponent).join("/") }, text);
}

function plain(heading: string, key: Column["key"], isNumeric?: boolean): Column {
  const textOf = (value: string | number | null): string =>
    typeof value === "number" ? grouped(value) : (value ?? "");
  return { heading, isNumeric, key, cell: (row) => [textOf(key(row))] };
}

export type Relation = "identical" | "set";

/** `showGroup` narrows the table to the images of one group or set. */
export function columnsOf(showGroup: (relation: Relation, number: number) => void): Column[] {
  const tag = (relation: Relation, number: number | null): Child =>
    number !== null && button({ class: "tag" }, () => showGroup(relation, number), `${relation} ${number}`);
  return [
    {
      heading: "Path",
      key: ({ path }) => path,
      cell: ({ path, report, reason }) => [
        report === null ? path : reportLink(report, path),
        reason !== null && el("p", { class: "quiet" }, reason),
      ],
    },
    {
      heading: "State",
      key: ({ status }) => STATUSES.indexOf(status),
      cell: ({ status }) => [badge(TONES[status], capitalised(status))],
    },
    plain("Container", ({ container }) => container),
    plain("System", ({ system }) => system),
    plain("Volume", ({ volume }) => volume),
    plain("Files", ({ files }) => files, true),
    plain("Errors", ({ errors }) => errors, true),
    plain("Warnings", ({ warnings }) => warnings, true),
    {
      heading: "Related",
      key: ({ identical, set }) => (set !== null ? `set ${set}` : identical !== null ? `identical ${identical}` : null),
      cell: ({ identical, set }) => [tag("identical", identical), tag("set", set)],
    },
    {
      heading: "SHA-256",
      key: ({ sha256 }) => sha256,
      cell: ({ sha256 }) => [sha256 !== null && el("code", { class: "hash", title: sha256 }, sha256)],
    },
  ];
}
