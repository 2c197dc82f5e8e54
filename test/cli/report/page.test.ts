import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { imageBytes, openImage, openVolumes } from "../../../formats/index.ts";
import { contentsOf } from "../../../formats/media/new-image.ts";
import { reportText } from "../../../viewer/html.ts";
import { composeReport } from "../../../viewer/report/compose.ts";
import { LIMITS } from "../../../viewer/report/workspace.ts";
import { hasChromium } from "../../support/browser.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { sampleImages } from "../../support/samples.ts";
import {
  detailsAt,
  goTo,
  HOSTILE,
  hostileTape,
  marked,
  openTab,
  range,
  reportsIn,
  sharedBrowser,
  textOf,
  volumeSet,
} from "./support.ts";

const BANK = "samples/bank.img";
const bank = readFileSync(BANK);
const CHOSEN = '[aria-selected="true"]';

describe.skipIf(!hasChromium)("in Chromium", () => {
  const open = sharedBrowser();

  const report = reportsIn(open);

  it("sums up an image at the top", async () => {
    const { page } = await report([BANK]);
    expect(await textOf(page, "h1")).toBe("BANK83");
    expect(await textOf(page, ".cards")).toMatch(
      /TOSS.*PTS6879.*\d+% full.*No faults found.*\d+% provisional.*\d+ documented/,
    );
    expect(await textOf(page, ".choices")).toContain("E-file");
  });

  it("links a field to its bytes, and a byte to its field", async () => {
    const { page } = await report([BANK]);
    await page.getByRole("treeitem", { name: "vtocRecordLength" }).click();
    expect(await marked(page, "lit")).toEqual([12, 13]);
    expect(await textOf(page, "#detail")).toMatch(/vtocRecordLength ?41 .*documented ?Philips.*3\.4\.1/);

    await page.locator('#hex .text [data-offset="35"]').click();
    expect(await textOf(page, `#tree ${CHOSEN}`)).toBe("release TOSS REL 12.00");
    expect(await marked(page, "lit")).toContain(32);

    const at = bank.indexOf("KESTREL AIR");
    await goTo(page, `0x${at.toString(16)}`);
    expect(await marked(page, "cursor")).toEqual([at]);
    expect(await textOf(page, `#tree ${CHOSEN}`)).toMatch(/^data/);
    expect(await textOf(page, ".readout")).toContain("ACCOUNTS record");
    await openTab(page, "Files");
    expect(await textOf(page, `#records ${CHOSEN}`)).toMatch(/^15 \d+KESTREL/);
  });

  it("names the sector that is pointed at, and opens it on a click", async () => {
    const { page } = await report([BANK]);
    const { x, y, width, height } = (await page.locator(".map-cursor").boundingBox())!;
    await page.mouse.move(x + (width + 1) * 2.5, y + height / 2);
    expect(await textOf(page, ".readout")).toBe("Cylinder 0, head 0, sector 3: initial program loader");
    await page.mouse.down();
    await page.mouse.up();
    expect(await marked(page, "cursor")).toEqual([256]);
    expect(await textOf(page, `#tree ${CHOSEN}`)).toContain("initial program loader");
  });

  it("works by keyboard alone", async () => {
    const { page } = await report([BANK]);
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("Tab", "ArrowRight", "ArrowRight", "ArrowRight");
    expect(await marked(page, "cursor")).toEqual([384]);
    await page.locator("#tree").focus();
    await press("Home", "ArrowDown", "ArrowRight", "ArrowRight");
    expect(await marked(page, "lit")).toEqual(range(0, 6));
    await press("ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowDown");
    expect(await textOf(page, `#tree ${CHOSEN}`)).toMatch(/^ACCOUNTS/);
    await press("Shift+Tab", "ArrowRight", "Tab", "Home", "Tab");
    await page.locator("#records").press("End");
    expect(await textOf(page, "#detail")).toContain("ACCOUNTS record 40");
    await page.locator("#hex").press("Home");
    await press("ArrowDown", "ArrowRight");
    expect(await marked(page, "cursor")).toEqual([17]);
  });

  it("shows records by field, and a field's bytes", async () => {
    const { page } = await report([BANK], ["--layout", "samples/accounts.layout.json"]);
    await openTab(page, "Files");
    const csv = await platter(
      "extract",
      BANK,
      "--file",
      "ACCOUNTS",
      "--layout",
      "samples/accounts.layout.json",
      "--format",
      "csv",
    );
    expect((await page.locator("#records-3 > *").allInnerTexts()).slice(1).join()).toBe(csv.stdout.split("\r\n")[4]);
    await page.getByRole("gridcell", { name: "NORTH QUAY FISH" }).click();
    expect(await marked(page, "lit")).toEqual(range(bank.indexOf("NORTH QUAY FISH"), 20));
  });

  it("lights a field of a P800 record, whose text is not just its bytes", async () => {
    const at = scratch();
    writeFileSync(at("book.cpy"), "05 CODE PIC XX. 05 TOWN PIC X(6).");
    writeFileSync(at("lines.txt"), "01DELFT \n");
    await platter("create", "--system", "p800", "--device", "X1215", "--name", "WORK", "-o", at("disc"));
    await platter("import", at("disc"), "--file", "TOWNS", "--from", at("lines.txt"));
    const { page } = await report([at("disc")], ["--layout", at("book.cpy"), "--file", "TOWNS"]);
    await openTab(page, "Files");
    await page.getByRole("gridcell", { name: "DELFT" }).click();
    expect(await marked(page, "lit")).toEqual(range(readFileSync(at("disc")).indexOf("DELFT"), 6));
  });

  it("shows records by the fields of a copybook, with only the elements in use", async () => {
    const at = scratch();
    writeFileSync(at("book.cpy"), "05 N PIC 9. 05 T PIC XX OCCURS 1 TO 2 DEPENDING ON N. 05 TOTAL PIC 9V9.");
    const flags = ["--layout", at("book.cpy"), "--record-length", "7"];
    const { page } = await report([Buffer.from("2ABCD081EF07  ")], flags);
    await openTab(page, "Files");
    expect((await page.locator("#records-1 > *").allInnerTexts()).slice(1)).toEqual(["1", "EF", "", "0.7"]);
  });

  it("finds text in records and outside them", async () => {
    const { page } = await report([BANK]);
    await openTab(page, "Search");
    const find = async (text: string) => {
      await page.getByLabel("Search for text").fill(text);
      await page.locator(".search .footnote", { hasText: /^(\d+|No) match(es)?$/ }).waitFor();
      return page.locator("#hits .name").allInnerTexts();
    };
    const hits = await find("kestrel air");
    expect([hits[0], hits.length]).toEqual([
      "ACCOUNTS record 15",
      bank.toString("latin1").match(/KESTREL AIR/g)!.length,
    ]);
    await page.locator("#hits-0").click();
    expect(await marked(page, "lit")).toEqual(range(bank.indexOf("KESTREL AIR"), 11));
    expect(await find("rel 12.")).toEqual(["volume label"]);
    expect(await find("(.*")).toEqual([]);
  });

  it("draws an index as a tree that leads to blocks and records", async () => {
    const { page } = await report([BANK]);
    await openTab(page, "Indexes");
    await page.locator('.drawing [data-column="1"]').last().click();
    expect(await textOf(page, "#detail")).toContain("I$POSTIN");
    await page.getByRole("button", { name: "500096" }).click();
    expect(await textOf(page, "#detail")).toContain("POSTINGS record 96");
    await page.keyboard.press("ArrowUp");
    expect(await textOf(page, "#detail")).toContain("POSTINGS record 95");
  });

  it("jumps from a finding to its bytes, through a container that compresses", async () => {
    const lost = Math.floor(bank.indexOf("KESTREL AIR") / 128) * 128;
    const contents = contentsOf(openImage(readFileSync("samples/bank.imd")));
    const flaws = [{ kind: "bad", offset: lost, length: 128, place: "" }] as const;
    const { page } = await report([imageBytes({ ...contents, flaws } as typeof contents, "imd")]);
    expect(await textOf(page, ".cards")).toMatch(/\d errors? 128 bytes missing or read with errors/);
    expect(await textOf(page, ".key")).toContain("Missing or bad");
    await page.getByRole("button", { name: "media.bad-data" }).click();
    expect(await marked(page, "cursor")).toEqual([lost]);
    expect(await marked(page, "damaged")).toEqual(range(lost, 128));
    await openTab(page, "Files");
    expect(await textOf(page, ".files .footnote")).toContain("This record may be wrong");
  });

  it("keeps markup and control characters as text", async () => {
    const { page } = await report([hostileTape()]);
    expect([await page.title(), await textOf(page, "h1")]).toEqual([`<i>"&' · Platter`, `<i>"&'`]);
    await openTab(page, "Files");
    expect(await textOf(page, "#files-0")).toContain("</script><b>\\u001b<!--");
    expect(await textOf(page, "#records-0")).toContain(HOSTILE);
    expect(await textOf(page, "#records-1")).toContain("·[2J··<b>bold</b>&amp;");
    await openTab(page, "Search");
    await page.getByLabel("Search for text").fill("<img");
    await page.locator("#hits-0").click();
    expect(await page.locator("img, i, main script").count()).toBe(0);
    expect(await page.locator("main").textContent()).not.toMatch(/\p{Cc}/u);
  });

  it("lights the right bytes where each pair is exchanged", async () => {
    const tape = contentsOf(openImage(readFileSync("samples/p800-disc.tap")));
    const blocks = tape.kind === "tape" ? [...tape.items] : [];
    const items = blocks.map((item) => (typeof item === "string" ? item : item.map((_, at) => item[at ^ 1])));
    const { page } = await report([imageBytes({ kind: "tape", items }, "simh")]);
    await goTo(page, 17);
    expect(await textOf(page, "#detail")).toMatch(/DEMO.*pair of bytes exchanged/);
  });

  it("shows every volume of a set", async () => {
    const { page } = await report(volumeSet(["FIRST", "SECOND"]));
    expect(await page.locator(".map h2").allInnerTexts()).toEqual(["Map of FIRST", "Map of SECOND"]);
    await openTab(page, "Files");
    await page.locator("#records").press("End");
    expect(await textOf(page, `#records ${CHOSEN}`)).toBe("44 FIRST RECORD 44");
    expect(await textOf(page, ".hex h2")).toBe("Bytes of SECOND");
  });

  it("shows the blocks of an unknown tape, and a tape that has none", async () => {
    const items = [Buffer.from("ONE BLOCK."), "tape mark", Buffer.from("ANOTHER ONE."), "tape mark"] as const;
    const { page } = await report([imageBytes({ kind: "tape", items }, "simh")]);
    expect(await textOf(page, ".card")).toContain("Not recognised");
    await page.locator(".map-area").press("ArrowRight");
    expect(await textOf(page, ".readout")).toBe("Tape mark after tape file 1");
    await page.keyboard.press("ArrowRight");
    expect(await marked(page, "cursor")).toEqual([10]);
    const empty = await report([new Uint8Array(8)], ["--container", "simh"]);
    expect(await textOf(empty.page, "#detail")).toBe("This image holds no data.");
  });

  it("reaches every row of a list that is taller than a browser allows", async () => {
    const image = Buffer.alloc(48_000_000, 0xe5);
    image.write("THE VERY END", image.length - 12);
    const { page } = await report([image]);
    const firstInView = async () =>
      Number(await page.locator("#hex [data-offset]").first().getAttribute("data-offset"));
    await page.locator("#hex").evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await page.locator(`#hex .text [data-offset="${image.length - 1}"]`).click();
    expect(await textOf(page, "#detail")).toContain("Offset 47,999,999");
    expect(await page.locator("#hex .row").count()).toBeLessThan(60);

    await goTo(page, 24_000_000);
    const before = await firstInView();
    await page.locator("#hex").hover();
    await page.mouse.wheel(0, 48);
    await expect.poll(firstInView, { timeout: 60_000 }).toBe(before + 32);

    while (await page.getByLabel("Zoom in").isEnabled()) await page.getByLabel("Zoom in").click();
    expect(await textOf(page, ".readout")).toContain("Bytes 24,000,000 to 24,000,255");
  });

  it("says what was left out", async () => {
    const path = scratch()("page.html");
    const composed = composeReport(openVolumes(openImage(bank)), {}, { limits: { ...LIMITS, payload: 1 } });
    writeFileSync(path, [...reportText(composed, "report")].join(""));
    const page = await open(path);
    expect(await textOf(page, ".notice.warning")).toContain("Left out of this page");
    await goTo(page, 200_000);
    expect(await textOf(page, "#hex .cursor")).toBe("--");
  });

  it("fits a phone, and follows a dark theme", async () => {
    const { page } = await report([BANK]);
    await page.setViewportSize({ width: 360, height: 740 });
    await page.emulateMedia({ colorScheme: "dark" });
    await page.locator("#hex .bytes > :nth-child(9)").first().waitFor({ state: "detached" });
    for (const selector of ["html", "#hex"])
      expect(await page.locator(selector).evaluate((box) => box.scrollWidth - box.clientWidth), selector).toBe(0);
    const background = await page.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor);
    expect(Math.max(...background.match(/\d+/g)!.map(Number))).toBeLessThan(50);
  });

  it.each(sampleImages)("%s has a working report", async (name) => {
    const { page, data } = await report([`samples/${name}`]);
    expect(await textOf(page, ".card")).toContain(data.system!.title);

    // The page must have the layout of every kind of structure, and be able to explain it.
    const volumes = openVolumes(openImage(readFileSync(`samples/${name}`)));
    const regions = [...volumes.set.regions(0)];
    const parts = regions.flatMap((region) => (region.gap !== true && region.layout ? region : []));
    const firsts = [...new Map(parts.toReversed().map((part) => [part.layout, part])).values()];
    const details = await detailsAt(
      page,
      firsts.map(({ extents }) => extents[0].offset),
    );
    for (const [index, { layout }] of firsts.entries())
      expect(details[index], layout!.name).toMatch(/ › .*(documented|observed|inferred|provisional)/);

    const withRecords = data.files.findIndex(({ records }) => records.rows > 0);
    if (withRecords < 0) return;
    await openTab(page, "Files");
    await page.locator("#files").press("Home");
    for (let row = 0; row < withRecords; row++) await page.keyboard.press("ArrowDown");
    await page.locator("#records").press("Home");
    expect(await textOf(page, `#records ${CHOSEN}`)).toMatch(/^\d+/);
    const [{ number }] = volumes.records(data.files[withRecords].name);
    const region = regions.find(({ file, record }) => file === data.files[withRecords].name && record === number);
    if (region !== undefined) expect(await marked(page, "cursor")).toEqual([region.extents[0].offset]);
    else expect(await textOf(page, ".files .footnote")).toContain("the start of its file");
  });

  it("a survey's index sorts, filters and leads to the reports", async () => {
    const at = scratch();
    mkdirSync(at("in"));
    const [first, second] = volumeSet(["FIRST", "SECOND"]);
    const files = {
      "a #1 <b>%.img": bank,
      "copy.img": bank,
      "cut.img": bank.subarray(0, 5000),
      "hostile.tap": hostileTape(),
      first,
      second,
    };
    for (const [name, bytes] of Object.entries(files)) writeFileSync(at("in", name), bytes);
    await platter("survey", at("in"), "-o", at("out"));
    const page = await open(at("out", "index.html"));
    const paths = () => page.locator("tbody td:first-child a").allInnerTexts();
    expect(await paths()).toEqual(Object.keys(files).sort());
    expect(await page.locator("td b, td i").count()).toBe(0);

    await page.getByRole("button", { name: "Errors" }).click();
    expect((await paths())[0]).toBe("cut.img");
    await page.getByRole("button", { name: "Errors" }).click();
    expect((await paths()).at(-1)).toBe("cut.img");
    await page.getByRole("button", { name: "identical 1" }).first().click();
    expect(await paths()).toEqual(["a #1 <b>%.img", "copy.img"]);
    await page.getByRole("button", { name: "only identical 1" }).click();
    await page.getByLabel("Filter").fill("spread");
    expect(await paths()).toEqual(["first", "second"]);
    await page.getByLabel("Filter").fill("#1");
    await page.locator("tbody a").click();
    await page.getByRole("heading", { name: "BANK83" }).waitFor();
    await page.goBack();
    await page.getByRole("link", { name: "FIRST + SECOND" }).click();
    await page.getByRole("heading", { name: "Map of SECOND" }).waitFor();
  });
});
