import { toHex, writeUint } from "../../../codecs/bytes.ts";
import { imageBytes, openImage, openVolumes, validate, type Medium, type Volumes } from "../../../formats/index.ts";
import { memorySource } from "../../../formats/media/index.ts";
import { vtocRecord, type NewVolume } from "../../../formats/toss/index.ts";
import type { FileStore, NewFile } from "../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../formats/toss/volume/store.ts";
import { newDraft } from "./support.ts";

export const hexRecords = (media: Medium | Medium[], file: string) =>
  [...openVolumes(media).records(file)].map(({ bytes }) => toHex(bytes));

export const allRecords = (volumes: Volumes) => volumes.files.flatMap((file) => [...volumes.records(file)]);

export const text = (characters: string, length: number) => new TextEncoder().encode(characters.padEnd(length));

export const findingsOf = (...images: Uint8Array[]) =>
  validate(images.map((bytes, at) => openImage(bytes, `${at}.img`)));

/** The rule and the place of everything worse than a note. */
export const faultsOf = (...images: Uint8Array[]) =>
  findingsOf(...images)
    .filter(({ severity }) => severity !== "note")
    .map(({ rule, offset }) => [rule.replace("toss.", ""), offset]);

/** A file with `used` records that each tell their file and number. */
export function addFile(store: FileStore, file: Partial<NewFile> & { name: string }, used: number, room = used) {
  const [made] = store.createFiles([
    { organisation: "S", recordLength: 40, blocking: 6, sections: [{ records: room }], ...file },
  ]);
  for (let key = 1; key <= used; key++) made.write(key, text(`${file.name} ${key}`, made.recordLength).fill(0x2e, 20));
  made.lrn = made.stride === made.recordLength ? (used * made.recordLength) / 256 : used;
  return made;
}

/**
 * A volume with FIRST (S, 6 sectors), SECOND (S, 3-sector blocks, in extents of 3 and 6) and LOADER (L, 3 sectors), in
 * that order. On the default diskette they start at sector 12, the FSAT is at 1024 and the VTOC at 1536.
 */
export function smallVolume(device?: string, more?: Partial<NewVolume>) {
  const draft = newDraft(device, "SMALL", more);
  const store = openStore([draft]);
  addFile(store, { name: "FIRST" }, 25, 36);
  const second = addFile(store, { name: "SECOND", recordLength: 150, blocking: 5 }, 5);
  store.enlarge(second, 10);
  for (let key = 6; key <= 12; key++) second.write(key, text(`SECOND ${key}`, 150).fill(0x2e, 20));
  second.lrn = 12;
  addFile(store, { name: "LOADER", organisation: "L", recordLength: 256, blocking: 1 }, 2);
  return draft.toBytes();
}

/** The offset of a field of the small volume's VTOC records, which count from 0. */
export const entryField = (entry: number, field: keyof typeof vtocRecord.fields) =>
  1536 + entry * 42 + vtocRecord.offsets[field];

/** A copy with a big-endian number, or text, written at an offset. */
export function changed(image: Uint8Array, offset: number, value: number | string, size = 1) {
  const copy = image.slice();
  if (typeof value === "string") copy.set(text(value, 0), offset);
  else writeUint(copy, offset, size, value);
  return copy;
}

export const withField = (
  image: Uint8Array,
  entry: number,
  field: keyof typeof vtocRecord.fields,
  value: number | string,
) => changed(image, entryField(entry, field), value, vtocRecord.sizes[field]);

/** A diskette as an ImageDisk file that lacks `size` bytes at each offset. */
export function withMissingSectors(image: Uint8Array, offsets: readonly number[], size = 128) {
  const bytes = image.slice();
  for (const offset of offsets) bytes.fill(0, offset, offset + size);
  const flaws = offsets.map((offset) => ({ kind: "missing" as const, offset, length: size, place: "" }));
  const geometry = { cylinders: 77, heads: 1, sectors: 26, sectorSize: 128 };
  return imageBytes({ kind: "disk", payload: memorySource(bytes), geometry, flaws }, "imd");
}
