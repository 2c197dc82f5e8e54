import { parseIsoDate } from "../../../codecs/calendar.ts";
import { charsetNamed, ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import { findFile } from "../../access/file-names.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { ChangeReport, CreateRequest, ImportRequest, Settings } from "../../access/system.ts";
import { blocksOf } from "../../media/blocks.ts";
import { rules as containerRules } from "../../media/containers/rules.ts";
import type { Draft } from "../../media/draft.ts";
import { hasErrors } from "../../media/findings.ts";
import { blocked } from "../../media/labels/block.ts";
import { formatName } from "../../media/labels/format.ts";
import { fieldsIn, isAnsi, millionsIn, numberIn, type LabelForm } from "../../media/labels/label.ts";
import { fileLabel1, volumeLabel } from "../../media/labels/layouts.ts";
import { isContinued, type LabelledVolume, type Section } from "../../media/labels/volume.ts";
import {
  countFields,
  keptLabels,
  keptSection,
  newSection,
  newVolumeLabel,
  volumeItems,
  type NewSection,
} from "../../media/labels/write.ts";
import { TAPE_MARK, type TapeItem } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import { checkBlocks, wrongCount } from "./checks.ts";
import { serialOf } from "./files.ts";
import { planFile } from "./new-format.ts";
import { rules } from "./rules.ts";
import { formText, TapeSet } from "./set.ts";

/** Faults that writing the tape afresh loses nothing by. */
const HARMLESS: readonly string[] = [containerRules.backLink.id, containerRules.zeroes.id];
/** Warnings that mean the end of the volume is not known. */
const UNSAFE: readonly string[] = [rules.noTrailer.id, rules.unlabelled.id];

function checkName(what: string, name: string, most: number, least: number = 1): void {
  if (name.length >= least && name.length <= most && /^[ -~]*$/.test(name) && name === name.trim()) return;
  throw new UsageError(`${what} has ${least} to ${most} plain characters, so it cannot be "${name}"`);
}

function openForChange(drafts: readonly Draft[], settings: Settings): TapeSet {
  const media = drafts.map((draft) => draft.medium);
  const set = new TapeSet(media, { charset: settings.charset });
  for (const file of set.labelled.values()) checkBlocks(file, set.findings);
  const obstacle = [
    ...media.flatMap((medium) => medium.findings()).filter(({ rule }) => !HARMLESS.includes(rule)),
    ...set.findings.list().filter(({ rule, severity }) => severity === "error" || UNSAFE.includes(rule)),
  ].at(0);
  if (obstacle !== undefined) {
    throw new InputError(`${obstacle.image} is not changed, since at offset ${obstacle.offset} ${obstacle.message}`);
  }
  const flawed = media.find((medium) => medium.flaws.length > 0);
  if (flawed !== undefined)
    throw new InputError(`${flawed.name} is not changed, since ${flawed.flaws[0].place} is bad`);
  return set;
}

function liveSections({ sections }: LabelledVolume): Section[] {
  return sections.filter((section) => !section.isBeyondEnd);
}

function* withoutLast(items: Iterable<TapeItem>): Generator<TapeItem> {
  let held: TapeItem | undefined;
  for (const item of items) {
    if (held !== undefined) yield held;
    // A writer may use its buffer again for the next block.
    held = item === TAPE_MARK ? item : item.slice();
  }
}

/** A change leaves the sign that a tape may have been cut, and says so. */
function openEnds(set: TapeSet): Pick<ChangeReport, "warnings"> {
  const open = set.findings.list().filter(({ rule }) => rule === rules.notClosed.id);
  return open.length === 0
    ? {}
    : { warnings: open.map(({ image, message }) => `${image}: ${message}, so it is left open`) };
}

/** Writes a volume with other sections. What lay beyond its end stays there, and one that was cut stays open. */
function rewrite(draft: Draft, volume: LabelledVolume, sections: readonly NewSection[]): void {
  const { tape, form, labels, end } = volume;
  function* items(): Generator<TapeItem> {
    const own = volumeItems(keptLabels(volume, labels), sections, form);
    // A volume of no files is closed by its placeholder label, so it is left as its volume labels alone.
    yield* volume.isClosed ? own : sections.length > 0 ? withoutLast(own) : [...own].slice(0, labels.length);
    for (const run of tape.tapeFiles.slice(end)) {
      yield* blocksOf(tape, run);
      if (run.terminated) yield TAPE_MARK;
    }
  }
  draft.rewriteTape(items());
}

export function createTape({ name, device, settings }: CreateRequest): ChangeReport & { image: NewImage } {
  if (device !== undefined) findByName("device", device, ["tape"], String);
  const byCharset = settings.charset === undefined ? ebcdic037 : charsetNamed(String(settings.charset));
  const isAscii = settings.labelCode === undefined ? byCharset.space === iso646.space : settings.labelCode === "ascii";
  const form: LabelForm = { charset: isAscii ? iso646 : ebcdic037, isNumbered: settings.blockNumbers === "yes" };
  const owner = String(settings.owner ?? "");
  checkName("a volume serial", name, volumeLabel.sizes.serial);
  checkName("an owner", owner, volumeLabel.sizes.owner + (isAnsi(form) ? volumeLabel.sizes.ansiOwner : 0), 0);
  const items = [...volumeItems([newVolumeLabel(name, owner, form)], [], form)];
  return { summary: `tape ${name}, with ${formText(form)}`, provisional: [], image: { kind: "tape", items } };
}

function creationDate({ created = new Date().toISOString().slice(0, 10) }: Settings): string {
  if (parseIsoDate(String(created)) !== undefined) return String(created);
  throw new UsageError(`--created takes a date such as 1983-06-01, not "${created}"`);
}

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const { name, keys, organisation = "s", settings } = request;
  if (keys.length > 0 || !/^s(equential)?$/i.test(organisation)) {
    throw new UsageError("a tape file is sequential and has no keys; --record-format says how its records are stored");
  }
  checkName("a file name", name, fileLabel1.sizes.name);
  const set = openForChange(drafts, settings);
  const namesake = set.files.find((file) => file.name.toLowerCase() === name.toLowerCase());
  if (namesake !== undefined) throw new UsageError(`there is a file named ${namesake.name} already`);
  const index = set.tapes.findLastIndex((volume) => !liveSections(volume).some(isContinued));
  if (index < 0) throw new UsageError("the last file goes on on another volume; give the last volume of the set");
  const volume = set.tapes[index];
  const { form } = volume;
  const { format, records } = planFile(request, form);
  const sections = liveSections(volume);
  const last = fieldsIn(sections.at(-1)?.headers ?? [], fileLabel1, form);
  const fileSequence = (numberIn(last?.fileSequence) ?? sections.length) + 1;
  const file = {
    name,
    serial: last?.serial ?? serialOf(volume),
    fileSequence,
    created: creationDate(settings),
    system: "PLATTER",
  };
  function* each(): Generator<Uint8Array> {
    for (let record = 0; record < records.count; record++) yield records.record(record);
  }
  const kept = sections.map((section) => keptSection({ volume, section }));
  rewrite(drafts[index], volume, [...kept, newSection({ file, format }, blocked(each(), format), form)]);
  const shape = `format ${formatName(format)}, in blocks of up to ${format.blockLength} bytes`;
  return { summary: `added ${name}: ${plural(records.count, "record")}, ${shape}`, provisional: [], ...openEnds(set) };
}

