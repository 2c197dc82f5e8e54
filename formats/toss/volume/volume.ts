import { writeUint } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { mediumOf, type Image } from "../../media/draft.ts";
import type { FindingContext, Findings, Rule } from "../../media/findings.ts";
import { fsatEntry } from "../layouts/fsat-entry.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import { SECTOR } from "./blocking.ts";
import { detectForm } from "./detect.ts";
import type { Device } from "./devices.ts";
import { findDirectory, type Directory } from "./directory.ts";
import { LogicalDisk } from "./disk.ts";
import { entriesIn, oddities, unusedEntry, type Entry, type VtocField } from "./entries.ts";
import {
  agreement,
  freeExtentsIn,
  FSAT_ENTRIES_PER_SECTOR,
  FSAT_LAYOUTS,
  type FreeExtent,
  type FsatLayout,
} from "./fsat.ts";
import { deviceOf, labelState, possibleSizes, readLabel, type Label } from "./label.ts";
import { storedName } from "./names.ts";
import { FREE, USED, type Place } from "./record-file.ts";
import { between, endOf, without, type SectorRun } from "./sector-runs.ts";

export interface VolumeOptions {
  /** The character set of names. */
  readonly charset: Charset;
  readonly interlace: number | undefined;
  /** How many sectors to search for a VTOC that the label does not lead to. */
  readonly reach: number;
  readonly findings: Findings;
}

/** With this many oddities, a VTOC record is not a damaged entry but other bytes. */
const GARBLED = 3;

function* sectorNumbers(span: SectorRun, present: number): Generator<number> {
  for (let sector = span.base; sector < Math.min(endOf(span), present); sector++) yield sector;
}

/** One image with its label, FSAT and VTOC, which are kept in step with what is written. */
export class Volume {
  readonly disk: LogicalDisk;
  /** Other interlace factors that fit as well as the chosen one. */
  readonly rivalFactors: readonly number[];
  /** Undefined if sector 0 holds no label. */
  readonly label: Label | undefined;
  readonly device: Device | undefined;
  /** The sizes in sectors that such a volume may have, smallest first. */
  readonly sizes: readonly number[];
  /** The sectors that extents may take: more than the image holds if it is cut short. */
  readonly sectors: number;
  readonly directory: Directory | undefined;
  /** The VTOC records of files. */
  readonly entries: Entry[] = [];
  /** The VTOC records that are neither free nor a file's. */
  readonly garbled: Entry[] = [];
  /** The free VTOC records, in their order. */
  readonly vacant: Entry[] = [];
  free: FreeExtent[] = [];
  /** The order in which this volume has the words of an FSAT entry. */
  fsatLayout: FsatLayout = fsatEntry;
  /** The errors in its label, FSAT and VTOC, with the first message of each rule. Any of them forbids writing. */
  readonly errors = new Map<Rule, string>();
  /** An error in its VTOC may have hidden the records of some extents or files. */
  mayLackEntries = false;
  /** What an engine has been told is wrong with its drive. It gives no room meanwhile. */
  driveFault: "throughput error" | "not operable" | undefined;
  readonly #lrnBytes = new Uint8Array(vtocRecord.sizes.lrn);

  constructor(
    image: Image,
    /** Its position in the set. */
    public index: number,
    private readonly options: VolumeOptions,
  ) {
    const { form, rivals } = detectForm(mediumOf(image), options.interlace);
    this.disk = new LogicalDisk(image, form);
    this.rivalFactors = rivals;
    const present = this.disk.sectors;
    const label = readLabel(this.disk, options.charset.name);
    this.label = labelState(label, present) === "absent" ? undefined : label;
    this.device = deviceOf(label, present);
    this.sizes = possibleSizes(label, this.device, present);
    this.sectors = this.sizes.find((size) => size >= present) ?? present;
    this.directory = findDirectory(this.disk, this.label, options.reach);
    if (this.directory !== undefined) this.#readDirectory(this.directory);
  }

  get name(): string {
    return this.label?.name ?? "";
  }

  /** For messages: its name, or else its image's. */
  get title(): string {
    return this.name === "" ? this.disk.medium.name : this.name;
  }

