// The built command with the example plugin. What is expected comes from samples/plugin/README.md.
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { commands } from "../../cli/commands.ts";
import { valuesOfFlag } from "../../cli/early-flags.ts";
import { NEWER_FLAGS } from "../../cli/plugins/newer-flags.ts";
import { OWN_FLAGS } from "../../cli/plugins/own-flags.ts";
import { catalogue, systems } from "../../formats/registry.ts";
import { hasChromium } from "../support/browser.ts";
import { runFrom } from "../support/built-command.ts";
import { scratch } from "../support/files.ts";
import { userProject } from "../support/project.ts";
import { marked, openTab, range, sharedBrowser, textOf } from "./report/support.ts";

const [disk, crate] = [readFileSync("samples/plugin/shop.img"), readFileSync("samples/plugin/shop.crate")];
const STOCK = ["010 APPLES", "020 PEARS", "030 PLUMS", "040 QUINCES", "050 FIGS"];

/** Where a byte of the disk lies in a crate. */
const inCrate = (offset: number) => 8 + Math.floor(offset / 64) * 65 + 1 + (offset % 64);

const changed = (bytes: Buffer, offset: number, value: number) => Buffer.from(bytes).fill(value, offset, offset + 1);

/** A copy of the example, in a folder from which Node alone would not find Platter. */
function elsewhere(files: Record<string, string | Uint8Array> = {}) {
  const at = scratch();
  cpSync("samples/plugin", at(), { recursive: true });
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), contents);
  }
  const bare = (line: string, PLATTER_DEBUG?: string) => {
    const args = [resolve("dist/bin/platter.js"), ...line.split(" ")];
    const env = { ...process.env, PLATTER_DEBUG };
    const { status: code, stdout, stderr } = spawnSync(process.execPath, args, { cwd: at(), env, encoding: "utf8" });
    return { code, stdout, stderr };
  };
  const withCopy = (line: string) => bare(`${line} --plugin plugin.mjs`);
  /** In this process, which can hold only one copy of the example: the original. */
  const run = async (line: string, plugin = resolve("samples/plugin/plugin.mjs")) => {
    const { main } = await import(resolve("dist/node/main.js"));
    const args = [...line.split(" "), "--plugin", plugin];
    const { code, stdout, stderr } = await runFrom(at(), main, args);
    return { code, stdout, stderr };
  };
  const json = async (line: string) => JSON.parse((await run(`${line} --json`)).stdout);
  return { at, bare, withCopy, run, json };
}

/** A plugin that is the example's system with some members replaced. */
const acmeWith = (members: string) =>
  `import { acme } from "./acme.mjs"; import * as kit from "platter/codecs"; export const systems = [{ ...acme, ${members} }];`;

it("a plugin keeps an option whose name a newer flag has", () => {
  const settings = 'settings: { import: { append: { meaning: "Acme\'s own" } } }';
  const importFile = "importFile: (_, { settings }) => ({ summary: `got ${settings.append}`, provisional: [] })";
  const { bare } = elsewhere({ "old.mjs": acmeWith(`${settings}, ${importFile}`), "in.txt": "A\n" });
  const { code, stderr } = bare("import shop.img --file NEW --from in.txt --append twice --plugin old.mjs");
  expect([code, stderr]).toEqual([0, "got twice\n"]);
});

