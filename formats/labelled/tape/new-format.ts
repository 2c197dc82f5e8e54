import { UsageError } from "../../../codecs/errors.ts";
import { dateSettingsOf } from "../../access/label-date.ts";
import type { Records } from "../../access/record-batch.ts";
import { RECORD_FORMATS } from "../../access/stated-format.ts";
import type { FileEntry, FileForm, ImportRequest } from "../../access/system.ts";
import { Blocker, blockOverhead, canSpan, recordOverhead } from "../../media/labels/block.ts";
import { mayBePadded } from "../../media/labels/deblock.ts";
import { formatName, type RecordFormat } from "../../media/labels/format.ts";
import { isAnsi, type LabelForm } from "../../media/labels/label.ts";
import {
  checkBlocking,
  checkEach,
  longestAllowed,
  looksFixed,
  namedFormat,
  shaped,
  statedBlockSize,
} from "../changes/records.ts";

/** OS/3's names for the record formats. With ANSI labels, D takes the place of V. */
export const OS3_FORMATS: Readonly<Record<string, string>> = {
  FIX: "F",
  VAR: "V",
  FIXUNB: "F",
  FIXBLK: "FB",
  VARUNB: "V",
  VARBLK: "VB",
  UNDEF: "U",
};
/** The most that HDR2 can state. */
export const LONGEST_BLOCK = 99_999;
/** The most that IBM's descriptors and access methods take. */
const LONGEST_IBM_BLOCK = 32_760;
/** The most that the ANSI standard promises another system can read. */
const USUAL_ANSI_BLOCK = 2048;

function defaultFormat(request: ImportRequest, form: LabelForm): string {
  const { rcfm } = request.settings;
  if (rcfm !== undefined) return OS3_FORMATS[rcfm].replace("V", isAnsi(form) ? "D" : "V");
  return looksFixed(request) ? "FB" : isAnsi(form) ? "DB" : "VB";
}

function longestBlockOf({ kind }: RecordFormat): number {
  return kind === "V" ? LONGEST_IBM_BLOCK : LONGEST_BLOCK;
}

/** What HDR2 says of records with up to so many bytes. */
export function statedLength(kind: RecordFormat["kind"], longest: number): number {
  const stated = kind === "U" ? 0 : longest + (kind === "S" ? 0 : recordOverhead({ kind }));
  // Zero stands for a spanned record that is longer than the label can state.
  return stated > LONGEST_BLOCK && kind !== "F" ? 0 : stated;
}

function blockLengthFor(
  format: Omit<RecordFormat, "blockLength">,
  longest: number,
  request: ImportRequest,
  form: LabelForm,
): number {
  const [before, each] = [blockOverhead(format), longest + recordOverhead(format)];
  const [{ blocking }, stated] = [request, statedBlockSize(request)];
  if (stated !== undefined) return stated;
  if (blocking !== undefined) return before + blocking * each;
  const usual = isAnsi(form) ? USUAL_ANSI_BLOCK : LONGEST_IBM_BLOCK;
  if (canSpan(format)) return usual;
  if (!format.isBlocked) return before + each;
  return format.kind === "F"
    ? before + Math.max(1, Math.floor((usual - before) / each)) * each
    : Math.max(usual, before + each);
}

export function checkBlockLength(format: RecordFormat): void {
  const { kind, blockLength, recordLength, prefixLength } = format;
  const most = longestBlockOf(format);
  if (blockLength > most) {
    const remedy = "give a smaller --block-size, with --record-format VBS if one record is longer than that";
    throw new UsageError(`a block of ${blockLength} bytes is too long; format ${kind} takes ${most}: ${remedy}`);
  }
  if (kind === "F" && (blockLength - prefixLength) % recordLength !== 0) {
    throw new UsageError(
      `a block of ${blockLength} bytes does not hold a whole number of records of ${recordLength}; give --blocking in place of --block-size`,
    );
  }
}

export function checkRecords(records: Records, format: RecordFormat, longest: number): void {
  const blocker = new Blocker(format);
  const pad = format.kind === "F" && mayBePadded(format) ? format.charset.codeAt("^", 0) : undefined;
  checkEach(records, (record) => {
    if (record.length > longest)
      return `has ${record.length} bytes, but the record length is ${longest}; give a greater --record-length`;
    if (pad !== undefined && record.every((byte) => byte === pad))
      return "is all circumflexes, which an ANSI tape takes for padding; use --record-format DB";
    const objection = blocker.objection(record.length);
    const spanned = format.kind === "V" ? "VBS" : "SB";
    return objection && `${objection}; a file made with --record-format ${spanned} takes any record`;
  });
}

/** The format of a file to be imported, and its records, checked to fit. */
export function planFile(request: ImportRequest, form: LabelForm): { format: RecordFormat; records: Records } {
  const { settings, recordLength: given } = request;
  if ((given ?? 0) > LONGEST_BLOCK)
    throw new UsageError(
      `a label can state a record length of at most ${LONGEST_BLOCK}; leave out --record-length, and give --record-format VBS`,
    );
  const name = namedFormat(request, RECORD_FORMATS) ?? defaultFormat(request, form);
  const kind = name[0] as RecordFormat["kind"];
  const prefixLength = Number(settings.blockPrefix ?? 0);
  if (prefixLength > 0 && !isAnsi(form))
    throw new UsageError(
      "only a tape with ANSI labels can have --block-prefix; `platter create --label-code ascii` makes one",
    );
  checkBlocking(name, request);
  const records = shaped(request.records, kind === "F", given);
  const longest = longestAllowed(request, records, kind === "F");
  const shape = {
    kind,
    isBlocked: name.includes("B"),
    isSpanned: kind === "V" && name.endsWith("S"),
    recordLength: statedLength(kind, longest),
    prefixLength,
    charset: form.charset,
  };
  const format = { ...shape, blockLength: blockLengthFor(shape, longest, request, form) };
  checkBlockLength(format);
  checkRecords(records, format, longest);
  return { format, records };
}

/** What makes `planFile` give a format again. */
export function formFor(file: FileEntry, format: RecordFormat): FileForm {
  const { kind, blockLength, recordLength, prefixLength } = format;
  const own = { ...dateSettingsOf(file), ...(prefixLength > 0 && { blockPrefix: prefixLength }) };
  if (kind === "F" && recordLength > 0) {
    const blocking = Math.floor((Math.min(blockLength, LONGEST_BLOCK) - prefixLength) / recordLength);
    const form = { organisation: formatName(format), recordLength, keys: [], settings: own };
    return blocking > 0 ? { ...form, blocking } : form;
  }
  const organisation = kind === "F" ? "U" : formatName(format);
  const longest = kind === "U" ? 0 : recordLength - statedLength(kind, 0);
  const settings = {
    ...own,
    ...(blockLength > 0 && blockLength <= longestBlockOf(format) && { blockSize: blockLength }),
    ...(longest > 0 && { longestRecord: longest }),
    // As an organisation, S is any sequential file.
    ...(organisation === "S" && { recordFormat: organisation }),
  };
  return { organisation, keys: [], settings };
}
