// Adds, changes and deletes files. A tape holds any number; a disc file is one, which is filled or emptied.
import { bcd } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { blankYyddd } from "../../../codecs/forms/dates.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import { editSummary } from "../../access/edit-summary.ts";
import { checkNameIsFree } from "../../access/free-name.ts";
import { dateSettingsOf, labelDate } from "../../access/label-date.ts";
import { placeFinder } from "../../access/number-list.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import type { ChangeReport, EditRequest, FileEntry, FileForm, ImportRequest, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Medium, Tape } from "../../media/medium.ts";
import { charsetOfMedia, type MediaName } from "../layouts/control-words.ts";
import { headerLabel } from "../layouts/tape-labels.ts";
import { Gcos8VolumeSet } from "../volume-set.ts";
import { detect } from "../volume/probe.ts";
import { storedRecordsOf, type StoredRecord } from "../volume/records.ts";
import type { StoredFile } from "../volume/stored-file.ts";
import { isEmptyReel } from "../volume/tape-files.ts";
import { structureIn } from "../volume/words.ts";
import { blocksOf } from "./blocks.ts";
import { rewriteDisc } from "./disc.ts";
import {
  atLength,
  likelyMedia,
  newFile,
  octalTextWarnings,
  printWarnings,
  storedRecord,
  storedRecords,
  type Codes,
} from "./new-records.ts";
import { checkAllKept, checkIsOneFile, openForChange, storedFileOf } from "./opening.ts";
import {
  BINARY_COUNT,
  checkFileName,
  dataAndTrailer,
  EMPTY_REEL,
  labelledFile,
  labelsAround,
  recounted,
  reelHeader,
  replaceRuns,
} from "./tape.ts";

type Located = ReturnType<Gcos8VolumeSet["mountedAs"]>;

const NAMES_NEED_LABELS =
  "a tape from `platter create --system gcos8 --device tape` holds names, and `platter cp` copies to it";

function draftOf(drafts: readonly Draft[], medium: Medium): Draft {
  return drafts[drafts.findIndex((draft) => draft.medium === medium)];
}

/** The position in its tape's `tapeFiles` of a file's blocks. */
function runOf({ entry }: Located): number {
  return Number(entry.details?.tapeFile) - 1;
}

function filesOn(set: Gcos8VolumeSet, medium: Medium): Located[] {
  return set.files.map(({ name }) => set.mountedAs(name)).filter((file) => file.medium === medium);
}

/** Without the header that may come first. */
function* dataRecords(file: StoredFile): Generator<StoredRecord> {
  let isFirst = true;
  for (const record of storedRecordsOf(file)) {
    if (!isFirst || record.media !== "header") yield record;
    isFirst = false;
  }
}

function isEmpty(located: Located): boolean {
  return located.file.framing !== undefined && dataRecords(storedFileOf(located)).next().done === true;
}

/** Gives a file other records, and returns warnings. */
function rewriteFile(drafts: readonly Draft[], located: Located, records: Iterable<StoredRecord>): string[] {
  const { medium, packing } = located;
  const draft = draftOf(drafts, medium);
  if (medium.kind === "disk") return rewriteDisc(draft, storedFileOf(located), records, packing);
  const run = runOf(located);
  const { trailer } = labelsAround(medium, run, packing);
  const newTrailer = trailer && ((count: number) => recounted(trailer, medium.tapeFiles[run].blocks, count, packing));
  const items = dataAndTrailer(blocksOf(records, packing), newTrailer);
  replaceRuns(draft, medium, run, run + (trailer === undefined ? 1 : 2), items);
  return [];
}

function checkRequest({ keys, organisation = "SSF", blocking }: ImportRequest): void {
  if (keys.length > 0) throw new UsageError("a file in standard system format has no keys; leave out --key");
  if (blocking !== undefined)
    throw new UsageError("a block takes as many records as fit in 320 words; leave out --blocking");
  if (/^(frozen|huffman|random|words)$/i.test(organisation))
    throw new UsageError(
      `Platter reads ${organisation} files, but does not write them; --organisation SSF holds the same records`,
    );
  if (!/^s(equential)?$/i.test(organisation)) findByName("organisation", organisation, ["SSF"], String);
}

