import { prettyJson, printable } from "../../codecs/json.ts";
import { guarded } from "../../formats/records/csv/cells.ts";
import { csvChunks } from "../../formats/records/csv/write.ts";
import { pageText } from "../html.ts";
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

export function jsonOpening(csvHash: string): string {
  return `${JSON_OPENING}\n  "csvSha256": "${csvHash}",`;
}

export function jsonOf({ version, folder, images, identical, sets }: Survey, csvHash: string): string {
  const rows = images.map((row) =>
    Object.fromEntries([...COLUMNS, "lost" as const, "fileNames" as const].map((key) => [key, row[key]])),
  );
  const members = Object.entries({ version, folder, images: rows, identical, sets });
  return `${jsonOpening(csvHash)}\n${members.map(([key, value]) => `  "${key}": ${prettyJson(value, "  ")}`).join(",\n")}\n}\n`;
}

export function indexText(survey: Survey): string {
  return [
    ...pageText({ generator: "survey", title: survey.folder, script: "survey.js", style: "survey.css", data: survey }),
  ].join("");
}
