import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { toHex } from "../../codecs/index.ts";
import { catalogue } from "../../formats/index.ts";
import { platter, platterWith } from "../support/cli.ts";
import { sha256 } from "../support/files.ts";
import { seeded } from "../support/random.ts";
import { expectRoundTrip } from "../support/round-trip.ts";
import { hasShared, sharedPath } from "../support/shared.ts";

const BANK = "samples/bank.img";
const encode = (json: unknown, ...args: string[]) =>
  platterWith({ input: typeof json === "string" ? json : JSON.stringify(json) }, "encode", "-", "-o", "-", ...args);
const changed = (before: Uint8Array, after: Uint8Array) => [...after.keys()].filter((at) => before[at] !== after[at]);

/** The bank sample's dump after an edit to the region with this name. */
async function edited(name: string, edit: (region: Record<string, never>, dump: Record<string, unknown>) => unknown) {
  const dump = (await platter("decode", BANK)).json();
  edit(
    dump.regions.find((region: { name: string }) => region.name.startsWith(name)),
    dump,
  );
  return encode(dump);
}

describe("a whole image", () => {
  it("follows the published schema, with spans too", async () => {
    const validate = new Ajv({ strict: false }).compile(JSON.parse(readFileSync("schemas/dump.schema.json", "utf8")));
    const dump = (await platter("decode", "samples/bank.imd", "--spans")).json();
    expect(validate(dump), JSON.stringify(validate.errors)).toBe(true);
    expect(dump.regions[0].spans[0]).toMatchObject({ path: "name", offset: 0, length: 6, evidence: "documented" });
    expect(sha256((await encode(dump)).bytes)).toBe(sha256(readFileSync("samples/bank.imd")));
  });

  it("changes only the bytes of an edited field", async () => {
    const { bytes } = await edited("volume label", ({ value }) =>
      Object.assign(value, { name: "BANK84", cylinders: 0x14d }),
    );
    expect(changed(readFileSync(BANK), bytes)).toEqual([5, 26]);
  });

  it("does not mind the order of keys or regions", async () => {
    const dump = (await platter("decode", BANK)).json();
    dump.regions.reverse();
    expect(sha256((await encode(Object.fromEntries(Object.entries(dump).reverse()))).bytes)).toBe(
      sha256(readFileSync(BANK)),
    );
  });

  it.each<[string, Parameters<typeof edited>[1], string]>([
    [
      "a value out of range",
      ({ value }) => Object.assign(value, { cylinders: 70000 }),
      "$.regions[0].value.cylinders: 70000 is not a whole number from 0 to 65535",
    ],
    ["a misspelt key", (region) => Object.assign(region, { ofset: 1 }), 'did you mean "offset"?'],
    ["a moved region", (region) => Object.assign(region, { offset: 1 }), "overlaps an earlier region"],
    [
      "a lost region",
      (_region, dump) => (dump.regions as unknown[]).shift(),
      "no region of the dump gives the 50 bytes at offset 0",
    ],
    ["an unknown structure", (region) => Object.assign(region, { structure: "toss.label" }), "no structure is named"],
    ["a size of 4 GB", (_region, dump) => (dump.size = 2 ** 32), "$.size: must be <="],
    ["a later version", (_region, dump) => (dump.version = 2), "upgrade Platter"],
  ])("refuses %s", async (_what, edit, message) => {
    expect(await edited("volume label", edit)).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  it("keeps bytes of no known system, and gives repeated ones once", () => {
    const formatting = Uint8Array.from({ length: 200_000 }, (_, at) => (at % 32 === 31 ? 0 : 0x20));
    expect(expectRoundTrip(formatting).regions).toMatchObject([
      { gap: true, length: 200_000, fill: `${"20".repeat(31)}00` },
    ]);
    expect(expectRoundTrip(seeded(2).bytes(70_001)).system).toBeNull();
  });
});

describe.skipIf(!hasShared)("real media and the fixtures", () => {
  const images = (hasShared ? ["media", "fixtures", "fixtures/damaged"] : []).flatMap((folder) =>
    readdirSync(sharedPath(folder))
      .filter((name) => /\.(imd|tap|aws|img|h16)$/.test(name))
      .map((name) => `${folder}/${name}`),
  );

  it("survive decode and encode byte for byte", async () => {
    for (const path of images) {
      const { bytes } = await encode((await platter("decode", sharedPath(path))).stdout);
      expect(sha256(bytes), path).toBe(sha256(readFileSync(sharedPath(path))));
    }
  });
});

describe("one structure", () => {
  it("is read at an offset, many times over, and encoded back", async () => {
    const { json, stdout } = await platter(
      "decode",
      BANK,
      "--as",
      "toss.vtoc-record",
      "--offset",
      "0x600",
      "--count",
      "3",
    );
    expect(json().map(({ name, $offset }: Record<string, unknown>) => [name, $offset])).toEqual([
      ["ACCOUNTS", 1536],
      ["I1ACCOUN", 1578],
      ["M1ACCOUN", 1620],
    ]);
    expect(toHex((await encode(stdout)).bytes)).toBe(toHex(readFileSync(BANK), 1536, 1662));
  });

  it("is read from a hex listing", async () => {
    const { json } = await platterWith(
      { input: "00000000: 0000 0003 0000 000c  ........\n" },
      "decode",
      "-",
      "--hex",
      "--as",
      "toss.fsat-entry",
    );
    expect(json()).toMatchObject({ length: 3, base: 12 });
  });

  it("gives both sizes, and no output, when the input is too short", async () => {
    const result = await platterWith(
      { input: new Uint8Array(20) },
      "decode",
      "-",
      "--as",
      "toss.fsat-entry",
      "--count",
      "3",
    );
    expect(result).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("needs 8 bytes, but the input has only 4 from offset 16"),
    });
  });

  it("is encoded from hand-written UTF-16 with defaults left out", async () => {
    const input = Buffer.from('\ufeff{\r\n"base": 258\r\n}', "utf16le");
    expect(toHex((await platterWith({ input }, "encode", "-", "--as", "toss.fsat-entry", "-o", "-")).bytes)).toBe(
      "0000000000000102",
    );
  });

  it("is not taken for another", async () => {
    expect((await encode({ $structure: "toss.fsat-entry" }, "--as", "toss.vtoc-record")).stderr).toContain(
      "holds a toss.fsat-entry",
    );
  });

  it.each(catalogue.map(({ name }) => name))(
    "%s: the sample's JSON encodes to its bytes, and has a table",
    async (name) => {
      const { bytes, code } = await platter("encode", `samples/structures/${name}.json`, "-o", "-");
      expect([code, toHex(bytes)]).toEqual([0, toHex(readFileSync(`samples/structures/${name}.bin`))]);
      expect((await platter("structures", name)).stdout).toMatch(/documented|observed|inferred|provisional/);
    },
  );
});
