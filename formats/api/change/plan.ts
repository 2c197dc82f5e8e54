// What an import does with its records: makes a file, replaces one, or changes one.
import type { Charset } from "../../../codecs/charset.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { choiceAmong } from "../../access/file-names.ts";
import { aKey, parseKey, type KeyContext } from "../../access/key-syntax.ts";
import { checkKeyFits, type Key } from "../../access/keys.ts";
import type { RecordBatch } from "../../access/record-batch.ts";
import { recordsIn } from "../../access/records.ts";
import { storedName } from "../../access/unique-names.ts";
import type { ChangeReport, FileEntry, FileForm, Settings } from "../../access/system.ts";
import { aBoolean, aNumber, aString, listOf, type Shape } from "../../media/options.ts";
import type { InputOptions, InputRecords } from "../../records/input/collector.ts";
import { StoredFile } from "../../records/input/stored-file.ts";
import { isBlank } from "../../records/layout/faults.ts";
import { fieldCharset } from "../../records/layout/field-bytes.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import { templateIn, type WithLayout } from "../../records/layout/template.ts";
import { bytesIn } from "../../records/layout/words.ts";
import { layoutFor } from "../../records/source.ts";
import type { Volumes } from "../volumes.ts";
import { checkAgreement, isStated, overridden } from "./forms.ts";
import { inNumberOrder, numbersFor, numbersIn, renumbering, type Numbered } from "./numbering.ts";
import { isRefusal, withRemedy, withWarnings, type ChangeTarget } from "./target.ts";

/** How a new file stores its records. */
export interface FormRequest {
  readonly recordLength?: number;
  readonly blocking?: number;
  readonly organisation?: string;
  /** The first is the prime key. A string is read as `--key` reads it. */
  readonly keys?: readonly (Key | string)[];
}

export interface FileRequest extends FormRequest {
  readonly name: string;
  /** Adds the records to a file that exists. */
  readonly append?: boolean;
  /** Rewrites records of a file that exists, each found by its number or else its prime key. With `append`, adds the rest. */
  readonly update?: boolean;
  /** Puts the records in the place of all that a file has. Its form stays, unless the request states another. */
  readonly replace?: boolean;
}

export const FORM_REQUEST: Shape<FormRequest> = {
  recordLength: aNumber,
  blocking: aNumber,
  organisation: aString,
  keys: listOf((what, key) => (typeof key === "string" ? key : aKey(what, key))),
};

export const FILE_REQUEST: Shape<FileRequest> = {
  ...FORM_REQUEST,
  name: aString,
  append: aBoolean,
  update: aBoolean,
  replace: aBoolean,
};

export function statedForm(request: FormRequest, context: KeyContext, settings: Settings): FileForm {
  const { recordLength, blocking, organisation, keys = [] } = request;
  const parsed = keys.map((key) => (typeof key === "string" ? parseKey(key, context) : key));
  return { recordLength, blocking, organisation, keys: parsed, settings };
}

/** Whether the numbers that records bear are dropped, kept in any order, or kept and already ascending. */
export type Numbering = "new" | "kept" | "ascending";

export interface ImportPlan {
  /** Of the text in the file. */
  readonly charset: Charset;
  /** How the input is to be read. */
  readonly input: Omit<InputOptions, "warn">;
  carryOut(read: InputRecords, numbering: Numbering): ChangeReport;
}

type Request = FileRequest & WithLayout;
type Warn = (message: string) => void;

function numbered(read: InputRecords, numbering: Numbering): Numbered {
  if (numbering === "kept") return inNumberOrder(read);
  return { records: read.batch, numbers: numbering === "new" ? undefined : read.numbers };
}

/** Raw input as single records, if their length is known. */
function cutAt(records: RecordBatch, length: number | undefined): RecordBatch {
  return records.origin.isStream === true && length !== undefined ? records.another(records.each(length)) : records;
}

function keepingHint({ system }: ChangeTarget): string {
  return system.keepsNumbers === true ? "; --keep-numbers keeps them" : "";
}

