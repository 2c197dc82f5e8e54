import { equalBytes } from "../../../codecs/bytes.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { isoDateOf } from "../../access/file-date.ts";
import { keyText, type Key } from "../../access/keys.ts";
import { fullMessage, lossesIn } from "../../access/losses.ts";
import { NumberList } from "../../access/number-list.ts";
import { recordsIn } from "../../access/records.ts";
import type { ChangeReport, FileEntry, FileForm, ImportRequest } from "../../access/system.ts";
import { storedName } from "../../access/unique-names.ts";
import { draftArgument, imageArgument, imageList } from "../../media/arguments.ts";
import { mediumOf, wholeOrNothing, type Draft, type Image } from "../../media/draft.ts";
import { aBoolean, anything, aString, oneOf, optionsArgument, type Shape } from "../../media/options.ts";
import { WITH_LAYOUT, type WithLayout } from "../../records/layout/template.ts";
import { layoutFor } from "../../records/source.ts";
import { misplacedOptions, readOptions, settingsFor, systemOf, type ReadOptions } from "../detect.ts";
import { openVolumes, salvageVolumes, type Volumes } from "../volumes.ts";
import { crossingRequest } from "./copy-form.ts";
import { copiedRecords, TRANSLATIONS, type CopiedRecords } from "./copy-records.ts";
import { overridden } from "./forms.ts";
import { renumbering } from "./numbering.ts";
import { FORM_REQUEST, statedForm, type FormRequest } from "./plan.ts";
import { ChangeTarget, isRefusal, withRemedy, withWarnings } from "./target.ts";

/** What it states of the form takes the place of the original's. A layout says which fields are text. */
export interface FileCopy extends FormRequest, WithLayout {
  readonly file: string;
  /** The copy's name; the original's by default. */
  readonly name?: string;
  /** Between character sets: every byte, or none. By default a layout's text fields, or a file that is all text. */
  readonly translate?: (typeof TRANSLATIONS)[number];
  /** Leaves the original's indexes out. */
  readonly noKeys?: boolean;
  /** Finds the file without trusting the label or the directory. */
  readonly salvage?: boolean;
  /** Copies a file though some of its records are lost or doubtful. */
  readonly acceptLoss?: boolean;
  /** How to read the images that are copied from. */
  readonly source?: ReadOptions;
}

const FILE_COPY: Shape<FileCopy> = {
  ...FORM_REQUEST,
  ...WITH_LAYOUT,
  file: aString,
  name: aString,
  translate: oneOf(TRANSLATIONS),
  noKeys: aBoolean,
  salvage: aBoolean,
  acceptLoss: aBoolean,
  source: anything,
};

type Warn = (message: string) => void;

/** A copy bears no mark of what its original has lost, so that must be accepted. */
function weighDamage(volumes: Volumes, file: FileEntry, acceptLoss: boolean, warn: Warn): void {
  const { lost, doubtful, findings } = volumes.account(file);
  const faults = findings.filter(({ severity }) => severity !== "note");
  const harms = [
    ...(lost > 0 ? [`at least ${plural(lost, "lost record")}`] : []),
    ...(doubtful > 0 ? [plural(doubtful, "doubtful record")] : []),
  ].join(" and ");
  if (harms !== "" && !acceptLoss) {
    const causes = (lost > 0 ? lossesIn(faults) : faults).map((finding) => `  ${fullMessage(finding)}`);
    const refusal = `${file.name} has ${harms}, and a copy would not show it; --accept-loss copies what there is`;
    throw new InputError([refusal, ...causes].join("\n"));
  }
  for (const finding of faults) warn(`${finding.image}: ${fullMessage(finding)} [${finding.rule}]`);
  if (harms !== "") warn(`${file.name} has ${harms}, and the copy does not show it`);
}

function discardedIn(volumes: Volumes, file: FileEntry): number {
  let discarded = 0;
  try {
    for (const { count } of volumes.runs(file, { deleted: true, isStreamed: true })) discarded += count;
  } catch (error) {
    // Some kinds of file cannot have any.
    if (!(error instanceof UsageError)) throw error;
  }
  return discarded;
}

/** Undefined if the copy goes to another system, or cannot be made just as the original was. */
function ownForm(volumes: Volumes, file: FileEntry, target: ChangeTarget, warn: Warn): FileForm | undefined {
  const { system } = target;
  const [from, to] = [volumes.media[0], target.drafts[0].medium];
  // OS/3, when it is named, takes labelled tapes too, whose files are not like a pack's.
  const isAlike = from.kind === to.kind || systemOf([from], {}) === systemOf([to], {});
  if (volumes.owner !== system || !isAlike) return undefined;
  try {
    return system.formOf?.(volumes.media, file, settingsFor(system, volumes.options));
  } catch (error) {
    if (!isRefusal(error)) throw error;
    warn(`the copy has the records of ${file.name}, but not its form: ${error.message}`);
    return undefined;
  }
}

/** A listed name may grow when another file comes, as P800's do with a second user. Its longest spelling stays. */
function fullName({ name, aliases = [] }: FileEntry): string {
  return aliases.reduce((longest, alias) => (alias.length > longest.length ? alias : longest), name);
}

/** An image that is one file has been filled, and has no new name. */
function newcomer(before: Volumes, { files }: Volumes): FileEntry {
  const known = new Set(before.files.map(fullName));
  return files.find((file) => !known.has(fullName(file)) && file.partOf === undefined) ?? files[files.length - 1];
}

function keyChanges(asked: readonly Key[], { indexes = [] }: FileEntry): string[] {
  const textOf = (key: Key): string => keyText({ ...key, changeable: false });
  return asked.flatMap((key, at) => {
    if (indexes[at] === undefined) return `the index on ${textOf(key)} is not kept`;
    return textOf(key) === textOf(indexes[at]) ? [] : `the index on ${textOf(key)} becomes ${textOf(indexes[at])}`;
  });
}

