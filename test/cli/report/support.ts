import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { createVolume, Draft, imageBytes, importFile, openImage } from "../../../formats/index.ts";
import type { Report } from "../../../viewer/report/model.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { sharedPages } from "../../support/pages.ts";

export const HOSTILE = `</script><img src=x onerror="document.title='hit'"><!--<script>`;

/** Starts one browser for a suite. The result opens pages, each of which must stay silent and ask for nothing. */
export function sharedBrowser() {
  const open = sharedPages({ width: 1366, height: 1100 });
  return (path: string) => {
    const own = pathToFileURL(path).href;
    return open(
      own,
      (request) => request.url() === own || (request.isNavigationRequest() && request.url().startsWith("file:")),
    );
  };
}

/** The result writes the report of some images, which are paths or bytes, and opens it. */
export function reportsIn(open: (path: string) => Promise<Page>) {
  return async (images: (string | Uint8Array)[], flags: string[] = []) => {
    const at = scratch();
    const paths = images.map((image, position) => {
      if (typeof image !== "string") writeFileSync(at(`image-${position}`), image);
      return typeof image === "string" ? image : at(`image-${position}`);
    });
    expect((await platter("report", ...paths, ...flags, "-o", at("page.html"))).code).toBeLessThan(2);
    return { page: await open(at("page.html")), data: dataIn(at("page.html")), paths };
  };
}

export const textOf = async (page: Page, selector: string) =>
  (await page.locator(selector).first().innerText()).replace(/\s+/g, " ").trim();

/** The offsets of the bytes in view that have a class. */
export const marked = (page: Page, style: string) =>
  page.$$eval(`#hex .bytes .${style}`, (cells) => cells.map((cell) => Number(cell.getAttribute("data-offset"))));

export const range = (first: number, length: number) => Array.from({ length }, (_, step) => first + step);

export const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

export async function goTo(page: Page, offset: number | string) {
  await page.getByLabel("Go to offset").fill(String(offset));
  await page.keyboard.press("Enter");
}

/** What the page says of each of some offsets. They are typed in one go, so that only the last is painted. */
export const detailsAt = (page: Page, offsets: number[]) =>
  page.getByLabel("Go to offset").evaluate(
    (input: HTMLInputElement, offsets) =>
      offsets.map((offset) => {
        const detail = document.querySelector("#detail")!;
        detail.replaceChildren();
        input.value = String(offset);
        input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
        return detail.textContent;
      }),
    offsets,
  );

export const dataIn = (path: string): Report =>
  JSON.parse(/id="data">(.*?)<\/script>/.exec(readFileSync(path, "utf8"))![1]);

/** A labelled tape whose names and records are markup and control characters. */
export function hostileTape() {
  const { image } = createVolume({ system: "labelled-tape", name: "VOL001" }, { labelCode: "ascii" });
  const draft = new Draft(openImage(imageBytes(image)));
  importFile(draft, { name: "AAAAAAAAAAAAAAAAA", records: [HOSTILE, "\x1b[2J\x07\0<b>bold</b>&amp;"] });
  const text = Buffer.concat([...draft.chunks()]).toString("latin1");
  return Buffer.from(
    text.replaceAll("AAAAAAAAAAAAAAAAA", "</script><b>\x1b<!--").replaceAll("VOL001", `<i>"&'`),
    "latin1",
  );
}

/** Small TOSS volumes that one file is spread over. */
export function volumeSet(names: readonly string[], file = "SPREAD") {
  const drafts = names.map((name) => {
    const { image } = createVolume({ system: "toss", device: "MEMORY", name }, { sectors: 32 });
    return new Draft(openImage(imageBytes(image)));
  });
  const records = range(1, 22 * names.length).map((number) => `${names[0]} RECORD ${number}`);
  importFile(drafts, { name: file, records, recordLength: 250 });
  return drafts.map((draft) => Buffer.concat([...draft.chunks()]));
}
