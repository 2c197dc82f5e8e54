import { assets } from "#page-assets";
import { printable } from "../codecs/json.ts";
import { toBase64 } from "./base64.ts";
import type { ComposedReport } from "./report/compose.ts";

export interface Page {
  /** The command that wrote it. */
  readonly generator: "report" | "survey";
  readonly title: string;
  readonly script: string;
  readonly style: string;
  readonly data: unknown;
  readonly blobs?: readonly Uint8Array[];
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** How every page of a command starts, and so how a survey knows its own. */
export function opening(generator: Page["generator"]): string {
  return `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="generator" content="platter ${generator}">\n`;
}

/** A whole page, in pieces. What comes from an image is only ever data: JSON with no `<` in it, or base 64. */
export function* pageText({ generator, title, data, blobs = [], ...names }: Page): Generator<string> {
  const [script, style] = [assets[names.script], assets[names.style]];
  const policy = [
    "default-src 'none'",
    `script-src '${script.hash}'`,
    `style-src '${style.hash}'`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  yield `${opening(generator)}<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)} · Platter</title>
<style>${style.text}</style>
<body>
<p id="waiting">Opening ${escaped(title)}… <noscript>This page draws itself, and needs JavaScript for that.</noscript></p>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
`;
  for (const blob of blobs) yield `<script type="application/octet-stream">${toBase64(blob)}</script>\n`;
  yield `<script>${script.text}</script>\n`;
}

/** The script of a report holds the layouts of its own system only. A plugin's system gets the one that holds none. */
export function reportText({ report, blobs }: ComposedReport, generator: Page["generator"]): Iterable<string> {
  const own = `report-${report.system?.name ?? "unknown"}.js`;
  const script = own in assets ? own : "report-unknown.js";
  const kinds = script === own ? report.kinds : report.kinds.map((kind) => ({ ...kind, layout: undefined }));
  return pageText({ generator, title: report.title, script, style: "report.css", data: { ...report, kinds }, blobs });
}