/** Where the next file starts: after the last run that has blocks. */
function endOfFiles({ tapeFiles }: Tape): number {
  return tapeFiles.findLastIndex(({ blocks }) => blocks > 0) + 1;
}

/** Adds a file where there is no label for it, and gives the name that it gets by its place. */
function addUnlabelled(
  drafts: readonly Draft[],
  set: Gcos8VolumeSet,
  records: Iterable<StoredRecord>,
  settings: Settings,
): { name: string; warnings: string[] } {
  const draft = drafts[drafts.length - 1];
  const { medium } = draft;
  const [only, ...others] = filesOn(set, medium);
  if (only !== undefined && others.length === 0 && isEmpty(only))
    return { name: only.entry.name, warnings: rewriteFile(drafts, only, records) };
  if (medium.kind === "disk") {
    throw new UsageError(
      `${medium.name} is one file, ${only.entry.name}, which has records; import --file ${only.entry.name} with --append or --replace, ` +
        "or make a tape for several files with `platter create --system gcos8 --device tape`",
    );
  }
  const end = endOfFiles(medium);
  replaceRuns(draft, medium, end, end, dataAndTrailer(blocksOf(records, detect(medium, settings).packing)));
  const { files } = new Gcos8VolumeSet(
    drafts.map((each) => each.medium),
    settings,
  );
  return { name: files[files.length - 1].name, warnings: [] };
}

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const { name, settings } = request;
  checkRequest(request);
  const created = labelDate(settings, blankYyddd());
  const set = openForChange(drafts, settings);
  const batch = atLength(request.records, request.recordLength);
  const codes = {
    media: (settings.media as MediaName | undefined) ?? likelyMedia(batch),
    report: Number(settings.reportCode ?? 0),
  };
  const records = newFile(batch, codes);
  const ofText = settings.media === undefined ? octalTextWarnings(batch) : printWarnings(batch, codes.media);
  const padding = charsetOfMedia(codes.media) === bcd ? ", filled out to whole words with spaces" : "";
  const contents = `${plural(batch.count, `${codes.media} record`)}${padding}`;
  const draft = drafts[drafts.length - 1];
  const { medium } = draft;
  const { packing } = detect(medium, settings);
  const reel = medium.kind === "tape" ? reelHeader(medium, packing) : undefined;
  if (medium.kind === "disk" || reel === undefined) {
    const added = addUnlabelled(drafts, set, records, settings);
    const lacks = (what: string): string => `${medium.name} has no labels, so ${what}`;
    const warnings = [
      ...(added.name === name.toUpperCase()
        ? []
        : [lacks(`the file is ${added.name}, not ${name}; ${NAMES_NEED_LABELS}`)]),
      ...(settings.created === undefined ? [] : [lacks(`the date ${created} is not kept`)]),
    ];
    return {
      summary: `added ${added.name}: ${contents}`,
      provisional: [],
      warnings: [...warnings, ...added.warnings, ...ofText],
    };
  }
  checkFileName(name);
  checkNameIsFree(name, set.files);
  const end = endOfFiles(medium);
  const items = labelledFile({ ...reel, name, created }, blocksOf(records, packing), packing);
  replaceRuns(draft, medium, isEmptyReel(medium, packing) ? 0 : end, end, items);
  return {
    summary: `added ${name}: ${contents}`,
    provisional: [BINARY_COUNT],
    warnings: ofText,
  };
}

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const set = openForChange(drafts, settings);
  const located = set.mountedAs(name);
  const { medium, packing, entry } = located;
  if (medium.kind === "tape") checkIsOneFile(set, entry);
  const files = filesOn(set, medium);
  const reel = medium.kind === "tape" ? reelHeader(medium, packing) : undefined;
  // With no file and no label, nothing would show what the image is.
  if (medium.kind === "disk" || (files.length === 1 && reel === undefined))
    return { summary: `emptied ${entry.name}`, provisional: [], warnings: rewriteFile(drafts, located, []) };
  const run = runOf(located);
  const { header, trailer } = labelsAround(medium, run, packing);
  const isLast = files.length === 1 && reel !== undefined;
  const items = isLast ? labelledFile(reel, [], packing) : [];
  replaceRuns(draftOf(drafts, medium), medium, run - (header ? 1 : 0), run + (trailer ? 2 : 1), items);
  const later = set.files.slice(set.files.indexOf(entry) + 1);
  const renumbered = later.filter((other) => set.mountedAs(other.name).file.name === undefined);
  const warnings = renumbered.slice(0, 1).map((first) => `the files from ${first.name} on now have numbers one lower`);
  return { summary: `deleted ${entry.name}`, provisional: isLast ? [EMPTY_REEL] : [], warnings };
}

