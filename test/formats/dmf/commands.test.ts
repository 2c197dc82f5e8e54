import { readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openImage, openVolumes } from "../../../formats/index.ts";
import { samples } from "../../../scripts/samples/dmf.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { packWith } from "./support.ts";

async function newPack(...flags: string[]) {
  const path = scratch();
  const image = path("pack.img");
  expect(
    (await platter("create", "--system", "dmf", "--device", "model42", "--name", "vol1", "-o", image, ...flags)).code,
  ).toBe(0);
  const add = (name: string, lines: string, ...more: string[]) => {
    writeFileSync(path("in.txt"), lines);
    return platter("import", image, "--file", name, "--from", path("in.txt"), "--format", "text", ...more);
  };
  const lines = async (name: string, ...more: string[]) =>
    (await platter("extract", image, "--file", name, "--format", "text", ...more)).stdout;
  return { image, add, lines };
}

describe("commands on a pack", () => {
  it("creates a whole Model 42 pack", async () => {
    const { image } = await newPack();
    expect(statSync(image).size).toBe(4_000_000);
    expect((await platter("ls", image, "--json")).json()).toMatchObject({ system: "dmf", files: [] });
    expect((await platter("validate", image, "--json")).json()).toMatchObject({ findings: [] });
  });

  it.each(["ascii", "sixbit"])("imports, lists, extracts and removes in %s", async (charset) => {
    const { image, add, lines } = await newPack("--sectors", "100", "--charset", charset);
    expect((await add("sorted", "A2\nB1\nC1\n", "--key", "0:1", "--key", "1:1,dup")).code).toBe(0);
    expect((await add("pay.mixed", "Z\nM\nA\n", "--key", "0:1", "--record-length", "200")).stderr).toMatch(
      /pool PAY is new[^]*one-for-one/,
    );
    expect((await platter("ls", image, "--json")).json().files).toMatchObject([
      { name: "SYSPOL.SORTED", organisation: "ILS", recordLength: 2, records: 3, indexDensity: [4, 1] },
      { name: "PAY.MIXED", recordLength: 200, indexDensity: [1] },
    ]);
    expect([await lines("SORTED"), await lines("syspol.sorted", "--index", "2")]).toEqual([
      "A2\nB1\nC1\n",
      "B1\nC1\nA2\n",
    ]);
    expect((await lines("PAY.MIXED", "--index", "1")).replaceAll(" ", "")).toBe("A\nM\nZ\n");
    expect((await platter("rm", image, "--file", "sorted")).code).toBe(0);
    expect((await platter("rm", image, "--file", "PAY.MIXD")).stderr).toContain('did you mean "PAY.MIXED"');
    expect((await platter("validate", image, "--json")).json().findings).toEqual([]);
  });

  it.each([
    ["F", "GOOD\nBAd!\n", [], 1, /record 2 \(line 2\), column 3: "d"/],
    ["F", "a\n".repeat(52), [], 1, /record 1 .*record 50 .*\nand 2 more records/s],
    ["F", "K1\nK2\nK1\n", ["--key", "0:2"], 1, /line 3 repeats the key "K1" of line 1/],
    ["F", "X\n".repeat(30), [], 1, /needs 31 sectors, but SYSPOL has 16 free/],
    ["P.F", "X\n".repeat(30), [], 1, /pool P needs 32 more sectors/],
    ["OLD", "X\n", [], 2, /SYSPOL.OLD already exists/],
    ["TOOLONG", "X\n", [], 2, /1 to 6/],
    ["F", "XY\n", ["--key", "0:1+1:1"], 2, /one stretch/],
    ["F", "XY\n", ["--key", "1:2"], 2, /needs 3 bytes/],
    ["F", "X\n", ["--record-length", "10000"], 2, /1 to 9999/],
  ])("refuses to import %s from %j %j, and changes nothing", async (name, input, flags, code, message) => {
    const { image, add } = await newPack("--sectors", "20");
    await add("OLD", "X\n");
    const before = readFileSync(image);
    expect(await add(name, input, ...flags)).toMatchObject({ code, stderr: expect.stringMatching(message) });
    expect(readFileSync(image)).toEqual(before);
  });

  it("tells apart the files of two packs that share a name", () => {
    const media = [1, 2].map((number) =>
      openImage(packWith({ F: { recordLength: 1, records: [`${number}`] } }).toBytes()),
    );
    expect(openVolumes(media).files.map(({ name }) => name)).toEqual(["SYSPOL.F", "SYSPOL.F#2"]);
  });

  it.each(Object.entries(samples()))("dumps %s without loss", (name, image) => {
    const dump = JSON.stringify(expectRoundTrip(image as Uint8Array));
    if (!name.includes("unlabelled")) expect(dump).toMatch(/SYSPOL.STOCK record 14[^]*"key":"1050"/);
  });
});
