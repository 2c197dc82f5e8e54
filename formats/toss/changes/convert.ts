import { InputError, UsageError } from "../../../codecs/errors.ts";
import { checkedOptions } from "../../../codecs/options.ts";
import { plural } from "../../../codecs/wording.ts";
import { aKey } from "../../access/key-syntax.ts";
import type { Key } from "../../access/keys.ts";
import { weighLoss } from "../../access/losses.ts";
import type { FixedRecords } from "../../access/record-batch.ts";
import type { Settings } from "../../access/system.ts";
import { imageList, mediumArgument } from "../../media/arguments.ts";
import { Draft } from "../../media/draft.ts";
import type { Medium } from "../../media/medium.ts";
import { aBoolean, aNumber, anything, aString, listOf, optionsArgument, type Shape } from "../../media/options.ts";
import { findingsOn } from "../checks/check.ts";
import { indexFilesOf, keysOf, ownerOf } from "../indexes/companions.ts";
import { keyObjection } from "../indexes/key-rules.ts";
import { checkRecordsAreCertain, FULL_LOAD } from "../indexes/rebuilding.ts";
import { sIndexesOf } from "../indexes/s/definition.ts";
import { indexRules } from "../rules.ts";
import { sectorsFor } from "../volume/blocking.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { indexFileName, userName } from "../volume/names.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { lackOfVolume, Refusal } from "../volume/refusal.ts";
import { discardedRecords } from "../volume/selection.ts";
import { openStore, settingsArgument, type Store } from "../volume/store.ts";
import { buildFile } from "./build-file.ts";
import { SPARE_SETTING } from "./import.ts";
import { onLargerDevice } from "./larger-volume.ts";
import { percentageOf, type LoadFactor } from "./load-factor.ts";
import { isLackOfRoom } from "./placement.ts";
import { readBack } from "./read-back.ts";

export interface ConvertOptions {
  /** The S-file to convert. Give this or `all`. */
  readonly file?: string;
  /** Converts every S-file that has indexes. */
  readonly all?: boolean;
  /** In place of the keys of the file's indexes. The first is the prime key. */
  readonly keys?: readonly Key[];
  /** A new name for the E-file. */
  readonly name?: string;
  /** Dynamic by default, or fuller if room is short. */
  readonly loadFactor?: LoadFactor;
  /** Room for more records, in per cent: 25 by default, or less if room is short. */
  readonly spare?: number;
  /** Moves each volume to this larger device first. */
  readonly device?: string;
  /** Gives each record the relative key that it had, so that discarded ones leave gaps. */
  readonly keepNumbers?: boolean;
  /** Go on even if records that the S-file's indexes or LRN vouch for are gone. */
  readonly acceptLoss?: boolean;
  /** For opening the volumes. */
  readonly settings?: Settings;
}

const OPTIONS: Shape<ConvertOptions> = {
  file: aString,
  all: aBoolean,
  keys: listOf(aKey),
  name: aString,
  loadFactor: anything,
  spare: aNumber,
  device: aString,
  keepNumbers: aBoolean,
  acceptLoss: aBoolean,
  settings: settingsArgument,
};

/** A data file with its indexes. */
export interface FileFigures {
  readonly name: string;
  /** The used records, and how many there is room for. */
  readonly records: number;
  readonly capacity: number;
  /** An S index has two levels with its master index, and one if that is empty. */
  readonly indexes: readonly { readonly key: Key; readonly levels: number }[];
  readonly sectors: number;
}

export interface ConvertedFile {
  readonly before: FileFigures;
  readonly after: FileFigures;
  /** How many of the records lay past the S-file's LRN. */
  readonly pastLrn: number;
}

export interface Conversion {
  /** The changed volumes, in the order given, already read back and compared. They exist only in memory until saved. */
  readonly drafts: readonly Draft[];
  readonly files: readonly ConvertedFile[];
  readonly provisional: readonly string[];
  readonly warnings: readonly string[];
}

/** One file to convert. `source` reads from the input, so its sectors in the copy can be used again. */
interface Job {
  readonly source: ExtentFile;
  readonly name: string;
  readonly keys: readonly Key[];
}

