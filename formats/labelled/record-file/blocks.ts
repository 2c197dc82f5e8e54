// A plain file has no blocks of its own, so it is cut into stretches of whole records.
import { readUint } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { Offsets } from "../../media/containers/segments.ts";
import { Window } from "../../media/containers/window.ts";
import { DESCRIPTOR, type Deblocked, type Segment } from "../../media/labels/deblock.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import type { BlockRun } from "../../media/labels/records.ts";
import type { Medium } from "../../media/medium.ts";
import type { ByteSource } from "../../media/source.ts";
import { BINARY_FORMS, decimalForm, IBM, type DescriptorForm } from "./descriptors.ts";

const STRETCH = 1 << 16;
/** The form of the descriptors is judged by this much of a file. */
const SAMPLED = 1 << 18;

interface PlainBlocks extends BlockRun {
  /** Set where the descriptors are not those that the format's name promises. */
  readonly otherForm?: string;
  /** A cut or wiped file in IBM's form would read so too: it has one record, or mostly empty ones. */
  readonly isUnsure?: boolean;
}

/** The records from the start of some bytes, as far as they are whole, and where they end. */
function segmentsIn(
  bytes: Uint8Array,
  form: DescriptorForm,
  start: number = 0,
  end: number = bytes.length,
): { segments: Segment[]; end: number } {
  const segments: Segment[] = [];
  let at = start;
  while (at + form.size <= end) {
    const found = form.read(bytes, at);
    if (found === undefined || at + form.size + found.length > end) break;
    segments.push({ start: at + form.size, count: 1, ...found });
    at += form.size + found.length;
  }
  return { segments, end: at };
}

/** A block's descriptor has the same form as a record's, or is a 31-bit length after a top bit. */
const BLOCK: DescriptorForm = {
  size: DESCRIPTOR,
  read: (bytes, at) =>
    bytes[at] >= 0x80 && readUint(bytes, at + 2, 2) > 0
      ? { length: readUint(bytes, at, DESCRIPTOR) - 2 ** 31 - DESCRIPTOR, code: 0 }
      : IBM.read(bytes, at),
};

/** Most transfers drop the blocks' descriptors, whatever the format is called. If they are kept, records fill them. */
function hasBlockDescriptors(sample: Uint8Array): boolean {
  const blocks = segmentsIn(sample, BLOCK).segments;
  const filled = blocks.filter(
    ({ start, length }) => length > 0 && segmentsIn(sample, IBM, start, start + length).end === start + length,
  );
  return 4 * filled.length > 3 * blocks.length;
}

/** Where the stretches end: each after `most` bytes of records or more. They stop at the first wrong descriptor. */
function stretchEnds(payload: ByteSource, form: DescriptorForm, most: number): Offsets {
  const [window, ends] = [new Window(payload, SAMPLED), new Offsets()];
  let [start, at] = [0, 0];
  while (at + form.size <= payload.size) {
    const place = window.seek(at, form.size);
    const length = form.read(window.bytes, place)?.length ?? -1;
    if (length < 0 || at + form.size + length > payload.size) break;
    at += form.size + length;
    if (at - start >= most) ends.push((start = at));
  }
  if (at > start) ends.push(at);
  return ends;
}

function described(medium: Medium, form: DescriptorForm, deblock?: (bytes: Uint8Array) => Deblocked): BlockRun[] {
  const { payload } = medium;
  const ends = stretchEnds(payload, form, deblock === undefined ? 1 : STRETCH);
  const startOf = (block: number): number => (block === 0 ? 0 : ends.values[block - 1]);
  const sound = { medium, count: ends.length, startOf, endOf: (block: number) => ends.values[block], deblock };
  const rest = startOf(ends.length);
  const message = `no whole record starts here, so the last ${payload.size - rest} bytes are given as they are`;
  const asItIs = ({ length }: Uint8Array, block: number): Deblocked => ({
    segments: [{ start: 0, length, count: 1, code: 0, doubt: "it follows no sound descriptor" }],
    fault: block === 0 ? { at: 0, message } : undefined,
  });
  return [sound, { ...evenStretches(medium, rest, STRETCH / 4), deblock: asItIs }];
}

function evenStretches(medium: Medium, start: number, length: number): BlockRun {
  const { size } = medium.payload;
  const startOf = (block: number): number => Math.min(start + block * length, size);
  return { medium, count: Math.ceil((size - start) / length), startOf, endOf: (block) => startOf(block + 1) };
}

const filledAmong = (segments: readonly Segment[]): number => segments.filter(({ length }) => length > 0).length;

/** Whether at least `fewest` records, and most of them, have data. Zeroes read as empty records. */
function areTelling(segments: readonly Segment[], fewest: number): boolean {
  const filled = filledAmong(segments);
  return filled >= fewest && 2 * filled > segments.length;
}

/**
 * The record format of a file of `size` bytes, if its start is a chain of descriptors. In another form than IBM's, the
 * chain must have `fewest` records.
 */
export function describedFormat(
  start: Uint8Array,
  size: number,
  charset: Charset,
  fewest: number = 1,
): "VB" | "D" | undefined {
  const explains = (form: DescriptorForm): boolean => {
    const { end, segments } = segmentsIn(start, form);
    if (!areTelling(segments, form === IBM ? 1 : fewest)) return false;
    // A file that is cut short still counts, if it has enough records that are whole.
    return end === size || (filledAmong(segments) > 3 && 2 * end > start.length);
  };
  if (BINARY_FORMS.some(explains)) return "VB";
  return explains(decimalForm(charset, false)) ? "D" : undefined;
}

export function plainBlocks(medium: Medium, { kind, recordLength, charset }: RecordFormat): PlainBlocks[] {
  if (kind === "U")
    throw new UsageError("a plain file does not show where records of format U end; give another format");
  if (kind === "F") return [evenStretches(medium, 0, Math.ceil(STRETCH / recordLength) * recordLength)];
  const sample = medium.payload.read(0, SAMPLED);
  if (kind === "V" && hasBlockDescriptors(sample)) return described(medium, BLOCK);
  const forms = kind === "V" ? BINARY_FORMS : [decimalForm(charset, kind === "S")];
  // Another form than the first must explain all of the sample, since damage may make the right one stop early.
  const isWhole = (form: DescriptorForm): boolean => {
    const { end, segments } = segmentsIn(sample, form);
    return sample.length < SAMPLED ? end === sample.length : end > SAMPLED - STRETCH && segments.length > 3;
  };
  const form = forms.find(isWhole) ?? forms[0];
  const runs = described(medium, form, (bytes) => segmentsIn(bytes, form));
  const isUnsure = form.description !== undefined && !areTelling(segmentsIn(sample, form).segments, 2);
  return runs.map((run) => ({ ...run, otherForm: form.description, isUnsure }));
}
