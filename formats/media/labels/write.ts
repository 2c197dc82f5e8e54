import type { Input } from "../../../codecs/layout.ts";
import { readBlock } from "../blocks.ts";
import { TAPE_MARK, type TapeItem } from "../medium.ts";
import { withBlockNumbers } from "./block-numbers.ts";
import { formatFields, type RecordFormat } from "./format.ts";
import { isAnsi, LABEL, MILLIONS_DIGITS, millionsIn, numberLength, type Label, type LabelForm } from "./label.ts";
import { fileLabel1, fileLabel2, userLabel, volumeLabel } from "./layouts.ts";
import type { FilePart, LabelledVolume } from "./volume.ts";

/** A trailer's block count wraps here. */
export const BLOCK_COUNTS = 10 ** fileLabel1.sizes.blockCount;

/** What the labels of a new file say. */
export interface FileLabels {
  readonly file: Input<typeof fileLabel1>;
  readonly format: RecordFormat;
  /** For the field that HDR2 leaves to the writing system. */
  readonly systemUse?: string;
  /** The text of each UHL and UTL label. */
  readonly userHeaders?: readonly string[];
  readonly userTrailers?: readonly string[];
}

/** A section to be written. Its blocks have no block numbers. */
export interface NewSection {
  readonly headers: readonly Uint8Array[];
  readonly blocks: Iterable<Uint8Array>;
  trailers(blockCount: number): readonly Uint8Array[];
}

export function newVolumeLabel(serial: string, owner: string, form: LabelForm): Uint8Array {
  const split = volumeLabel.sizes.ansiOwner;
  const own = isAnsi(form)
    ? { ansiOwner: owner.slice(0, split), owner: owner.slice(split), version: "3" }
    : { security: "0", owner };
  return volumeLabel.encode({ serial, ...own }, { charset: form.charset.name });
}

/** The fields of a trailer that count blocks. Given the `reserved` field as it stands, they have the millions too. */
function countFields(blocks: number, reserved: string | undefined): Input<typeof fileLabel1> {
  const [blockCount, millions] = [blocks % BLOCK_COUNTS, Math.floor(blocks / BLOCK_COUNTS)];
  const start = fileLabel1.sizes.reserved - MILLIONS_DIGITS;
  if (reserved === undefined || (millions === 0 && reserved.length <= start)) return { blockCount };
  return {
    blockCount,
    reserved: reserved.slice(0, start).padEnd(start) + String(millions).padStart(MILLIONS_DIGITS, "0"),
  };
}

/** An EOF1 or EOV1, with whatever follows it in its block, that counts so many blocks. */
export function recounted(label: Uint8Array, blocks: number, { charset }: LabelForm): Uint8Array {
  const options = { charset: charset.name };
  const fields = fileLabel1.decode(label, 0, options);
  const counts = countFields(blocks, millionsIn(fields) === undefined ? undefined : fields.reserved);
  const block = label.slice();
  block.set(fileLabel1.encode({ ...fields, ...counts }, options));
  return block;
}

/** A header, end-of-file or end-of-volume group. */
export function labelGroup(
  kind: "HDR" | "EOF" | "EOV",
  { file, format, systemUse, userHeaders = [], userTrailers = [] }: FileLabels,
  form: LabelForm,
  blockCount: number = 0,
): Uint8Array[] {
  const options = { charset: form.charset.name };
  const defaults = isAnsi(form) ? { generation: 1, version: 0 } : { security: "0" };
  const first = { volumeSequence: 1, fileSequence: 1, created: " 00000", expires: " 00000", ...defaults, ...file };
  const [user, texts] = kind === "HDR" ? ["UHL", userHeaders] : ["UTL", userTrailers];
  return [
    fileLabel1.encode(
      { ...first, identifier: `${kind}1`, ...countFields(blockCount, isAnsi(form) ? undefined : "") },
      options,
    ),
    fileLabel2.encode({ ...formatFields(format, form), systemUse, identifier: `${kind}2` }, options),
    ...texts.map((data, index) => userLabel.encode({ identifier: `${user}${index + 1}`, data }, options)),
  ];
}

export function newSection(
  labels: FileLabels,
  blocks: Iterable<Uint8Array>,
  form: LabelForm,
  ending: "EOF" | "EOV" = "EOF",
): NewSection {
  return {
    headers: labelGroup("HDR", labels, form),
    blocks,
    trailers: (blockCount) => labelGroup(ending, labels, form, blockCount),
  };
}

/** Labels that are on a tape already, each with the rest of its block. */
export function keptLabels({ tape, form }: LabelledVolume, labels: readonly Label[]): Uint8Array[] {
  return labels.map(({ block }) => readBlock(tape, block).slice(numberLength(form)));
}

/** A section that is on a tape already, to be written again. */
export function keptSection({ volume, section }: FilePart): NewSection {
  const { tape, form } = volume;
  function* blocks(): Generator<Uint8Array> {
    for (let block = section.firstBlock; block < section.firstBlock + section.blocks; block++) {
      yield readBlock(tape, block).subarray(numberLength(form));
    }
  }
  return {
    headers: keptLabels(volume, section.headers),
    blocks: blocks(),
    trailers: () => keptLabels(volume, section.trailers),
  };
}

function* plainItems(
  labels: readonly Uint8Array[],
  sections: readonly NewSection[],
  form: LabelForm,
): Generator<TapeItem> {
  yield* labels;
  if (sections.length === 0) {
    if (!isAnsi(form)) yield form.charset.encode("HDR1".padEnd(LABEL, "0"));
    yield TAPE_MARK;
  }
  for (const section of sections) {
    let count = 0;
    yield* section.headers;
    yield TAPE_MARK;
    for (const block of section.blocks) {
      count++;
      yield block;
    }
    yield TAPE_MARK;
    yield* section.trailers(count);
    yield TAPE_MARK;
  }
  yield TAPE_MARK;
}

/** A whole volume, from its volume labels to the double tape mark, with block numbers if the form has them. */
export function volumeItems(
  labels: readonly Uint8Array[],
  sections: readonly NewSection[],
  form: LabelForm,
): Iterable<TapeItem> {
  const items = plainItems(labels, sections, form);
  return form.isNumbered ? withBlockNumbers(items) : items;
}