  /** The label, the loader, the FSAT and the VTOC. */
  get reserved(): SectorRun {
    return between(0, this.directory === undefined ? 0 : endOf(this.directory.vtoc));
  }

  get fsatCapacity(): number {
    return (this.directory?.fsat.length ?? 0) * FSAT_ENTRIES_PER_SECTOR;
  }

  place(address: number): Place {
    const { disk, index } = this;
    return { volume: index, medium: disk.medium, offset: disk.offset(address), sector: Math.floor(address / SECTOR) };
  }

  /** Adds a finding about the label, the FSAT or the VTOC. */
  report(rule: Rule, address: number, message: string, where: Omit<FindingContext, "sector"> = {}): void {
    const { medium, offset, sector } = this.place(address);
    this.options.findings.add(rule, medium, offset, message, { ...where, sector });
    if (rule.severity === "error" && !this.errors.has(rule)) this.errors.set(rule, message);
  }

  setField<Field extends VtocField>(entry: Entry, field: Field, value: Entry[Field]): void {
    const [offset, size] = [vtocRecord.offsets[field], vtocRecord.sizes[field]];
    const bytes = this.#encode({ [field]: value });
    this.disk.write(entry.address + offset, bytes.subarray(offset, offset + size));
    entry[field] = value;
  }

  /** The same as `setField`, but quick: an engine may move the LRN with every record. */
  setLrn(entry: Entry, lrn: number): void {
    if (lrn >>> 0 !== lrn) throw new RangeError(`${lrn} is not a last record number`);
    writeUint(this.#lrnBytes, 0, vtocRecord.sizes.lrn, lrn);
    this.disk.write(entry.address + vtocRecord.offsets.lrn, this.#lrnBytes);
    entry.lrn = lrn;
  }

  /** Fills the first free VTOC record. */
  addEntry(fields: Omit<Entry, "address" | "status">): Entry {
    const entry = { ...fields, address: this.vacant[0].address, status: USED };
    this.disk.write(entry.address, this.#encode(fields));
    this.vacant.shift();
    this.entries.push(entry);
    return entry;
  }

  removeEntry(entry: Entry): void {
    this.disk.write(entry.address, unusedEntry());
    this.entries.splice(this.entries.indexOf(entry), 1);
    this.vacant.push({ ...entry, name: "", status: FREE });
    this.vacant.sort((left, right) => left.address - right.address);
  }

  /** Replaces the FSAT. The spans must fit it. */
  writeFree(spans: readonly SectorRun[]): void {
    const start = (this.directory?.fsat.base ?? 0) * SECTOR;
    const table = new Uint8Array(this.fsatCapacity * fsatEntry.size);
    spans.forEach(({ base, length }, at) => table.set(this.fsatLayout.encode({ base, length }), at * fsatEntry.size));
    this.disk.write(start, table);
    this.free = spans.map(({ base, length }, at) => ({ base, length, address: start + at * fsatEntry.size }));
  }

  #encode(fields: Partial<Omit<Entry, "address">>): Uint8Array {
    const { charset } = this.options;
    return vtocRecord.encode({ ...fields, name: storedName(fields.name ?? "", charset) }, { charset: charset.name });
  }

  #readDirectory({ fsat, vtoc }: Directory): void {
    const { disk } = this;
    for (const number of sectorNumbers(vtoc, disk.sectors)) {
      for (const entry of entriesIn(disk.sector(number), number, this.options.charset)) {
        if (entry.status === FREE) this.vacant.push(entry);
        else if (oddities(entry) >= GARBLED) this.garbled.push(entry);
        else this.entries.push(entry);
      }
    }
    const [ours, other] = FSAT_LAYOUTS.map((layout) => {
      const free = [...sectorNumbers(fsat, disk.sectors)].flatMap((at) => freeExtentsIn(disk.sector(at), at, layout));
      const gapsIn = (size: number): SectorRun[] => without([between(endOf(vtoc), size)], this.entries);
      return { layout, free, score: Math.max(...this.sizes.map((size) => agreement(free, gapsIn(size)))) };
    });
    ({ layout: this.fsatLayout, free: this.free } = other.score > ours.score ? other : ours);
  }
}