function dateChanges(file: FileEntry, copy: FileEntry): string[] {
  const [date, newDate] = [isoDateOf(file), isoDateOf(copy)];
  if (date === undefined || date === newDate) return [];
  return [`the date of ${file.name}, ${date}, is not kept${newDate === undefined ? "" : `; the copy has ${newDate}`}`];
}

/** Reads the copy back, and says how it differs from its original. */
function differences(volumes: Volumes, copy: FileEntry, { records, numbers }: CopiedRecords): string[] {
  const given = new NumberList();
  const counts = { longer: 0, shorter: 0, altered: 0 };
  for (const { number, bytes } of recordsIn(volumes.runs(copy, { isStreamed: true }))) {
    const position = given.length;
    given.push(number);
    const own = position < records.count ? records.record(position) : bytes;
    const shared = Math.min(own.length, bytes.length);
    if (!equalBytes(own.subarray(0, shared), bytes.subarray(0, shared))) counts.altered++;
    else if (own.length !== bytes.length) counts[own.length < bytes.length ? "longer" : "shorter"]++;
  }
  if (given.length !== records.count)
    return [`${plural(records.count, "record")} were written, and the copy reads as ${given.length}`];
  const said = (count: number, fate: string): string[] =>
    count === 0 ? [] : [`${count} of ${given.length} records ${fate}`];
  return [
    ...said(counts.longer, "are padded, so their lengths are not kept"),
    ...said(counts.shorter, "are shorter in the copy, which does not store their padding"),
    ...said(counts.altered, "read otherwise in the copy; `platter diff` shows how"),
    ...renumbering(numbers, (position) => given.at(position), ""),
  ];
}

/** A system's refusal is worded for an import. */
function remedyFor(message: string, { name, keys = [] }: FileCopy, whole: ImportRequest): string | undefined {
  if (name === undefined && /name|already|exists/.test(message)) return "--name gives the copy another name";
  const hasOwnKeys = keys.length === 0 && whole.keys.length > 0;
  return hasOwnKeys && message.includes("key") ? "--no-keys leaves the indexes out" : undefined;
}

/**
 * Copies a file to other volumes, or to its own under another name. It is `platter cp`. The warnings count whatever the
 * target cannot keep. `options` are those of the target, and of the new file.
 */
export function copyFile(
  from: Image | readonly Image[],
  to: Draft | readonly Draft[],
  request: FileCopy,
  options: ReadOptions = {},
): ChangeReport {
  const media = imageList("copyFile", from, imageArgument).map(mediumOf);
  const drafts = imageList("copyFile", to, draftArgument);
  request = optionsArgument("copyFile", request, FILE_COPY, "file");
  const target = new ChangeTarget(drafts, (options = readOptions("copyFile", options)));
  target.checkCanAdd();
  const warnings = misplacedOptions(request, FILE_COPY, options, target.system, "import");
  const warn: Warn = (message) => void warnings.push(message);

  const volumes = (request.salvage === true ? salvageVolumes : openVolumes)(media, request.source);
  const file = volumes.file(request.file);
  if (file.partOf !== undefined) throw new UsageError(`${file.name} is a part of ${file.partOf}; copy that`);
  weighDamage(volumes, file, request.acceptLoss === true, warn);
  const discarded = discardedIn(volumes, file);
  if (discarded > 0)
    warn(`the copy leaves out ${plural(discarded, "discarded record")}, which \`extract --deleted\` gives`);

  const [{ system }, before, source] = [target, target.open(), volumes.source(file)];
  // Between volumes that are alike, a file keeps a character set of its own.
  const isAlike = volumes.owner === system && volumes.charsetOf() === before.charsetOf();
  const [charset, layout] = [isAlike ? source.charset : before.charsetOf(), layoutFor(source, request, warn)];
  const copied = copiedRecords({ source, layout, translate: request.translate, system, charset, warn }, target.holding);
  if (copied.endings > 0) warn(`the line feeds and page throws of ${plural(copied.endings, "record")} are not kept`);
  const given = statedForm(request, { charset, fields: layout?.keyFields }, target.importSettings);
  const own = request.salvage === true ? undefined : ownForm(volumes, file, target, warn);
  const keys = request.noKeys === true ? [] : (own?.keys ?? file.indexes ?? []).map(copied.keyFor);
  const name = request.name ?? storedName(file.name);
  const hasGaps = copied.numbers.some((number, at) => number !== at + 1);
  const whole =
    own === undefined ||
    keys.length < own.keys.length ||
    given.recordLength !== undefined ||
    given.organisation !== undefined
      ? crossingRequest({ target, file, copied, keys, name, given, space: charset.space, warn })
      : {
          ...overridden({ ...own, keys }, given, target.givenForImport),
          name,
          records: copied.records,
          numbers: hasGaps && system.keepsNumbers === true ? copied.numbers : undefined,
        };
  return wholeOrNothing(drafts, () => {
    const report = withRemedy(
      () => target.add(whole),
      (message) => remedyFor(message, request, whole),
    );
    const after = target.open();
    const copy = newcomer(before, after);
    const isRedated = given.settings.created !== undefined || given.settings.undated !== undefined;
    warnings.push(...(isRedated ? [] : dateChanges(file, copy)), ...keyChanges(whole.keys, copy));
    const provisional = [...new Set([...volumes.provisional, ...report.provisional])];
    const summary = `copied ${file.name}; ${report.summary}`;
    return withWarnings({ ...report, summary, provisional }, [...warnings, ...differences(after, copy, copied)]);
  });
}