/** A file that has been converted, and the volume where it starts. */
interface Built {
  readonly file: ConvertedFile;
  readonly volume: string;
  readonly warnings: readonly string[];
}

function sourcesIn(input: Store, { file, all = false, keys, name }: ConvertOptions): ExtentFile[] {
  if (all === (file !== undefined)) throw new UsageError("name one file with --file, or give --all");
  if (file === undefined) {
    if (keys !== undefined || name !== undefined) throw new UsageError("--key and --name are for one file, not --all");
    const indexed = input.files.filter(({ organisation, indexes }) => organisation === "S" && indexes > 0);
    if (indexed.length === 0) throw new UsageError("no S-file here has indexes; convert one with --file and --key");
    return indexed;
  }
  const source = input.named(file);
  const owner = ownerOf(input, source);
  if (owner !== undefined) throw new UsageError(`${source.name} serves ${owner.name}; name the data file`);
  if (source.organisation === "S") return [source];
  const kind = source.organisation === "D" ? "is an E-file already" : `has organisation ${source.organisation}`;
  throw new UsageError(`${source.name} ${kind}; only S-files are converted`);
}

function jobFor(input: Store, source: ExtentFile, options: ConvertOptions): Job {
  if (!source.isComplete) throw lackOfVolume(source, "convert");
  const keys = options.keys ?? keysOf(input, source);
  if (options.keys === undefined && keys.length < source.indexes) {
    const lost = indexFileName(source.name, keys.length + 1);
    throw new InputError(`${lost} is missing or defines no key; give its volume too, or give the keys with --key`);
  }
  if (keys.length === 0) throw new UsageError(`${source.name} has no indexes to take keys from; give --key`);
  const objection = keyObjection(keys, source.recordLength, "E");
  if (objection !== undefined) {
    const message = `${source.name} cannot become an E-file: ${objection.message}`;
    throw objection.fault === "record-length" ? new InputError(message) : new UsageError(message);
  }
  const name =
    options.name === undefined || options.name.toUpperCase() === source.name
      ? source.name
      : userName(options.name, "D");
  return { source, name, keys };
}

/** The used records end to end, with the relative key that each had. */
function recordsOf(source: RecordFile): FixedRecords & { readonly numbers: Uint32Array } {
  const length = source.recordLength;
  const [bytes, numbers] = [new Uint8Array(source.capacity * length), new Uint32Array(source.capacity)];
  let count = 0;
  for (const run of source.usedRecords()) {
    for (let index = 0, at = 0; index < run.count; index++, at += run.stride) {
      bytes.set(run.bytes.subarray(at, at + length), count * length);
      numbers[count++] = run.number + index;
    }
  }
  const place = (index: number): string => `record ${numbers[index]} of ${source.name}`;
  return { bytes: bytes.subarray(0, count * length), count, length, place, numbers: numbers.subarray(0, count) };
}

function figuresBefore(input: Store, source: RecordFile, records: number): FileFigures {
  const indexes = sIndexesOf(input, source).flatMap(({ key, master }) =>
    key === undefined ? [] : [{ key, levels: master === undefined || master.lrn === 0 ? 1 : 2 }],
  );
  const sectors = [source, ...indexFilesOf(input, source)].reduce(
    (sum, file) => sum + sectorsFor(file, file.capacity),
    0,
  );
  return { name: source.name, records, capacity: source.capacity, indexes, sectors };
}

/** What an E-file made of the used records does not keep. */
function leftBehind(source: ExtentFile, numbers: Uint32Array, keepNumbers: boolean = false): string[] {
  const discarded = [...discardedRecords(source)].length;
  const moved = keepNumbers ? 0 : numbers.filter((number, at) => number !== at + 1).length;
  return [
    discarded > 0 && `${plural(discarded, "discarded record")} left out; extract --deleted reads the input's`,
    moved > 0 && `${plural(moved, "record")} renumbered; --keep-numbers keeps relative keys`,
  ].flatMap((warning) => (warning === false ? [] : [`${source.name}: ${warning}`]));
}