describe("the example", () => {
  it("is recognised only with the plugin", async () => {
    const { bare, json } = elsewhere();
    expect((await json("identify shop.img shop.crate")).images).toMatchObject([
      { container: "flat", system: "acme", volume: { name: "SHOP", capacity: 512 }, files: 2 },
      { container: "crate", system: "acme", volume: { name: "SHOP" }, files: 2 },
    ]);
    expect(bare("identify shop.crate").code).toBe(1);
  });

  it("lists and extracts its files", async () => {
    const { run, json } = elsewhere();
    expect((await json("ls shop.crate")).files).toMatchObject([
      { name: "STOCK", recordLength: 16, records: 5 },
      { name: "STAFF", recordLength: 8, records: 2 },
    ]);
    const stdout = STOCK.map((record) => `${record.padEnd(16)}\n`).join("");
    expect(await run("extract shop.crate --file stock --format text")).toEqual({ code: 0, stdout, stderr: "" });
  });

  it("is validated by its own rules, at offsets in the user's file", async () => {
    const { run, json } = elsewhere({
      "sum.crate": changed(crate, inCrate(4 * 64), 0x45),
      "bad.crate": changed(crate, inCrate(3 * 64) - 1, 1),
      "cut.img": disk.subarray(0, 4 * 64 + 8),
    });
    expect((await json("validate shop.img shop.crate")).findings).toEqual([]);
    expect((await json("validate sum.crate")).findings).toMatchObject([
      { rule: "acme.wrong-sum", file: "STAFF", offset: inCrate(64 + 16 + 14), count: 1 },
    ]);
    expect((await json("validate bad.crate")).findings).toMatchObject([
      { rule: "media.bad-data", message: expect.stringContaining("record 5 of STOCK") },
    ]);
    expect((await json("validate cut.img")).findings).toMatchObject([
      { rule: "acme.short-image" },
      { rule: "acme.file-outside", file: "STAFF", lost: { count: 1 } },
    ]);
    expect(await run("extract cut.img --file STAFF")).toMatchObject({ code: 1, stdout: "ADA     " });
    expect([(await run("validate sum.crate")).code, (await run("validate sum.crate --ignore-sums")).code]).toEqual([
      1, 0,
    ]);
  });

  it("takes --system and --container, and its refusals are the input's fault", async () => {
    const { run, json } = elsewhere({ worn: changed(changed(crate, 0, 0), inCrate(0), 0), stub: "ACME" });
    expect((await json("ls worn --container crate --system acme")).files).toHaveLength(2);
    expect(await run("ls stub")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("before the end of an Acme"),
    });
  });

  it.each([
    ["a flat image", disk],
    ["a crate", crate],
    ["a cut crate with a bad sector", changed(crate, inCrate(128) - 1, 7).subarray(0, 400)],
  ])("decodes %s, and encodes it to the same bytes", async (_what, image) => {
    const { at, run } = elsewhere({ image });
    await run("decode image -o dump.json");
    expect(JSON.parse(readFileSync(at("dump.json"), "utf8")).regions[0]).toMatchObject({
      structure: "acme.label",
      value: { mark: "ACME", name: "SHOP", sectors: 8 },
    });
    expect((await run("encode dump.json -o again")).code).toBe(0);
    expect(readFileSync(at("again"))).toEqual(image);
  });

  it.each([
    ["shop.crate", 'no container is named "crate"'],
    ["shop.img", 'no structure is named "acme.label"'],
    ["shop.img --as acme.entry --offset 64", 'no structure is named "acme.entry"'],
  ])("asks for --plugin to encode the JSON of %s", async (input, cause) => {
    const { at, bare, run } = elsewhere();
    await run(`decode ${input} -o dump.json`);
    expect(bare("encode dump.json -o again").stderr).toMatch(new RegExp(`${cause}.*give --plugin MODULE`));
    expect(existsSync(at("again"))).toBe(false);
  });

  it("goes into and out of its container, chosen by the ending", async () => {
    const { at, run } = elsewhere();
    await run("image shop.img -o new.crate");
    await run("image shop.crate -o new.img");
    expect([readFileSync(at("new.crate")), readFileSync(at("new.img"))]).toEqual([crate, disk]);
  });

  it("creates a disk, with a flag of its own", async () => {
    const { at, run } = elsewhere();
    expect((await run("create --system acme --name NEW --disk-sectors 3 -o new.img")).code).toBe(0);
    expect(readFileSync(at("new.img"), "latin1")).toBe("ACMENEW     \0\x03".padEnd(3 * 64, "\0"));
  });

  it("adds its structures to the catalogue and the bindings", async () => {
    const { at, run, json } = elsewhere();
    expect((await json("structures acme")).structures).toMatchObject([
      { name: "acme.label", size: 64 },
      { name: "acme.entry", size: 16 },
    ]);
    await run("bindings --language json-schema -o schemas");
    expect(JSON.parse(readFileSync(at("schemas/acme.entry.schema.json"), "utf8")).properties).toHaveProperty("sum");
  });

  it("shows in the help and in completion", () => {
    const { bare, withCopy } = elsewhere();
    expect(bare("structures --help").stdout).toContain("--plugin");
    expect(bare("completion").stdout).toMatch(/"encode "\*"\|-"\*\) words="[^"]*--plugin/);
    expect(withCopy("ls --help").stdout).toMatch(/Flags for Acme example:\n +--ignore-sums /);
    expect(withCopy("completion").stdout).toMatch(/ acme\.label .*--ignore-sums/s);
  });

  it("is surveyed on threads, and again once any of its files changes", () => {
    const { at, bare, withCopy } = elsewhere({ "shelf/a.crate": crate, "shelf/b.img": changed(disk, 128, 0x39) });
    const rows = () => JSON.parse(readFileSync(at("out/survey.json"), "utf8")).images;
    bare("survey shelf -o out");
    expect(rows()).toMatchObject([{ status: "unknown" }, { status: "unknown" }]);
    expect(withCopy("survey shelf -o out -j 2").code).toBe(1);
    expect(rows()).toMatchObject([
      { container: "crate", system: "acme", volume: "SHOP", files: 2, status: "sound" },
      { container: "flat", system: "acme", status: "errors" },
    ]);
    expect(withCopy("survey shelf -o out").stderr).toContain("2 unchanged");
    appendFileSync(at("acme.mjs"), "\n");
    expect(withCopy("survey shelf -o out").stderr).not.toContain("unchanged");
  });

  it("serves surveyFolder too", () => {
    const { at, shell } = userProject();
    const program = `import { surveyFolder } from "platter/survey";
      const { survey } = await surveyFolder("samples/plugin", { output: "out", plugin: ["samples/plugin/plugin.mjs"] });
      console.log(survey.images.filter(({ system }) => system === "acme").map(({ path }) => path).join());`;
    writeFileSync(at("survey.js"), program);
    expect(shell("node survey.js")).toEqual({ status: 0, output: "shop.crate,shop.img\n" });
  });

  it("passes a strict type check against the published types", () => {
    const flags =
      "--noEmit --strict --skipDefaultLibCheck --allowJs --checkJs --module nodenext --target es2022 --lib es2023,esnext.disposable";
    const tsc = resolve("node_modules/typescript/bin/tsc");
    expect(userProject().shell(`node ${tsc} ${flags} samples/plugin/plugin.mjs`)).toEqual({ status: 0, output: "" });
  });

  describe.skipIf(!hasChromium)("in Chromium", () => {
    const open = sharedBrowser();

    it("has a report, with its structures as plain bytes", async () => {
      const { at, run } = elsewhere();
      expect((await run("report shop.crate -o page.html")).code).toBe(0);
      const page = await open(at("page.html"));
      expect(await textOf(page, "h1")).toBe("SHOP");
      expect(await textOf(page, "#detail")).toMatch(/^volume label.*64 bytes System area$/);
      expect(await marked(page, "whole")).toEqual(range(0, 64));
      expect(await page.locator('#tree [aria-selected="true"]').getAttribute("aria-expanded")).toBeNull();
      await openTab(page, "Files");
      await page.getByText("040 QUINCES").first().waitFor();
    });
  });
});

