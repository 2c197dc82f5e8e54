import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { hasChromium, launchChromium } from "../support/browser.ts";
import { platter } from "../support/cli.ts";

const LAYOUT = "samples/accounts.layout.json";

const PROGRAM = `
  import { Draft, decodeImage, encodeImage, extract, importRecords, openImage, openVolumes, validate } from "platter";
  import { equalBytes } from "platter/codecs";
  import { Engine, orThrow, volumeLabel } from "platter/toss";
  import { reportPage } from "platter/viewer";
  export * as media from "platter/media";
  export * as os3 from "platter/os3";
  export * as dmf from "platter/dmf";
  export * as gcos8 from "platter/gcos8";
  export * as p800 from "platter/p800";

  export function run(numbers) {
    const bytes = Uint8Array.from(numbers);
    const draft = new Draft(openImage(bytes));
    const { file } = orThrow(new Engine(draft).task().open("POSTINGS", "INOUT"));
    orThrow(file.writeIndexed("999999100000830701".padEnd(34)));
    orThrow(file.close());
    return {
      volume: volumeLabel.decode(draft.medium.payload.read(0, 256)).name,
      records: [...openVolumes(draft.medium).records("POSTINGS")].length,
      findings: validate(draft.medium),
      roundTrips: equalBytes(encodeImage([...decodeImage(openImage(bytes))].join("")), bytes),
    };
  }

  export async function viaCsv(numbers, layout) {
    const draft = new Draft(openImage(Uint8Array.from(numbers)));
    const csvOf = (file) => extract(draft.medium, { file, layout, where: "kind=S" }).files[0].bytes();
    await importRecords(draft, { name: "SAVINGS", from: csvOf("ACCOUNTS"), layout });
    return { csv: new TextDecoder().decode(csvOf("SAVINGS")), page: reportPage(draft.medium).files };
  }`;

const bundled = async (contents = PROGRAM, minify = false) =>
  (
    await build({
      stdin: { contents, resolveDir: "." },
      minify,
      bundle: true,
      platform: "browser",
      globalName: "program",
      write: false,
      tsconfigRaw: {},
    })
  ).outputFiles[0].text;

it("all but platter/host and platter/survey bundles with nothing of Node's", async () => {
  expect(await bundled()).not.toMatch(/["']node:\w+["']/);
});

it.skipIf(!hasChromium)("the codecs and an engine run in a browser", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await bundled() });
  const result = await page.evaluate(`program.run(${JSON.stringify([...readFileSync("samples/bank.imd")])})`);
  expect(result).toEqual({ volume: "BANK83", records: 97, findings: [], roundTrips: true });

  const inputs = [JSON.stringify([...readFileSync("samples/bank.img")]), readFileSync(LAYOUT, "utf8")];
  const { stdout } = await platter(
    "extract",
    "samples/bank.img",
    "--file",
    "ACCOUNTS",
    "--layout",
    LAYOUT,
    "--where",
    "kind=S",
  );
  expect(await page.evaluate(`program.viaCsv(${inputs.join()})`)).toEqual({
    csv: stdout.replace("\ufeff", ""),
    page: expect.arrayContaining(["ACCOUNTS", "SAVINGS"]),
  });
});

it.skipIf(!hasChromium)("a plugin runs in a browser", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const program = `
    import { identify, openImage, usePlugin } from "platter";
    import * as plugin from "./samples/plugin/plugin.mjs";
    usePlugin(plugin);
    export const found = identify(openImage(Uint8Array.of(${readFileSync("samples/plugin/shop.crate").join()})));`;
  await page.addScriptTag({ content: await bundled(program) });
  expect(await page.evaluate("program.found")).toMatchObject({ container: "crate", system: "acme", files: 2 });
});

it.each([
  ["toss", "vtocRecord"],
  ["os3", "vol1"],
  ["dmf", "ufcb"],
  ["gcos8", "ficb"],
  ["p800", "volumeLabel"],
])("a program that imports one layout of %s, %s, bundles to under 60 KB", async (system, layout) => {
  const program = await bundled(`export { ${layout} } from "platter/${system}";`, true);
  expect(program.length).toBeLessThan(60_000);
});
