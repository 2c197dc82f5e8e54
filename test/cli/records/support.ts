import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import type { RecordLayoutDefinition } from "../../../formats/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

export const people: RecordLayoutDefinition = {
  fields: [
    { name: "id", offset: 0, length: 4, type: "zoned" },
    { name: "name", offset: 4, length: 12, type: "text", charset: "latin1" },
    { name: "born", offset: 16, length: 6, type: "date" },
    { name: "balance", offset: 22, length: 5, type: "packed", scale: 2 },
  ],
};

export const jsonLines = (text: string) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** An empty volume and a layout in a scratch folder, with the commands that work on its file DATA. */
export async function volume(layout: RecordLayoutDefinition | null = people, system = "toss", device = "PTS6791") {
  const at = scratch();
  const image = at("volume");
  expect(await platter("create", "--system", system, "--device", device, "--name", "WORK", "-o", image)).toMatchObject({
    code: 0,
  });
  writeFileSync(at("layout.json"), JSON.stringify(layout));
  const common = [image, "--file", "DATA", ...(layout === null ? [] : ["--layout", at("layout.json")])];
  const extract = (...flags: string[]) => platter("extract", ...common, ...flags);
  return {
    at,
    image,
    extract,
    rows: async (...flags: string[]) => jsonLines((await extract("--format", "jsonl", ...flags)).stdout),
    /** Whatever is imported, the volume must check clean; whatever is refused, it must be unchanged. */
    async load(name: string, content: string | Uint8Array, ...flags: string[]) {
      writeFileSync(at(name), content);
      const before = readFileSync(image);
      const result = await platter("import", ...common, "--from", at(name), ...flags);
      if (result.code === 0) expect(await platter("validate", image)).toMatchObject({ code: 0 });
      else expect(readFileSync(image).equals(before)).toBe(true);
      return result;
    },
  };
}
