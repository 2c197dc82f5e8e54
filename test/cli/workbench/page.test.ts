import { readdirSync, readFileSync } from "node:fs";
import { gzipSync, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { hasChromium } from "../../support/browser.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { HOSTILE, hostileTape, volumeSet } from "../report/support.ts";
import { changed, expectSame, fileOf, sharedWorkbench, withLostRecords, written } from "./support.ts";

const BANK = "samples/bank.img";
const FORMATS = { Raw: "raw", Text: "text", CSV: "csv", "JSON Lines": "jsonl" };

const output = async (...args: string[]) => (await platter(...args)).bytes;

describe.skipIf(!hasChromium)("the workbench in Chromium", () => {
  const visit = sharedWorkbench();

  it("opens its sample, goes back and forward, and keeps nothing over a reload", async () => {
    const user = await visit();
    const { page } = user;
    expect(await user.text("main")).toContain("The samples are synthetic");
    await user.press("Try a sample diskette");
    await user.sees("BANK83");
    await page.goBack();
    await user.sees("Read the disks and tapes of 1972–83");
    await page.goForward();
    await user.sees("BANK83");
    const stored = async () => [localStorage.length, sessionStorage.length, await indexedDB.databases()];
    expect(await page.evaluate(stored)).toEqual([0, 0, []]);
    await page.reload();
    expect(await user.text("main .notice")).toContain("No image is open");
  });

  it("saves a file in each format, the zip, the dump and another container as the commands do", async () => {
    const user = await visit();
    const { page } = user;
    await user.open("BANK83", fileOf("bank.img.gz", gzipSync(readFileSync(BANK))));
    await page.getByRole("tab", { name: "Files" }).click();
    for (const [name, format] of Object.entries(FORMATS)) {
      const { bytes, receipt } = await user.saved(`Save as ${name}`);
      expectSame(bytes, await written("", "extract", BANK, "--file", "ACCOUNTS", "--format", format));
      expect(receipt).toContain(format === "text" ? "has line ends inside 2 records" : "There are no warnings");
    }

    await user.go("Save");
    const [zip, folder] = [await user.saved("Save the zip"), scratch()];
    await platter("extract", BANK, "--all", "-o", folder());
    const files = Object.entries(unzipSync(zip.bytes));
    expect([zip.name, files.map(([name]) => name).sort()]).toEqual(["bank-files.zip", readdirSync(folder()).sort()]);
    for (const [name, bytes] of files) expect(Buffer.compare(bytes, readFileSync(folder(name))), name).toBe(0);
    const dump = await user.saved("Save the dump");
    expectSame(dump.bytes, await output("decode", BANK));
    expect(dump.receipt).toContain("without its wrapper");

    await user.go("Convert");
    await user.choose(user.control("Container"), ".td0");
    await user.press("Preview the image");
    const copy = await user.saved("Save the copy");
    expect(copy.name).toBe("bank.td0");
    expectSame(copy.bytes, await written(".td0", "image", BANK));
  });

  it("shows a loss with the download, and repairs and converts only once it is accepted", async () => {
    const [user, worn] = [await visit(), withLostRecords()];
    await user.open("BANK83", worn);
    await user.go("Save");
    const { receipt } = await user.saved("Save the file");
    expect(receipt).toMatch(/Saved, with errors.*ACCOUNTS gives 35 records, and lacks at least 5/);

    async function accept() {
      expect(await user.button("Go on").isDisabled()).toBe(true);
      expect(await user.button("Save the copy").count()).toBe(0);
      expect(await user.text(".result")).toContain("lost: 5 records");
      await user.control("I accept this loss").check();
      await user.press("Go on");
      return user.saved("Save the copy");
    }
    await user.go("Repair");
    const mended = await accept();
    expectSame(mended.bytes, await written(".img", "repair", worn, "--accept-loss"));
    expect(mended.receipt).toMatch(/worn-mended.img.*lost: 5 records/);
    await user.go("Convert");
    await user.press("Preview the conversion");
    const converted = await accept();
    expectSame(converted.bytes, await written(".img", "convert", worn, "--all", "--accept-loss"));
    expect(converted.receipt).toContain("lost: 5 records");
  });

  it("shows the bytes that a repair changes, and what a container cannot keep", async () => {
    const user = await visit();
    const worn = changed("bank.img", "worn.img", (bytes) => bytes.fill(1, 3120, 3121));
    await user.open("BANK83", worn);
    await user.go("Repair");
    expect(await user.text(".changes")).toContain("worn.img 3,120 01 ff");
    const listed = JSON.parse((await user.saved("Save the list of every changed byte")).bytes.toString());
    expect(listed.changes[0].bytes).toEqual([{ image: "worn.img", offset: 3120, before: "01", after: "ff" }]);
    await user.press("Open it here");
    await user.page.getByText("No faults found").waitFor();

    const cut = changed("bank.imd", "cut.imd", (bytes) => bytes.subarray(0, 9000));
    await user.open("BANK83", cut);
    await user.page.getByText("cut.imd", { exact: true }).first().waitFor();
    await user.go("Convert");
    await user.choose(user.control("Container"), ".img");
    await user.press("Preview the image");
    expect(await user.button("Save the copy").isDisabled()).toBe(true);
    expect(await user.text(".result")).toContain("they are written as zeroes");
    await user.control("I accept what the copy lacks").check();
    expectSame((await user.saved("Save the copy")).bytes, await written(".img", "image", cut));
  });

  it("edits the inferred layout by keyboard, and saves one that extract takes", async () => {
    const user = await visit();
    const { keyboard } = user.page;
    await user.open("BANK83", BANK);
    await user.go("Fields");
    await user.press("Start from the inferred layout");
    expectSame((await user.saved("Save the layout")).bytes, await output("layout", BANK, "--file", "ACCOUNTS"));
    const before = await user.text("#field-records");

    await user.page.locator("#ruler").focus();
    for (const key of ["ArrowRight", "ArrowRight", "s", "Enter"]) await keyboard.press(key);
    await keyboard.type("serial");
    expect(await user.text("#field-records")).toMatch(/serial.* 1 10 5740 HARBOUR ROPEWORKS/);
    await user.control("Type").selectOption("bytes");
    expect(await user.text("#field-records")).toContain("10 35373430 HARBOUR");
    await user.control("Name").fill("");
    expect(await user.text(".problem")).toContain("Not changed");
    const isLeavingQueried = () =>
      user.page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
    expect(await isLeavingQueried()).toBe(true);
    const layout = fileOf("edited.json", (await user.saved("Save the layout")).bytes);
    expect(await isLeavingQueried()).toBe(false);
    const csv = await user.saved("Save CSV");
    expectSame(csv.bytes, await written(".csv", "extract", BANK, "--file", "ACCOUNTS", "--layout", layout));
    expect(csv.bytes.toString()).toContain(",serial,");

    await user.page.locator("#ruler").focus();
    for (const key of ["Home", "j"]) await keyboard.press(key);
    expect(await user.text("#field-records")).toContain("313035373430 HARBOUR");
    for (let step = 0; step < 4; step++) await keyboard.press("Control+z");
    expect(await user.text("#field-records")).toBe(before);
  });

  it("takes a dropped copybook", async () => {
    const user = await visit();
    await user.open("BANK83", BANK);
    await user.page.evaluate(
      (text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "accounts.cpy"));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
      },
      readFileSync("samples/accounts.cpy", "utf8"),
    );
    const expected = await written(".csv", "extract", BANK, "--file", "ACCOUNTS", "--layout", "samples/accounts.cpy");
    expectSame((await user.saved("Save CSV")).bytes, expected);
  });

  it("explains an unknown file as identify does, and then reads it as records", async () => {
    const [user, path] = [await visit(), "samples/staff.vb"];
    await user.open("staff.vb", path);
    const { objections } = (await platter("identify", path, "--json")).json().images[0];
    const shown = await user.text("main");
    expect(objections.length).toBeGreaterThan(5);
    for (const { reason } of objections) expect(shown).toContain(reason.replace(/\s+/g, " "));
    await user.press("Give a record length");
    await user.control("Record format").selectOption("VB");
    await user.press("Read it again");
    await user.page.getByText("How it is read: --record-format VB").waitFor();
    await user.page.getByRole("tab", { name: "Files" }).click();
    const expected = await output("extract", path, "--record-format", "VB", "--format", "text");
    expectSame((await user.saved("Save as Text")).bytes, expected);
    await user.page.setInputFiles("#open", path);
    await user.press("Find its records");
    expectSame((await user.saved("Save CSV")).bytes, await written(".csv", "extract", path, "--layout", "auto"));
    await user.open("Not opened", fileOf("empty.img", ""));
    expect(await user.text("[role=alert]")).toContain("empty.img is empty: it ends at offset 0");
  });

  it("offers the members of an archive, opens a set, and merges reads", async () => {
    const [user, [first, second]] = [await visit(), volumeSet(["ONE", "TWO"])];
    await user.open("Choose an image", fileOf("shelf.zip", zipSync({ "a/one.img": first, "a/two.img": second })));
    for (const name of ["one", "two"]) await user.control(`Tick shelf.zip/a/${name}.img`).check();
    await user.press("Open the ticked as one set");
    await user.sees("ONE + TWO");

    const reads = [13, 15, 17].map((sector) =>
      changed("bank.img", `read${sector}.img`, (bytes) => bytes.fill(0x55, sector * 256 + 9, sector * 256 + 12)),
    );
    await user.go("Merge");
    await user.page.setInputFiles("#reads", reads);
    await user.button("Remove read17.img").waitFor();
    await user.press("Preview the merge");
    await user.page.locator("#disputes", { hasText: "by majority" }).waitFor();
    const { bytes } = await user.saved("Save the copy");
    expectSame(bytes, await written(".img", "merge", ...reads));
    expectSame(bytes, readFileSync(BANK));
  });

  it("assembles a RIB, and scans and decodes a listing", async () => {
    const [user, call] = [await visit(), "RIB BFSZ=512,IOA1=BUFF"];
    await user.go("RIB");
    await user.control("Macro call").fill("RIB BFZS=1");
    expect(await user.text("[role=alert]")).toContain("BFSZ");
    await user.control("Macro call").fill(call);
    const rib = await user.saved("Save the bytes");
    expectSame(rib.bytes, await written(".bin", "rib", call, "--symbol", "BUFF=0x1000"));
    expect(await user.text("#rib-hex")).toBe(rib.bytes.toString("hex"));
    expect(rib.receipt).toContain("provisional codes");

    const decode = ["decode", "samples/core.lst", "--hex", "--as", "os3.rib"];
    await user.go("Hex listing");
    await user.control("Listing").fill(readFileSync("samples/core.lst", "utf8"));
    await user.press("Scan");
    expectSame((await user.saved("Save as JSON")).bytes, await output(...decode, "--scan"));
    await user.control("Address").fill("40C8");
    await user.press("Decode");
    expectSame((await user.saved("Save as JSON")).bytes, await output(...decode, "--address", "40C8"));
  });

  it("cancels work, and goes on working", async () => {
    const user = await visit();
    await user.open("BANK83", BANK);
    // The order never reaches the worker, so the job lasts for as long as the test needs.
    await user.page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = () => void (Worker.prototype.postMessage = postMessage);
    });
    const [worker] = user.page.workers();
    const ended = worker.waitForEvent("close");
    await user.page.setInputFiles("#open", "samples/ibm-labels.aws");
    await user.page.getByRole("progressbar", { name: "Opening ibm-labels.aws" }).waitFor();
    await user.press("Cancel");
    await ended;
    expect(await user.text(".receipt")).toContain("Opening was cancelled");
    await user.go("Save");
    expectSame((await user.saved("Save the file")).bytes, await output("extract", BANK, "--file", "ACCOUNTS"));
  });

  it("keeps an image's text as text, and every screen within a phone's width", async () => {
    const user = await visit();
    const { page } = user;
    await page.setViewportSize({ width: 360, height: 740 });
    await user.open(`<i>"&'`, fileOf("<b>x.tap", hostileTape()));
    await user.go("Fields");
    await user.press("Infer the fields");
    await page.locator("#ruler").waitFor();
    await user.control("Name").fill(HOSTILE);
    await user.saved("Save the layout");
    for (const screen of ["Explore", "Fields", "Save", "Repair", "Convert", "Merge", "RIB", "Hex listing"]) {
      await user.go(screen);
      await page.locator("[aria-current=page]", { hasText: screen }).waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), screen).toBe(360);
    }
    expect(await page.locator("main :is(img, i, script)").count()).toBe(0);
  });
});
