import { describe, expect, it } from "vitest";
import { identify, openImage, removeFile, salvageVolumes, type ReadOptions } from "../../../formats/index.ts";
import { seeded } from "../../support/random.ts";
import { ascii, key, packWith } from "./support.ts";

/** A pack made without Platter's writer: files on scattered sectors, and nothing that names them. */
function foreignPack(
  files: string[][],
  { linkFirst = false, endMark = "//////", drive = 0, sixBit = false, scattered = true, fill = " " },
) {
  const random = seeded(3);
  const places = Array.from({ length: 599 }, (_, index) => index + 1);
  const sectors = Array<string>(600).fill(fill.repeat(100));
  for (const records of files) {
    const own = records.map(() => places.splice(scattered ? random.below(places.length) : 0, 1)[0]);
    records.forEach((record, index) => {
      const link = index + 1 < own.length ? `${drive}${String(own[index + 1]).padStart(5, "0")}` : endMark;
      sectors[own[index]] = linkFirst ? link + record.padEnd(94) : record.padEnd(94) + link;
    });
  }
  return ascii(sectors.join("")).map((code) => (sixBit ? code - 0x20 : code));
}

function salvaged(image: Uint8Array, options?: ReadOptions) {
  const volumes = salvageVolumes(openImage(image), options);
  const files = volumes.files.map((file) =>
    [...volumes.records(file)].map(({ bytes }) => volumes.charsetOf(file).decode(bytes).trimEnd()),
  );
  return { volumes, files };
}

const numbered = (count: number, record: (number: string) => string) =>
  Array.from({ length: count }, (_, index) => record(String(index + 1).padStart(6, "0")));

/** The second and third hold numbers where the other end's link would be. */
const FILES = [
  numbered(40, (number) => `CUSTOMER ${number}`),
  numbered(90, (number) => `${number} KEYED`),
  numbered(70, (number) => "CARD".padEnd(88) + number),
  ["ALONE"],
];

describe("salvage from link chains alone", () => {
  const forms = [
    {},
    { scattered: false },
    { endMark: "000000" },
    { endMark: "999999", drive: 3 },
    { endMark: "      " },
    { sixBit: true },
    { fill: "\0" },
    { fill: "0" },
  ];
  it.each([false, true].flatMap((linkFirst) => forms.map((form) => ({ linkFirst, ...form }))))(
    "recovers every file of %j",
    (form) => {
      const image = foreignPack(FILES, form);
      const { volumes, files } = salvaged(image);
      expect(files.sort()).toEqual(FILES.toSorted());
      expect(volumes.findings).toEqual([]);
      expect(identify(openImage(image)).system).toBe("dmf");
    },
  );

  it.each([false, true])("recognises a whole pack that is nearly empty; six-bit: %s", (sixBit) => {
    const image = new Uint8Array(4_000_000).fill(sixBit ? 0 : 0x20);
    image.set(foreignPack(FILES, { sixBit }).subarray(2000), 2000);
    expect(identify(openImage(image)).system).toBe("dmf");
  });

  it("takes the link's end and the record length from options", () => {
    const image = foreignPack([["A".repeat(94), "END", "B".repeat(94), "END"]], { linkFirst: true });
    expect(salvaged(image, { link: "first", salvageLength: 97 }).files).toEqual([
      ["A".repeat(94) + "END", "B".repeat(94) + "END"],
    ]);
    expect(() => salvaged(image, { link: "last", system: "dmf" })).toThrow(/nothing in/);
  });

  it("gives each sector once when chains loop or meet, and says so", () => {
    const image = foreignPack([["A1", "A2", "A3", "A4"], ["B1"], ["C1", "C2"]], { scattered: false });
    image.set(ascii("000003"), 594);
    image.set(ascii("000006"), 794);
    const { volumes, files } = salvaged(image);
    expect(files).toEqual([["A1", "A2", "A3", "A4"], ["B1"], ["C1", "C2"]]);
    expect(volumes.findings.map(({ message }) => message)).toEqual([
      expect.stringContaining("into CHAIN.S00001"),
      expect.stringContaining("back into itself"),
    ]);
  });

  it("uses the labels that survive on a pack of our own, and finds a removed file", () => {
    const long = ["ONE".padEnd(99, ".") + "!", "TWO".padEnd(99, ".") + "!"];
    const draft = packWith({
      KEPT: { recordLength: 100, records: long, keys: [key(0, 3)] },
      GONE: { recordLength: 4, records: ["G1", "G2"] },
    });
    removeFile(draft, "GONE");
    const { volumes, files } = salvaged(draft.toBytes().fill(0, 0, 200));
    expect(volumes.files.map(({ name }) => name)).toEqual(["SYSPOL.KEPT", "CHAIN.S00010"]);
    expect(files).toEqual([long, ["G1", "G2"]]);
  });

  it("finds nothing in text or noise", () => {
    const prose = ascii(
      numbered(2000, (number) => `LINE ${number} OF A PRINTED LISTING\n`)
        .join("")
        .slice(0, 60000),
    );
    for (const image of [prose, seeded(1).bytes(60000), new Uint8Array(60000)]) {
      expect(identify(openImage(image)).system).not.toBe("dmf");
      expect(() => salvaged(image, { system: "dmf" })).toThrow(/nothing in/);
    }
  });
});
