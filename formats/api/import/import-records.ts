import { findByName } from "../../../codecs/nearest.ts";
import type { ChangeReport } from "../../access/system.ts";
import { draftArgument, has, imageList } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import { aBoolean, anything, aString, optionsArgument, textOrBytes, type Shape } from "../../media/options.ts";
import { memorySource, type ByteSource } from "../../media/source.ts";
import { delimiterOf } from "../../records/csv/delimiter.ts";
import { DATA_FORMATS, type DataFormat } from "../../records/formats.ts";
import { collected, likelyFormat, readRecords } from "../../records/input/read-records.ts";
import { WITH_LAYOUT, type WithLayout } from "../../records/layout/template.ts";
import { CONVENTIONS, type Conventions } from "../../records/text/spellings.ts";
import { FILE_REQUEST, planImport, type FileRequest } from "../change/plan.ts";
import { ChangeTarget, withRemedy } from "../change/target.ts";
import { misplacedOptions, readOptions, type ReadOptions } from "../detect.ts";
import { descriptorAdvice, readDescribed } from "./described.ts";

export interface RecordsImport extends FileRequest, WithLayout, Conventions {
  /** The input: its bytes, in whatever encoding it was saved, or its text. */
  readonly from: Uint8Array | ByteSource | string;
  /** Labels messages, and its ending suggests the format. */
  readonly fromName?: string;
  /** By default, as the name or the content suggests. */
  readonly format?: DataFormat;
  /** If not UTF-8, UTF-16 or Windows-1252. */
  readonly encoding?: string;
  /** Of CSV; by default as the header shows. */
  readonly delimiter?: string;
  /** Gives each record the number that it bears in the input, and leaves gaps. */
  readonly keepNumbers?: boolean;
}

/** `key` is no slip for `keys`: one object may serve an extraction too. */
const REQUEST: Shape<RecordsImport & { key: unknown }> = {
  ...FILE_REQUEST,
  ...WITH_LAYOUT,
  ...CONVENTIONS,
  from: (what, given) => (has(given, "size", "read") ? given : textOrBytes(what, given)),
  fromName: aString,
  format: aString,
  encoding: aString,
  delimiter: aString,
  keepNumbers: aBoolean,
  key: anything,
};

function sourceOf(from: RecordsImport["from"]): ByteSource {
  if (typeof from === "string") return memorySource(new TextEncoder().encode(from));
  return ArrayBuffer.isView(from) ? memorySource(from) : from;
}

/**
 * Adds or changes a file, from CSV, JSON Lines, text or raw records. It is `platter import`. All that is wrong in the input is
 * thrown as one error, and the drafts are then as they were.
 */
export async function importRecords(
  images: Draft | readonly Draft[],
  request: RecordsImport,
  options: ReadOptions = {},
): Promise<ChangeReport & { readonly format: DataFormat }> {
  const drafts = imageList("importRecords", images, draftArgument);
  request = optionsArgument("importRecords", request, REQUEST, "name", "from");
  const target = new ChangeTarget(drafts, (options = readOptions("importRecords", options)));
  const warnings = misplacedOptions(request, REQUEST, options, target.system, "import");
  if ("key" in request && request.key !== undefined && request.keys === undefined)
    warnings.push('"key" is not used; an import takes a list of "keys"');
  const warn = (message: string): void => void warnings.push(message);
  const plan = planImport(target, request, warn);
  const [source, name] = [sourceOf(request.from), request.fromName ?? "the input"];
  const input = { ...request, ...plan.input, delimiter: delimiterOf(request.delimiter), warn };
  // The length of a file that exists is no sign that the input is raw.
  const stated = { ...input, recordLength: request.recordLength };
  const format = findByName("format", request.format ?? likelyFormat(source, name, stated), DATA_FORMATS, String);
  const read =
    format === "rdw"
      ? collected({ batch: readDescribed(source, name, input.holding) }, name, input)
      : await readRecords(source, name, format, input);
  const advice = format === "raw" && request.format === undefined ? descriptorAdvice(source, name) : undefined;
  if (advice !== undefined) warn(advice);
  const numbering = request.keepNumbers === true ? "kept" : "new";
  const report = withRemedy(
    () => plan.carryOut(read, numbering),
    () => advice,
  );
  return { ...report, warnings: [...warnings, ...(report.warnings ?? [])], format };
}
