import { extname } from "node:path";

export const RECORD_FORMATS = ["raw", "text", "jsonl", "csv", "rdw"] as const;
export type RecordFormat = (typeof RECORD_FORMATS)[number];

/** The first of each is the one that `extract --all` gives. */
export const ENDINGS: Readonly<Record<RecordFormat, readonly string[]>> = {
  raw: [".bin", ".raw"],
  text: [".txt", ".text"],
  jsonl: [".jsonl", ".ndjson", ".json"],
  csv: [".csv", ".tsv"],
  rdw: [".rdw"],
};

export function formatByEnding(path: string): RecordFormat | undefined {
  return RECORD_FORMATS.find((format) => ENDINGS[format].includes(extname(path).toLowerCase()));
}
