import { declarationSchema } from "../../codecs/declarations/schema.ts";
import { existsSync, readdirSync } from "node:fs";
import { bindings } from "../../codecs/index.ts";
import { prettyJson } from "../../codecs/json.ts";
import { DUMP_SCHEMA } from "../../formats/dump/format.ts";
import { catalogue, recordLayoutSchema } from "../../formats/index.ts";
import { commandsPage } from "./commands-page.ts";
import { rulesPage } from "./rules-page.ts";
import { allSamples } from "./samples.ts";
import { structurePages } from "./structure-pages.ts";

/** Everything in these is generated, but for the files that are written by hand. */
const FOLDERS: readonly string[] = ["schemas", "samples", "docs/reference"];
const BY_HAND = /^samples\/(README\.md|plugin\/.*\.(md|mjs)|bindings\/.*)$/;

/** Every generated file, by its path in the project. */
export async function generatedFiles(): Promise<Map<string, Uint8Array>> {
  const schemas = {
    ...Object.fromEntries(bindings(catalogue, "json-schema").files),
    "declaration.schema.json": `${prettyJson(declarationSchema())}\n`,
    "dump.schema.json": `${prettyJson(DUMP_SCHEMA)}\n`,
    "record-layout.schema.json": `${prettyJson(recordLayoutSchema)}\n`,
  };
  const reference = { ...structurePages(), "rules.md": rulesPage(), "commands.md": await commandsPage() };
  return new Map(
    [schemas, allSamples(), reference].flatMap((files, index) =>
      Object.entries(files).map(([name, content]) => [`${FOLDERS[index]}/${name}`, Buffer.from(content)] as const),
    ),
  );
}

/** The files that now lie in the generated folders. */
export function filesOnDisk(): string[] {
  const below = (folder: string): string[] =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? below(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
    );
  return FOLDERS.filter((folder) => existsSync(folder))
    .flatMap(below)
    .filter((path) => !BY_HAND.test(path));
}
