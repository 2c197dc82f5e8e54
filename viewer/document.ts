// The HTML around a page's script, style sheet and data.
import { printable } from "../codecs/json.ts";
import { toBase64 } from "./base64.ts";

/** A script or a style sheet, with the hash by which a page's policy allows it. */
export interface Asset {
  readonly text: string;
  readonly hash: string;
}

export interface PageDocument {
  /** The command that wrote it. */
  readonly generator: "report" | "survey" | "workbench";
  readonly title: string;
  readonly script: Asset;
  readonly style: Asset;
  readonly data: unknown;
  readonly blobs?: readonly Uint8Array[];
  /** More directives for its Content-Security-Policy. */
  readonly allows?: readonly string[];
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** How every page of a command starts, and so how a survey knows its own. */
export function opening(generator: PageDocument["generator"]): string {
  return `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="generator" content="platter ${generator}">\n`;
}

/** A whole page, in pieces. What comes from an image is only ever data: JSON with no `<` in it, or base 64. */
export function* documentText(page: PageDocument): Generator<string> {
  const { generator, title, script, style, data, blobs = [], allows = [] } = page;
  const policy = [
    "default-src 'none'",
    `script-src '${script.hash}'`,
    `style-src '${style.hash}'`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    ...allows,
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
