import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { layoutFrom, type Layout } from "../../../codecs/index.ts";
import { packed72, packings } from "../../../codecs/words36.ts";
import { catalogue, decodeStructure, encodeStructure, structureNamed } from "../../../formats/index.ts";
import { outcomeOf } from "../../support/outcomes.ts";
import { seeded } from "../../support/random.ts";

const scanned = (bytes: Uint8Array, structure: string | Layout, options = {}) => [
  ...decodeStructure(bytes, structure, { scan: true, options }).values(),
];
const offsets = (...args: Parameters<typeof scanned>) => scanned(...args).map(({ $offset }) => $offset);
const cdib = structureNamed("os3.cdib");

it.each([1, 2, 3, 4, 5, 6, 7, 8])("three CDIBs in 64 KB of random bytes give just those three, seed %i", (seed) => {
  const dump = seeded(seed).bytes(65_536);
  const blocks = [{ filename: "MASTER", function: "OPEN" }, { filename: "PRNTR001" }, { filename: "A" }].map((value) =>
    cdib.encode(value),
  );
  const places = [0, 30_001, 65_536 - 44];
  places.forEach((place, at) => dump.set(blocks[at], place));
  const found = scanned(dump, cdib);
  expect(found.map(({ $offset }) => $offset)).toEqual(places);
  expect(found.map((json) => encodeStructure(json, cdib).bytes)).toEqual(blocks);
  expect(found[0].$confidence).toBeGreaterThan(Number(found[1].$confidence));
});

it("refuses an empty dump", () => expect(() => scanned(new Uint8Array(0), cdib)).toThrow("is empty"));

it("says which field is unusual", () => {
  const block = cdib.encode({ filename: "MASTER\x01", function: "OPEN" });
  expect(scanned(block, cdib)).toMatchObject([{ $doubt: "unusual for this structure: filename" }]);
});

/** Noise, zeroes, blanks and prose, as memory holds them. */
function ordinaryMemory({ charset }: Layout) {
  const random = seeded(7);
  const prose = "THE 12 ACCOUNTS OF 1983 WERE CLOSED ON MONDAY. ".repeat(30);
  return Uint8Array.of(
    ...random.bytes(4500),
    ...new Uint8Array(900),
    ...charset.encode(" ".repeat(900) + prose),
    ...random.bytes(4500),
  );
}

const RECOGNISED = [
  ...[
    "toss.vtoc-record",
    "os3.cdib",
    "os3.rib",
    "os3.vol1",
    "os3.format-4",
    "os3.tape-hdr1",
    "dmf.ufcb",
    "dmf.pofcb",
    "dmf.file-label",
  ],
  ...[
    "gcos8.opcb-buffer-management",
    "gcos8.ficb",
    "gcos8.header-label",
    "p800.volume-label",
    "tape.hdr1",
    "diskette.hdr1",
  ],
];

describe.each(catalogue.map((layout) => [layout.name, layout] as const))("%s", (name, layout) => {
  it("is found among ordinary memory, or has too little to be known by", () => {
    const { sample, sampleOptions } = layout.declaration;
    const dump = ordinaryMemory(layout);
    dump.set(layout.encode(sample, sampleOptions), 1800);
    const { result, refusal } = outcomeOf(() => offsets(dump, layout, sampleOptions));
    if (result !== undefined || RECOGNISED.includes(name)) expect(result ?? refusal).toEqual([1800]);
    else expect(refusal).toContain(`${name} has too little to recognise it by`);
  });
});

it("finds the files of a volume, and the labels of a tape in its container", () => {
  expect(scanned(readFileSync("samples/bank.img"), "toss.vtoc-record").map(({ name }) => name)).toEqual(
    "ACCOUNTS I1ACCOUN M1ACCOUN I2ACCOUN M2ACCOUN NOTES POSTINGS I$POSTIN $BANK:01".split(" "),
  );
  const tape = readFileSync("samples/ibm-labels.aws");
  const [first] = offsets(tape, "tape.hdr1", { charset: "ebcdic" });
  expect(first).toBe(tape.indexOf(Buffer.from("c8c4d9f1", "hex")));
});

it.each(packings.map((packing) => [packing.name, packing] as const))(
  "finds words at an odd address in %s",
  (name, packing) => {
    const opcb = structureNamed("gcos8.opcb-buffer-management");
    const [block, dump] = [opcb.encode(opcb.declaration.sample), new Uint8Array(packing.sizeOf(100))];
    for (let at = 0; at < 10; at++) packing.setWord(dump, 0o33 + at, packed72.wordAt(block, at));
    expect(scanned(dump, opcb, { packing: name })).toMatchObject([
      { $address: "000033", fileCode: "MASTER", intervalSize: 320 },
    ]);
  },
);

it("knows a user's structure by its own declaration, unless the dump is too large for that", () => {
  const layout = layoutFrom({
    version: 1,
    name: "shop.header",
    fields: [
      { name: "mark", type: "bytes", length: 3, default: "c0ffee" },
      { name: "count", type: "uint", bits: 16 },
    ],
  });
  const dump = seeded(1).bytes(2 ** 20);
  dump.set([0xc0, 0xff, 0xee], 777);
  expect(offsets(dump.subarray(0, 8000), layout)).toEqual([777]);
  expect(() => scanned(dump, layout)).toThrow("in a dump of this size");
});
