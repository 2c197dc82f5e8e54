import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, iso646 } from "../../../codecs/charsets.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName, suggestion } from "../../../codecs/nearest.ts";
import { checkedOptions, type OptionDeclarations } from "../../../codecs/options.ts";
import type { Settings } from "../../access/system.ts";
import type { Image } from "../../media/draft.ts";
import { Findings, type Lost, type Rule } from "../../media/findings.ts";
import { anything, aString, optionsArgument } from "../../media/options.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { rules } from "../rules.ts";
import { Allocation } from "./allocation.ts";
import { assembleFiles } from "./assemble.ts";
import { formatFault, MOST_SECTIONS } from "./blocking.ts";
import { NEAR_THE_LABEL } from "./directory.ts";
import { ExtentFile, type Part } from "./extent-file.ts";
import { checkDirectories } from "./faults/directory.ts";
import { isWellFormed, MOST_S_INDEXES, stemOf, storedName } from "./names.ts";
import type { FileStore, NewFile, NewSection, Place, RecordFile } from "./record-file.ts";
import { COPY_STEP, lackOfVolume, Refusal, REPAIR_STEP } from "./refusal.ts";
import { merged, sectorsIn, type SectorRun } from "./sector-runs.ts";
import { Volume, type VolumeOptions } from "./volume.ts";

export const OPEN_SETTINGS: OptionDeclarations = {
  interlace: {
    meaning: "Interlace factor of the image, in place of trying them all; 1 for none",
    minimum: 1,
    maximum: 68,
  },
};

const SETTINGS = { charset: aString, interlace: anything };

/** Checks the settings that a caller gives for opening volumes. */
export function settingsArgument<Given>(call: string, given: Given): Given {
  return optionsArgument(call, given, SETTINGS);
}

type Described = Omit<NewFile, "sections">;

interface PlannedSection {
  readonly volume: Volume;
  readonly extents: readonly SectorRun[];
}

function isIndexed({ organisation, indexes = 0 }: Described): boolean {
  return organisation === "D" || indexes > 0;
}

/** Names that differ only in letter case clash, and so do the first six characters where index files repeat them. */
function clashes(wanted: Described, other: Described): boolean {
  const [left, right] = [wanted.name.toUpperCase(), other.name.toUpperCase()];
  return left === right || (stemOf(left) === stemOf(right) && (isIndexed(wanted) || isIndexed(other)));
}

function checkCount(records: number): void {
  if (!Number.isSafeInteger(records) || records < 0)
    throw new Refusal("bad-parameters", `${records} is not a number of records`);
}

function checkParameters(file: NewFile): void {
  const { name, sections, organisation, indexes = 0, keyAddress = 0, created = "", retention = "" } = file;
  const mostSections = organisation === "L" ? 1 : MOST_SECTIONS;
  const objections = [
    formatFault(file)?.reason,
    (sections.length < 1 || sections.length > mostSections) &&
      `it has ${sections.length} sections, not 1 to ${mostSections}`,
    indexes > MOST_S_INDEXES && `it has ${indexes} indexes; an S-file takes up to ${MOST_S_INDEXES}`,
  ];
  const objection = objections.find((reason) => typeof reason === "string");
  if (objection !== undefined) throw new Refusal("bad-parameters", `${name} cannot be made: ${objection}`);
  for (const { records } of sections) checkCount(records);
  // Encoding refuses whatever does not fit its field, and must do so before anything is written.
  vtocRecord.encode({ indexes, keyAddress, created, retention });
}

/** Adds VTOC records for new extents to a file's part, and counts them in its first. */
function addExtents({ volume, section, entries }: Part, file: Described, extents: readonly SectorRun[]): void {
  const {
    name,
    organisation,
    recordLength,
    blocking,
    indexes = 0,
    keyAddress = 0,
    created = "",
    retention = "",
  } = file;
  const shared = { name, organisation, recordLength, blocking, indexes, keyAddress, created, retention };
  for (const { base, length } of extents) {
    entries.push(volume.addEntry({ ...shared, section, extent: entries.length, base, length, lrn: 0, extents: 0 }));
  }
  volume.setField(entries[0], "extents", entries.length);
}