function build(input: Store, output: Store, { source, name, keys }: Job, options: ConvertOptions): Built {
  const { recordLength, blocking, created, retention } = source;
  const records = recordsOf(source);
  const { data, sectors, levels } = buildFile(output, {
    file: { name, organisation: "D", recordLength, blocking, created, retention },
    records,
    numbers: options.keepNumbers === true ? records.numbers : undefined,
    keys,
    volumes: [...new Set([...source.sections.map(({ volumeName }) => volumeName), ...output.volumeNames])],
    loadFactor: percentageOf(options.loadFactor),
    spare: options.spare,
  });
  const indexes = keys.map((key, at) => ({ key, levels: levels[at] }));
  const file = {
    before: figuresBefore(input, source, records.count),
    after: { name, records: records.count, capacity: data.capacity, indexes, sectors },
    pastLrn: records.numbers.filter((number) => number > source.lrn).length,
  };
  const warnings = leftBehind(source, records.numbers, options.keepNumbers);
  return { file, volume: data.sections[0].volumeName, warnings };
}

function convertJobs(
  images: readonly Medium[],
  input: Store,
  jobs: readonly Job[],
  options: ConvertOptions,
): Conversion {
  const { device } = options;
  const settings = device === undefined ? options.settings : { ...options.settings, interlace: 1 };
  const copies = images.map((image) => new Draft(image));
  openStore(copies, options.settings).assertWritable();
  const drafts = device === undefined ? copies : onLargerDevice(input, device);
  const output = openStore(drafts, settings);
  const old = jobs.map(({ source }) => output.files[input.files.findIndex((file) => file === source)]);
  output.deleteFiles(old.flatMap((file) => [file, ...indexFilesOf(output, file)]));
  const built = jobs.map((job) => build(input, output, job, options));
  const result = openStore(drafts, settings);
  result.assertWritable();
  jobs.forEach(({ source, name, keys }, at) => {
    const made = result.find(name, built[at].volume);
    if (made === undefined) throw new InputError(`${name} cannot be read back from ${built[at].volume}`);
    readBack(source, result, made, keys);
  });
  const warnings = jobs
    .filter(({ source }) => source.indexes > 0 && indexFilesOf(input, source).length === 0)
    .map(({ source }) => `the old index files of ${source.name} are on a volume that was not given, and stay there`);
  warnings.push(...built.flatMap((own) => own.warnings));
  return { drafts, files: built.map(({ file }) => file), provisional: [...output.provisional], warnings };
}

/** The old files' faults leave no trace in the copy, so they stop it if they cost records, and are said otherwise. */
function weighFaults(
  images: readonly Medium[],
  jobs: readonly Job[],
  { settings, acceptLoss }: ConvertOptions,
): string[] {
  const findings = findingsOn(
    images,
    settings,
    jobs.map(({ source }) => source.listedName),
  );
  const losses = weighLoss(findings, acceptLoss);
  if (acceptLoss !== true) for (const { source } of jobs) checkRecordsAreCertain(source);
  const others = findings.filter(
    ({ lost, severity, rule }) => lost === undefined && severity !== "note" && rule !== indexRules.notGiven.id,
  );
  return [...losses, ...others.map(({ message }) => `the copy keeps no trace of this: ${message}`)];
}

/**
 * Turns S-files into E-files in a copy of their volumes. The E-file is built from the used data records, in their order,
 * and the old index and master files go. The images given are only read.
 */
export function convert(images: readonly Medium[], options: ConvertOptions): Conversion {
  images = imageList("convert", images, mediumArgument);
  options = optionsArgument("convert", options, OPTIONS);
  checkedOptions({ spare: SPARE_SETTING }, { spare: options.spare });
  const input = openStore(images, options.settings);
  const jobs = sourcesIn(input, options).map((source) => jobFor(input, source, options));
  const faults = weighFaults(images, jobs, options);
  const { spare = 0, loadFactor = FULL_LOAD } = options;
  // Of several files, the first may take as spare room what the last needs.
  const attempts = jobs.length > 1 ? [options, { ...options, spare, loadFactor }] : [options];
  let reason = "";
  for (const attempt of attempts) {
    try {
      const conversion = convertJobs(images, input, jobs, attempt);
      return { ...conversion, warnings: [...faults, ...conversion.warnings] };
    } catch (error) {
      if (!isLackOfRoom(error)) throw error;
      reason = error.message;
    }
  }
  throw new Refusal("no-space", `${reason}. --device moves the volume to a larger one`);
}
