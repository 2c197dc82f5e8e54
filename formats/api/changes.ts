import type { Charset } from "../../codecs/charset.ts";
import { InputError, UsageError } from "../../codecs/errors.ts";
import { choiceAmong } from "../access/file-names.ts";
import { aKey, parseKey, type KeyContext } from "../access/key-syntax.ts";
import type { Key } from "../access/keys.ts";
import { RecordBatch } from "../access/record-batch.ts";
import type { ChangeReport, ImportRequest, Settings, System } from "../access/system.ts";
import { draftArgument, imageArgument, imageList } from "../media/arguments.ts";
import { wholeOrNothing, type Draft, type Image } from "../media/draft.ts";
import type { NewImage } from "../media/new-image.ts";
import {
  anIterable,
  aNumber,
  anything,
  aString,
  listOf,
  optionsArgument,
  textOrBytes,
  type Shape,
} from "../media/options.ts";
import { systemNamed } from "../registry.ts";
import { readOptions, settingsFor, systemOf, type ReadOptions } from "./detect.ts";
import { openVolumes } from "./volumes.ts";

export interface NewVolume {
  readonly system: string;
  readonly device?: string;
  readonly name: string;
  /** For TOSS: a volume whose initial program loader is copied. */
  readonly iplFrom?: Image;
}

export interface NewFile {
  readonly name: string;
  /** Text is translated into the volume's character set, and padded where records have one length. */
  readonly records: Iterable<Uint8Array> | Iterable<string>;
  readonly recordLength?: number;
  readonly blocking?: number;
  readonly organisation?: string;
  /** The first is the prime key. A string is read as `--key` reads it. */
  readonly keys?: readonly (Key | string)[];
  /** The number that each record is to have, ascending; 1, 2, 3 and so on by default. */
  readonly numbers?: readonly number[];
}

const NEW_VOLUME: Shape<NewVolume> = { system: aString, device: aString, name: aString, iplFrom: imageArgument };

export const NEW_FILE: Shape<Omit<NewFile, "records" | "numbers">> = {
  name: aString,
  recordLength: aNumber,
  blocking: aNumber,
  organisation: aString,
  keys: listOf((what, key) => (typeof key === "string" ? key : aKey(what, key))),
};

const FILE_OF_RECORDS: Shape<NewFile> = { ...NEW_FILE, records: anIterable, numbers: listOf(anything) };

/** In a change, the record format is that of the new file, and says nothing of what is there. */
function withoutFormat(options: ReadOptions): ReadOptions {
  return { ...options, recordFormat: undefined, recordLength: undefined };
}

/** The system of images that are to be changed. */
export function systemToChange(drafts: readonly Draft[], options: ReadOptions): System {
  const system = systemOf(
    drafts.map((draft) => draft.medium),
    withoutFormat(options),
  );
  if (system === undefined)
    throw new InputError(`${drafts[0].medium.name} holds no known system; \`platter identify\` says why`);
  return system;
}

function unsupported(system: System, action: string): never {
  throw new UsageError(`Platter cannot ${action} ${system.title} volumes`);
}

/** The numbers as a system takes them: checked, and left out if they are 1, 2, 3 and so on. */
export function numbersFor(
  system: System,
  records: RecordBatch,
  numbers: readonly number[] | undefined,
): readonly number[] | undefined {
  if (numbers === undefined) return undefined;
  if (numbers.length !== records.count)
    throw new UsageError(`there are ${records.count} records, but ${numbers.length} numbers`);
  const wrong = numbers.findIndex((number, at) => !Number.isSafeInteger(number) || number <= (numbers[at - 1] ?? 0));
  if (wrong >= 0)
    throw new InputError(
      `${records.place(wrong)} has the number ${numbers[wrong]}; numbers start from 1, and each must be above the one before`,
    );
  if (numbers.every((number, at) => number === at + 1)) return undefined;
  if (system.keepsNumbers === true) return numbers;
  throw new UsageError(`${system.title} files have no room for gaps between records, so the numbers cannot be kept`);
}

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

export function keysOf({ keys = [] }: Pick<NewFile, "keys">, context: KeyContext): Key[] {
  return keys.map((key) => (typeof key === "string" ? parseKey(key, context) : key));
}

/** Volumes that are to get a new file. */
export class ImportTarget {
  readonly system: System;
  readonly charset: Charset;
  readonly #settings: Settings;

  constructor(
    private readonly drafts: readonly Draft[],
    options: ReadOptions,
  ) {
    this.system = systemToChange(drafts, options);
    if (this.system.importFile === undefined) unsupported(this.system, "add files to");
    this.#settings = settingsFor(this.system, options, "import");
    const media = drafts.map((draft) => draft.medium);
    this.charset = openVolumes(media, withoutFormat(options)).charsetOf();
  }

  add(file: Omit<ImportRequest, "settings">): ChangeReport {
    const { system, drafts } = this;
    const request = { ...file, settings: this.#settings };
    return wholeOrNothing(drafts, () => system.importFile?.(drafts, request) ?? unsupported(system, "add files to"));
  }
}

/** Adds a file. If it is refused, the drafts are as they were. */
export function importFile(images: Draft | readonly Draft[], file: NewFile, options: ReadOptions = {}): ChangeReport {
  const drafts = imageList("importFile", images, draftArgument);
  file = optionsArgument("importFile", file, FILE_OF_RECORDS, "name", "records");
  const target = new ImportTarget(drafts, readOptions("importFile", options));
  const { system, charset } = target;
  const given = Array.from<unknown, Uint8Array | string>(file.records, (record) =>
    textOrBytes("a record of importFile", record),
  );
  const records = RecordBatch.of(
    given.map((record) => (typeof record === "string" ? charset.encode(record) : record)),
    typeof given[0] === "string" ? { pad: charset.space } : {},
  );
  const keys = keysOf(file, { charset });
  return target.add({ ...file, records, keys, numbers: numbersFor(system, records, file.numbers) });
}

/** Deletes a file with its indexes. If that is refused, the drafts are as they were. */
export function removeFile(images: Draft | readonly Draft[], name: string, options: ReadOptions = {}): ChangeReport {
  const drafts = imageList("removeFile", images, draftArgument);
  aString("the name of removeFile", name);
  options = readOptions("removeFile", options);
  const system = systemToChange(drafts, options);
  const settings = settingsFor(system, options);
  const media = drafts.map((draft) => draft.medium);
  const choice = choiceAmong(name, openVolumes(media, withoutFormat(options)).files);
  const outcome = wholeOrNothing(
    drafts,
    () => system.removeFile?.(drafts, name, settings) ?? unsupported(system, "delete files from"),
  );
  return choice === undefined ? outcome : { ...outcome, warnings: [choice, ...(outcome.warnings ?? [])] };
}