/** The section with its file sequence number one lower, if that is above `removed`. */
function renumbered(section: NewSection, removed: number, { charset }: LabelForm): NewSection {
  const options = { charset: charset.name };
  function lowered([first, ...rest]: readonly Uint8Array[]): Uint8Array[] {
    const label = fileLabel1.decode(first, 0, options);
    const [number, block] = [numberIn(label.fileSequence) ?? 0, first.slice()];
    if (number > removed) block.set(fileLabel1.encode({ ...label, fileSequence: number - 1 }, options));
    return [block, ...rest];
  }
  return { ...section, headers: lowered(section.headers), trailers: (count) => lowered(section.trailers(count)) };
}

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const set = openForChange(drafts, settings);
  const files = [...set.labelled.values()];
  const file = files[set.files.indexOf(findFile(name, set.files))];
  const [{ label, section: first }] = file.parts;
  if (first.isBeyondEnd)
    throw new UsageError(`${file.name} lies beyond the end of the volume, where nothing is changed`);
  const removed = numberIn(label?.fileSequence) ?? Infinity;
  const isOfSet = ({ parts }: typeof file): boolean => parts[0].label?.serial === label?.serial;
  const moved = files.filter(
    (other) => isOfSet(other) && (numberIn(other.parts[0].label?.fileSequence) ?? 0) > removed,
  );
  const partial = [file, ...moved].find(({ loose }) => loose.start === true || loose.end === true);
  if (partial !== undefined)
    throw new UsageError(`part of ${partial.name} is on a volume that was not given; give them all`);
  const gone = new Set(file.parts.map((part) => part.section));
  const later = new Set(moved.flatMap(({ parts }) => parts.map((part) => part.section)));
  for (const [index, volume] of set.tapes.entries()) {
    const sections = liveSections(volume);
    if (!sections.some((section) => gone.has(section) || later.has(section))) continue;
    const kept = sections
      .filter((section) => !gone.has(section))
      .map((section) =>
        renumbered(keptSection({ volume, section }), later.has(section) ? removed : Infinity, volume.form),
      );
    rewrite(drafts[index], volume, kept);
  }
  return { summary: `deleted ${file.name}`, provisional: [], ...openEnds(set) };
}

/** Sets each trailer's block count to the blocks that are there, unless broken framing may hide some. */
export function repairCounts(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  const set = new TapeSet(
    drafts.map((draft) => draft.medium),
    settings,
  );
  for (const { name, parts } of set.labelled.values()) {
    for (const part of parts) {
      const { volume, section } = part;
      const wrong = wrongCount(part);
      if (wrong === undefined || section.isBeyondEnd) continue;
      if (wrong.stated > section.blocks && hasErrors(volume.tape.findings()) && !repairs.acceptsLoss) {
        repairs.leave(
          rules.blockCount,
          `${name} keeps its count of ${wrong.stated}: the framing is broken, so blocks may be lost`,
        );
        continue;
      }
      const options = { charset: volume.form.charset.name };
      const fields = fileLabel1.decode(wrong.label.bytes, 0, options);
      const counts = countFields(section.blocks, millionsIn(fields) === undefined ? undefined : fields.reserved);
      const { payload } = drafts[set.tapes.indexOf(volume)];
      repairs.mend(rules.blockCount, `set the block count of ${name} from ${wrong.stated} to ${section.blocks}`, () =>
        payload.write(wrong.label.offset, fileLabel1.encode({ ...fields, ...counts }, options)),
      );
    }
  }
}