function asWholeFile(target: ChangeTarget, store: (records: Numbered) => ChangeReport): ImportPlan["carryOut"] {
  return (read, numbering) => {
    const dropped = numbering === "new" ? (read.numbers ?? []) : [];
    const warnings = renumbering(dropped, (position) => position + 1, keepingHint(target));
    return withWarnings(store(numbersFor(target.system, numbered(read, numbering))), warnings);
  };
}

function remedyForNamesake(message: string): string | undefined {
  const isNamesake = message.includes("already") && !/--replace|key/.test(message);
  return isNamesake ? "--append, --update or --replace changes that file" : undefined;
}

function newFilePlan(target: ChangeTarget, request: Request): ImportPlan {
  const own = target.open().charsetOf();
  const charset = fieldCharset(own);
  const layout = templateIn(request)?.fit({ system: target.system, charset, recordLength: request.recordLength });
  const recordLength = layout?.recordLength ?? request.recordLength;
  const form = statedForm({ ...request, recordLength }, { charset, fields: layout?.keyFields }, target.importSettings);
  return {
    charset: own,
    input: { charset, layout, recordLength, holding: target.holding },
    carryOut: asWholeFile(target, (records) =>
      withRemedy(() => target.add({ ...form, ...records, name: request.name }), remedyForNamesake),
    ),
  };
}

/** Its records are no longer than its fields need, unless the file's are shorter still; a fixed file fills them out. */
function layoutOf(volumes: Volumes, file: FileEntry, request: Request, warn: Warn): RecordLayout | undefined {
  const fitted = layoutFor(volumes.source(file), request, warn);
  if (fitted === undefined || fitted === request.layout) return fitted;
  const stated = templateIn(request)?.statedLength ?? bytesIn(fitted.tree.root.end, fitted.isWords);
  return stated < fitted.recordLength ? fitted.with({ recordLength: stated }) : fitted;
}

/**
 * Replaces a file where it lies, by rewriting each record and adding the rest. Undefined if that cannot be done, as
 * when there are fewer records than before.
 */
