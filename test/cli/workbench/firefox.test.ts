import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { hasFirefox, launchFirefox, WORKBENCH_URL } from "../../support/browser.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

const TAPE = "samples/ibm-labels.aws";

it.skipIf(!hasFirefox)(
  "in Firefox the workbench opens from a file, loads an image, saves a file and goes back",
  async () => {
    const downloads = scratch();
    const browser = await launchFirefox(downloads());
    onTestFinished(() => browser.close());
    const [[page], trouble] = [await browser.pages(), new Array<string>()];
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => trouble.push(String(error)));
    page.on("console", (message) => trouble.push(message.text()));
    await page.goto(WORKBENCH_URL);
    await page.evaluate(() =>
      addEventListener("securitypolicyviolation", (event) => console.error(`violated ${event.violatedDirective}`)),
    );

    await (await page.$("input#open"))!.uploadFile(resolve(TAPE));
    await page.locator("[role=tab]::-p-text(Files)").click();
    await page.locator("[aria-label='Save as Text']").click();
    const { stdout } = await platter("extract", TAPE, "--file", "STAFF", "--format", "text");
    expect(stdout).not.toBe("");
    await expect.poll(() => readFileSync(downloads("STAFF.txt"), "utf8"), { timeout: 120_000 }).toBe(stdout);

    await page.evaluate(() => history.back());
    await page.waitForSelector(".hero", { visible: true });
    expect(await page.$eval(".report", (report) => report.checkVisibility())).toBe(false);
    expect(trouble).toEqual([]);
  },
);
