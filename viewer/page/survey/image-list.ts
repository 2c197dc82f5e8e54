import { commentLines, isSkipped, needsAttention, STATUSES, type Survey, type SurveyRow } from "../../survey/model.ts";
import { badge } from "../kit/cards.ts";
import { button, type Child } from "../kit/dom.ts";
import { capitalised, grouped } from "../kit/text.ts";
import { countColumn, hashColumn, remark, reportLink, textColumn, TONES, type Column } from "./columns.ts";
import { listOf, type List } from "./list.ts";
import type { Group, ListName } from "./place.ts";

/** Narrows a list to some images. */
export type ShowGroup = (group: Group, list: ListName) => void;

const RELATIONS = [
  ["set", "set"],
  ["identical", "identical"],
  ["sameContents", "same contents"],
] as const;

function groupsOf(row: SurveyRow): Group[] {
  return RELATIONS.flatMap(([key, name]) => {
    const value = row[key];
    return value === null ? [] : { key, value, title: `${name} ${value}` };
  });
}

function labelText(row: SurveyRow): string {
  const comment = commentLines(row).join(" · ");
  const parts = [comment && `“${comment}”`, row.label?.date && `imaged ${row.label.date.replace("T", " ")}`];
  return parts.filter(Boolean).join(", ");
}

function columnsOf(showGroup: ShowGroup): Column<SurveyRow>[] {
  const filesCell = ({ path, files }: SurveyRow): Child => {
    if (files === null || files === 0) return files !== null && "0";
    const show = (): void => showGroup({ key: "path", value: path, title: path }, "catalogue");
    return button({ class: "link", title: "List them" }, show, grouped(files));
  };
  return [
    {
      heading: "Path",
      key: ({ path }) => path,
      cell: (row) => [reportLink(row.report, row.path), remark(labelText(row)), remark(row.reason)],
    },
    {
      heading: "State",
      key: ({ status }) => STATUSES.indexOf(status),
      cell: ({ status }) => [badge(TONES[status], capitalised(status))],
    },
    textColumn("Container", ({ container }) => container),
    textColumn("System", ({ system }) => system),
    textColumn("Volume", ({ volume }) => volume),
    { heading: "Files", isNumeric: true, key: ({ files }) => files, cell: (row) => [filesCell(row)] },
    countColumn("Errors", ({ errors }) => errors),
    countColumn("Warnings", ({ warnings }) => warnings),
    countColumn("Lost records", ({ lost }) => lost, "error"),
    {
      heading: "Related",
      key: (row) => groupsOf(row).at(0)?.title ?? null,
      cell: (row) =>
        groupsOf(row).map((group) => button({ class: "tag" }, () => showGroup(group, "images"), group.title)),
    },
    hashColumn(),
  ];
}

/** A row for each file in the surveyed folder. */
export function imageList({ images }: Survey, showGroup: ShowGroup): List {
  return listOf<SurveyRow>({
    title: "Images",
    rows: images,
    columns: columnsOf(showGroup),
    views: [
      ["everything", () => true],
      ["what needs attention", needsAttention],
      ["recognised images", ({ system }) => system !== null],
      ["unknown files", ({ status }) => status === "unknown"],
      ["identical files", ({ identical }) => identical !== null],
      ["volume sets", ({ set }) => set !== null],
      ["the same contents", ({ sameContents }) => sameContents !== null],
      ["lost records", ({ lost }) => lost !== null && lost > 0],
      ["what was skipped", isSkipped],
    ],
    wordsOf: (row) => [row.path, row.volume, row.system, row.container, row.reason, labelText(row), ...row.fileNames],
    imagesOf: (row) => [row],
  });
}
