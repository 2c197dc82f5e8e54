import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { toHex } from "../../../codecs/index.ts";
import { encodeImage } from "../../../formats/index.ts";
import { parseHexListing } from "../../../formats/records/listings/read-listing.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { sampleImages } from "../../support/samples.ts";
import { desk } from "./support.ts";

describe("encoding an edited dump", () => {
  async function encodeEdited(from: string, to: string) {
    const { at } = await desk();
    const input = (await platter("decode", "samples/bank.img")).stdout.replace(from, to);
    return platterWith({ input }, "encode", "-", "-o", at("edited.img"));
  }

  it("warns of a record that has become shorter", async () => {
    const { code, stderr } = await encodeEdited("ROPEWORKS   EAST", "ROPEWORKS   EST");
    expect([code, stderr]).toEqual([0, expect.stringMatching(/warning: .*ACCOUNTS record 1.*1 character short/)]);
  });

  it("says that the heading is not the label", async () => {
    expect((await encodeEdited('"volume": "BANK83"', '"volume": "BANK84"')).stderr).toContain("is only a heading");
  });

  it("has nothing to say of an edit that keeps the length", async () => {
    expect(await encodeEdited("ROPEWORKS   EAST", "ROPEWORKS   WEST")).toMatchObject({ code: 0, stderr: "" });
  });

  it.each(sampleImages)("has nothing to say of %s as it was decoded", async (name) => {
    const warnings: string[] = [];
    encodeImage((await platter("decode", `samples/${name}`)).stdout, { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual([]);
  });

  it("repeats a long fill across its extents, and pads text", () => {
    const regions = [
      {
        extents: [
          [5000, 5000],
          [0, 5000],
        ],
        fill: "010203",
      },
      { offset: 10_000, length: 5000, text: "AB" },
    ];
    const dump = { format: "platter-dump", version: 1, container: "flat", size: 15_000, regions };
    const pattern = Buffer.alloc(10_000, "010203", "hex");
    const expected = Buffer.concat([pattern.subarray(5000), pattern.subarray(0, 5000), Buffer.from("AB".padEnd(5000))]);
    expect(expected.equals(encodeImage(JSON.stringify(dump)))).toBe(true);
  });
});

it("warns of an edit to a field that follows from others", async () => {
  const sample = JSON.parse(readFileSync("samples/structures/os3.rib.json", "utf8"));
  const encode = (value: object) =>
    platterWith({ input: JSON.stringify(value) }, "encode", "-", "--as", "os3.rib", "-o", "-");
  const { bytes } = await encode(sample);
  const decoded = (await platterWith({ input: bytes }, "decode", "-", "--as", "os3.rib")).json();
  expect((await encode(decoded)).stderr).not.toContain("warning");
  expect((await encode({ ...decoded, macro: "RIB BFSZ=512" })).stderr).toMatch(/warning: .*\$\.macro: this is ignored/);
});

describe("the words of a hex listing", () => {
  it.each([
    ["001000 FE000402 01003101\n001008 010B0300\n", undefined, "fe00040201003101010b0300", false],
    ["000000 00fe 0204\n000004\n", undefined, "fe000402", false],
    ["000000 4142 4344  >ABCD<\n000004\n", undefined, "41424344", false],
    ["001000 fe00 0402\n001004 0100\n", undefined, "00fe02040001", true],
    ["001000 fe00 0402\n001004 0100\n", "big", "fe0004020100", false],
    [" 00fe 0204\n", undefined, "00fe0204", true],
    [" 00fe 0204\n", "little", "fe000402", false],
  ] as const)("%j, in the order %s, are %s", (listing, order, hex, isDoubtful) => {
    const warnings: string[] = [];
    expect(toHex(parseHexListing(listing, "dump", { order, warn: (text) => warnings.push(text) }))).toBe(hex);
    expect(warnings).toEqual(isDoubtful ? [expect.stringContaining("--word-order")] : []);
  });
});

describe("a structure in a container", () => {
  it("is read from the first sector, not from the container's header", async () => {
    expect((await platter("decode", "samples/bank.imd", "--as", "toss.volume-label")).json().name).toBe("BANK83");
  });

  it.each([
    ["0", true],
    ["4", false],
    ["40", true],
  ])("at offset %s of the file takes in framing: %s", async (offset, isSaid) => {
    const { stderr } = await platter("decode", "samples/ansi-labels.tap", "--as", "tape.vol1", "--offset", offset);
    expect(stderr.includes("include its framing")).toBe(isSaid);
  });
});
