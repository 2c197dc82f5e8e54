// A COBOL copybook as a record layout.
import { InputError } from "../../../codecs/errors.ts";
import type { Position } from "../../../codecs/json-syntax.ts";
import { optionsArgument, textOrBytes, unlessIndex } from "../../media/options.ts";
import { MOST_FIELDS, type RecordLayoutDefinition } from "../layout/definition.ts";
import { CopybookFault, refuseAt, type Warn } from "./fault.ts";
import { FieldMaker } from "./fields.ts";
import { recordItem, type Item } from "./items.ts";
import { kindsOf } from "./kinds.ts";
import { endOf, placedUnder, Placer, type Placed } from "./offsets.ts";
import { COPYBOOK_OPTIONS, type CopybookOptions } from "./options.ts";
import { chosenRecords, recordsIn } from "./records.ts";
import { dataLines, formsOf, sourceText, type SourceForm } from "./source.ts";
import { sentencesOf } from "./tokens.ts";

export const LONGEST_COPYBOOK = 2_000_000;

export interface CopybookLayout extends RecordLayoutDefinition {
  readonly version: 2;
  readonly recordLength: number;
}

interface Reading {
  readonly records: readonly Item[];
  readonly hasDecimalComma: boolean;
  readonly warnings: readonly Parameters<Warn>[];
}

/** A form that does not read. `progress` is how far it got. */
interface Failure {
  readonly fault: CopybookFault;
  readonly progress: number;
}

function readAs(form: SourceForm, wanted: string | undefined): Reading | Failure {
  let linesDone = 0;
  try {
    const { lines, preamble } = dataLines(form);
    const sources = recordsIn(sentencesOf(lines));
    if (sources.length === 0) refuseAt({ line: 1, column: 1 }, "no entry describes data, so this is no copybook");
    linesDone = form.lines.length;
    const warnings: Parameters<Warn>[] = [];
    const chosen = chosenRecords(sources, wanted, (...warning) => warnings.push(warning));
    const records = chosen.flatMap((source) => recordItem(source) ?? []);
    return { records, hasDecimalComma: /DECIMAL-POINT\s+(IS\s+)?COMMA/i.test(preamble), warnings };
  } catch (error) {
    if (!(error instanceof CopybookFault)) throw error;
    return { fault: error, progress: linesDone + error.place.line };
  }
}

/** By the first form that makes sense of it. If none does, the fault is that of the form that got furthest. */
function read(text: string, wanted: string | undefined): Reading {
  const failures: Failure[] = [];
  for (const form of formsOf(text)) {
    const reading = readAs(form, wanted);
    if ("records" in reading) return reading;
    failures.push(reading);
  }
  throw failures.reduce((best, other) => (other.progress > best.progress ? other : best)).fault;
}

/** Several 01 levels describe the same bytes, as if each redefined the first. */
function placedRecords(items: readonly Item[], placer: Placer): Placed[] {
  const records: Placed[] = [];
  let count = 0;
  for (const item of items) {
    const placed = placer.place(item);
    if (placed !== undefined) records.push({ ...placed, base: records[0] });
    if ((count += placed?.count ?? 0) > MOST_FIELDS)
      refuseAt(item.start, `the records pass the limit of ${MOST_FIELDS} fields`);
  }
  if (records.length === 0)
    refuseAt(items[0]?.start ?? { line: 1, column: 1 }, "no entry has a picture, so there are no fields");
  return records;
}

function convert(text: string, options: CopybookOptions, warn: Warn): CopybookLayout {
  const { records: items, hasDecimalComma, warnings } = read(text, options.record);
  for (const warning of warnings) warn(...warning);
  const records = placedRecords(
    items,
    new Placer(hasDecimalComma ? { ...options, decimalComma: true } : options, warn),
  );
  const [first] = records;
  const kinds = kindsOf(records, [options.kinds ?? []].flat());
  const isWrapper =
    records.length === 1 && first.storage === undefined && first.item.occurs === undefined && !kinds.has(first);
  const shown = isWrapper ? first.members : records;
  const hasNames = shown.flatMap(placedUnder).some(({ item }) => item.name !== undefined);
  return {
    version: 2,
    ...(isWrapper && first.item.start !== first.item.members[0].start && { title: first.item.name ?? "FILLER" }),
    recordLength: records.reduce((longest, record) => Math.max(longest, endOf(record)), 0),
    ...(options.arrays && { arrays: options.arrays }),
    fields: new FieldMaker(kinds, options.keepFiller === true || !hasNames).fieldsOf(shown),
  };
}

/** The layout that a copybook, or a whole program, describes. What is not understood is refused with its line and column. */
export function layoutFromCopybook(source: string | Uint8Array, options: CopybookOptions = {}): CopybookLayout {
  source = textOrBytes("the source of layoutFromCopybook", source);
  options = optionsArgument("layoutFromCopybook", unlessIndex(options), COPYBOOK_OPTIONS);
  const { name = "copybook", onWarning } = options;
  if (source.length > LONGEST_COPYBOOK)
    throw new InputError(`${name} has ${source.length} bytes; the limit for a copybook is ${LONGEST_COPYBOOK}`);
  const placed = ({ line, column }: Position, reason: string): string =>
    `${name}, line ${line}, column ${column}: ${reason}`;
  try {
    return convert(sourceText(source), options, (place, reason) => onWarning?.(placed(place, reason)));
  } catch (error) {
    throw error instanceof CopybookFault ? new InputError(placed(error.place, error.message)) : error;
  }
}
