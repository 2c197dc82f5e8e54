import { isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { miramLabel } from "../layouts/miram-label.ts";
import type { DiskFile, MiramLabel, Placed } from "../volume/files.ts";
import { SECTOR, TRACK, tracksIn } from "../volume/geometry.ts";
import { spansOf } from "../volume/partition.ts";
import { runsOf } from "../volume/section.ts";
import { DATA_PARTITION, MOST_RECORDS } from "./format.ts";
import { DESCRIPTOR_SIZE, Slots, type SlotFormat } from "./slots.ts";

// A file that OS/3 made. Only its record size and its tracks are known from the labels; the data must show the rest.

export const SLOT_FORMS = ["fixed", "fixed-rcb", "variable", "variable-rcb"] as const;
export type SlotForm = (typeof SLOT_FORMS)[number];

const SAMPLED_SLOTS = 64;
/** A control byte says little, so it takes few values. */
const MOST_CONTROL_VALUES = 4;

function readData({ pack, section }: Placed, offset: number, length: number): Uint8Array {
  return pack.surface.readSpans(spansOf(runsOf(section, DATA_PARTITION), offset, length));
}

/** The bytes of the data partition up to the last that holds anything. Tracks of one filler byte hold nothing. */
function usedBytes(part: Placed): number {
  for (let track = tracksIn(runsOf(part.section, DATA_PARTITION)) - 1; track >= 0; track--) {
    const bytes = readData(part, track * TRACK, TRACK);
    const fill = bytes[0] !== ebcdic037.space && isFilledWith(bytes, bytes[0]) ? bytes[0] : 0;
    const last = bytes.findLastIndex((byte) => byte !== fill);
    if (last >= 0) return track * TRACK + last + 1;
  }
  return 0;
}

function slotStarts(sample: Uint8Array, size: number): number[] {
  return Array.from({ length: Math.min(SAMPLED_SLOTS, Math.ceil(sample.length / size)) }, (_, index) => index * size);
}

function startsWithControlByte(sample: Uint8Array, size: number): boolean {
  const values = new Set(slotStarts(sample, size).map((at) => sample[at]));
  return values.size <= MOST_CONTROL_VALUES && [...values].every((code) => !/[ -~]/.test(ebcdic037.decode([code])));
}

function hasDescriptors(sample: Uint8Array, recordSize: number): boolean {
  const slots = new Slots({ recordSize, variable: true, rcb: false });
  const used = slotStarts(sample, recordSize).filter(
    (at) => !isFilledWith(sample, 0, at, Math.min(at + recordSize, sample.length)),
  );
  const fits = (at: number): boolean => slots.allows(slots.length(sample, at)) && !sample[at + DESCRIPTOR_SIZE - 1];
  return used.length > 0 && used.every(fits);
}

/** Fixed without a control byte, unless the first slots fit another form and do not fit that one. */
function likelyForm(sample: Uint8Array, recordSize: number): SlotForm {
  if (hasDescriptors(sample, recordSize)) return "variable";
  const isControlled = (size: number): boolean => startsWithControlByte(sample, size);
  const isTelling = sample.length > recordSize + 1 && sample.some((byte) => byte !== sample[0]);
  return isTelling && isControlled(recordSize + 1) && !isControlled(recordSize) ? "fixed-rcb" : "fixed";
}

export function labelledRecordSize({ parts }: DiskFile): number {
  const [{ recordSize, blockSize }] = parts[0].section.label.partitions;
  return recordSize || blockSize || SECTOR;
}

export function formName({ variable, rcb }: SlotFormat): SlotForm {
  return `${variable ? "variable" : "fixed"}${rcb ? "-rcb" : ""}`;
}

/** A description for each section, of the given form or the likeliest. */
export function foreignLabels(file: DiskFile, form?: SlotForm): MiramLabel[] {
  const recordSize = labelledRecordSize(file);
  const used = file.parts.map(usedBytes);
  const sample = readData(file.parts[0], 0, Math.min(used[0], SAMPLED_SLOTS * (recordSize + 1)));
  const chosen = form ?? likelyForm(sample, recordSize);
  const format = {
    recordSize,
    variable: chosen.startsWith("variable") && recordSize > DESCRIPTOR_SIZE,
    rcb: chosen.endsWith("rcb"),
  };
  const { size } = new Slots(format);
  return file.parts.map(({ section }, index) => {
    const room = Math.floor((tracksIn(runsOf(section, DATA_PARTITION)) * TRACK) / size);
    const records = Math.min(Math.ceil(used[index] / size), room, MOST_RECORDS);
    return miramLabel.decode(miramLabel.encode({ ...format, records, hasUnkeyed: true }));
  });
}
