import { describe, expect, it, vi } from "vitest";
import { createVolume, Draft, imageBytes, importFile, openImage, salvageVolumes } from "../../../formats/index.ts";
import { systemNamed } from "../../../formats/registry.ts";
import { hasShared, sharedBytes } from "../../support/shared.ts";

const TRACK = 26 * 128;

function volumeOf(device: string, count: number, length: number) {
  const draft = new Draft(openImage(imageBytes(createVolume({ system: "toss", device, name: "P" }).image)));
  const records = Array.from({ length: count }, (_, at) => Buffer.from(`RECORD ${at}`.padEnd(length, ".")));
  importFile(draft, { name: "F", records });
  return draft.toBytes();
}

function verdictOn(bytes: Uint8Array) {
  const { system, findings } = salvageVolumes(openImage(Uint8Array.from(bytes).fill(0, 0, TRACK)));
  const ambiguity = findings.find(({ rule }) => rule === "image.ambiguous-system");
  return [system, ambiguity?.message.match(/--system (\S+)/)?.[1]];
}

it("takes some sectors that end with FF for no TOSS records, but names TOSS", () => {
  const sector = (at: number) =>
    Buffer.from(`SECTOR ${at}`.padEnd(127, " OF A LETTER") + (at < 100 ? "\xff" : "."), "latin1");
  const sectors = Array.from({ length: 77 * 26 }, (_, at) => (at < 300 ? sector(at) : Buffer.alloc(128, 0xe5)));
  expect(verdictOn(Buffer.concat(sectors))).toEqual(["ibm-diskette", "toss"]);
});

it.each([127, 255])("takes a diskette of %i-byte TOSS records for TOSS, though they end with the sectors", (length) => {
  expect(verdictOn(volumeOf("PTS6879", 200, length))[0]).toBe("toss");
});

describe.skipIf(!hasShared)("a diskette with track 0 wiped", () => {
  it.each([
    ["media/dp2200-008.imd", "ibm-diskette"],
    ["fixtures/bank01.img", "toss"],
    ["fixtures/bank02.img", "toss"],
    ["fixtures/names.img", "toss"],
  ])("%s is salvaged as %s", (path, system) => {
    const { payload } = openImage(sharedBytes(path));
    expect(verdictOn(payload.read(0, payload.size))[0]).toBe(system);
  });
});

it.each([
  ["is mostly one system's records", 30_000, 0],
  ["has room for another's", 100, 1],
])("a pack that %s: %i records, and %i tries of the next system", (_, count, tries) => {
  // The label, the free-space table and the VTOC are lost.
  const wiped = volumeOf("PTS6961", count, 255)
    .fill(0, 0, 1 << 14)
    .subarray(0, 9e6);
  const rival = vi.spyOn(systemNamed("dmf"), "salvage");
  const outcome = [salvageVolumes(openImage(wiped)).system, rival.mock.calls.length];
  rival.mockRestore();
  expect(outcome).toEqual(["toss", tries]);
});
