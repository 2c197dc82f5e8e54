import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { Locator, Page, Request } from "playwright-core";
import { expect } from "vitest";
import { WORKBENCH_URL } from "../../support/browser.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { sharedPages } from "../../support/pages.ts";

export const fileAt = (path: string) => new File([readFileSync(path)], basename(path));

/** The path of a new file in a scratch folder. */
export function fileOf(name: string, bytes: Uint8Array | string) {
  const path = scratch()(name);
  writeFileSync(path, bytes);
  return path;
}

export const changed = (sample: string, name: string, change: (bytes: Buffer) => Uint8Array) =>
  fileOf(name, change(readFileSync(`samples/${sample}`)));

/** Records 16 to 20 of ACCOUNTS are gone, and its indexes still name them. */
export const withLostRecords = () => changed("bank.img", "worn.img", (bytes) => bytes.fill(0, 15 * 256, 16 * 256));

/** What a command writes to `-o`. */
export async function written(ending: string, ...args: string[]) {
  const path = scratch()(`out${ending}`);
  await platter(...args, "-o", path);
  return readFileSync(path);
}

/** Far quicker than `toEqual` for an image. */
export function expectSame(actual: Uint8Array, expected: Uint8Array) {
  expect(expected.length).toBeGreaterThan(0);
  expect([actual.length, Buffer.compare(actual, expected)]).toEqual([expected.length, 0]);
}

/** The workbench as a user handles it. */
export class Visitor {
  constructor(readonly page: Page) {}

  button = (name: string) => this.page.getByRole("button", { name, exact: true });
  control = (label: string) => this.page.getByLabel(label, { exact: true }).filter({ visible: true });
  press = (name: string) => this.button(name).click();
  go = (name: string) => this.page.getByRole("navigation").getByRole("link", { name }).click();

  async text(selector: string) {
    return (await this.page.locator(selector).filter({ visible: true }).first().innerText()).replace(/\s+/g, " ");
  }

  /** Waits for the screen with some title. */
  sees = (title: string) => this.page.getByRole("heading", { level: 1, name: title, exact: true }).waitFor();

  async open(title: string, ...paths: string[]) {
    await this.page.setInputFiles("#open", paths);
    await this.sees(title);
  }

  /** Chooses the option whose text starts so. */
  async choose(select: Locator, start: string) {
    const texts = await select.locator("option").allInnerTexts();
    await select.selectOption({ label: texts.find((text) => text.startsWith(start)) ?? start });
  }

  async saved(action: string | (() => Promise<unknown>)) {
    const started = this.page.waitForEvent("download");
    await (typeof action === "string" ? this.press(action) : action());
    const download = await started;
    const [bytes, receipt] = [readFileSync(await download.path()), await this.text(".receipt")];
    await this.page.keyboard.press("Escape");
    return { name: download.suggestedFilename(), bytes, receipt };
  }
}

/** Starts one browser for a suite. The result opens the workbench, which must ask for nothing and break no policy. */
export function sharedWorkbench() {
  const open = sharedPages({ width: 1366, height: 1000 });
  const isOwn = (request: Request) => [WORKBENCH_URL, "blob:"].some((start) => request.url().startsWith(start));
  return async () => new Visitor(await open(WORKBENCH_URL, isOwn));
}
