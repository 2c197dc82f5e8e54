import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/index.ts";
import { openImage, openVolumes, salvageVolumes, type Medium, type ReadOptions } from "../../../formats/index.ts";
import { ibmDiskette } from "../../../formats/labelled/diskette/system.ts";
import { seeded } from "../../support/random.ts";
import { hasShared, sharedBytes } from "../../support/shared.ts";
import { newDiskette, numbered, withDataSet } from "./support.ts";

const wiped = ({ payload }: Medium, start = 0, end = 3328) =>
  openImage(Uint8Array.from(payload.read(0, payload.size)).fill(0, start, end));

function salvaged(disk: Medium, options: ReadOptions = {}) {
  const volumes = salvageVolumes(disk, options);
  const textsOf = (name: string) => [...volumes.records(name)].map(({ bytes }) => volumes.charsetOf().decode(bytes));
  return Object.fromEntries(volumes.files.map(({ name }) => [name, textsOf(name)]));
}

describe("salvaging a diskette", () => {
  const cards = numbered(30).map((line) => line.padEnd(80));
  const two = (options = {}) => withDataSet(withDataSet(newDiskette(options), "CARDS", cards), "SHORT", numbered(9));

  it.each(["ebcdic", "ascii"])(
    "tells neighbours in %s apart by their lengths, and says what it guessed",
    (labelCode) => {
      const disk = wiped(two({ labelCode }));
      expect(salvaged(disk)).toEqual({ "FOUND-001": cards, "FOUND-002": numbered(9) });
      const { message } = salvageVolumes(disk).findings.find(({ file }) => file === "FOUND-001")!;
      expect(message).toMatch(/30 sectors from 01001.*80 bytes.*--record-length.*--charset/);
    },
  );

  it("takes the labels that survive, deleted ones too", () => {
    const bytes = Uint8Array.from(two().payload.read(0, 256_256)).fill(0, 0, 8 * 128);
    expect(salvaged(openImage(bytes))).toEqual({ SHORT: numbered(9), "FOUND-001": cards });
    bytes.set(ebcdic037.encode("D"), 8 * 128);
    expect(salvaged(openImage(bytes))).toEqual({ SHORT: numbered(9), "FOUND-001": cards });
  });

  it.each(["FB", "VB"])("finds the records of format %s, on a diskette 2D too", (organisation) => {
    const disk = withDataSet(newDiskette({ sectorSize: 1024 }, "2D"), "A", numbered(400), { organisation });
    expect(salvaged(wiped(disk, 0, 9984))).toEqual({ "FOUND-001": numbered(400) });
  });

  it.each([
    ["FBS", 20],
    ["F", 300],
    ["FS", 300],
  ])("takes the length of %s records from the user", (organisation, recordLength) => {
    const lines = numbered(50).map((line) => line.padEnd(recordLength, "."));
    const disk = wiped(withDataSet(newDiskette(), "A", lines, { organisation }));
    expect(salvaged(disk, { recordLength })).toEqual({ "FOUND-001": lines });
  });

  it("finds nothing in random bytes or in fill", () => {
    for (const bytes of [
      seeded(1).bytes(256_256),
      seeded(1).bytes(256_256).fill(0, 0, 3328),
      new Uint8Array(256_256).fill(0xe5),
    ])
      expect(ibmDiskette.salvage?.([openImage(bytes)], {})).toBeUndefined();
  });

  it("leaves another system its own diskette", () => {
    expect(salvageVolumes(wiped(openImage(readFileSync("samples/bank.img")))).system).toBe("toss");
  });

  it.skipIf(!hasShared)("leaves a real CP/M diskette alone", () => {
    expect(ibmDiskette.salvage?.([openImage(sharedBytes("media/cpmug015.imd"))], {})).toBeUndefined();
  });

  it.skipIf(!hasShared)("gives the written records of a real diskette whose index track is wiped", () => {
    const real = openImage(sharedBytes("media/dp2200-008.imd"));
    const hexOf = (volumes: ReturnType<typeof openVolumes>, name: string) =>
      [...volumes.records(name)].map(({ bytes }) => Buffer.from(bytes).toString("hex")).join();
    const [intact, found] = [openVolumes(real), salvageVolumes(wiped(real), { system: "ibm-diskette" })];
    const [written, ...others] = intact.files.map(({ name }) => hexOf(intact, name));
    expect(hexOf(found, "FOUND-001").includes(written)).toBe(true);
    // The other two were never written: they hold this diskette's fill.
    expect(others.map((hex) => hex.replaceAll(/20|,/g, ""))).toEqual(["", ""]);
  });
});
