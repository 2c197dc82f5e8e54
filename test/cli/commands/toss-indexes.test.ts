import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { load, people, volumeWith } from "../../formats/toss/indexes/support.ts";
import { newDraft } from "../../formats/toss/support.ts";
import { platter } from "../../support/cli.ts";
import { scratch, sha256 } from "../../support/files.ts";

function start(organisation = "S") {
  const path = scratch();
  writeFileSync(path("in.img"), volumeWith(people(200), ["0:6", "6:9,dup"], { organisation }).toBytes());
  return { path, image: path("in.img"), digest: () => sha256(readFileSync(path("in.img"))) };
}

const byTown = async (image: string) =>
  (await platter("extract", image, "--file", "PEOPLE", "--index", "2", "--format", "text")).stdout;

describe("platter convert", () => {
  it("writes a copy in the container that -o names, and reports before and after", async () => {
    const { path, image, digest } = start();
    const before = digest();
    const { code, stdout } = await platter("convert", image, "--file", "people", "-o", path("out.imd"));
    expect(code).toBe(0);
    expect(stdout).toMatch(/before +PEOPLE +S +200 .*\nafter +PEOPLE +E +200 /);
    expect(readFileSync(path("out.imd"), "latin1")).toMatch(/^IMD/);
    expect(await byTown(path("out.imd"))).toBe(await byTown(image));
    expect(digest()).toBe(before);
  });

  it("moves an ImageDisk file to a larger device, in the container that -o names", async () => {
    const { path, image } = start();
    await platter("image", image, "-o", path("in.imd"));
    await platter("convert", path("in.imd"), "--all", "--device", "PTS6791", "-o", path("out.imd"));
    expect(readFileSync(path("out.imd"), "latin1").slice(0, 3)).toBe("IMD");
    expect(await byTown(path("out.imd"))).toBe(await byTown(image));
  });

  it("writes nothing on a dry run, on a refusal, or over its input", async () => {
    const { path, image, digest } = start();
    const [before, out] = [digest(), path("out.img")];
    const dry = await platter("convert", image, "--all", "--dry-run", "--json", "-o", out);
    expect(dry.json().files[0].after.indexes).toMatchObject([{ key: "0:6" }, { key: "6:9,dup" }]);
    expect((await platter("convert", image, "--file", "PEOPLE", "--key", "6:9", "-o", out)).code).toBe(1);
    expect((await platter("convert", image, "--file", "PEOPLE")).code).toBe(2);
    expect((await platter("convert", image, "--file", "PEOPLE", "-o", image, "--force")).code).toBe(2);
    expect([existsSync(out), digest()]).toEqual([false, before]);
  });

  it("puts a volume set into a folder", async () => {
    const path = scratch();
    const set = ["ONE", "TWO"].map((name) => newDraft("MEMORY", name, { sectors: 192 }));
    load(set, people(2000), ["0:6"]);
    const images = set.map((draft) => path(draft.medium.name));
    set.forEach((draft, at) => writeFileSync(images[at], draft.toBytes()));
    expect((await platter("convert", ...images, "--file", "PEOPLE", "-o", path("out"))).code).toBe(0);
    expect(readdirSync(path("out"))).toEqual(["ONE.img", "TWO.img"]);
    expect(
      (await platter("validate", path("out", "ONE.img"), path("out", "TWO.img"), "--json")).json().findings,
    ).toEqual([]);
  });
});

describe.each(["S", "E"])("the TOSS utilities on an %s-file", (organisation) => {
  it.each([
    ["reorganise", "--load-factor", "50"],
    ["reorganise", "--static"],
    ["rebuild-indexes", "--key", "0:6", "--key", "6:9,dup", "--load-factor", "60"],
  ])("toss %s %s changes the image, and not the order", async (utility, ...flags) => {
    const { image, digest } = start(organisation);
    const [before, order] = [digest(), await byTown(image)];
    expect((await platter("toss", utility, image, "--file", "PEOPLE", ...flags)).code).toBe(0);
    expect(digest()).not.toBe(before);
    expect(await byTown(image)).toBe(order);
    expect((await platter("validate", image, "--json")).json().findings).toEqual([]);
  });

  it("leave the image alone when they refuse", async () => {
    const { image, digest } = start(organisation);
    const before = digest();
    const run = async (...args: string[]) => (await platter("toss", ...args, image, "--file", "PEOPLE")).code;
    expect(await run("rebuild-indexes", "--key", "6:9")).toBe(1);
    expect(await run("reorganise", "--load-factor", "101")).toBe(2);
    expect(await run("reorganise", "--static", "--load-factor", "80")).toBe(2);
    expect(digest()).toBe(before);
  });
});