function overwritten(
  target: ChangeTarget,
  { name }: FileEntry,
  given: Numbered,
  recordLength: number | undefined,
): ChangeReport | undefined {
  const [records, numbers] = [cutAt(given.records, recordLength), numbersIn(target.open(), name)];
  if (records.count < numbers.length || records.origin.isStream === true || given.numbers !== undefined)
    return undefined;
  const additions = { records: records.slice(numbers.length) };
  const updates = { records: records.slice(0, numbers.length), numbers: numbers.toArray() };
  try {
    const report = target.edit({ name, updates, additions });
    return { ...report, summary: `replaced ${name}; ${report.summary}` };
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** A warning if records have data past a layout's end, since an extract by that layout has left it out. */
function uncovered(volumes: Volumes, file: FileEntry, { tree, isWords, charset }: RecordLayout): string[] {
  const end = bytesIn(tree.root.end, isWords);
  let count = 0;
  for (const { bytes } of recordsIn(volumes.runs(file, { isStreamed: true })))
    if (bytes.length > end && !isBlank(bytes, end, bytes.length, charset.space)) count++;
  return count === 0
    ? []
    : [`what ${plural(count, "old record")} had past the layout's ${end} bytes is gone; --update keeps it`];
}

function replacementPlan(
  target: ChangeTarget,
  volumes: Volumes,
  file: FileEntry,
  request: Request,
  warn: Warn,
): ImportPlan {
  const own = target.formOf(file);
  const charset = fieldCharset(volumes.charsetOf(file));
  const layout =
    request.recordLength === undefined
      ? layoutOf(volumes, file, request, warn)
      : templateIn(request)?.fit({ system: target.system, charset, recordLength: request.recordLength });
  const given = statedForm(request, { charset, fields: layout?.keyFields }, target.importSettings);
  const form = overridden(own, given, target.givenForImport);
  if (layout !== undefined) uncovered(volumes, file, layout).forEach(warn);
  const wouldMove = volumes.media[0].kind === "tape" && file !== volumes.files.at(-1);
  const isRestated = isStated({ ...given, settings: target.statedSettings });
  const store = (records: Numbered): ChangeReport => {
    const kept = wouldMove && !isRestated ? overwritten(target, file, records, form.recordLength) : undefined;
    if (kept !== undefined) return kept;
    const report = target.replace(file.name, { ...form, ...records, name: storedName(file.name) });
    return withWarnings(report, wouldMove ? [`${file.name} is now the last file on the tape`] : []);
  };
  return {
    charset: volumes.charsetOf(file),
    input: { charset, layout, recordLength: form.recordLength, mayBeShort: true, holding: target.holding },
    carryOut: asWholeFile(target, store),
  };
}

/** A system may change the records of a file that it could not make again. */
function knownForm(target: ChangeTarget, file: FileEntry): FileForm {
  try {
    return target.formOf(file);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { recordLength: file.recordLength || undefined, keys: file.indexes ?? [], settings: {} };
  }
}

function edit(target: ChangeTarget, file: FileEntry, read: InputRecords, numbering: Numbering): ChangeReport {
  const { batch, revised, numbers: borne = [] } = read;
  const { name } = file;
  const used = numbering === "new" || batch.count === 0 ? undefined : numbersIn(target.open(), name);
  const additions = batch.count === 0 ? undefined : numbersFor(target.system, numbered(read, numbering), used);
  const updates = revised?.numbers.length === 0 ? undefined : revised;
  const same =
    revised === undefined || revised.unchanged === 0 ? "" : `; ${plural(revised.unchanged, "record")} unchanged`;
  if (updates === undefined && additions === undefined) {
    const warnings = same === "" ? ["the input has no records"] : [];
    return { summary: `nothing to change in ${name}${same}`, provisional: [], warnings };
  }
  const report = target.edit({ name, updates, additions });
  const all = numbering === "new" && borne.length > 0 ? numbersIn(target.open(), name) : undefined;
  const warnings =
    all === undefined
      ? []
      : renumbering(borne, (position) => all.at(all.length - batch.count + position), keepingHint(target));
  return withWarnings({ ...report, summary: report.summary + same }, warnings);
}

function editPlan(target: ChangeTarget, volumes: Volumes, file: FileEntry, request: Request, warn: Warn): ImportPlan {
  const own = knownForm(target, file);
  const charset = fieldCharset(volumes.charsetOf(file));
  const layout = layoutOf(volumes, file, request, warn);
  const given = statedForm(request, { charset, fields: layout?.keyFields }, target.statedSettings);
  // In a file with no index, one key may say what to match rows by.
  const isForMatching = request.update === true && own.keys.length === 0 && given.keys.length === 1;
  checkAgreement(file, own, isForMatching ? { ...given, keys: [] } : given).forEach(warn);
  const key = isForMatching ? given.keys[0] : (file.indexes ?? own.keys).at(0);
  if (key !== undefined && isForMatching && file.recordLength > 0) checkKeyFits(key, file.recordLength);
  const { holding } = target;
  const correction =
    request.update === true
      ? {
          stored: new StoredFile({ file, charset, key, layout }, volumes.records(file), holding),
          mayAdd: request.append === true,
        }
      : undefined;
  const recordLength = own.recordLength ?? request.recordLength;
  return {
    charset: volumes.charsetOf(file),
    input: { charset, layout, recordLength, mayBeShort: true, correction, holding },
    carryOut(read, numbering) {
      correction?.stored.release();
      return edit(target, file, { ...read, batch: cutAt(read.batch, recordLength) }, numbering);
    },
  };
}

/** Checks a request against the volumes, before its input is read. */
export function planImport(target: ChangeTarget, request: Request, warn: Warn): ImportPlan {
  const isEdit = request.append === true || request.update === true;
  if (isEdit && request.replace === true) throw new UsageError("--replace does not go with --append or --update");
  if (isEdit) target.checkCanEdit();
  else target.checkCanAdd();
  if (!isEdit && request.replace !== true) return newFilePlan(target, request);
  const volumes = target.open();
  const file = volumes.file(request.name);
  if (file.partOf !== undefined) throw new UsageError(`${file.name} is a part of ${file.partOf}; change that`);
  const choice = choiceAmong(request.name, volumes.files);
  if (choice !== undefined) warn(choice);
  return (isEdit ? editPlan : replacementPlan)(target, volumes, file, request, warn);
}
