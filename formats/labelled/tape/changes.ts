import { UsageError } from "../../../codecs/errors.ts";
import { cyyddd } from "../../../codecs/forms/dates.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import { checkNameIsFree } from "../../access/free-name.ts";
import { labelDate } from "../../access/label-date.ts";
import { eachOf } from "../../access/record-batch.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { ChangeReport, CreateRequest, ImportRequest, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { hasErrors } from "../../media/findings.ts";
import { blocked } from "../../media/labels/block.ts";
import { formatName } from "../../media/labels/format.ts";
import {
  fieldsIn,
  findLabel,
  isAnsi,
  labelWithRestOfName,
  numberIn,
  withoutRestOfName,
  type LabelForm,
} from "../../media/labels/label.ts";
import { fileLabel1, volumeLabel } from "../../media/labels/layouts.ts";
import { isContinued } from "../../media/labels/volume.ts";
import {
  keptSection,
  newSection,
  newVolumeLabel,
  recounted,
  volumeItems,
  type NewSection,
} from "../../media/labels/write.ts";
import type { NewImage } from "../../media/new-image.ts";
import { checkName, labelCodeFor } from "../changes/names.ts";
import { wrongCount } from "./checks.ts";
import { serialOf } from "./files.ts";
import { planFile } from "./new-format.ts";
import { checkAllGiven, fileToChange, liveSections, openEnds, openForChange, rewrite } from "./rewrite.ts";
import { rules } from "./rules.ts";
import { formText, TapeSet } from "./set.ts";

const NO_DATE = " 00000";

export function createTape({ name, device, settings }: CreateRequest): ChangeReport & { image: NewImage } {
  if (device !== undefined) findByName("device", device, ["tape"], String);
  const form: LabelForm = { charset: labelCodeFor(settings), isNumbered: settings.blockNumbers === "yes" };
  const owner = String(settings.owner ?? "");
  checkName("a volume serial", name, volumeLabel.sizes.serial);
  checkName("an owner", owner, volumeLabel.sizes.owner + (isAnsi(form) ? volumeLabel.sizes.ansiOwner : 0), 0);
  const items = [...volumeItems([newVolumeLabel(name, owner, form)], [], form)];
  return { summary: `tape ${name}, with ${formText(form)}`, provisional: [], image: { kind: "tape", items } };
}

export function importFile(drafts: readonly Draft[], request: ImportRequest): ChangeReport {
  const { name, settings } = request;
  checkName("a file name", name, fileLabel1.sizes.name);
  const set = openForChange(drafts, settings);
  checkNameIsFree(name, set.files);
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
    created: labelDate(settings, cyyddd()) ?? NO_DATE,
    system: "PLATTER",
  };
  const kept = sections.map((section) => keptSection({ volume, section }));
  rewrite(drafts[index], volume, [...kept, newSection({ file, format }, blocked(eachOf(records), format), form)]);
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
  const file = fileToChange(set, name);
  const [{ label }] = file.parts;
  const removed = numberIn(label?.fileSequence) ?? Infinity;
  const isOfSet = ({ parts }: typeof file): boolean => parts[0].label?.serial === label?.serial;
  const moved = files.filter(
    (other) => isOfSet(other) && (numberIn(other.parts[0].label?.fileSequence) ?? 0) > removed,
  );
  checkAllGiven([file, ...moved]);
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

export function renameFile(drafts: readonly Draft[], name: string, newName: string, settings: Settings): ChangeReport {
  checkName("a file name", newName, fileLabel1.sizes.name);
  const set = openForChange(drafts, settings);
  const file = fileToChange(set, name);
  checkAllGiven([file]);
  checkNameIsFree(
    newName,
    set.files.filter((other) => other.name !== file.name),
  );
  for (const { volume, section, label } of file.parts) {
    const { form } = volume;
    const { payload } = drafts[set.tapes.indexOf(volume)];
    const field = form.charset.encode(newName.padEnd(fileLabel1.sizes.name));
    const mayGoOn = [label?.name, newName].some((one) => one?.length === fileLabel1.sizes.name);
    for (const group of [section.headers, section.trailers]) {
      const first = findLabel(group, fileLabel1);
      if (first !== undefined) payload.write(first.offset + fileLabel1.offsets.name, field);
      const fourth = mayGoOn ? labelWithRestOfName(group, form) : undefined;
      if (fourth !== undefined) payload.write(fourth.offset, withoutRestOfName(fourth, form));
    }
  }
  return { summary: `renamed ${file.name} to ${newName}`, provisional: [] };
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
          `${name} keeps its count of ${wrong.stated}: the framing is broken, so blocks may be lost; --accept-loss sets it`,
        );
        continue;
      }
      const { payload } = drafts[set.tapes.indexOf(volume)];
      repairs.mend(rules.blockCount, `set the block count of ${name} from ${wrong.stated} to ${section.blocks}`, () =>
        payload.write(wrong.label.offset, recounted(wrong.label.bytes, section.blocks, volume.form)),
      );
    }
  }
}
