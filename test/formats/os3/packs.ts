import { expect } from "vitest";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { Draft, openImage, openVolumes, validate, type ReadOptions, type Selection } from "../../../formats/index.ts";
import { blankPack } from "../../../formats/os3/volume/create.ts";
import { packTypes } from "../../../formats/os3/volume/geometry.ts";

export const TRACK = 10240;
export const CYLINDER = 7 * TRACK;
export const ebcdic = (text: string) => ebcdic037.encode(text);

/** The first tracks of a new 8416, which is all that most tests need. */
export function shortPack(tracks: number, serial = "TEST01", vtocTracks = 1): Draft {
  const image = blankPack(packTypes[0], serial, vtocTracks);
  return new Draft(
    openImage(image.kind === "disk" ? image.payload.read(0, tracks * TRACK).slice() : new Uint8Array(), serial),
  );
}

type Images = Uint8Array | Draft | readonly Draft[];
const mediaOf = (images: Images) =>
  images instanceof Uint8Array ? [openImage(images)] : [images].flat().map((draft) => draft.medium);

export const volumesOf = (images: Images, options?: ReadOptions) => openVolumes(mediaOf(images), options);
export const faultsOf = (images: Images) => validate(mediaOf(images)).filter(({ severity }) => severity !== "note");
export const rulesOf = (images: Images) => faultsOf(images).map(({ rule }) => rule);
export const expectSound = (images: Images) => expect(faultsOf(images)).toEqual([]);

export function textsOf(images: Images, file: string, selection?: Selection, options?: ReadOptions) {
  return Array.from(volumesOf(images, options).records(file, selection), ({ bytes }) =>
    ebcdic037.decode(bytes).trimEnd(),
  );
}

type Run = readonly [track: number, tracks: number];

export interface HandMadeFile {
  name: string;
  type: number;
  extents: readonly Run[];
  /** In table order. */
  table: readonly (readonly [partition: number, track: number, tracks: number])[];
  partitions: readonly (readonly [blockSize: number, recordSize: number])[];
}

const u16 = (value: number) => [value >> 8, value & 255];
const cchh = (track: number) => [...u16(Math.floor(track / 7)), ...u16(track % 7)];
export const cchhr = (offset: number) => [...cchh(Math.floor(offset / TRACK)), (offset % TRACK) / 256 + 1];
const extent = ([track, tracks]: Run, sequence: number) => [
  0x40,
  sequence,
  ...cchh(track),
  ...cchh(track + tracks - 1),
];

/** A pack made byte by byte at the offsets that the U9030 emulator reads, with none of our layouts. */
export class HandMadePack {
  readonly bytes: Uint8Array;
  /** The offset of the next label. */
  next: number;
  #unused: number;
  readonly format4: number;

  constructor(cylinders = 4, vtoc: Run = [1, 2]) {
    this.bytes = new Uint8Array(cylinders * CYLINDER);
    this.format4 = vtoc[0] * TRACK;
    this.next = this.format4 + 256;
    this.#unused = vtoc[1] * 40 - 1;
    this.bytes.set([...ebcdic("VOL1VOL1REL042"), 0, ...cchhr(this.format4)], 512);
    this.bytes.set([0xf4, 0, 0, 0, 0, 0, ...u16(this.#unused)], this.format4 + 44);
    this.bytes.set([...u16(411), ...u16(7)], this.format4 + 62);
    this.bytes.set([40, 40], this.format4 + 74);
    this.bytes.set(extent(vtoc, 0), this.format4 + 105);
  }

  /** Returns the offsets of the file's labels. */
  add({ name, type, extents, table, partitions }: HandMadeFile): number[] {
    const labels = Array.from(
      { length: 2 + Math.ceil(Math.max(0, extents.length - 3) / 13) },
      (_, index) => this.next + index * 256,
    );
    const [first, second, ...thirds] = labels;
    const put = (offset: number, values: Iterable<number>) => this.bytes.set([...values], offset);
    put(first, [
      ...ebcdic(name.padEnd(44)),
      0xf1,
      ...ebcdic("REL042"),
      0,
      1,
      80,
      0,
      100,
      0,
      0,
      0,
      extents.length,
      0,
      partitions.length,
      type,
    ]);
    put(
      first + 64,
      partitions.flatMap(([block, record]) => [...u16(block), ...u16(record), 0]),
    );
    put(first + 105, extents.slice(0, 3).flatMap(extent));
    put(second, [2]);
    put(second + 46, [
      0,
      40,
      ...table.flatMap(([partition, track, tracks]) => [...u16((partition << 13) | track), ...u16(tracks)]),
    ]);
    put(second + 128, u16(7));
    for (const [index, offset] of thirds.entries()) {
      const own = extents.map(extent).slice(3 + index * 13, 16 + index * 13);
      put(offset, [3, 3, 3, 3, ...own.slice(0, 4).flat()]);
      put(offset + 45, own.slice(4).flat());
    }
    for (const [index, offset] of labels.slice(1).entries()) put(labels[index] + 135, cchhr(offset));
    this.next += labels.length * 256;
    put(this.format4 + 45, [...cchhr(first), ...u16((this.#unused -= labels.length))]);
    return labels;
  }

  /** A type 90 file whose slots lie end to end over its extents. */
  addMiram(name: string, recordSize: number, extents: readonly Run[], slots: readonly Uint8Array[]): number[] {
    const data = Uint8Array.from(slots.flatMap((slot) => [...slot]));
    let done = 0;
    for (const [track, tracks] of extents) this.bytes.set(data.subarray(done, (done += tracks * TRACK)), track * TRACK);
    return this.add({
      name,
      type: 0x90,
      extents,
      table: extents.map((run) => [1, ...run]),
      partitions: [[256, recordSize]],
    });
  }
}

export const numbered = (count: number) => Array.from({ length: count }, (_, index) => `RECORD ${index + 1}`);
export const padded = (lines: readonly string[], length: number) => lines.map((line) => ebcdic(line.padEnd(length)));