describe("a module", () => {
  const REEXPORT = 'export * from "../../plugin.mjs";';

  it.each([
    ["after =", "--plugin=./plugin.mjs", {}],
    ["twice", "--plugin plugin.mjs --plugin ./plugin.mjs", {}],
    [
      "as two default exports",
      "--plugin a.mjs --plugin b.mjs",
      {
        "a.mjs": 'import { acme } from "./acme.mjs"; export default { systems: [acme] };',
        "b.mjs": 'import { crate } from "./crate.mjs"; export default { containers: [crate] };',
      },
    ],
    [
      "as a package",
      "--plugin acme",
      {
        "node_modules/acme/package.json": '{"exports": {"import": "./main.mjs"}}',
        "node_modules/acme/main.mjs": REEXPORT,
      },
    ],
    [
      "beside another Platter",
      "--plugin plugin.mjs",
      { "node_modules/platter/package.json": "{}", "node_modules/platter/index.js": "throw new Error()" },
    ],
  ])("can be given %s", (_how, flags, files) => {
    expect(elsewhere(files).bare(`extract shop.crate ${flags} --file STAFF`)).toEqual({
      code: 0,
      stdout: "ADA     BRIAN   ",
      stderr: "",
    });
  });

  it("can be CommonJS", () => {
    const system = `{ name: "shy", title: "Shy", layouts: [], rules: [], open() {}, probe: () => ({ confidence: 0, reason: "never" }) }`;
    const { bare } = elsewhere({ "old.cjs": `module.exports = { systems: [${system}] };` });
    expect(bare("identify shop.img --plugin old.cjs").stdout).toContain("system shy: never");
  });

  it("gives a flag to an option of its layouts", () => {
    const declaration = `{ title: "T", source: why, options: { width: { meaning: "W", minimum: 1, maximum: 9 } }, size: ({ width }) => width, sample: {} }`;
    const layouts = `((why) => [kit.layout("acme.word", ${declaration}, { word: kit.text({ leaving: 0 }, "W", why) })])(kit.inferred("x"))`;
    const { bare } = elsewhere({ "own.mjs": acmeWith(`layouts: ${layouts}`) });
    expect(JSON.parse(bare("decode shop.img --plugin own.mjs --as acme.word --width 6").stdout).word).toBe("ACMESH");
  });

  it("is never replaced by an output", () => {
    expect(elsewhere().withCopy("decode shop.img -o acme.mjs --force").stderr).toContain("inputs are never replaced");
  });

  it.each([
    ["absent.mjs", "", "there is no such file, and no package of that name"],
    ["./absent.mjs", "", "there is no such file"],
    [".", "", "it is a folder"],
    ["own.mjs", "export const = 1;", "it cannot be loaded: SyntaxError"],
    ["own.mjs", 'throw new Error("not today");', "it cannot be loaded: Error: not today"],
    ["own.mjs", 'import "./gone.mjs";', "Cannot find module"],
    ["own.mjs", "export const system = [];", 'it exports no "systems" and no "containers"'],
    ["own.mjs", acmeWith("probe: undefined"), "systems[0].probe is missing"],
    ["own.mjs", acmeWith('name: "toss"'), 'there is already a system named "toss"'],
    [
      "own.mjs",
      acmeWith('name: "own", layouts: [], rules: [], settings: { open: { json: { meaning: "M" } } }'),
      "--json is taken",
    ],
  ])("is refused in one line: %s %s", async (module, text, cause) => {
    vi.stubEnv("PLATTER_DEBUG", undefined);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { code, stdout, stderr } = await elsewhere({ "own.mjs": text }).run("ls shop.img", module);
    expect({ code, stdout, lines: stderr.split("\n").length - 1 }).toEqual({ code: 2, stdout: "", lines: 1 });
    expect(stderr).toContain(`platter: plugin ${module}: `);
    expect(stderr).toContain(cause);
  });

  it("is blamed for what it throws, in a survey too", () => {
    const { at, bare } = elsewhere({ "own.mjs": acmeWith('open() { throw new Error("oops"); }'), "shelf/a": disk });
    const blame = "plugin own.mjs: acme.open() failed with Error: oops";
    expect(bare("ls shop.img --plugin own.mjs")).toMatchObject({
      code: 2,
      stderr: `platter: ${blame}; PLATTER_DEBUG=1 shows where it arose\n`,
    });
    expect(bare("ls shop.img --plugin own.mjs", "1").stderr).toContain("own.mjs:1:");
    bare("survey shelf -o out --plugin own.mjs");
    expect(JSON.parse(readFileSync(at("out/survey.json"), "utf8")).images).toMatchObject([{ reason: blame }]);
  });

  it("stops a survey if it cannot be loaded on a thread", () => {
    const { bare } = elsewhere({ "own.mjs": `process.chdir("."); ${acmeWith("")}`, "shelf/a": disk });
    expect(bare("survey shelf -o out --plugin own.mjs")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^platter: plugin own.mjs: it cannot be loaded: .*workers\n$/),
    });
  });
});

it.each([
  ["a --plugin b --plugin=c=d", ["b", "c=d"]],
  ["--plugin --json a --plugin", []],
  ["a -- --plugin b", []],
])("the line %j names the plugins %j", (line, modules) => {
  expect(valuesOfFlag("--plugin", line.split(" "))).toEqual(modules);
});

it("cli/plugins/own-flags.ts or newer-flags.ts lists every flag that a command declares for itself", async () => {
  const declared = [
    ...systems.flatMap(({ settings }) => Object.values(settings ?? {})),
    ...catalogue.map(({ declaration }) => declaration.options ?? {}),
  ].flatMap(Object.keys);
  const flags = await Promise.all(commands.map(async ({ load }) => Object.keys((await load()).default.flags)));
  expect(
    [...new Set(flags.flat())].filter(
      (flag) => !declared.includes(flag) && ![...OWN_FLAGS, ...NEWER_FLAGS].includes(flag),
    ),
  ).toEqual([]);
});
