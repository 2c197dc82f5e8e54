// Where a report leads its reader: to downloads, to losses, from findings and fields to bytes, and back to a place.
import { readFileSync, writeFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { imageBytes, openImage, openVolumes } from "../../../formats/index.ts";
import { contentsOf } from "../../../formats/media/new-image.ts";
import { reportText } from "../../../viewer/html.ts";
import { composeReport } from "../../../viewer/report/compose.ts";
import { LIMITS } from "../../../viewer/report/workspace.ts";
import { hasChromium } from "../../support/browser.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { goTo, marked, openTab, range, reportsIn, sharedBrowser, textOf } from "./support.ts";

const BANK = "samples/bank.img";
const LAYOUT = ["--layout", "samples/accounts.layout.json"];
const bank = readFileSync(BANK);
const CHOSEN = '[aria-selected="true"]';
/** Of record 3 of ACCOUNTS, whose name is 6 bytes in and whose balance is 36. */
const THIRD = bank.indexOf("NORTH QUAY FISH") - 6;

const withBytes = (offset: number, bytes: number[]) =>
  Buffer.from(bank).fill(Buffer.from(bytes), offset, offset + bytes.length);
const chooseFile = (page: Page, name: string) =>
  page.locator("#files").getByText(name, { exact: true }).first().click();

async function expectSaved(page: Page, button: string, fileName: string, extraction: string[]) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel(`Save as ${button}`).click()]);
  const path = scratch()("extracted");
  await platter("extract", ...extraction, "-o", path);
  expect(download.suggestedFilename()).toBe(fileName);
  expect(readFileSync(await download.path(), "hex")).toBe(readFileSync(path, "hex"));
}

