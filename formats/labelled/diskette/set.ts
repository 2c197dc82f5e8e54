import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import { findFile } from "../../access/file-names.ts";
import type { RecordRequest, RecordRun } from "../../access/records.ts";
import { recordRegions, type Region } from "../../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { uniqueNames } from "../../access/unique-names.ts";
import { Findings } from "../../media/findings.ts";
import { geometryText } from "../../media/geometry.ts";
import type { Medium } from "../../media/medium.ts";
import {
  checkAgainstData,
  checkDataSet,
  checkIndexTrack,
  checkOverlaps,
  checkZeroedLabels,
  checkZeroedRecords,
} from "./checks.ts";
import { chains, holdsData, partsOn, type DataSet, type DataSetPart } from "./data-set.ts";
import { dataSetLabel, disketteVolumeLabel } from "./layouts.ts";
import { formatOf, organisationOf, recordsIn, type DataSetRecords } from "./records.ts";
import { rules } from "./rules.ts";
import { Diskette, volumeLabelOffset } from "./volume.ts";

function entryOf(dataSet: DataSet): FileEntry {
  const { name, parts, knownBy } = dataSet;
  const [{ label, blockLength, recordLength, diskette }] = parts;
  let records = 0;
  for (const run of recordsIn(dataSet)) if (!run.isDeleted) records += run.count;
  const { first, last, endOfData } = label;
  return {
    name,
    organisation: organisationOf(formatOf(parts[0])),
    recordLength,
    records,
    bytes: parts.reduce((sum, { extent }) => sum + extent.length, 0),
    charset: diskette.charset,
    ...(knownBy === "sectors" && { formatSource: "user" }),
    details: {
      blockLength,
      first,
      last,
      endOfData,
      created: label.created || undefined,
      ...(knownBy === "deleted label" ? { deleted: true } : {}),
    },
  };
}

function summaryOf(diskette: Diskette): VolumeSummary {
  const { volumeLabel, geometry, disk } = diskette;
  return {
    name: volumeLabel?.serial ?? "",
    description: `IBM-labelled diskette, ${geometryText(geometry)}`,
    geometry: diskette.exactGeometry,
    capacity: disk.payload.size,
    details: { owner: volumeLabel?.owner, deletedLabels: partsOn(diskette, "DDR1").map(({ label }) => label.name) },
  };
}

/** The data sets that a set lists. */
interface Contents {
  readonly live: readonly (readonly DataSetPart[])[];
  readonly deleted: readonly DataSetPart[];
  readonly found?: readonly DataSetPart[];
}

/** Deleted labels that still describe data. */
function remainsOn(diskettes: readonly Diskette[]): DataSetPart[] {
  return diskettes.flatMap((one) => partsOn(one, "DDR1")).filter(holdsData);
}

/** The data sets of one or more diskettes. */
export class DisketteSet implements VolumeSet {
  readonly volumes: readonly VolumeSummary[];
  readonly charset: Charset;
  readonly files: readonly FileEntry[];
  readonly findings = new Findings();
  readonly provisional: ReadonlySet<string> = new Set();
  readonly #dataSets: readonly DataSet[];
  /** The data sets that have been read, so that reading one again reports nothing twice. */
  readonly #checked = new Set<DataSet>();

