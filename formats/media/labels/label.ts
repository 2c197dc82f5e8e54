import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import type { Fields, ValuesOf } from "../../../codecs/field.ts";
import type { Layout } from "../../../codecs/layout.ts";
import { blockExtent } from "../blocks.ts";
import type { Tape } from "../medium.ts";
import { blockNumber, fileLabel1, fileLabel2, userLabel, volumeLabel } from "./layouts.ts";

/** How a tape's labels are written. */
export interface LabelForm {
  /** EBCDIC for IBM labels, ISO 646 for ANSI. */
  readonly charset: Charset;
  /** Whether every block starts with an OS/3 block number. */
  readonly isNumbered: boolean;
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
const IDENTIFIER = /^((VOL|UVL|HDR|EOF|EOV)[1-9]|U[HT]L.)$/;

const FORMS: readonly LabelForm[] = [false, true].flatMap((isNumbered) =>
  [ebcdic037, iso646].map((charset) => ({ charset, isNumbered })),
);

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
  if (padding < 0 || padding > MOST_PADDING) return undefined;
  const offset = extent.offset + numberLength(form);
  const bytes = tape.payload.read(offset, LABEL);
  const identifier = form.charset.decode(bytes, 0, userLabel.sizes.identifier);
  return IDENTIFIER.test(identifier) ? { identifier, block, offset, bytes: bytes.slice() } : undefined;
}

/** The form of the first volume or header label among a tape's first blocks, in case VOL1 is damaged or absent. */
export function labelFormOf(tape: Tape): LabelForm | undefined {
  for (let block = 0; block < Math.min(3, tape.blockCount); block++) {
    const form = FORMS.find((candidate) => /^(VOL1|HDR[12])$/.test(labelAt(tape, block, candidate)?.identifier ?? ""));
    if (form !== undefined) return form;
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
