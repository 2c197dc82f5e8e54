import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { commands } from "../../cli/commands.ts";
import { hasProgram } from "../support/files.ts";
import { userProject } from "../support/project.ts";
import { readerShell } from "./reader-shell.ts";

const pagesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));
const allPages = ["README.md", ...pagesIn("docs")];
/** The pages whose examples are run: the guides, the systems and the topics. The reference is generated. */
const pages = allPages.filter((page) => dirname(page) !== join("docs", "reference"));

const RUNNERS: Record<string, string[]> = {
  ts: ["node example.js"],
  python: hasProgram("python3") ? ["PYTHONPATH=python python3 example.py"] : [],
};

const blocksOf = (page: string) =>
  Array.from(readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms), ([, language, text]) => ({
    language,
    text,
  }));
const squeezed = (text: string) => text.replace(/\s+/g, " ").trim();

/** A transcript's commands, each with the pieces of output that follow it. A command goes on after `\` or `<<`. */
function stepsOf(transcript: string) {
  return transcript
    .split(/^\$ /m)
    .slice(1)
    .map((step) => {
      const [, line, , shown] = /^((?:[^\n]*\\\n)*(?:[^\n]*<<'?(\w+)'?[^\n]*\n.*?\n\2|[^\n]*))(.*)$/s.exec(step)!;
      return {
        line,
        pieces: shown
          .split(/\n|\.\.\./)
          .map(squeezed)
          .filter(Boolean),
      };
    });
}

it.each(pages)("the examples in %s run, and print what they show", async (page) => {
  const { at, type } = readerShell();
  for (const { language, text } of blocksOf(page)) {
    if (language === "ts")
      writeFileSync(at("example.js"), transformSync(text, { loader: "ts", target: "node20" }).code);
    if (language === "python") writeFileSync(at("example.py"), text);
    const steps =
      language === "console" ? stepsOf(text) : (RUNNERS[language] ?? []).map((line) => ({ line, pieces: [] }));
    for (const { line, pieces } of steps) {
      const { status, output } = await type(line);
      expect(status, `${language === "console" ? line : text}\n${output}`).toBe(0);
      let rest = squeezed(output);
      for (const piece of pieces) {
        expect(rest.includes(piece), `${line}\nshould print: ${piece}\n${output.slice(0, 3000)}`).toBe(true);
        rest = rest.slice(rest.indexOf(piece) + piece.length);
      }
    }
  }
});

it("the programs in the docs are strict TypeScript", () => {
  const { at, shell } = userProject();
  const programs = pages.flatMap((page) =>
    blocksOf(page).flatMap(({ language, text }, index) =>
      language === "ts" ? [{ name: `${page.replace(/\W/g, "-")}-${index}.ts`, text }] : [],
    ),
  );
  for (const { name, text } of programs) writeFileSync(at(name), text);
  const flags =
    "--noEmit --strict --skipDefaultLibCheck --module nodenext --target es2022 --lib es2023,esnext.disposable --types node";
  expect(
    shell(`node ${resolve("node_modules/typescript/bin/tsc")} ${flags} ${programs.map(({ name }) => name).join(" ")}`),
  ).toEqual({ status: 0, output: "" });
});

it.each(commands.map((entry) => [entry.name, entry] as const))(
  "the examples in the help of %s run",
  async (name, entry) => {
    const { type } = readerShell();
    await type("mkdir shelf; cp samples/bank.img work.img; cp work.img shelf; echo '000001 FIRST' > names.txt");
    if (name === "import")
      await type("platter extract work.img --file ACCOUNTS --layout samples/accounts.layout.json -o accounts.csv");
    const { examples } = (await entry.load()).default;
    expect((await type(`platter ${name} --help`)).output).toContain(`platter ${examples[0][0]}`);
    for (const [line] of examples) {
      const { status, output } = await type(`platter ${line}`);
      expect(status, `${line}\n${output.slice(0, 2000)}`).toBe(0);
    }
  },
);

it("every link in the docs leads to a file", () => {
  const links = allPages.flatMap((page) =>
    Array.from(readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#\s]+)/g), ([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(links.filter((target) => !existsSync(target))).toEqual([]);
});