export function renameFile(drafts: readonly Draft[], name: string, newName: string, settings: Settings): ChangeReport {
  const set = openForChange(drafts, settings);
  const located = set.mountedAs(name);
  const { medium, packing, entry } = located;
  const header = medium.kind === "tape" ? labelsAround(medium, runOf(located), packing).header : undefined;
  if (header === undefined)
    throw new UsageError(`${entry.name} has no label, and so no name of its own; ${NAMES_NEED_LABELS}`);
  checkFileName(newName);
  checkNameIsFree(
    newName,
    set.files.filter((other) => other !== entry),
  );
  const label = headerLabel.encode(
    { ...structureIn(headerLabel, header.words), name: newName },
    { packing: packing.name },
  );
  draftOf(drafts, medium).payload.write(header.offset, label);
  return { summary: `renamed ${entry.name} to ${newName}`, provisional: [] };
}

/** An update keeps the codes of its record, and an addition takes those of the last. */
export function editFile(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const { updates, settings } = request;
  const set = openForChange(drafts, settings);
  const located = set.mountedAs(request.name);
  const [file, { name }] = [storedFileOf(located), located.entry];
  checkAllKept(set, located.entry);
  const additions = atLength(request.additions?.records ?? new RecordBatch(), undefined);
  const placeOf = placeFinder(updates?.numbers ?? []);
  let last: StoredRecord | undefined;
  function* records(): Generator<StoredRecord> {
    let number = 0;
    for (const record of storedRecordsOf(file)) {
      if (last !== undefined || record.media !== "header") number++;
      const place = placeOf(number);
      yield updates === undefined || place === undefined ? record : storedRecord(updates.records, place, record);
      last = record;
    }
    const stray = updates?.numbers.find((wanted) => wanted > number);
    if (stray !== undefined) throw new UsageError(`${name} has no record ${stray}; --append adds records`);
    if (last === undefined) yield* newFile(additions, { media: likelyMedia(additions), report: 0 });
    else yield* storedRecords(additions, number === 0 ? { media: "ASCII", report: 0 } : last);
  }
  const warnings = rewriteFile(drafts, located, records());
  if (last !== undefined) warnings.push(...printWarnings(additions, last.media));
  return { summary: editSummary(name, updates?.numbers.length ?? 0, additions.count), provisional: [], warnings };
}

export function formOf(media: readonly Medium[], entry: FileEntry, settings: Settings): FileForm {
  let codes: Codes | undefined;
  for (const record of dataRecords(storedFileOf(new Gcos8VolumeSet(media, settings).mountedAs(entry.name)))) {
    codes ??= record;
    if (record.media === codes.media && record.report === codes.report && typeof record.media === "string") continue;
    throw new UsageError(
      `the records of ${entry.name} have several media or report codes, or an unknown one, and a new file has one of each; ` +
        "`platter image` copies them as they are, and `platter import --update` changes them in place",
    );
  }
  const own = codes && { media: codes.media, reportCode: codes.report };
  return { organisation: "SSF", keys: [], settings: { ...dateSettingsOf(entry), ...own } };
}
