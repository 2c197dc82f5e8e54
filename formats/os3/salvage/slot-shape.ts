// MIRAM data without its labels: slots of one size, end to end from the start of a track.
import { concatBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { GLANCE, likelyRecordLength } from "../../records/inference/record-length.ts";
import { DESCRIPTOR_SIZE, type SlotFormat } from "../layouts/slot-sizes.ts";
import { LONGEST_RECORD } from "../macro/operands.ts";
import { formName } from "../miram/foreign.ts";
import { DATA_PARTITION } from "../miram/format.ts";
import { Slots } from "../miram/slots.ts";
import { SECTOR, TRACK } from "../volume/geometry.ts";
import type { Surface } from "../volume/surface.ts";
import type { IndexShapes } from "./index-shape.ts";
import { partitionOf, type GuessedFile } from "./labels.ts";

/** A track whose columns are this much less alike than the file's first may be another file's. */
const LEAST_LIKENESS = 0.9;
/** So many of the files before a track are asked whether it is theirs. */
const MOST_WAITING = 8;

function withoutTrailingZeroes(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

/** The starts of the slots that hold anything, from `start` on. */
function usedSlots(bytes: Uint8Array, size: number, start: number = 0): number[] {
  const count = Math.max(0, Math.ceil((bytes.length - start) / size));
  const starts = Array.from({ length: count }, (_, index) => start + index * size);
  return starts.filter((at) => !isFilledWith(bytes, 0, at, Math.min(at + size, bytes.length)));
}

function areDescribed(bytes: Uint8Array, recordSize: number, start: number = 0): boolean {
  const slots = new Slots({ recordSize, variable: true, rcb: true });
  const isSound = (at: number): boolean => {
    const slot = new Uint8Array(recordSize);
    slot.set(bytes.subarray(at, at + recordSize));
    if (slots.isFiller(slot, 0) || at + DESCRIPTOR_SIZE > bytes.length) return true;
    return slots.allows(slots.length(slot, 0)) && !slots.overruns(slot, 0) && slot[DESCRIPTOR_SIZE - 1] === 0;
  };
  return recordSize > DESCRIPTOR_SIZE && usedSlots(bytes, recordSize, start).every(isSound);
}

/** The size at which the first record's descriptor is followed by another, and that by more. */
function describedSize(bytes: Uint8Array): number | undefined {
  const length = new Slots({ recordSize: LONGEST_RECORD, variable: true, rcb: false }).length(bytes, 0);
  if (length < DESCRIPTOR_SIZE || length > LONGEST_RECORD) return undefined;
  const next = bytes.findIndex((byte, at) => at >= length && byte !== 0);
  // The next slot's first byte that is not zero lies in its length, or is its control byte.
  const sizes =
    next < 0 ? [length] : [next, next - 1, next - 2].filter((size) => size >= length && size <= LONGEST_RECORD);
  return sizes.find((size) => areDescribed(bytes, size));
}

/** Slots of a known size. A zero may be a control byte or a number's first, so text must follow where all are zero. */
function formatAt(bytes: Uint8Array, size: number): SlotFormat {
  const starts = usedSlots(bytes, size);
  if (areDescribed(bytes, size)) {
    const marked = new Slots({ recordSize: size, variable: true, rcb: true });
    const rcb = starts.some((at) => marked.state(bytes, at) !== "used");
    return { recordSize: size, variable: true, rcb };
  }
  const slots = new Slots({ recordSize: size - 1, variable: false, rcb: true });
  const isControl = (at: number): boolean => slots.hasRecordControl(bytes, at) || slots.isFiller(bytes, at);
  const isBeforeText = (at: number): boolean => slots.isFiller(bytes, at) || ebcdic037.isPrintable(bytes[at + 1]);
  const rcb =
    size > 1 && starts.every(isControl) && (starts.every((at) => bytes[at] !== 0) || starts.every(isBeforeText));
  return rcb ? slots.format : { recordSize: size, variable: false, rcb };
}

/** Gaps at even steps would pass for longer records, but the slot that fills one shows the size. */
function fillerSize(bytes: Uint8Array): number | undefined {
  const [mark] = new Slots({ recordSize: 1, variable: false, rcb: true }).fillers(1);
  const start = bytes.findIndex((byte, at) => byte === mark && bytes[at + 1] === 0);
  const next = start < 0 ? -1 : bytes.findIndex((byte, at) => at > start && byte !== 0);
  // An unkeyed record's control byte is zero too.
  const sizes = [next - start, next - start - 1].filter((size) => size > DESCRIPTOR_SIZE && start % size === 0);
  return sizes.find((size) => formatAt(bytes, size).rcb);
}

/** The size that the bytes' own pattern shows. `ends` says that the file ends with them. */
function patternSize(bytes: Uint8Array, ends: boolean): number | undefined {
  return describedSize(bytes) ?? fillerSize(bytes) ?? likelyRecordLength(bytes, ends ? bytes.length : 1, true);
}

/** The form of the slots that a file's first bytes show, if they show any. */
export function formatByShape(start: Uint8Array): SlotFormat | undefined {
  // Long records need more than one track to show, and short ones are safer judged without the next file's.
  for (const bytes of [start.subarray(0, TRACK), start]) {
    const used = withoutTrailingZeroes(bytes);
    const size = used.length === 0 ? undefined : patternSize(used, used.length < bytes.length);
    if (size !== undefined) return formatAt(used, size);
  }
  return undefined;
}

/** The share of bytes that are the same as the one a slot before. */
function likeness(bytes: Uint8Array, size: number): number {
  let same = 0;
  for (let at = size; at < bytes.length; at++) if (bytes[at] === bytes[at - size]) same++;
  return same / Math.max(1, bytes.length - size);
}

/** A file as it is gathered, a track at a time. */
class Gathering {
  readonly tracks: number[] = [];
  readonly #size: number;
  readonly #likeness: number;
  #last: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly surface: Surface,
    readonly format: SlotFormat | undefined,
    readonly witness: string | undefined,
    first: number,
  ) {
    this.#size = format === undefined ? SECTOR : new Slots(format).size;
    this.add(first);
    this.#likeness = likeness(withoutTrailingZeroes(this.#last), this.#size);
  }

  add(track: number): void {
    this.tracks.push(track);
    this.#last = this.surface.read(track * TRACK, TRACK);
  }

  /** Whether a track goes on where the last one stops. */
  isFollowedBy(track: number): boolean {
    const size = this.#size;
    const next = withoutTrailingZeroes(this.surface.read(track * TRACK, TRACK));
    const begun = (this.tracks.length * TRACK) % size;
    const blank = TRACK - withoutTrailingZeroes(this.#last).length;
    // A file's last slot is followed by zeroes, so a slot that the track's end cuts must have been begun.
    const mayOpenBlank =
      begun === 0 || (begun < DESCRIPTOR_SIZE && (this.format?.variable === true || this.format?.rcb === true));
    if (blank >= begun + (mayOpenBlank ? size : 0)) return false;
    const isAdjacent = track === this.tracks[this.tracks.length - 1] + 1;
    if (this.format === undefined) return isAdjacent && formatByShape(next) === undefined;
    if (this.format.variable) return areDescribed(next, size, (size - begun) % size);
    if (size * 2 > Math.min(TRACK, next.length)) return isAdjacent || (begun + next.length) % size === 0;
    const across = concatBytes([this.#last.subarray(-size), next.subarray(0, size)]);
    const isAlike = Math.min(likeness(next, size), likeness(across, size)) >= LEAST_LIKENESS * this.#likeness;
    if (isAlike && isAdjacent) return true;
    const own = patternSize(next, false);
    return own === size || (isAdjacent && (own === undefined || own % size === 0));
  }
}

function fileOf({ format, tracks, witness }: Gathering): GuessedFile {
  const table = partitionOf(DATA_PARTITION, tracks);
  if (format === undefined) {
    const text = "its tracks show no pattern of records, so it is given as sectors";
    return {
      label: { partitionCount: 1 },
      table,
      guess: { text, doubt: "it is a sector of a file whose labels are lost" },
    };
  }
  return { table, ...describedAs(format, witness) };
}

export function describedAs(
  format: SlotFormat,
  witness: string = "the pattern of its data",
): Omit<GuessedFile, "table"> {
  const { recordSize, variable } = format;
  const length = variable ? `up to ${recordSize - DESCRIPTOR_SIZE}` : recordSize;
  return {
    label: { type: "MIRAM", partitionCount: 1, partitions: [{ blockSize: SECTOR, recordSize }] },
    guess: {
      text: `by ${witness} it is taken for a MIRAM file of ${formName(format)} slots, with records of ${length} bytes`,
      slots: format,
      doubt: "its file's labels are lost, so its length and its place are guesses",
    },
  };
}

/** Divides tracks that hold data among files. One that has grown may go on after other files' tracks. */
export function dataFilesIn(surface: Surface, tracks: readonly number[], indexes: IndexShapes): GuessedFile[] {
  const files: Gathering[] = [];
  let current: Gathering | undefined;
  for (const [at, track] of tracks.entries()) {
    if (current?.tracks.at(-1) === track - 1 && current.isFollowedBy(track)) {
      current.add(track);
      continue;
    }
    const adjoining = tracks.slice(at, at + Math.floor(GLANCE / TRACK)).filter((next, index) => next === track + index);
    const start = surface.read(track * TRACK, adjoining.length * TRACK);
    const indexed = indexes.slotSizeIn(start, track);
    const earlier =
      indexed === undefined
        ? files.slice(-MOST_WAITING).findLast((file) => file.tracks.at(-1) !== track - 1 && file.isFollowedBy(track))
        : undefined;
    earlier?.add(track);
    if (earlier === undefined) {
      const format =
        indexed === undefined ? formatByShape(start) : formatAt(start.subarray(0, Math.max(TRACK, indexed)), indexed);
      files.push(
        new Gathering(surface, format, indexed === undefined ? undefined : "the keys in its index blocks", track),
      );
    }
    current = earlier ?? files.at(-1);
  }
  return files.map(fileOf);
}
