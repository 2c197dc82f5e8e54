// How the records of a data set are put into blocks, and what its label says of that.
import { concatBytes } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { Input } from "../../../codecs/layout.ts";
import { dateSettingsOf } from "../../access/label-date.ts";
import type { Records } from "../../access/record-batch.ts";
import type { FileEntry, FileForm, ImportRequest } from "../../access/system.ts";
import { blocked, Blocker, recordOverhead } from "../../media/labels/block.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import {
  checkBlocking,
  checkEach,
  longestAllowed,
  looksFixed,
  namedFormat,
  shaped,
  statedBlockSize,
} from "../changes/records.ts";
import { sizeCode, SLOT } from "./kinds.ts";
import { dataSetLabel } from "./layouts.ts";
import type { Diskette } from "./volume.ts";

/** As `ls` shows them, and with a tape's names for the same. */
export const DISKETTE_FORMATS = ["F", "FB", "FS", "FBS", "V", "VB", "S", "SB", "VS", "VBS", "D", "DB"] as const;
export const LONGEST_BLOCK = 10 ** dataSetLabel.sizes.blockLength - 1;
export const LONGEST_RECORD = 10 ** dataSetLabel.sizes.recordLength - 1;

export function blockLengthField(length: number): string {
  return String(length).padStart(3, "0").padStart(dataSetLabel.sizes.blockLength);
}

/** Blank for a spanned record that is longer than the label can state. */
export function recordLengthField(length: number): string {
  return length > LONGEST_RECORD ? "" : String(length).padStart(dataSetLabel.sizes.recordLength, "0");
}

/** For a last block with so many bytes in use, if there is one. */
export function unusedBytesField(used: number | undefined, blockLength: number): string {
  const unused = blockLength - (used ?? blockLength);
  return unused === 0 ? "" : String(unused).padStart(dataSetLabel.sizes.unusedBytes, "0");
}

/** What a label says of records with up to so many bytes. */
export function statedLength(kind: RecordFormat["kind"], longest: number): number {
  return longest + (kind === "D" ? recordOverhead({ kind }) : 0);
}

function isPlain({ kind, isSpanned, recordLength, blockLength }: RecordFormat): boolean {
  return kind === "F" && !isSpanned && recordLength === blockLength;
}

/** Blank for basic exchange, H for its like at double density, and E for all else. */
function exchangeType(format: RecordFormat, { geometry: { sectorSize, sectors } }: Diskette): string {
  if (!isPlain(format) || format.blockLength > sectorSize) return "E";
  return sectorSize === SLOT ? "" : sectorSize === 2 * SLOT && sectors === 26 ? "H" : "E";
}

export function formatFields(format: RecordFormat, diskette: Diskette): Input<typeof dataSetLabel> {
  const { kind, isBlocked, isSpanned, blockLength, recordLength } = format;
  return {
    blockLength: blockLengthField(blockLength),
    attribute: isSpanned ? "R" : isBlocked ? "B" : "",
    sectorSize: sizeCode(diskette.geometry.sectorSize),
    format: kind === "F" ? "" : kind === "D" ? "V" : "S",
    exchangeType: exchangeType(format, diskette),
    recordLength: isPlain(format) ? "" : recordLengthField(recordLength),
    moreReserved: kind !== "F" && isBlocked ? "B" : "",
  };
}

export function checkRecords(records: Records, format: RecordFormat, remedy: string): void {
  const blocker = new Blocker(format);
  checkEach(records, ({ length }) => {
    const objection = format.kind === "F" ? undefined : blocker.objection(length);
    return objection && `${objection}; ${remedy}`;
  });
}

/** The used bytes of each block. */
export function blocksOf(records: Iterable<Uint8Array>, format: RecordFormat): Uint8Array[] {
  if (!(format.kind === "F" && format.isSpanned)) return [...blocked(records, format)];
  const [bytes, { blockLength }] = [concatBytes(records), format];
  return Array.from({ length: Math.ceil(bytes.length / blockLength) }, (_, block) =>
    bytes.subarray(block * blockLength, (block + 1) * blockLength),
  );
}

