export const DATA_FORMATS = ["raw", "text", "jsonl", "csv", "rdw"] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

/** The first of each is the one that `extract --all` gives. */
export const ENDINGS: Readonly<Record<DataFormat, readonly string[]>> = {
  raw: [".bin", ".raw"],
  text: [".txt", ".text"],
  jsonl: [".jsonl", ".ndjson", ".json"],
  csv: [".csv", ".tsv"],
  rdw: [".rdw"],
};

export function formatByEnding(path: string): DataFormat | undefined {
  const ending = /(?<=[^/\\])\.[^./\\]*$/.exec(path.toLowerCase())?.[0] ?? "";
  return DATA_FORMATS.find((format) => ENDINGS[format].includes(ending));
}
