import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import type { Fields, ValuesOf } from "../../../codecs/field.ts";
import type { Layout, Value } from "../../../codecs/layout.ts";
import { blockExtent } from "../blocks.ts";
import type { Tape } from "../medium.ts";
import { blockNumber, fileLabel1, fileLabel2, userLabel, volumeLabel } from "./layouts.ts";

/** How a tape's labels are written. */
export interface LabelForm {
  /** EBCDIC for IBM labels, ISO 646 for ANSI. */
  readonly charset: Charset;
  /** Whether every block starts with an OS/3 block number. */
  readonly isNumbered: boolean;
  /** Whether labels start blocks of any length, as RT-11 writes them. */
  readonly isLong?: boolean;
}

export interface Label {
  /** Such as `HDR1`. */
  readonly identifier: string;
  /** From 0, over the whole tape. */
  readonly block: number;
  /** Where its 80 bytes start in the payload. */
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export const LABEL = volumeLabel.size;
/** Some drives and programs round a label's block up to whole words. */
const MOST_PADDING = 4;
const LARGE_LENGTH_DIGITS = 10;
export const MILLIONS_DIGITS = 4;
const IDENTIFIER = /^((VOL|UVL|HDR|EOF|EOV)[1-9]|U[HT]L.)$/;

const FORMS: readonly LabelForm[] = [
  { isNumbered: false },
  { isNumbered: true },
  { isNumbered: false, isLong: true },
].flatMap((shape) => [ebcdic037, iso646].map((charset) => ({ charset, ...shape })));

export function isAnsi({ charset }: LabelForm): boolean {
  return charset.space === iso646.space;
}

/** The bytes of each block that its number takes. */
export function numberLength({ isNumbered }: LabelForm): number {
  return isNumbered ? blockNumber.size : 0;
}

/** The label in a block; undefined if the block is none. */
export function labelAt(tape: Tape, block: number, form: LabelForm): Label | undefined {
  const extent = blockExtent(tape, block);
  const padding = extent.length - numberLength(form) - LABEL;
  if (padding < 0) return undefined;
  const offset = extent.offset + numberLength(form);
  const bytes = tape.payload.read(offset, LABEL);
  const identifier = form.charset.decode(bytes, 0, userLabel.sizes.identifier);
  if (!IDENTIFIER.test(identifier)) return undefined;
  // A long block that only starts like a label is data, unless the rest is fill or this tape's labels are like that.
  const rest = padding <= MOST_PADDING || form.isLong === true ? undefined : tape.payload.read(offset + LABEL, padding);
  return rest === undefined || isFilledWith(rest, rest[0])
    ? { identifier, block, offset, bytes: bytes.slice() }
    : undefined;
}

/** Whether a block is a label in any form. */
export function isLabel(tape: Tape, block: number): boolean {
  return FORMS.some((form) => labelAt(tape, block, form) !== undefined);
}

/** The form of the first volume or header label among a tape's first blocks, in case VOL1 is damaged or absent. */
export function labelFormOf(tape: Tape): LabelForm | undefined {
  for (let block = 0; block < Math.min(3, tape.blockCount); block++) {
    const form = FORMS.find((candidate) => /^(VOL1|HDR[12])$/.test(labelAt(tape, block, candidate)?.identifier ?? ""));
    if (form === undefined) continue;
    return blockExtent(tape, block).length > numberLength(form) + LABEL + MOST_PADDING
      ? { ...form, isLong: true }
      : form;
  }
  return undefined;
}

export function layoutOf({ identifier }: Label): Layout {
  if (identifier === "VOL1") return volumeLabel;
  if (!/^(HDR|EOF|EOV)[12]$/.test(identifier)) return userLabel;
  return identifier.endsWith("1") ? fileLabel1 : fileLabel2;
}

/** The first label of a group that has this layout. */
export function findLabel(labels: readonly Label[], wanted: Layout): Label | undefined {
  return labels.find((label) => layoutOf(label) === wanted);
}

/** The fields of the first label of a group that has this layout. */
export function fieldsIn<F extends Fields>(
  labels: readonly Label[],
  wanted: Layout<F>,
  { charset }: LabelForm,
): ValuesOf<F> | undefined {
  const label = findLabel(labels, wanted);
  return label && wanted.decode(label.bytes, 0, { charset: charset.name });
}

/** The number in a field of digits, which some systems pad with spaces; undefined if it holds none. */
export function numberIn(field: number | string | undefined): number | undefined {
  if (typeof field !== "string") return field;
  return /^ *\d+$/.test(field) ? Number(field) : undefined;
}

/** IBM keeps a length above 99,999 in columns 71-80 of HDR2, and then writes zero in the usual place. */
export function blockLengthIn(label: Value<typeof fileLabel2>): number | undefined {
  return (
    numberIn(label.blockLength) ||
    numberIn(label.moreReserved.slice(fileLabel2.sizes.moreReserved - LARGE_LENGTH_DIGITS)) ||
    undefined
  );
}

/** The millions of a trailer's block count, from columns 77-80; undefined if it has none. */
export function millionsIn(label: Value<typeof fileLabel1>): number | undefined {
  return numberIn(label.reserved.slice(fileLabel1.sizes.reserved - MILLIONS_DIGITS));
}

/** Where HDR4 has the rest of a name, and the two places of that rest's length. */
const REST = { start: 5, end: 67, binaryLength: 4, digits: 2 } as const;

function restIn({ bytes }: Label, { charset }: LabelForm): string {
  return charset.decode(bytes, REST.start, REST.end).trimEnd();
}

function hasDecimalLength({ bytes }: Label, { charset }: LabelForm): boolean {
  return /^\d\d$/.test(charset.decode(bytes, REST.end, REST.end + REST.digits));
}

/** VMS puts the rest of a name that fills HDR1 in HDR4, with its length in column 5 or in columns 68-69. */
export function labelWithRestOfName(labels: readonly Label[], form: LabelForm): Label | undefined {
  const label = labels.find(({ identifier }) => /^(HDR|EOF|EOV)4$/.test(identifier));
  if (label === undefined) return undefined;
  const rest = restIn(label, form);
  const hasLength = hasDecimalLength(label, form) || label.bytes[REST.binaryLength] === rest.length;
  return /^[!-~]+$/.test(rest) && hasLength ? label : undefined;
}

export function restOfName(labels: readonly Label[], form: LabelForm): string {
  const label = labelWithRestOfName(labels, form);
  return label === undefined ? "" : restIn(label, form);
}

/** The bytes of such a label for a name that HDR1 holds whole. */
export function withoutRestOfName(label: Label, form: LabelForm): Uint8Array {
  const bytes = label.bytes.slice().fill(form.charset.space, REST.start, REST.end);
  if (hasDecimalLength(label, form)) bytes.set(form.charset.encode("0".repeat(REST.digits)), REST.end);
  else bytes[REST.binaryLength] = 0;
  return bytes;
}
