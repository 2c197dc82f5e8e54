import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { platter } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

const placesIn = (stdout: string) =>
  stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split(":").slice(0, 3).join(":"));

describe("grep", () => {
  it.each([
    ["bank.imd", "NOTES"],
    ["ibm-labels.aws", "NOTES"],
    ["dmf-sixbit.img", "SYSPOL.STOCK"],
    ["os3-pack.img", "PAYLIB/COPY"],
    ["p800-user.tap", "MAIN.SC"],
    ["gcos8.tap", "FILE2"],
    ["ibm-diskette.imd", undefined],
  ])("finds a record of %s by its text", async (name, named) => {
    const image = `samples/${name}`;
    const file = named ?? (await platter("ls", image, "--json")).json().files[0].name;
    const text = (await platter("extract", image, "--file", file, "--format", "text")).stdout.split("\n")[1].trim();
    const { code, stdout } = await platter("grep", "--", text, image);
    expect([code, placesIn(stdout)]).toEqual([0, expect.arrayContaining([`${image}:${file}:2`])]);
  });

  it("takes the text as it is, heeds its case, and exits with 1 if it is nowhere", async () => {
    const run = async (...args: string[]) => (await platter("grep", ...args, "samples/ibm-labels.aws")).code;
    expect([
      await run("BAKER"),
      await run("baker"),
      await run("-i", "baker"),
      await run("B.KER"),
      await run(""),
    ]).toEqual([0, 1, 0, 1, 2]);
  });

  it("searches folders and archives, and says what it passed over", async () => {
    const path = scratch();
    mkdirSync(path("inner"));
    cpSync("samples/ibm-labels.aws", path("inner", "a.aws"));
    writeFileSync(
      path("b.zip"),
      zipSync({ "one.tap": readFileSync("samples/ansi-labels.tap"), "two.img": readFileSync("samples/bank.img") }),
    );
    writeFileSync(path("notes.txt"), "BAKER");
    writeFileSync(path("broken.gz"), Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3, 0xff));
    const { code, stdout, stderr } = await platter("grep", "0002 BAKER", path());
    expect([code, placesIn(stdout)]).toEqual([
      0,
      [`${path("b.zip")}/one.tap:STAFF:2`, `${path("inner", "a.aws")}:STAFF:2`],
    ]);
    expect(stderr).toMatch(/warning: .*broken.gz was not searched.*\nnote: skipped 1 file .*notes.txt/);
  });

  it("finds text that runs from one sector into the next on a disk of no known system", async () => {
    const [path, image] = [scratch()("odd.img"), Buffer.alloc(1024, 0xe5)];
    image.write("A LOST LETTER", 250);
    writeFileSync(path, image);
    const { json } = await platter("grep", "LOST LETTER", path, "--json");
    expect(json()).toMatchObject({ file: "(sectors)", record: 1, at: 124 });
  });

  it("warns where a match may have been missed", async () => {
    const path = scratch()("worn.img");
    writeFileSync(path, readFileSync("samples/bank.img").fill(0, 15 * 256, 16 * 256));
    expect((await platter("grep", "NOBODY", path)).stderr).toMatch(/^warning: .*ACCOUNTS/);
    expect((await platter("grep", "SØREN", "samples/bank.img")).stderr).toContain('has no "Ø"');
  });

  it("goes on past a path that is not there, and exits with 2", async () => {
    const { code, stdout, stderr } = await platter("grep", "BAKER", "nowhere.img", "samples/ibm-labels.aws");
    expect([code, placesIn(stdout).length, stderr]).toEqual([2, 1, expect.stringContaining("nowhere.img")]);
  });
});
