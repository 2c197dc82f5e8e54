import type { Charset } from "../../../codecs/charset.ts";
import type { Input, Value } from "../../../codecs/layout.ts";
import { blockLengthIn, isAnsi, numberIn, type LabelForm } from "./label.ts";
import type { fileLabel2 } from "./layouts.ts";

/** How a file's records lie in its blocks. */
export interface RecordFormat {
  /** Fixed; variable, with binary descriptors; variable, with decimal ones; ANSI spanned; one record a block. */
  readonly kind: "F" | "V" | "D" | "S" | "U";
  readonly isBlocked: boolean;
  /** For V: whether a record may run on into the next block. */
  readonly isSpanned: boolean;
  /** The greatest, with the prefix and without a block number. 0 if unknown. */
  readonly blockLength: number;
  /** As HDR2 has it: for V and D the greatest, with its descriptor. 0 if unknown. */
  readonly recordLength: number;
  /** The bytes before the first record of each block, which ANSI calls the buffer offset. */
  readonly prefixLength: number;
  /** Of decimal descriptors. */
  readonly charset: Charset;
  /** Set where no standard pads blocks, so that a record of circumflexes is a record. */
  readonly isUnpadded?: boolean;
}

const KINDS = ["F", "V", "D", "S", "U"] as const;

/** The format that HDR2 gives. Without one, each block is a record. */
export function formatIn(label: Value<typeof fileLabel2> | undefined, form: LabelForm): RecordFormat {
  const kind = KINDS.find((known) => known === label?.format.code) ?? "U";
  const blockLength = (label && blockLengthIn(label)) ?? 0;
  const recordLength = numberIn(label?.recordLength) ?? 0;
  const prefixLength = isAnsi(form) || kind === "D" ? (numberIn(label?.prefixLength) ?? 0) : 0;
  const attribute = label?.blockAttribute;
  const holdsSeveral = (kind === "F" || kind === "D") && recordLength > 0 && blockLength - prefixLength > recordLength;
  return {
    kind,
    isBlocked: kind !== "U" && (attribute === "B" || attribute === "R" || holdsSeveral),
    isSpanned: kind === "V" && (attribute === "S" || attribute === "R"),
    blockLength,
    recordLength,
    prefixLength,
    charset: form.charset,
  };
}

/** The fields of HDR2 that give a format. */
export function formatFields(format: RecordFormat, form: LabelForm): Input<typeof fileLabel2> {
  const { kind, isBlocked, isSpanned, blockLength, recordLength, prefixLength } = format;
  const blockAttribute = isSpanned ? (isBlocked ? "R" : "S") : isBlocked ? "B" : "";
  const own = isAnsi(form) ? { prefixLength } : { density: "3", position: "0" };
  return { format: kind, blockLength, recordLength, blockAttribute, ...own };
}

/** The usual short name, such as `FB` or `VBS`. */
export function formatName({ kind, isBlocked, isSpanned }: RecordFormat): string {
  return `${kind}${isBlocked ? "B" : ""}${isSpanned ? "S" : ""}`;
}
