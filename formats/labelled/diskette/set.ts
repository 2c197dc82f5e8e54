import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import type { RecordRequest, RecordRun } from "../../access/records.ts";
import { recordRegions, type Region } from "../../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { uniqueNames } from "../../access/unique-names.ts";
import { Findings } from "../../media/findings.ts";
import { geometryText } from "../../media/geometry.ts";
import { formatName } from "../../media/labels/format.ts";
import type { Medium } from "../../media/medium.ts";
import { checkAgainstData, checkDataSet, checkIndexTrack, checkOverlaps, checkZeroedLabels } from "./checks.ts";
import { chains, partOf, type DataSet, type DataSetPart } from "./data-set.ts";
import { dataSetLabel, disketteVolumeLabel } from "./layouts.ts";
import { formatOf, recordsIn, type DataSetRecords } from "./records.ts";
import { rules } from "./rules.ts";
import { Diskette, volumeLabelOffset } from "./volume.ts";

function partsOn(diskette: Diskette, identifier: "HDR1" | "DDR1"): DataSetPart[] {
  return diskette.slots.filter(({ label }) => label.identifier === identifier).map((slot) => partOf(diskette, slot));
}

function entryOf(dataSet: DataSet): FileEntry {
  const { name, parts, isDeleted } = dataSet;
  const [{ label, blockLength, recordLength, diskette }] = parts;
  let records = 0;
  for (const run of recordsIn(dataSet)) if (!run.isDeleted) records += run.count;
  const { first, last, endOfData } = label;
  return {
    name,
    organisation: formatName(formatOf(parts[0])).replace("D", "V"),
    recordLength,
    records,
    bytes: parts.reduce((sum, { extent }) => sum + extent.length, 0),
    charset: diskette.charset,
    details: {
      blockLength,
      first,
      last,
      endOfData,
      created: label.created || undefined,
      ...(isDeleted ? { deleted: true } : {}),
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

/** The data sets of one or more diskettes. */
export class DisketteSet implements VolumeSet {
  readonly volumes: readonly VolumeSummary[];
  readonly charset: Charset;
  readonly files: readonly FileEntry[];
  readonly findings = new Findings();
  readonly provisional: ReadonlySet<string> = new Set();
  readonly #diskettes: readonly Diskette[];
  readonly #dataSets: readonly DataSet[];
  /** Deleted labels that still describe data. */
  readonly #remains: readonly DataSetPart[];
  /** The data sets that have been read, so that reading one again reports nothing twice. */
  readonly #checked = new Set<DataSet>();

  constructor(media: readonly Medium[], { charset, deletedLabels }: Settings) {
    const diskettes = (this.#diskettes = media.map((medium) => new Diskette(medium)));
    this.#remains = diskettes
      .flatMap((one) => partsOn(one, "DDR1"))
      .filter((part) => part.endOfData > part.extent.offset);
    const live = chains(diskettes.flatMap((one) => partsOn(one, "HDR1")));
    const all = [...live, ...(deletedLabels === "list" ? this.#remains.map((part) => [part]) : [])];
    const names = uniqueNames(all.map(([{ label }]) => label.name));
    this.#dataSets = all.map((parts, index) => ({ name: names[index], parts, isDeleted: index >= live.length }));
    this.volumes = diskettes.map(summaryOf);
    this.charset = charset === undefined ? diskettes[0].charset : charsetNamed(String(charset));
    this.files = this.#dataSets.map(entryOf);
    for (const diskette of diskettes) {
      checkIndexTrack(diskette, this.findings);
      checkZeroedLabels(diskette, partsOn(diskette, "HDR1"), this.findings);
    }
    for (const dataSet of this.#live()) checkDataSet(dataSet, this.findings);
  }

  *records({ name }: FileEntry, { deleted = false }: RecordRequest): Generator<RecordRun> {
    const dataSet = this.#dataSets.find((known) => known.name === name);
    for (const run of dataSet === undefined ? [] : this.#read(dataSet)) if (run.isDeleted === deleted) yield run;
  }

  *regions(volume: number): Generator<Region> {
    const own = this.#diskettes[volume];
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

  check(): void {
    checkOverlaps(this.#live(), this.findings);
    for (const dataSet of this.#live()) for (const run of this.#read(dataSet)) void run;
    for (const { diskette, offset, label } of this.#remains) {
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
    return this.#dataSets.filter((dataSet) => !dataSet.isDeleted);
  }
}
