// A dump's quick lines beside the plain way to the same result.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { jsonText } from "../../../../codecs/json.ts";
import { tile } from "../../../../formats/access/tiling.ts";
import { gapEntries, partEntry } from "../../../../formats/dump/entries.ts";
import { imageOfDump } from "../../../../formats/dump/read.ts";
import {
  createVolume,
  decodeImage,
  Draft,
  encodeImage,
  imageBytes,
  importFile,
  openImage,
  openVolumes,
  structureNamed,
} from "../../../../formats/index.ts";

it.each(readdirSync("samples").filter((name) => /\.(img|imd|tap|aws|gcos)$/.test(name)))(
  "prints %s as its entries",
  (name) => {
    const medium = openImage(readFileSync(`samples/${name}`));
    const { set } = openVolumes(medium);
    const entries = [...tile(medium, set.regions(0))].flatMap((region) =>
      region.gap === true
        ? [...gapEntries(medium.payload, region, set.charset)]
        : partEntry(medium.payload, region, set.charset, false),
    );
    expect(JSON.parse([...decodeImage(medium)].join("")).regions.map((entry) => jsonText(entry))).toEqual(
      entries.map((entry) => jsonText(entry)),
    );
  },
);

it("encodes a long dump, however it is edited, as if it were parsed whole", () => {
  const draft = new Draft(
    openImage(imageBytes(createVolume({ system: "toss", device: "PTS6879", name: "LONG" }).image)),
  );
  const records = Array.from({ length: 1500 }, (_, at) => `${10_000 + at * 7} "quoted" {[\\ ${at}`);
  importFile(draft, { name: "F", records, recordLength: 40, organisation: "e", keys: ["0:5"] });
  const lines = [...decodeImage(draft.medium)].join("").split("\n");
  expect(lines.join("\n").length).toBeGreaterThan(1 << 18);

  function outcome(encode: (warn: (message: string) => void) => Uint8Array) {
    const warnings: string[] = [];
    try {
      return { hex: Buffer.from(encode((message) => warnings.push(message))).toString("hex"), warnings };
    } catch (error) {
      return /JSON|line \d/.test(`${error}`) ? "no JSON" : `${error}`;
    }
  }
  const edit = fc.tuple(
    fc.integer({ min: 200, max: lines.length - 6 }),
    fc.nat(),
    fc.nat(1),
    fc.constantFrom("", "1", "x", " ", "\n", ",", "\r\n"),
  );
  fc.assert(
    fc.property(edit, ([line, column, cut, typed]) => {
      const at = column % (lines[line].length + 1);
      const text = lines.with(line, lines[line].slice(0, at) + typed + lines[line].slice(at + cut)).join("\n");
      expect(outcome((onWarning) => encodeImage(text, { onWarning }))).toEqual(
        outcome((warn) => Buffer.concat([...imageOfDump(JSON.parse(text), structureNamed, warn)])),
      );
    }),
    { numRuns: 20 },
  );
});
