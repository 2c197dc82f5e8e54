import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { RecordBatch } from "../../access/record-batch.ts";
import type { ImportRequest } from "../../access/system.ts";
import { Blocker, blockOverhead, canSpan, recordOverhead } from "../../media/labels/block.ts";
import { mayBePadded } from "../../media/labels/deblock.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import { isAnsi, type LabelForm } from "../../media/labels/label.ts";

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

/** Records ready for blocking. */
export interface Records {
  readonly count: number;
  readonly longest: number;
  record(index: number): Uint8Array;
  place(index: number): string;
}

function isEven(batch: RecordBatch): boolean {
  for (let index = 0; index < batch.count; index++) if (batch.record(index).length !== batch.longest) return false;
  return true;
}

function defaultFormat({ records, recordLength, settings: { rcfm } }: ImportRequest, form: LabelForm): string {
  if (rcfm !== undefined) return OS3_FORMATS[rcfm].replace("V", isAnsi(form) ? "D" : "V");
  const isFixed = recordLength !== undefined || records.origin.pad !== undefined || isEven(records);
  return isFixed ? "FB" : isAnsi(form) ? "DB" : "VB";
}

function recordsFor(kind: RecordFormat["kind"], { records, recordLength }: ImportRequest): Records {
  if (kind !== "F" && records.origin.isStream !== true) return records;
  const { bytes, count, length, place } = records.fixed(recordLength);
  return { count, longest: length, place, record: (index) => bytes.subarray(index * length, (index + 1) * length) };
}

function blockLengthFor(
  format: Omit<RecordFormat, "blockLength">,
  longest: number,
  request: ImportRequest,
  form: LabelForm,
): number {
  const [before, each] = [blockOverhead(format), longest + recordOverhead(format)];
  const { blocking, settings } = request;
  if (settings.blockSize !== undefined && blocking !== undefined)
    throw new UsageError("give --block-size or --blocking, not both");
  if (settings.blockSize !== undefined) return Number(settings.blockSize);
  if (blocking !== undefined) return before + blocking * each;
  const usual = isAnsi(form) ? USUAL_ANSI_BLOCK : LONGEST_IBM_BLOCK;
  if (canSpan(format)) return usual;
  if (!format.isBlocked) return before + each;
  return format.kind === "F"
    ? before + Math.max(1, Math.floor((usual - before) / each)) * each
    : Math.max(usual, before + each);
}

function checkBlockLength(format: RecordFormat): void {
  const { kind, blockLength, recordLength, prefixLength } = format;
  const most = kind === "V" ? LONGEST_IBM_BLOCK : LONGEST_BLOCK;
  if (blockLength > most)
    throw new UsageError(`a block of ${blockLength} bytes is too long; format ${kind} takes ${most}`);
  if (kind === "F" && (blockLength - prefixLength) % recordLength !== 0) {
    throw new UsageError(`a block of ${blockLength} bytes does not hold a whole number of records of ${recordLength}`);
  }
}

function checkRecords(records: Records, format: RecordFormat, longest: number): void {
  const blocker = new Blocker(format);
  const pad = format.kind === "F" && mayBePadded(format) ? format.charset.codeAt("^", 0) : undefined;
  for (let index = 0; index < records.count; index++) {
    const record = records.record(index);
    const objection =
      record.length > longest
        ? `has ${record.length} bytes, but the record length is ${longest}`
        : pad !== undefined && record.every((byte) => byte === pad)
          ? "is all circumflexes, which an ANSI tape takes for padding; use --record-format DB"
          : blocker.objection(record.length);
    if (objection !== undefined) throw new InputError(`${records.place(index)} ${objection}`);
  }
}

/** The format of a file to be imported, and its records, checked to fit. */
export function planFile(request: ImportRequest, form: LabelForm): { format: RecordFormat; records: Records } {
  const { settings, recordLength: given, blocking = 1 } = request;
  if ((given ?? 0) > LONGEST_BLOCK)
    throw new UsageError(`a label can state a record length of at most ${LONGEST_BLOCK}`);
  const name = String(settings.recordFormat ?? defaultFormat(request, form));
  const kind = name[0] as RecordFormat["kind"];
  const prefixLength = Number(settings.blockPrefix ?? 0);
  if (prefixLength > 0 && !isAnsi(form)) throw new UsageError("only a tape with ANSI labels can have --block-prefix");
  if (blocking > 1 && !name.includes("B"))
    throw new UsageError(`format ${name} has one record in a block, not ${blocking}`);
  const records = recordsFor(kind, request);
  const longest = given ?? records.longest;
  const stated = kind === "U" ? 0 : longest + (kind === "S" ? 0 : recordOverhead({ kind }));
  const shape = {
    kind,
    isBlocked: name.includes("B"),
    isSpanned: kind === "V" && name.endsWith("S"),
    // Zero stands for a spanned record that is longer than the label can state.
    recordLength: stated > LONGEST_BLOCK && kind !== "F" ? 0 : stated,
    prefixLength,
    charset: form.charset,
  };
  const format = { ...shape, blockLength: blockLengthFor(shape, longest, request, form) };
  checkBlockLength(format);
  checkRecords(records, format, longest);
  return { format, records };
}
