import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { platter } from "../../../support/cli.ts";
import { scratch } from "../../../support/files.ts";
import { diskRead, type SectorHarm } from "./reads.ts";

const BANK = readFileSync("samples/bank.img");

function reads(first: Record<number, SectorHarm>, second: Record<number, SectorHarm>) {
  const path = scratch();
  for (const [name, harms] of [
    ["a.imd", first],
    ["b.td0", second],
  ] as const)
    writeFileSync(path(name), diskRead(name, BANK, harms).file.read(0, 2 ** 20));
  return { path, merge: (...flags: string[]) => platter("merge", path("a.imd"), path("b.td0"), ...flags) };
}

describe("merge", () => {
  it("writes the best image, and says where each disputed sector came from", async () => {
    const { path, merge } = reads({ 30: "bad", 31: "bad" }, { 40: "missing" });
    const { code, stdout, stderr } = await merge("-o", path("best.img"));
    expect([code, stderr, readFileSync(path("best.img")).equals(BANK)]).toEqual([0, "", true]);
    expect(stdout.replaceAll(`${path()}/`, "").split("\n")).toEqual([
      "cylinder 1, head 0, sector 5 and the next: from b.td0, as the others are bad or lack it",
      "cylinder 1, head 0, sector 15: from a.imd, as the others are bad or lack it",
      "2 reads of 2002 sectors, 3 disputed: 3 settled",
      "",
    ]);
    expect((await platter("validate", path("best.img"))).code).toBe(0);
  });

  it("exits with 1 while a sector is bad, and writes nothing in a dry run", async () => {
    const { path, merge } = reads({ 30: "bad" }, { 30: "missing" });
    const { code, json } = await merge("-o", path("best.imd"), "--dry-run", "--json");
    expect([code, json().damagedFiles, existsSync(path("best.imd"))]).toEqual([1, ["ACCOUNTS"], false]);
  });

  it("refuses what it cannot do", async () => {
    const { path, merge } = reads({}, {});
    const refusals = [
      [await merge("-o", path("a.imd"), "--force"), "is an input"],
      [await merge("-o", path("x.tap")), "a disk cannot go into a SIMH tape"],
      [await merge("samples/gcos8.tap", "--dry-run"), "is a tape"],
      [await merge(), "give -o OUT"],
      [await platter("merge", path("a.imd"), "--dry-run"), "takes 2 to 64 reads"],
    ] as const;
    for (const [{ code, stderr }, words] of refusals)
      expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
  });
});

describe.each([
  ["toss", "img", ["--device", "PTS6879"]],
  ["labelled-tape", "tap", []],
])("different %s volumes", (system, ending, device) => {
  async function volume(path: string, name: string, file?: string, text?: string) {
    await platter("create", "--system", system, ...device, "--name", name, "-o", path);
    if (file === undefined) return path;
    writeFileSync(`${path}.txt`, Array.from({ length: 30 }, (_, line) => `${text} ${line}\n`).join(""));
    const flags = [
      "--file",
      file,
      "--from",
      `${path}.txt`,
      "--format",
      "text",
      "--record-length",
      "40",
      "--blocking",
      "5",
    ];
    expect((await platter("import", path, ...flags)).code).toBe(0);
    return path;
  }

  it.each([
    ["empty, with other names", ["VOL1"], ["VOL2"]],
    ["of one name, with other files", ["VOL1", "STAFF", "Smith"], ["VOL1", "STOCK", "Bolts"]],
    ["of one name, with other records", ["VOL1", "STAFF", "Smith"], ["VOL1", "STAFF", "Jones"]],
    ["of one name, one of them empty", ["VOL1", "STAFF", "Smith"], ["VOL1"]],
  ])("are refused: %s", async (_title, [name, ...one], [otherName, ...other]) => {
    const path = scratch();
    const paths = [
      await volume(path(`a.${ending}`), name, ...one),
      await volume(path(`b.${ending}`), otherName, ...other),
    ];
    const { code, stderr } = await platter("merge", ...paths, "--dry-run");
    expect([code, stderr]).toEqual([2, expect.stringMatching(/different volumes.*--same-volume/)]);
    expect((await platter("merge", ...paths, "--dry-run", "--same-volume")).code).toBeLessThan(2);
  });
});