function earlierSelf(file: ExtentFile, earlier: ExtentFile | undefined): ExtentFile {
  if (earlier?.stretches.length !== file.stretches.length) return file;
  return earlier.stretches.every(({ entry }, at) => entry === file.stretches[at].entry) ? earlier : file;
}

/** The files of a set of volumes. Opening checks the labels, FSATs and VTOCs. */
export class Store implements FileStore {
  readonly findings = new Findings();
  readonly provisional = new Set<string>();
  /** The character set of the records. */
  readonly charset: Charset;
  /** Names are ISO 646 whatever the records are, so they follow `charset` only into a national variant. */
  readonly nameCharset: Charset;
  volumes: readonly Volume[] = [];
  /** The files whose contents have been checked, and must not be reported on twice. */
  readonly checked = new Set<RecordFile>();
  readonly #options: VolumeOptions;
  #files: ExtentFile[] = [];
  #byName: Map<string, ExtentFile[]> | undefined;

  constructor(images: readonly Image[], settings: Settings, reach: number) {
    this.charset = settings.charset === undefined ? iso646 : charsetNamed(String(settings.charset));
    this.nameCharset = this.charset.name.startsWith(iso646.name) ? this.charset : iso646;
    const { interlace } = checkedOptions(OPEN_SETTINGS, settings);
    this.#options = {
      charset: this.nameCharset,
      interlace: interlace === undefined ? undefined : Number(interlace),
      reach,
      findings: this.findings,
    };
    this.setVolumes(images.map((image) => this.readVolume(image)));
  }

  /** Reads an image as this set does, without adding it. */
  readVolume(image: Image): Volume {
    return new Volume(image, this.volumes.length, this.#options);
  }

  /** Makes these volumes the set. A file that keeps all its extents and gains none stays the same object. */
  setVolumes(volumes: readonly Volume[]): void {
    const known = new Map(this.#files.map((file) => [file.head, file]));
    this.volumes = volumes;
    for (const [index, volume] of volumes.entries()) {
      volume.index = index;
      volume.errors.clear();
    }
    const files = assembleFiles(volumes);
    this.#setFiles(files);
    for (const file of files) file.listedName = this.uniqueName(file);
    checkDirectories(volumes, files);
    this.#setFiles(files.map((file) => earlierSelf(file, known.get(file.head))));
  }

  get volumeNames(): string[] {
    return this.volumes.map((volume) => volume.name);
  }

  get files(): readonly ExtentFile[] {
    return this.#files;
  }

  get mayLackFiles(): boolean {
    return this.volumes.some(
      ({ mayLackEntries, errors }) => mayLackEntries || errors.has(rules.fileName) || errors.has(rules.organisation),
    );
  }

  /** Whether a volume lacks its label, its end or a part of its directory, none of which can be made up. */
  get isBeyondRepair(): boolean {
    const lacks = [rules.labelLost, rules.imageCut, rules.unreadable];
    return this.volumes.some(({ errors }) => lacks.some((rule) => errors.has(rule)));
  }

  /** The file's name, with `@` and its volume if an earlier file has the same one. */
  uniqueName(file: ExtentFile): string {
    const namesakes = this.#namesakes(file.name);
    const name = file.name === "" ? "(unnamed)" : file.name;
    if (namesakes.length === 0 || namesakes[0] === file) return name;
    const { volume } = file.parts[0];
    const isClear = volume.name !== "" && this.volumes.every((other) => other === volume || other.name !== volume.name);
    return `${name}@${isClear ? volume.name : volume.index + 1}`;
  }

  find(name: string, volume?: string): ExtentFile | undefined {
    return this.#namesakes(name).find(
      (file) => volume === undefined || file.parts.some((part) => part.volume.name === volume),
    );
  }

  companion(name: string, data: RecordFile): ExtentFile | undefined {
    const isBeside = ({ parts }: ExtentFile, { sections }: RecordFile): boolean =>
      parts.some(({ volume }) => sections.some((section) => section.volume === volume.index));
    const isTaken = (file: ExtentFile): boolean =>
      this.#files.some(
        (other) => stemOf(other.name) === stemOf(data.name) && isIndexed(other) && isBeside(file, other),
      );
    const namesakes = this.#namesakes(name);
    const beside = namesakes.find((file) => isBeside(file, data));
    if (beside !== undefined) return beside;
    const unclaimed = namesakes.filter((file) => !isTaken(file));
    return unclaimed.length === 1 ? unclaimed[0] : undefined;
  }

  named(name: string): ExtentFile {
    return findByName("file", name, this.#files, (file) => this.uniqueName(file));
  }

  freeSectors(volumeName?: string): number {
    const volumes = volumeName === undefined ? this.volumes : [this.#volumeNamed(volumeName)];
    return sectorsIn(volumes.flatMap((volume) => merged(volume.free)));
  }

  report(
    rule: Rule,
    file: RecordFile,
    { medium, offset, sector }: Place,
    message: string,
    cause?: string | number,
    lost?: Lost,
  ): void {
    this.findings.add(rule, medium, offset, message, { sector, file: file.listedName, cause, lost });
  }

  assertWritable(file?: RecordFile): void {
    for (const { disk, errors } of this.volumes) {
      const [fault] = errors.values();
      const image = disk.medium.name;
      if (!disk.isWritable) throw new Refusal("read-only", `${image} is open only for reading`);
      if (fault !== undefined) {
        const step = this.isBeyondRepair ? COPY_STEP : REPAIR_STEP;
        throw new Refusal("damaged", `${image} takes no changes while it has this fault: ${fault}. ${step}`);
      }
    }
    if (file?.isComplete === false) throw lackOfVolume(file, "change");
  }

  createFiles(files: readonly NewFile[]): ExtentFile[] {
    this.assertWritable();
    const allocation = new Allocation();
    const plans = files.map((file, at) => {
      checkParameters(file);
      const isAnywhere = file.sections.some(({ volume }) => volume === undefined);
      const homes = isAnywhere ? this.volumes : file.sections.map(({ volume = "" }) => this.#volumeNamed(volume));
      this.#checkName(file, [...this.#filesOn(homes), ...files.slice(0, at)]);
      const sections: PlannedSection[] = [];
      for (const section of file.sections) sections.push(this.#planSection(allocation, file, section, sections));
      return sections;
    });
    allocation.commit();
    const made = files.map((described, at) => {
      const parts = plans[at].map(({ volume, extents }, section): Part => {
        const part = { volume, section, entries: [] };
        addExtents(part, described, extents);
        return part;
      });
      const file = new ExtentFile(parts, described);
      file.format();
      return file;
    });
    this.#setFiles([...this.#files, ...made]);
    return made;
  }

  enlarge(given: RecordFile, records: number, volumeName?: string): void {
    const file = this.#own(given);
    checkCount(records);
    const last = file.parts[file.parts.length - 1];
    const volume = volumeName === undefined ? last.volume : this.#volumeNamed(volumeName);
    const part = volume === last.volume ? last : this.#nextSection(file, volume);
    const allocation = new Allocation();
    const extents = allocation.take(volume, file, records, part.entries.length);
    allocation.commit();
    addExtents(part, file, extents);
    if (part !== last) file.parts.push(part);
    const firstNew = file.capacity + 1;
    file.remap();
    file.format(firstNew);
  }

  rename(given: RecordFile, name: string): void {
    const file = this.#own(given);
    const others = this.#filesOn(file.parts.map((part) => part.volume)).filter((other) => other !== file);
    const { organisation, recordLength, blocking, indexes } = file;
    this.#checkName({ name, organisation, recordLength, blocking, indexes }, others);
    for (const { volume, entry } of file.stretches) volume.setField(entry, "name", name);
    file.name = file.listedName = name;
    this.#setFiles(this.#files);
  }

  deleteFiles(given: readonly RecordFile[]): void {
    const files = new Set(given.map((file) => this.#own(file)));
    const parts = [...files].flatMap((file) => file.parts);
    const allocation = new Allocation();
    for (const { volume, entries } of parts) allocation.release(volume, entries);
    allocation.commit();
    for (const { volume, entries } of parts) for (const entry of entries) volume.removeEntry(entry);
    this.#setFiles(this.#files.filter((file) => !files.has(file)));
  }

  #setFiles(files: ExtentFile[]): void {
    this.#files = files;
    this.#byName = undefined;
  }

  #namesakes(name: string): readonly ExtentFile[] {
    if (this.#byName === undefined) {
      this.#byName = new Map();
      for (const file of this.#files) this.#byName.set(file.name, [...(this.#byName.get(file.name) ?? []), file]);
    }
    return this.#byName.get(name) ?? [];
  }

  #filesOn(volumes: readonly Volume[]): ExtentFile[] {
    return this.#files.filter((file) => file.parts.some((part) => volumes.includes(part.volume)));
  }

  /** One of this set's files, once it is known that it may be changed. */
  #own(given: RecordFile): ExtentFile {
    const file = this.#files.find((own) => own === given);
    if (file === undefined) throw new UsageError(`${given.name} is not, or is no longer, a file of these volumes`);
    this.assertWritable(file);
    return file;
  }

  #volumeNamed(name: string): Volume {
    const volume = this.volumes.find((candidate) => candidate.name.toUpperCase() === name.toUpperCase());
    if (volume !== undefined) return volume;
    throw new Refusal("no-volume", `no volume is named "${name}"${suggestion(name, this.volumeNames)}`);
  }

  #checkName(file: Described, others: readonly Described[]): void {
    const { name } = file;
    const isStorable = [...storedName(name, this.nameCharset)].every(
      (character) => this.nameCharset.codeOf(character.charCodeAt(0)) >= 0,
    );
    if (!isWellFormed(name) || !isStorable || name.length > vtocRecord.sizes.name) {
      throw new Refusal(
        "bad-name",
        `the file name "${name}" is not 1 to 8 ${this.nameCharset.name} characters without spaces`,
      );
    }
    const other = others.find((candidate) => clashes(file, candidate));
    if (other === undefined) return;
    const isSame = other.name.toUpperCase() === name.toUpperCase();
    const why = isSame ? "already exists" : "exists, and an indexed file's first six characters must be its own";
    // An index file can have no other name.
    const step = /^[IM][1-4$]/.test(name) ? "; mv renames that file" : "";
    throw new Refusal("name-taken", `the name ${name} is taken: ${other.name} ${why}${step}`);
  }

  #planSection(
    allocation: Allocation,
    file: NewFile,
    wanted: NewSection,
    earlier: readonly PlannedSection[],
  ): PlannedSection {
    const homes = wanted.volume === undefined ? this.volumes : [this.#volumeNamed(wanted.volume)];
    let refusal: Refusal | undefined;
    for (const volume of homes.filter((home) => earlier.every((section) => section.volume !== home))) {
      try {
        return { volume, extents: allocation.take(volume, file, wanted.records, 0) };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal ??= error;
      }
    }
    throw refusal ?? new Refusal("bad-parameters", `each section of ${file.name} needs a volume of its own`);
  }

  #nextSection(file: ExtentFile, volume: Volume): Part {
    if (file.parts.length >= (file.organisation === "L" ? 1 : MOST_SECTIONS)) {
      throw new Refusal("extent-limit", `${file.name} has all the sections that it may have`);
    }
    this.#checkName(file, this.#filesOn([volume]));
    return { volume, section: file.parts.length, entries: [] };
  }
}

/** Throws if an image has neither a label nor a VTOC. */
export function checkIsToss({ label, directory, disk }: Volume): void {
  if (label !== undefined || directory !== undefined) return;
  throw new InputError(
    `${disk.medium.name} has no TOSS volume label at offset 0 and no VTOC after it; extract --salvage may still find records`,
  );
}

/** Opens a volume set: media to read, or drafts to change. */
export function openStore(images: readonly Image[], settings: Settings = {}): Store {
  const store = new Store(images, settings, NEAR_THE_LABEL);
  store.volumes.forEach(checkIsToss);
  return store;
}
