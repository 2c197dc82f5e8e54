// What the ending of an output's name leads people, and their programs, to expect in it.
import { extname } from "node:path";
import { withArticle } from "../codecs/wording.ts";
import type { Container } from "../formats/media/medium.ts";
import { containerForOutput } from "../formats/media/open.ts";
import { formatByEnding, type DataFormat } from "../formats/records/formats.ts";
import type { Terminal } from "./terminal.ts";

export type Content = DataFormat | "json" | "html" | "binary";

const CONTENTS: Readonly<Record<Content, readonly [title: string, usualEnding: string]>> = {
  raw: ["the records' raw bytes", ".bin"],
  rdw: ["records with descriptors", ".rdw"],
  binary: ["binary data", ".bin"],
  text: ["plain text", ".txt"],
  csv: ["CSV", ".csv"],
  jsonl: ["JSON Lines", ".jsonl"],
  json: ["JSON", ".json"],
  html: ["a web page", ".html"],
};

const SPREADSHEET = "a spreadsheet";

type Promised = readonly [endings: RegExp, title: string, keptBy: readonly Content[]];

const PROMISES: readonly Promised[] = [
  [/^\.te?xt$/, "text", ["text", "csv", "json", "jsonl"]],
  [/^\.[ct]sv$/, "CSV", ["csv"]],
  [/^\.json$/, "JSON", ["json", "jsonl"]],
  [/^\.(jsonl|ndjson)$/, "JSON Lines", ["jsonl"]],
  [/^\.html?$/, "a web page", ["html"]],
  [/^\.(bin|raw)$/, "plain bytes", ["raw", "rdw", "binary", "text"]],
  [/^\.(xls[xmb]?|ods|numbers)$/, SPREADSHEET, []],
  [/^\.(pdf|docx?|odt|rtf)$/, "a document", []],
  [/^\.(zip|gz|tgz|bz2|xz|zst|7z|tar)$/, "an archive or a compressed file", []],
  [/^\.(sqlite3?|db|dbf|mdb|accdb|parquet|sql)$/, "a database", []],
  [/^\.(png|jpe?g|gif|svg)$/, "a picture", []],
  [/^\.xml$/, "XML", []],
  [/^\.ya?ml$/, "YAML", []],
  [/^\.(cpy|cbl|cob)$/, "COBOL source", ["text"]],
];

/** A file on a volume may itself be an image, so raw records may be one. */
const IMAGE: Promised = [/^/, "an image", ["binary", "raw"]];

function promiseOf(path: string): Promised | undefined {
  if (containerForOutput(path) !== undefined) return IMAGE;
  return PROMISES.find(([endings]) => endings.test(extname(path).toLowerCase()));
}

/** What a command's text is, by how it starts. */
export function contentOf(start: string | Uint8Array): Content {
  const text = typeof start === "string" ? start : new TextDecoder().decode(start.subarray(0, 16));
  if (text.startsWith("<!doctype html")) return "html";
  return /^[{[]/.test(text) ? "json" : "text";
}

/** Warns if an image's name promises another container than it has. */
export function sayOtherContainer(path: string, written: Container, terminal: Terminal): void {
  const named = containerForOutput(path);
  if (named === undefined || written.endings.some((ending) => path.toLowerCase().endsWith(ending))) return;
  const remedy = written.endings.length === 0 ? "" : `; end the name with ${written.endings[0]}`;
  terminal.say(
    `warning: ${path} is named like ${withArticle(named.title)}, but is ${withArticle(written.title)}${remedy}`,
  );
}

/** What to say if a file will not hold what its name says. `hasFormats`: the command takes `--format`. */
export function endingWarning(path: string, content: Content, hasFormats: boolean): string | undefined {
  const [, title, keptBy] = promiseOf(path) ?? [];
  if (keptBy === undefined || keptBy.includes(content)) return undefined;
  const [held, usualEnding] = CONTENTS[content];
  const fault = `${path} is named like ${title}, but holds ${held}`;
  const format = formatByEnding(path);
  if (hasFormats && format !== undefined) return `${fault}; give --format ${format}`;
  if (hasFormats && title === SPREADSHEET) return `${fault}; end the name with .csv, which spreadsheets open`;
  return `${fault}; end the name with ${usualEnding}`;
}
