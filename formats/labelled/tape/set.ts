import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import { findFile } from "../../access/file-names.ts";
import type { RecordRequest, RecordRun } from "../../access/records.ts";
import type { Region } from "../../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { Findings } from "../../media/findings.ts";
import { formatName } from "../../media/labels/format.ts";
import { fieldsIn, isAnsi, type LabelForm } from "../../media/labels/label.ts";
import { volumeLabel } from "../../media/labels/layouts.ts";
import { recordsOf, type OnFault, type PlacedRecords } from "../../media/labels/records.ts";
import type { LabelledVolume } from "../../media/labels/volume.ts";
import type { Medium } from "../../media/medium.ts";
import { checkBlockNumbers, checkBlocks, checkLabels, checkVolume, noteUnknownFormat } from "./checks.ts";
import { filesOn, readVolume, serialOf, type LabelledFile } from "./files.ts";
import { regionsOn } from "./regions.ts";
import { rules } from "./rules.ts";

export function formText(form: LabelForm): string {
  return `${isAnsi(form) ? "ANSI labels in ASCII" : "IBM labels in EBCDIC"}${form.isNumbered ? ", with block numbers" : ""}`;
}

function summaryOf(volume: LabelledVolume): VolumeSummary {
  const { tape, form, labels } = volume;
  const { ansiOwner = "", owner = "" } = fieldsIn(labels, volumeLabel, form) ?? {};
  return {
    name: serialOf(volume),
    description: `tape with ${formText(form)}`,
    used: tape.payload.size,
    details: {
      owner: (ansiOwner.padEnd(volumeLabel.sizes.ansiOwner) + owner).trim(),
      labelCode: isAnsi(form) ? "ascii" : "ebcdic",
      blockNumbers: form.isNumbered,
    },
  };
}

function entryOf({ name, shortName, parts, format, formatSource }: LabelledFile): FileEntry {
  let [blocks, bytes] = [0, 0];
  for (const { volume, section } of parts) {
    blocks += section.blocks;
    bytes += volume.tape.blockOffset(section.firstBlock + section.blocks) - volume.tape.blockOffset(section.firstBlock);
  }
  const { label } = parts[0];
  return {
    name,
    aliases: shortName === undefined ? undefined : [shortName],
    formatSource,
    organisation: formatName(format),
    recordLength: format.recordLength,
    bytes,
    charset: format.charset,
    details: { blockLength: format.blockLength, blocks, sequence: label?.fileSequence, created: label?.created },
  };
}

/** The files of one or more labelled tapes. */
export class TapeSet implements VolumeSet {
  readonly volumes: readonly VolumeSummary[];
  readonly charset: Charset;
  readonly files: readonly FileEntry[];
  readonly findings = new Findings();
  readonly provisional: ReadonlySet<string> = new Set();
  readonly tapes: readonly LabelledVolume[];
  readonly labelled: ReadonlyMap<string, LabelledFile>;
  /** The files whose blocks have been checked, so that reading one again reports nothing twice. */
  readonly #checked = new Set<LabelledFile>();

  constructor(media: readonly Medium[], settings: Settings) {
    const { charset } = settings;
    this.tapes = media.map(readVolume);
    const files = filesOn(this.tapes, settings);
    this.labelled = new Map(files.map((file) => [file.name, file]));
    this.volumes = this.tapes.map(summaryOf);
    this.charset = charset === undefined ? this.tapes[0].form.charset : charsetNamed(String(charset));
    this.files = files.map(entryOf);
    for (const volume of this.tapes) checkVolume(volume, files, this.findings);
    for (const file of files) checkLabels(file, this.findings);
  }

  fileNamed(name: string): LabelledFile {
    return [...this.labelled.values()][this.files.indexOf(findFile(name, this.files))];
  }

  records({ name }: FileEntry, { deleted, isStreamed }: RecordRequest): Iterable<RecordRun> {
    const file = this.labelled.get(name);
    return file === undefined || deleted === true ? [] : this.#read(file, isStreamed);
  }

  regions(volume: number): Iterable<Region> {
    return regionsOn(this.tapes[volume], [...this.labelled.values()]);
  }

  outline(volume: number): Iterable<Region> {
    return regionsOn(this.tapes[volume], [...this.labelled.values()], false);
  }

  check(): void {
    for (const volume of this.tapes) checkBlockNumbers(volume, this.findings);
    for (const file of this.labelled.values()) {
      if (this.#checked.has(file)) continue;
      const records = this.#read(file, true);
      while (records.next().done !== true);
    }
  }

  *#read(file: LabelledFile, isStreamed?: boolean): Generator<PlacedRecords> {
    const findings = this.#checked.has(file) ? new Findings() : this.findings;
    const onFault: OnFault = (kind, tape, offset, message) =>
      findings.add(rules[kind], tape, offset, message, { file: file.name });
    checkBlocks(file, findings);
    noteUnknownFormat(file, findings);
    yield* recordsOf(file.blocks, file.format, onFault, file.loose, isStreamed);
    this.#checked.add(file);
  }
}
