import { isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { miramLabel } from "../layouts/miram-label.ts";
import { DESCRIPTOR_SIZE, type SlotFormat } from "../layouts/slot-sizes.ts";
import type { DiskFile, MiramLabel, Placed } from "../volume/files.ts";
import { SECTOR, TRACK, tracksIn } from "../volume/geometry.ts";
import { spansOf } from "../volume/partition.ts";
import { runsOf } from "../volume/section.ts";
import { DATA_PARTITION, MOST_RECORDS } from "./format.ts";
import { Slots } from "./slots.ts";

// A file that OS/3 made. Only its record size and its tracks are known from the labels; the data must show the rest.

export const SLOT_FORMS = ["fixed", "fixed-rcb", "variable", "variable-rcb"] as const;
export type SlotForm = (typeof SLOT_FORMS)[number];

const SAMPLED_SLOTS = 64;
/** A control byte says little, so it takes few values. */
const MOST_CONTROL_VALUES = 4;

export function readData({ pack, section }: Placed, offset: number, length: number): Uint8Array {
  return pack.surface.readSpans(spansOf(runsOf(section, DATA_PARTITION), offset, length));
}

/** The bytes of the data partition up to the last that holds anything. Tracks of one filler byte hold nothing. */
export function usedBytes(part: Placed): number {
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

export function isLikeControlByte(code: number): boolean {
  return !/[ -~]/.test(ebcdic037.decode([code]));
}

/** The share of the slots that start with one of a few values that are no character. */
function controlShare(sample: Uint8Array, size: number): number {
  const codes = slotStarts(sample, size).map((at) => sample[at]);
  const counts = [...new Set(codes)]
    .filter(isLikeControlByte)
    .map((code) => codes.filter((own) => own === code).length);
  const commonest = counts.sort((left, right) => right - left).slice(0, MOST_CONTROL_VALUES);
  return commonest.reduce((sum, count) => sum + count, 0) / codes.length;
}

function hasDescriptors(sample: Uint8Array, recordSize: number): boolean {
  const slots = new Slots({ recordSize, variable: true, rcb: false });
  const used = slotStarts(sample, recordSize).filter(
    (at) => !isFilledWith(sample, 0, at, Math.min(at + recordSize, sample.length)),
  );
  const sized = used.filter((at) => slots.allows(slots.length(sample, at)));
  const fitting = sized.filter((at) => !sample[at + DESCRIPTOR_SIZE - 1]);
  // A slot that does not fit is reported when it is read, so a few cannot change the form unsaid.
  const isMostly = sized.length < used.length && 3 * fitting.length >= 2 * used.length;
  return used.length > 0 && (fitting.length === used.length || isMostly);
}

/** Fixed without a control byte, unless the first slots fit another form and do not fit that one. */
function likelyForm(sample: Uint8Array, recordSize: number): SlotForm {
  if (hasDescriptors(sample, recordSize)) return "variable";
  const [withByte, without] = [recordSize + 1, recordSize].map((size) => controlShare(sample, size));
  const isTelling = sample.length > recordSize + 1 && sample.some((byte) => byte !== sample[0]);
  const isControlled = withByte === 1 ? without < 1 : withByte >= 0.8 && without < 0.5;
  return isTelling && isControlled ? "fixed-rcb" : "fixed";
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
