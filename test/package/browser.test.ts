import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { hasChromium, launchChromium } from "../support/browser.ts";

const PROGRAM = `
  import { Draft, decodeImage, encodeImage, openImage, openVolumes, validate } from "platter";
  import { equalBytes } from "platter/codecs";
  import { Engine, orThrow, volumeLabel } from "platter/toss";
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
  }`;

const bundled = async () =>
  (
    await build({
      stdin: { contents: PROGRAM, resolveDir: "." },
      bundle: true,
      platform: "browser",
      globalName: "program",
      write: false,
      tsconfigRaw: {},
    })
  ).outputFiles[0].text;

it("all but platter/host bundles with nothing of Node's", async () => {
  expect(await bundled()).not.toMatch(/["']node:\w+["']/);
});

it.skipIf(!hasChromium)("the codecs and an engine run in a browser", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await bundled() });
  const result = await page.evaluate(`program.run(${JSON.stringify([...readFileSync("samples/bank.imd")])})`);
  expect(result).toEqual({ volume: "BANK83", records: 97, findings: [], roundTrips: true });
});
