import { prettyJson, printable } from "../../codecs/json.ts";
import { guarded } from "../csv/cells.ts";
import { csvChunks } from "../csv/write.ts";
import { pageText } from "../report/html.ts";
import type { Survey, SurveyRow } from "./model.ts";

// prettier-ignore
const COLUMNS = [
  "path", "sha256", "container", "system", "volume", "files", "errors", "warnings", "status", "reason", "bytes",
  "identical", "set", "report",
] as const satisfies readonly (keyof SurveyRow)[];

export const JSON_OPENING = '{\n  "format": "platter-survey",';

export function csvText(rows: readonly SurveyRow[]): string {
  const cellsOf = (row: SurveyRow): string[] => COLUMNS.map((column) => guarded(printable(String(row[column] ?? ""))));
  return [...csvChunks(COLUMNS, rows.map(cellsOf), ",")].join("");
}

export function jsonOf(survey: Survey): string {
  const { format, images, ...rest } = survey;
  const rows = images.map((row) => ({
    ...Object.fromEntries(COLUMNS.map((column) => [column, row[column]])),
    fileNames: row.fileNames,
  }));
  const members = Object.entries({ ...rest, images: rows }).map(
    ([key, value]) => `  "${key}": ${prettyJson(value, "  ")}`,
  );
  return `{\n  "format": "${format}",\n${members.join(",\n")}\n}\n`;
}

export function indexText(survey: Survey): string {
  return [
    ...pageText({ generator: "survey", title: survey.folder, script: "survey.js", style: "survey.css", data: survey }),
  ].join("");
}
