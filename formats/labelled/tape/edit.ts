// Changes the records of a file on a tape. Blocks are made anew only where a record's length changes.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { editSummary } from "../../access/edit-summary.ts";
import { eachOf } from "../../access/record-batch.ts";
import type { ChangeReport, EditRequest, FileEntry, FileForm, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { blocked, blockOverhead, canSpan, recordOverhead } from "../../media/labels/block.ts";
import { DIGITS } from "../../media/labels/deblock.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import { findLabel } from "../../media/labels/label.ts";
import { fileLabel1, fileLabel2 } from "../../media/labels/layouts.ts";
import { recordsOf, type PlacedRecords } from "../../media/labels/records.ts";
import { keptSection, recounted, type NewSection } from "../../media/labels/write.ts";
import type { Medium } from "../../media/medium.ts";
import { BY_REPLACING, editsOf, overwrite, overwritesIn, updated, type Edits } from "../changes/edits.ts";
import type { LabelledFile } from "./files.ts";
import { checkBlockLength, checkRecords, formFor, LONGEST_BLOCK, statedLength } from "./new-format.ts";
import { checkAllGiven, fileToChange, liveSections, openEnds, openForChange, rewrite } from "./rewrite.ts";
import { TapeSet } from "./set.ts";

function soundRecords({ name, blocks, format }: LabelledFile): Iterable<PlacedRecords> {
  return recordsOf(blocks, format, (_kind, tape, offset, message) => {
    const fault = `at offset ${tape.fileOffset(offset)} ${message}`;
    throw new InputError(`${name} is not changed, since ${fault}; ${BY_REPLACING}`);
  });
}

/** The format, with room for records of varying length up to `longest`. A length that is not stated stays so. */
function widened(format: RecordFormat, longest: number): RecordFormat {
  if (format.kind === "F" && format.recordLength > 0) return format;
  const stated = statedLength(format.kind, longest);
  const isTooLong = stated === 0 && longest > 0 && format.kind !== "U";
  const recordLength = isTooLong ? 0 : Math.max(format.recordLength, stated);
  const block = canSpan(format) ? 0 : blockOverhead(format) + recordOverhead(format) + longest;
  return {
    ...format,
    recordLength: format.recordLength === 0 ? 0 : recordLength,
    blockLength: format.blockLength === 0 ? 0 : Math.max(format.blockLength, block),
  };
}

/** How new blocks are filled. Where the labels give no lengths, a block takes one record. */
function blockingOf(format: RecordFormat, longest: number): RecordFormat {
  const kind = format.kind === "F" && format.recordLength === 0 ? "U" : format.kind;
  const oneRecord = blockOverhead(format) + recordOverhead(format) + Math.max(longest, 1);
  if (kind !== format.kind || format.blockLength === 0)
    return { ...format, kind, isBlocked: false, blockLength: oneRecord };
  return { ...format, blockLength: Math.min(format.blockLength, LONGEST_BLOCK) };
}

/** Puts the lengths that have grown into each HDR2 and EOF2, and says so. */
function stateLengths(drafts: readonly Draft[], file: LabelledFile, format: RecordFormat): string[] {
  const grown = (["recordLength", "blockLength"] as const).filter((field) => format[field] !== file.format[field]);
  for (const { volume, section } of file.parts) {
    const draft = drafts.find(({ medium }) => medium === volume.tape);
    for (const label of [section.headers, section.trailers].flatMap((group) => findLabel(group, fileLabel2) ?? [])) {
      for (const field of grown) {
        const digits = String(format[field]).padStart(fileLabel2.sizes[field], "0");
        draft?.payload.write(label.offset + fileLabel2.offsets[field], volume.form.charset.encode(digits));
      }
    }
  }
  const names = { recordLength: "record length", blockLength: "block length" };
  return grown.map(
    (field) =>
      `the ${names[field]} in the labels of ${file.name} was ${file.format[field]}, and is now ${format[field]}`,
  );
}

function checkReblocking({ name, parts, format }: LabelledFile): void {
  const hasOwnPrefixes = format.prefixLength !== 0 && format.prefixLength !== DIGITS;
  if (!hasOwnPrefixes && (parts.length === 1 || !canSpan(format))) return;
  const reason = hasOwnPrefixes ? "its blocks have prefixes" : "its records may span volumes";
  throw new UsageError(`a record of ${name} cannot change its length, since ${reason}; ${BY_REPLACING}`);
}

/** The section of a file on one of its volumes, after the edits. New records start a new block, as they did on a drive. */
function editedSection(
  file: LabelledFile,
  index: number,
  { edits, format, isReblocked }: { edits: Edits; format: RecordFormat; isReblocked: boolean },
): NewSection {
  const part = file.parts[index];
  const kept = keptSection(part);
  function* ownRecords(): Generator<PlacedRecords> {
    for (const run of soundRecords(file)) if (run.extents[0].medium === part.volume.tape) yield run;
  }
  function* blocks(): Generator<Uint8Array> {
    yield* isReblocked ? blocked(updated(ownRecords(), edits), format) : kept.blocks;
    if (part === file.parts.at(-1)) yield* blocked(eachOf(edits.additions), format);
  }
  const counted = part.section.trailers.findIndex((label) => findLabel([label], fileLabel1) !== undefined);
  const trailers = (count: number): Uint8Array[] =>
    kept.trailers(count).map((label, at) => (at === counted ? recounted(label, count, part.volume.form) : label));
  return { headers: kept.headers, blocks: blocks(), trailers };
}

export function editFile(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const set = openForChange(drafts, request.settings);
  const file = fileToChange(set, request.name);
  checkAllGiven([file]);
  let longestKept = 0;
  for (const { length } of soundRecords(file)) longestKept = Math.max(longestKept, length);
  const edits = editsOf(request, file.format);
  const { updates, additions } = edits;
  const overwrites = overwritesIn(() => soundRecords(file), file.name, edits);
  const isReblocked = overwrites === undefined;
  if (isReblocked) checkReblocking(file);
  const longestNew = Math.max(updates.longest, additions.longest);
  const longest = Math.max(longestNew, isReblocked ? longestKept : 0);
  const stated = widened(file.format, isReblocked ? longest : additions.longest);
  const format = blockingOf(stated, longest);
  if (stated.blockLength > file.format.blockLength) checkBlockLength(stated);
  for (const records of [updates, additions]) checkRecords(records, format, longest);
  const warnings = stateLengths(drafts, file, stated);
  overwrite(drafts, overwrites ?? []);
  const summary = editSummary(file.name, updates.count, additions.count);
  if (!isReblocked && additions.count === 0) return { summary, provisional: [], warnings };
  const sections = file.parts.map((_, index) => editedSection(file, index, { edits, format, isReblocked }));
  for (const [index, { volume, section: own }] of file.parts.entries()) {
    if (!isReblocked && index < file.parts.length - 1) continue;
    const all = liveSections(volume).map((section) =>
      section === own ? sections[index] : keptSection({ volume, section }),
    );
    rewrite(drafts[set.tapes.indexOf(volume)], volume, all);
  }
  return { summary, provisional: [], warnings: [...warnings, ...(openEnds(set).warnings ?? [])] };
}

export function formOf(media: readonly Medium[], file: FileEntry, settings: Settings): FileForm {
  return formFor(file, new TapeSet(media, settings).fileNamed(file.name).format);
}
