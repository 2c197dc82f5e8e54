// Makes imperfect reads of a disk or a tape.
import { expect } from "vitest";
import { equalBytes } from "../../../../codecs/bytes.ts";
import type { MergedImage } from "../../../../formats/api/merge/report.ts";
import { openImage } from "../../../../formats/api/open.ts";
import { itemsOf } from "../../../../formats/media/blocks.ts";
import { imageBytes, memorySource, TAPE_MARK } from "../../../../formats/media/index.ts";
import type { Flaw, Geometry, Medium, Tape, TapeItem } from "../../../../formats/media/medium.ts";
import { payloadOf } from "../../media/support.ts";

export const DISKETTE = { cylinders: 77, heads: 1, sectors: 26, sectorSize: 128 };

export type SectorHarm = "bad" | "missing" | "deleted" | "zeroed" | number[];

/** A list of numbers changes the bytes at those places in the sector, and leaves no mark. */
export function diskRead(
  name: string,
  original: Uint8Array,
  harms: Record<number, SectorHarm> = {},
  geometry: Geometry = DISKETTE,
) {
  const [bytes, flaws, length] = [Uint8Array.from(original), new Array<Flaw>(), geometry.sectorSize];
  for (const [number, harm] of Object.entries(harms)) {
    const offset = Number(number) * length;
    const sector = bytes.subarray(offset, offset + length);
    if (Array.isArray(harm)) for (const at of harm) sector[at] ^= name.charCodeAt(0) & 0x1f;
    else if (harm === "bad") sector[name.charCodeAt(0) % length] ^= 0x55;
    else if (harm !== "deleted") sector.fill(0);
    if (harm === "bad" || harm === "missing" || harm === "deleted")
      flaws.push({ kind: harm, offset, length, place: "" });
  }
  const image = { kind: "disk", payload: memorySource(bytes), geometry, flaws } as const;
  return openImage(imageBytes(image, name.split(".")[1]), name);
}

export type Item = TapeItem | { bad: Uint8Array };

export function tapeRead(name: string, given: readonly Item[]) {
  const items = given.map((item) => (typeof item === "object" && "bad" in item ? item.bad : item));
  const blocks = given.filter((item) => item !== TAPE_MARK);
  const badBlocks = new Set(blocks.flatMap((block, index) => ("bad" in block ? [index] : [])));
  return openImage(imageBytes({ kind: "tape", items, badBlocks }, name.split(".")[1]), name);
}

export const itemsIn = (medium: Medium) => [...itemsOf(medium as Tape)];
export const opened = (merged: MergedImage) =>
  openImage(merged.bytes(), "merged", { container: merged.report.container });

const isSame = (one: TapeItem, other: TapeItem) =>
  one === TAPE_MARK || other === TAPE_MARK ? one === other : equalBytes(one, other);

export const areSame = (one: readonly TapeItem[], other: readonly TapeItem[]) =>
  one.length === other.length && one.every((item, index) => isSame(item, other[index]));

export function expectOriginal(merged: MergedImage, original: Uint8Array | readonly TapeItem[]) {
  const medium = opened(merged);
  const isOriginal =
    original instanceof Uint8Array ? equalBytes(payloadOf(medium), original) : areSame(itemsIn(medium), original);
  expect(isOriginal, JSON.stringify(merged.report.disputes)).toBe(true);
}

/** Each dispute as "outcome reason reads". */
export const verdicts = ({ report }: MergedImage) =>
  report.disputes.map(({ outcome, reason, from, leftOut }) =>
    [outcome, reason, ...(leftOut ? ["without"] : []), ...from].join(" "),
  );
