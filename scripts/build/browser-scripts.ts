// What the builds of all pages share.
import type { BuildOptions } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import type { Asset } from "../../viewer/document.ts";

const STANDARD_LABELS = "formats/media/labels/layouts.ts";

export const forBrowsers = {
  write: false,
  bundle: true,
  minify: true,
  format: "iife",
  target: ["chrome111", "firefox121", "safari16.4"],
  legalComments: "none",
  tsconfigRaw: {},
} satisfies BuildOptions;

export function assetOf(text: string): Asset {
  return { text, hash: `sha256-${createHash("sha256").update(text).digest("base64")}` };
}

export function systemFolders(): string[] {
  return readdirSync("formats").filter((folder) => folder !== "access" && existsSync(`formats/${folder}/system.ts`));
}

/** The files that declare the layouts of the systems in some folders. */
export function layoutModules(folders: readonly string[]): string[] {
  const paths = folders.flatMap((folder) =>
    readdirSync(`formats/${folder}`, { recursive: true, encoding: "utf8" }).map(
      (path) => `formats/${folder}/${path.replaceAll("\\", "/")}`,
    ),
  );
  return [STANDARD_LABELS, ...paths.filter((path) => /\/layouts(\/.*)?\.ts$/.test(path)).sort()];
}

/** Code that imports some modules, and lists them in a constant. */
export function importsOf(modules: readonly string[], constant: string): string {
  return [
    ...modules.map((path, index) => `import * as module${index} from "./${path}";`),
    `const ${constant} = [${modules.map((_, index) => `module${index}`).join()}];`,
  ].join("\n");
}
