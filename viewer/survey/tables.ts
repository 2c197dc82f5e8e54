import { prettyJson } from "../../codecs/json.ts";
import { listingCsv } from "../../formats/records/output/listing.ts";
import { pageText } from "../html.ts";
import { commentLines, type CatalogueRow, type Survey, type SurveyRow } from "./model.ts";

// New columns go last, for the scripts that count them.
// prettier-ignore
const COLUMNS = [
  "path", "sha256", "container", "system", "volume", "files", "errors", "warnings", "status", "reason", "bytes",
  "identical", "set", "report", "lost", "sameContents", "contentSha256", "deletedFiles",
] as const satisfies readonly (keyof SurveyRow)[];

// prettier-ignore
const CATALOGUE_COLUMNS = [
  "image", "volume", "system", "name", "organisation", "date", "records", "bytes", "sha256", "lost", "doubtful",
  "problem", "partOf", "alsoOn",
] as const satisfies readonly (keyof CatalogueRow)[];

export const JSON_OPENING = '{\n  "format": "platter-survey",';

/** The keys under which the JSON, as it opens, has the hashes of the CSV files beside it. */
export type HashKey = "csvSha256" | "catalogueSha256";

export function imagesCsv({ images }: Survey): string {
  const rows = images.map((row) => ({ ...row, label: commentLines(row), labelDate: row.label?.date }));
  return listingCsv([...COLUMNS, "label", "labelDate"], rows);
}

export function catalogueCsv({ catalogue }: Survey): string {
  return listingCsv(CATALOGUE_COLUMNS, catalogue);
}

export function jsonOf(survey: Survey, hashes: Readonly<Record<HashKey, string>>): string {
  const keys = [...COLUMNS, "label", "reportAlone", "fileNames"] as const;
  const images = survey.images.map((row) => Object.fromEntries(keys.map((key) => [key, row[key]])));
  const members = Object.entries({ ...hashes, ...survey, images });
  return `${JSON_OPENING}\n${members.map(([key, value]) => `  "${key}": ${prettyJson(value, "  ")}`).join(",\n")}\n}\n`;
}

export function indexText(survey: Survey): string {
  return [
    ...pageText({ generator: "survey", title: survey.folder, script: "survey.js", style: "survey.css", data: survey }),
  ].join("");
}