describe.skipIf(!hasChromium)("in Chromium, a report", () => {
  const open = sharedBrowser();
  const report = reportsIn(open);

  it("saves a file in each format, by its layout if it has one", async () => {
    const { page } = await report([BANK], LAYOUT);
    await openTab(page, "Files");
    const accounts = [BANK, "--file", "ACCOUNTS", ...LAYOUT, "--format"];
    await expectSaved(page, "Raw", "ACCOUNTS.bin", [...accounts, "raw"]);
    await expectSaved(page, "CSV", "ACCOUNTS.csv", [...accounts, "csv"]);
    await expectSaved(page, "JSON Lines", "ACCOUNTS.jsonl", [...accounts, "jsonl"]);
    await page.locator("#files").press("End");
    await expectSaved(page, "Text", "$BANK_01.txt", [BANK, "--file", "$BANK:01", "--format", "text"]);
    expect(await page.locator(".caveat").count()).toBe(0);
  });

  it("refuses to save a file that it holds only in part", async () => {
    const path = scratch()("page.html");
    const composed = composeReport(openVolumes(openImage(bank)), {}, { limits: { ...LIMITS, records: 10 } });
    writeFileSync(path, [...reportText(composed, "report")].join(""));
    const page = await open(path);
    await openTab(page, "Files");
    expect(await page.locator(".save button:enabled").count()).toBe(0);
    expect(await textOf(page, ".caveat")).toContain("only part of the file");
  });

  it("marks a file that is cut off as lost, and shows its directory entry", async () => {
    const { page } = await report([bank.subarray(0, 8192)]);
    await openTab(page, "Files");
    await chooseFile(page, "NOTES");
    expect(await textOf(page, `#files ${CHOSEN}`)).toMatch(/NOTES.*Lost/);
    expect(await textOf(page, ".files .nothing")).toContain("Its records are lost");
    expect(await textOf(page, ".caveat")).toContain("will lack");
    expect(await marked(page, "cursor")).toEqual([bank.indexOf("NOTES   ")]);
  });

  it("tells apart missing sectors that share an offset in the file", async () => {
    const { page } = await report([readFileSync("samples/bank.imd").subarray(0, 9000)]);
    await page.getByRole("button", { name: "cylinder 3, head 0, sector 19 is missing" }).click();
    expect(await marked(page, "cursor")).toEqual([(3 * 26 + 18) * 128]);
    await page.locator("#times").press("ArrowDown");
    expect(await marked(page, "cursor")).toEqual([(3 * 26 + 19) * 128]);
    await openTab(page, "Files");
    expect(await textOf(page, ".caption h3")).toBe("NOTES");
  });

  it("leads to a zeroed sector, to the records that it cost, and to each time that a finding counts", async () => {
    const { page } = await report([withBytes(3328, new Array(256).fill(0))]);
    await page.getByRole("button", { name: "Index 1 of ACCOUNTS" }).click();
    const records = [];
    for (const time of range(0, 5)) {
      await page.locator(`#times-${time}`).click();
      records.push(Number(await textOf(page, "#detail h3 code")));
    }
    expect(records.sort((left, right) => left - right)).toEqual(range(6, 5));
    await page.getByRole("link", { name: "Where the lost records lay" }).first().click();
    expect(await marked(page, "cursor")).toEqual([3328]);
    await openTab(page, "Files");
    expect(await textOf(page, `#files ${CHOSEN}`)).toMatch(/ACCOUNTS.*Lacks records 6-10/);
    expect(await textOf(page, "#records-4")).toContain("6-10");
    expect(await textOf(page, ".caveat")).toBe("The saved file will lack at least 5 records.");
  });

  it("chooses a finding's file, which is a link that Back undoes", async () => {
    // The extent's base, 12 bytes into its VTOC record, lies far past the end.
    const { page } = await report([withBytes(bank.indexOf("NOTES   ") + 12, [0x00, 0x0f, 0x42, 0x3f])]);
    await page.getByRole("button", { name: "toss.extent-outside" }).click();
    await openTab(page, "Files");
    expect(await textOf(page, `#files ${CHOSEN}`)).toMatch(/^NOTES/);
    await chooseFile(page, "ACCOUNTS");
    await openTab(page, "Findings");
    await page.getByRole("link", { name: "NOTES" }).first().click();
    expect(await textOf(page, ".caption h3")).toBe("NOTES");
    await page.goBack();
    await page.locator("#findings").waitFor();
  });

  it("leads from a layout's field to its bytes and back, by pointer and by keyboard", async () => {
    const { page } = await report([BANK], LAYOUT);
    await openTab(page, "Files");
    await page.getByRole("gridcell", { name: "23040.38" }).click();
    expect(await marked(page, "lit")).toEqual(range(THIRD + 36, 6));
    expect(await textOf(page, "#detail")).toMatch(/record 3 › balance ?23040\.38.*6 bytes/);
    await page.keyboard.press("ArrowLeft");
    expect(await marked(page, "lit")).toEqual(range(THIRD + 30, 6));
    await page.keyboard.press("ArrowUp");
    expect(await textOf(page, "#detail")).toContain("record 2 › opened");
    await page.locator(`#hex .bytes [data-offset="${THIRD + 5}"]`).click();
    expect(await textOf(page, "#records [aria-current]")).toBe("108221");
    await page.keyboard.press("ArrowRight");
    expect(await textOf(page, "#records [aria-current]")).toBe("NORTH QUAY FISH");
  });

  it("finds a field in a record that is scattered over sectors", async () => {
    const at = scratch();
    const text = `${"a".repeat(124)}ACROSS!!${"b".repeat(68)}`;
    writeFileSync(at("in.txt"), `${text}\n`);
    writeFileSync(at("book.cpy"), "05 HEAD PIC X(124). 05 MIDDLE PIC X(8). 05 TAIL PIC X(68).");
    await platter(
      "create",
      "--system",
      "toss",
      "--device",
      "PTS6879",
      "--name",
      "V",
      "--interlace",
      "3",
      "-o",
      at("v"),
    );
    await platter("import", at("v"), "--file", "F", "--from", at("in.txt"), "--record-length", "200");
    const { page } = await report([at("v")], ["--layout", at("book.cpy")]);
    await openTab(page, "Files");
    await page.getByRole("gridcell", { name: "ACROSS!!" }).click();
    const image = readFileSync(at("v"));
    expect(image.includes("ACROSS!!")).toBe(false);
    expect((await marked(page, "lit")).slice(0, 4)).toEqual(range(image.indexOf("ACRO"), 4));
  });

  it("names logical and physical sectors as such", async () => {
    const { page } = await report([withBytes(THIRD + 48, [0x7f])]);
    await page.getByRole("button", { name: "toss.status-byte" }).click();
    const physical = "cylinder 0, head 0, physical sector 26";
    expect(await textOf(page, "#findings [aria-current]")).toContain(`logical sector 12 (${physical})`);
    expect(await textOf(page, "#detail")).toContain(physical);
    expect(await textOf(page, ".card")).toContain("1,001 logical sectors of 256 bytes");
    expect(await textOf(page, ".map .bar")).toMatch(/2,002 physical sectors of 128 bytes.*physical sector 26/);
  });

  it("reads and saves the blocks beyond a tape's labelled end", async () => {
    const tape = contentsOf(openImage(readFileSync("samples/ansi-labels.tap")));
    const beyond = [Buffer.from("AN OLDER BLOCK"), Buffer.from("AND ANOTHER ONE."), "tape mark"] as const;
    const items = tape.kind === "tape" ? [...tape.items] : [];
    const number = items.filter((item) => item === "tape mark").length + 1;
    const { page, paths } = await report([imageBytes({ kind: "tape", items: [...items, ...beyond] }, "simh")]);
    await openTab(page, "Files");
    await chooseFile(page, `tape-file-${number}`);
    await page.getByRole("gridcell", { name: "AND ANOTHER ONE." }).click();
    expect(await marked(page, "whole")).toHaveLength(16);
    const extraction = [paths[0], "--tape-file", String(number), "--format", "text"];
    await expectSaved(page, "Text", `tape-file-${number}.txt`, extraction);
  });

  it("brings a tapped field's bytes into view on a phone", async () => {
    const { page } = await report([BANK]);
    await page.setViewportSize({ width: 360, height: 640 });
    await page.getByRole("treeitem", { name: "vtocRecordLength" }).click();
    const { y, height } = (await page.locator("#hex .lit").first().boundingBox())!;
    expect([y > 0, y + height < 640]).toEqual([true, true]);
  });

  it("keeps its place over a reload, and passes over a place that does not fit", async () => {
    const { page } = await report([BANK], LAYOUT);
    const seen = () =>
      Promise.all([textOf(page, `[role=tab]${CHOSEN}`), textOf(page, "#detail"), marked(page, "cursor")]);
    const start = await seen();
    const moves = [
      () => page.getByRole("treeitem", { name: "vtocRecordLength" }).click(),
      () => openTab(page, "Files").then(() => page.getByRole("gridcell", { name: "23040.38" }).click()),
      () => goTo(page, THIRD + 9),
      () => chooseFile(page, "NOTES").then(() => page.locator("#records-2").click()),
    ];
    for (const move of moves) {
      await move();
      const before = await seen();
      await page.reload();
      expect(await seen()).toEqual(before);
    }
    expect(await textOf(page, `#records ${CHOSEN}`)).toMatch(/^3 /);
    await page.goto(page.url().replace(/#.*/, "#tab=x&file=%&byte=999999999&volume=7&index=0.99.99&finding=3"));
    await expect.poll(seen).toEqual(start);
  });

  it("says that an offset is past the end, and stays", async () => {
    const { page } = await report([BANK]);
    await goTo(page, 256_256);
    expect(await textOf(page, "[role=alert]")).toContain("past the end: the last byte is at 256,255");
    expect(await marked(page, "cursor")).toEqual([0]);
  });

  it("shows the label in a container as text, and dates in ISO form", async () => {
    const file = readFileSync("samples/bank.imd");
    const header = Buffer.from("IMD 1.18: 27/03/2011 14:02:55\r\nBox 4\r\n<b>Side A</b>\r\n");
    const { page } = await report([Buffer.concat([header, file.subarray(file.indexOf(0x1a))])]);
    expect(await textOf(page, ".label")).toBe("Label of the image, made 2011-03-27 14:02:55 Box 4 <b>Side A</b>");
    await openTab(page, "Files");
    expect(await textOf(page, "#files-0")).toContain("1983-06-15");
  });
});
