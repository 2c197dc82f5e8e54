import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { hasChromium } from "../../support/browser.ts";
import { sharedBrowser, volumeSet } from "../report/support.ts";
import { collection } from "./support.ts";

const [bank, dmf] = [readFileSync("samples/bank.img"), readFileSync("samples/dmf.img")];
const firstCells = (page: Page) =>
  page.$$eval("tbody td:first-child", (cells) => cells.map((cell) => cell.firstChild?.textContent));

describe.skipIf(!hasChromium)("a survey's page", () => {
  const open = sharedBrowser();
  async function surveyed(files: Record<string, string | Uint8Array>) {
    const { at, run } = collection(files);
    await run();
    return open(at("out", "index.html"));
  }

  it("is as it was left, after Back and after a reload", async () => {
    const notes = Array.from({ length: 80 }, (_, number) => [`box/note ${number}`, `${number}`]);
    const page = await surveyed({ ...Object.fromEntries(notes), "box/a.img": dmf, "other.img": bank });
    await page.getByRole("button", { name: "Path" }).click();
    await page.getByLabel("Filter").fill("box");
    await page.getByRole("link", { name: "box/a.img" }).scrollIntoViewIfNeeded();
    const state = async () => ({
      rows: await firstCells(page),
      text: await page.getByLabel("Filter").inputValue(),
      top: await page.locator(".frame").evaluate((frame) => [frame.scrollTop, window.scrollY]),
    });
    await page.getByRole("link", { name: "box/a.img" }).focus();
    const left = await state();
    expect([left.rows.length, left.rows[0], left.top[0] > 1000]).toEqual([81, "box/note 79", true]);
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "STORES", exact: true }).waitFor();
    await page.goBack();
    expect(await state()).toEqual(left);
    expect(await page.locator(":focus").innerText()).toBe("box/a.img");
    await page.reload();
    expect(await state()).toEqual(left);
  });

  it("filters within a group, finds a file across the shelf, and agrees with a set's report", async () => {
    const [first, second] = volumeSet(["FIRST", "SECOND"]);
    const page = await surveyed({ bank, copy: bank, imd: readFileSync("samples/bank.imd"), first, second });
    await page.getByRole("button", { name: "identical 1" }).first().click();
    await page.getByLabel("Filter").fill("cop");
    expect(await firstCells(page)).toEqual(["copy"]);
    await page.getByRole("button", { name: "same contents 1" }).click();
    expect(await firstCells(page)).toEqual(["bank", "copy", "imd"]);
    await page.getByRole("button", { name: "only same contents 1" }).click();

    await page.getByLabel("Filter").fill("postings");
    await page.getByRole("button", { name: "Catalogue 3" }).click();
    expect(await page.locator("tbody a").allInnerTexts()).toEqual(["bank", "copy", "imd"]);
    await page.getByLabel("Filter").fill("spread");
    await page.locator("tbody a").click();
    await page.getByText("No faults found").first().waitFor();
    await page.goBack();
    expect(await firstCells(page)).toEqual(["SPREAD"]);
  });
});
