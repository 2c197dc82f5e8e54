import { RecordBatch } from "../access/record-batch.ts";
import type { ChangeReport } from "../access/system.ts";
import { draftArgument, imageArgument, imageList } from "../media/arguments.ts";
import type { Draft, Image } from "../media/draft.ts";
import type { NewImage } from "../media/new-image.ts";
import { anIterable, anything, aString, listOf, optionsArgument, textOrBytes, type Shape } from "../media/options.ts";
import { collected } from "../records/input/read-records.ts";
import { systemNamed } from "../registry.ts";
import { checkCount } from "./change/numbering.ts";
import { FILE_REQUEST, planImport, type FileRequest } from "./change/plan.ts";
import { ChangeTarget, unsupported, withWarnings } from "./change/target.ts";
import { misplacedOptions, readOptions, settingsFor, type ReadOptions } from "./detect.ts";

export interface NewVolume {
  readonly system: string;
  readonly device?: string;
  readonly name: string;
  /** For TOSS: a volume whose initial program loader is copied. */
  readonly iplFrom?: Image;
}

export interface NewFile extends FileRequest {
  /** Text is translated into the volume's character set, and padded where records have one length. */
  readonly records: Iterable<Uint8Array> | Iterable<string>;
  /** The number that each record is to have, ascending; 1, 2, 3 and so on by default. With `update`, the one that it has. */
  readonly numbers?: readonly number[];
}

const NEW_VOLUME: Shape<NewVolume> = { system: aString, device: aString, name: aString, iplFrom: imageArgument };

const FILE_OF_RECORDS: Shape<NewFile> = { ...FILE_REQUEST, records: anIterable, numbers: listOf(anything) };

/** An empty volume. `options` holds the system's own settings, such as `vtocEntries`. */
export function createVolume(volume: NewVolume, options: ReadOptions = {}): ChangeReport & { image: NewImage } {
  volume = optionsArgument("createVolume", volume, NEW_VOLUME, "system", "name");
  options = readOptions("createVolume", options);
  const system = systemNamed(volume.system);
  const { device, name, iplFrom } = volume;
  if (iplFrom !== undefined && system.copiesIpl !== true) unsupported(system, "copy a loader to");
  const request = { device, name, iplFrom, settings: settingsFor(system, options, "create") };
  return system.create?.(request) ?? unsupported(system, "create");
}

/** Adds a file, or changes the records of one. If that is refused, the drafts are as they were. */
export function importFile(images: Draft | readonly Draft[], file: NewFile, options: ReadOptions = {}): ChangeReport {
  const drafts = imageList("importFile", images, draftArgument);
  file = optionsArgument("importFile", file, FILE_OF_RECORDS, "name", "records");
  const target = new ChangeTarget(drafts, (options = readOptions("importFile", options)));
  const warnings = misplacedOptions(file, FILE_OF_RECORDS, options, target.system, "import");
  const warn = (message: string): void => void warnings.push(message);
  const plan = planImport(target, { ...file, layout: undefined }, warn);
  const [charset, { numbers }] = [plan.charset, file];
  const given = Array.from<unknown, Uint8Array | string>(file.records, (record) =>
    textOrBytes("a record of importFile", record),
  );
  const batch = RecordBatch.of(
    given.map((record) => (typeof record === "string" ? charset.encode(record) : record)),
    typeof given[0] === "string" ? { pad: charset.space } : {},
  );
  checkCount(batch, numbers);
  const read = collected({ batch, numbers }, "the records", { ...plan.input, warn });
  return withWarnings(plan.carryOut(read, numbers === undefined ? "new" : "ascending"), warnings);
}

/** Deletes a file with its indexes. If that is refused, the drafts are as they were. */
export function removeFile(images: Draft | readonly Draft[], name: string, options: ReadOptions = {}): ChangeReport {
  const drafts = imageList("removeFile", images, draftArgument);
  aString("the name of removeFile", name);
  return new ChangeTarget(drafts, readOptions("removeFile", options)).remove(name);
}

/** Renames a file, and whatever refers to it by name. If that is refused, the drafts are as they were. */
export function renameFile(
  images: Draft | readonly Draft[],
  name: string,
  newName: string,
  options: ReadOptions = {},
): ChangeReport {
  const drafts = imageList("renameFile", images, draftArgument);
  aString("the name of renameFile", name);
  aString("the new name of renameFile", newName);
  return new ChangeTarget(drafts, readOptions("renameFile", options)).rename(name, newName);
}