  constructor(
    readonly diskettes: readonly Diskette[],
    { live, deleted, found = [] }: Contents,
    { charset }: Settings,
  ) {
    const all = [
      ...live.map((parts) => ({ parts, knownBy: "label" as const })),
      ...deleted.map((part) => ({ parts: [part], knownBy: "deleted label" as const })),
      ...found.map((part) => ({ parts: [part], knownBy: "sectors" as const })),
    ];
    const names = uniqueNames(all.map(({ parts }) => parts[0].label.name));
    this.#dataSets = all.map((dataSet, index) => ({ ...dataSet, name: names[index] }));
    this.volumes = diskettes.map(summaryOf);
    this.charset = charset === undefined ? diskettes[0].charset : charsetNamed(String(charset));
    this.files = this.#dataSets.map(entryOf);
    for (const diskette of diskettes) {
      checkIndexTrack(diskette, this.findings);
      checkZeroedLabels(diskette, partsOn(diskette, "HDR1"), this.findings);
    }
    for (const dataSet of this.#live()) checkDataSet(dataSet, this.findings);
  }

  dataSetNamed(name: string): DataSet {
    return this.#dataSets[this.files.indexOf(findFile(name, this.files))];
  }

  *records({ name }: FileEntry, { deleted = false }: RecordRequest): Generator<RecordRun> {
    const dataSet = this.#dataSets.find((known) => known.name === name);
    for (const run of dataSet === undefined ? [] : this.#read(dataSet)) if (run.isDeleted === deleted) yield run;
  }

  *regions(volume: number): Generator<Region> {
    const own = this.diskettes[volume];
    const { disk, slots, indexBytes } = own;
    const label = { role: "system", options: { charset: own.charset.name } } as const;
    if (own.volumeLabel !== undefined) {
      const extents = [{ offset: volumeLabelOffset(disk), length: disketteVolumeLabel.size }];
      yield { ...label, name: "VOL1 label", layout: disketteVolumeLabel, extents };
    }
    for (const { offset, label: fields } of slots.filter((slot) => /^[HD]DR1$/.test(slot.label.identifier))) {
      const extents = [{ offset, length: dataSetLabel.size }];
      yield { ...label, name: `${fields.name} ${fields.identifier} label`, layout: dataSetLabel, extents };
    }
    const upTo = (offset: number, end: number): Region["extents"] =>
      offset < disk.payload.size ? [{ offset, length: Math.min(end, disk.payload.size) - offset }] : [];
    yield { name: "index cylinder", role: "system", gap: true, extents: upTo(0, indexBytes) };
    for (const dataSet of this.#dataSets) {
      const file = dataSet.name;
      for (const run of recordsIn(dataSet)) {
        for (const region of recordRegions(disk, file, [run]))
          yield run.isDeleted ? { ...region, name: `${file} deleted record ${region.record}` } : region;
      }
      for (const { extent, endOfData } of dataSet.parts.filter((part) => part.diskette === own)) {
        yield { name: `${file} slack`, role: "data", file, gap: true, extents: upTo(extent.offset, endOfData) };
        yield {
          name: `${file} unused`,
          role: "free",
          file,
          gap: true,
          extents: upTo(endOfData, extent.offset + extent.length),
        };
      }
    }
    yield { name: "in no data set", role: "free", gap: true, extents: upTo(indexBytes, Infinity) };
  }

  checkExtents(): void {
    checkOverlaps(this.#live(), this.findings);
  }

  check(): void {
    this.checkExtents();
    for (const dataSet of this.#live()) checkZeroedRecords(dataSet.name, () => this.#read(dataSet), this.findings);
    for (const { diskette, offset, label } of remainsOn(this.diskettes)) {
      const message = `the deleted label of ${label.name} still describes data; --deleted-labels list makes it a file`;
      this.findings.add(rules.deleted, diskette.disk, offset, message, { cause: offset });
    }
  }

  *#read(dataSet: DataSet): Generator<DataSetRecords> {
    const findings = this.#checked.has(dataSet) ? new Findings() : this.findings;
    const where = { file: dataSet.name };
    checkAgainstData(dataSet, findings);
    yield* recordsIn(dataSet, (kind, disk, offset, message) => findings.add(rules[kind], disk, offset, message, where));
    this.#checked.add(dataSet);
  }

  #live(): DataSet[] {
    return this.#dataSets.filter((dataSet) => dataSet.knownBy === "label");
  }
}

export function openDiskettes(media: readonly Medium[], settings: Settings): DisketteSet {
  const diskettes = media.map((medium) => new Diskette(medium));
  const live = chains(diskettes.flatMap((one) => partsOn(one, "HDR1")));
  const deleted = settings.deletedLabels === "list" ? remainsOn(diskettes) : [];
  return new DisketteSet(diskettes, { live, deleted }, settings);
}