function blockLengthFor(format: Omit<RecordFormat, "blockLength">, request: ImportRequest, sectorSize: number): number {
  const { kind, isBlocked, isSpanned, recordLength } = format;
  const [{ blocking }, stated] = [request, statedBlockSize(request)];
  if (stated !== undefined) return stated;
  if (blocking !== undefined) return blocking * (recordLength + (kind === "S" ? recordOverhead(format) : 0));
  if (isSpanned || kind === "S") return sectorSize;
  const wholeSectors = Math.ceil(recordLength / sectorSize) * sectorSize;
  if (kind !== "F") return wholeSectors;
  return isBlocked ? Math.floor(wholeSectors / recordLength) * recordLength : recordLength;
}

function checkLengths(format: RecordFormat, name: string): void {
  const { kind, isBlocked, isSpanned, blockLength, recordLength } = format;
  if (blockLength > LONGEST_BLOCK || (recordLength > LONGEST_RECORD && kind !== "S" && !isPlain(format))) {
    const limits = `blocks of up to ${LONGEST_BLOCK} bytes and records of up to ${LONGEST_RECORD}`;
    throw new UsageError(`a label can state ${limits}; --organisation SB takes any record, with no --record-length`);
  }
  if (kind !== "F" || isSpanned || (isBlocked ? blockLength % recordLength === 0 : isPlain(format))) return;
  const holds = isBlocked ? "a whole number of records" : "just one record";
  throw new UsageError(
    `a block of format ${name} holds ${holds} of ${recordLength} bytes, so not ${blockLength}; leave out --block-size`,
  );
}

/** The format of a data set to be imported, and its records, checked to fit. */
export function planDataSet(request: ImportRequest, diskette: Diskette): { format: RecordFormat; records: Records } {
  const { recordLength: given, blocking = 1, settings } = request;
  const fixed = blocking > 1 || settings.blockSize !== undefined ? "FB" : "F";
  const name = namedFormat(request, DISKETTE_FORMATS) ?? (looksFixed(request) ? fixed : "VB");
  checkBlocking(name, request);
  const kind = name.startsWith("F") ? "F" : name.includes("S") ? "S" : "D";
  const records = shaped(request.records, kind === "F", given);
  const longest = longestAllowed(request, records, kind === "F");
  checkEach(records, ({ length }) =>
    length > longest
      ? `has ${length} bytes, but the record length is ${longest}; give a greater --record-length`
      : undefined,
  );
  const shape = {
    kind,
    isBlocked: name.includes("B"),
    isSpanned: kind === "F" && name.endsWith("S"),
    recordLength: statedLength(kind, longest),
    prefixLength: 0,
    charset: diskette.charset,
  } as const;
  const format = { ...shape, blockLength: blockLengthFor(shape, request, diskette.geometry.sectorSize) };
  checkLengths(format, name);
  checkRecords(records, format, "give a greater --block-size");
  return { format, records };
}

/** What makes `planDataSet` give a format again. */
export function formFor(file: FileEntry, { kind, isSpanned, blockLength, recordLength }: RecordFormat): FileForm {
  const form = { organisation: file.organisation, keys: [], settings: dateSettingsOf(file) };
  if (kind === "F" && !isSpanned) return { ...form, recordLength, blocking: Math.floor(blockLength / recordLength) };
  if (kind === "F") return { ...form, recordLength, settings: { ...form.settings, blockSize: blockLength } };
  const longest = recordLength - statedLength(kind, 0);
  // A label that states no record length reads as if it stated the block's.
  const isStated = longest > 0 && (kind !== "S" || recordLength !== blockLength);
  // As an organisation, S is any sequential file.
  const own = { blockSize: blockLength, ...(file.organisation === "S" && { recordFormat: "S" }) };
  return { ...form, settings: { ...form.settings, ...own, ...(isStated && { longestRecord: longest }) } };
}
