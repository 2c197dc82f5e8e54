import { toHex } from "../../../codecs/bytes.ts";
import type { Value } from "../../../codecs/layout.ts";
import type { FindingContext, Rule } from "../../media/findings.ts";
import { extent, type SectorAddress } from "../layouts/addresses.ts";
import {
  format1,
  format2,
  format3,
  FORMAT_1_ID,
  FORMAT_2_KEY,
  FORMAT_3_KEY,
  TABLE_ENTRIES,
} from "../layouts/file-labels.ts";
import { MIRAM_MARK } from "../layouts/miram-label.ts";
import type { SlotFormat } from "../layouts/slot-sizes.ts";
import { asWarning, rules } from "../rules.ts";
import {
  addressText,
  HEADS,
  isNoAddress,
  offsetAt,
  packTypeFor,
  runEnd,
  runOf,
  SECTOR,
  uncovered,
  type PackType,
  type Run,
} from "./geometry.ts";
import type { Surface } from "./surface.ts";

export type LabelKind = 1 | 2 | 3 | "free" | "other";

export function labelKind(sector: Uint8Array): LabelKind {
  if (sector[format1.offsets.id] === FORMAT_1_ID) return 1;
  if (sector[0] === FORMAT_2_KEY) return 2;
  if (toHex(sector, 0, format3.sizes.key) === FORMAT_3_KEY) return 3;
  return sector[0] === 0 && sector[format1.offsets.id] === 0 ? "free" : "other";
}

export interface PartitionRun extends Run {
  /** From 1. */
  readonly partition: number;
}

/** A file's labels on one pack, and the tracks that they give it. */
export interface Section {
  /** As read or made. Its extents and links are not kept up to date; the fields below are. */
  readonly label: Value<typeof format1>;
  /** Likewise. Undefined if the format 2 label cannot be found. */
  readonly partitionLabel: Value<typeof format2> | undefined;
  /** The offsets on the pack of the format 1 label, the format 2 and any format 3s. */
  labels: number[];
  /** Those that lie on the pack. */
  extents: Run[];
  /** Each partition as far as its runs lie on the pack. */
  table: PartitionRun[];
  /** The errors in these labels. */
  readonly faults: Rule[];
  /** Its format 2 label is not in the form that we know, and that has been reported. */
  readonly isStrange?: boolean;
  /** Set by salvage, where labels that are lost have been made up in memory. */
  readonly guess?: {
    /** What was guessed, and from what. */
    readonly text: string;
    readonly slots?: SlotFormat;
    /** Why each record may be wrong. */
    readonly doubt?: string;
  };
}

/** Whether Platter made the file, so that a difference from our choices is damage. */
export function isOwn({ partitionLabel }: Pick<Section, "partitionLabel">): boolean {
  return partitionLabel?.mark === MIRAM_MARK;
}

/** A partition's tracks. Without a table that can be read, all that can be done is to take the file for one partition. */
export function runsOf(section: Section, partition: number): readonly Run[] {
  if (section.partitionLabel === undefined || (section.isStrange === true && section.table.length === 0))
    return partition === 1 ? section.extents : [];
  return section.table.filter((run) => run.partition === partition);
}

/** The entries of a format 2 label's table that could lie on some pack, with nothing to check them against. */
export function tableOf({ table }: Value<typeof format2>): PartitionRun[] {
  const tracks = packTypeFor(Infinity).cylinders * HEADS;
  return table.filter((run) => run.partition > 0 && run.tracks > 0 && runEnd(run) <= tracks);
}

export interface VtocContext {
  readonly surface: Surface;
  readonly type: PackType;
  /** The kind of each of the VTOC's sectors, by offset. */
  readonly kinds: ReadonlyMap<number, LabelKind>;
  /** The labels that files have taken so far. */
  readonly claimed: Set<number>;
  report(rule: Rule, offset: number, message: string, where: FindingContext): void;
}

const TABLE_ENTRY_SIZE = format2.sizes.table / TABLE_ENTRIES;

/** Follows one file's labels, and reports what is wrong with them. */
class SectionReader {
  readonly #label: Value<typeof format1>;
  readonly #labels: number[];
  readonly #extents: Run[] = [];
  readonly #faults: Rule[] = [];
  #isStrange = false;

  constructor(
    private readonly context: VtocContext,
    offset: number,
  ) {
    this.#label = format1.decode(context.surface.read(offset, SECTOR));
    this.#labels = [offset];
  }

  read(): Section {
    const [label, [offset]] = [this.#label, this.#labels];
    this.#addExtents(label.extents, offset + format1.offsets.extents);
    if (isNoAddress(label.format2)) {
      this.#report(
        rules.noPartitions,
        offset + format1.offsets.format2,
        "has no format 2 label, and is read as one partition",
      );
    }
    const second = this.#follow(label.format2, offset + format1.offsets.format2, 2);
    const partitionLabel = second === undefined ? undefined : format2.decode(this.context.surface.read(second, SECTOR));
    let table: PartitionRun[] = [];
    if (second !== undefined && partitionLabel !== undefined) {
      // The format 2 label has been seen only in its form for SAT files.
      const isKnownForm = label.type.name === "SAT" || isOwn({ partitionLabel });
      const isLinked = isKnownForm || this.#extents.length < label.extentCount || this.#isLabel(partitionLabel.format3);
      if (isLinked) this.#readFormat3s(this.#follow(partitionLabel.format3, second + format2.offsets.format3, 3));
      table = this.#readTable(partitionLabel, second + format2.offsets.table, isKnownForm);
    }
    if (this.#faults.length === 0 && this.#extents.length !== label.extentCount) {
      const message = `has ${this.#extents.length} extents, but its label counts ${label.extentCount}`;
      this.#report(rules.extentCount, offset + format1.offsets.extentCount, message);
    }
    const [labels, extents, faults, isStrange] = [this.#labels, this.#extents, this.#faults, this.#isStrange];
    return { label, partitionLabel, labels, extents, table, faults, isStrange };
  }

  #isLabel(link: SectorAddress): boolean {
    return this.context.kinds.has(offsetAt(link, this.context.type) ?? -1);
  }

  #report(rule: Rule, offset: number, message: string): undefined {
    if (rule.severity === "error") this.#faults.push(rule);
    this.context.report(rule, offset, `${this.#label.name} ${message}`, { file: this.#label.name });
    return undefined;
  }

  /** The label that a link leads to; undefined at the chain's end, or where it is wrong. */
  #follow(link: SectorAddress, linkOffset: number, kind: 2 | 3): number | undefined {
    if (isNoAddress(link)) return undefined;
    const { type, kinds, claimed } = this.context;
    const offset = offsetAt(link, type) ?? -1;
    const place = addressText(link);
    if (offset === this.#labels[0] || (claimed.has(offset) && this.#labels.includes(offset)))
      return this.#report(rules.chainLoop, linkOffset, `has a chain of labels that loops back to ${place}`);
    if (kinds.get(offset) !== kind || claimed.has(offset)) {
      const why = claimed.has(offset) ? "is another file's" : kinds.has(offset) ? "holds none" : "is outside the VTOC";
      return this.#report(
        rules.chainBroken,
        linkOffset,
        `should have a format ${kind} label at ${place}, which ${why}`,
      );
    }
    claimed.add(offset);
    this.#labels.push(offset);
    return offset;
  }

  #readFormat3s(first: number | undefined): void {
    for (let offset = first; offset !== undefined;) {
      const label = format3.decode(this.context.surface.read(offset, SECTOR));
      this.#addExtents(label.keyExtents, offset + format3.offsets.keyExtents);
      this.#addExtents(label.extents, offset + format3.offsets.extents);
      offset = this.#follow(label.next, offset + format3.offsets.next, 3);
    }
  }

  #addExtents(extents: readonly Value<typeof extent>[], offset: number): void {
    const { type } = this.context;
    for (const [index, stored] of extents.entries()) {
      if (stored.type === 0) continue;
      const run = runOf(stored, type);
      if (run !== undefined) this.#extents.push(run);
      else {
        const range = `from ${addressText(stored.low)} to ${addressText(stored.high)}`;
        const message = `has an extent ${range}, which is no part of an ${type.name}'s ${type.cylinders} cylinders of ${HEADS} heads`;
        this.#report(rules.extentOffPack, offset + index * extent.size, message);
      }
    }
  }

  #readTable(label: Value<typeof format2>, offset: number, isKnownForm: boolean): PartitionRun[] {
    const table: PartitionRun[] = [];
    const ended = new Set<number>();
    // Whether OS/3 clears the entries that it does not count is not known.
    const counted = isOwn({ partitionLabel: label }) ? TABLE_ENTRIES : label.tableCount || TABLE_ENTRIES;
    for (const [index, run] of label.table.entries()) {
      if (run.partition === 0 || run.tracks === 0 || ended.has(run.partition)) continue;
      const isOffPack = runEnd(run) > this.context.type.cylinders * HEADS;
      const fault = isOffPack ? "lie off the pack" : this.#faultOf(run, table);
      const isSure = isKnownForm && index < counted;
      // After an earlier fault the extents cannot be trusted, and this would be the same cause again.
      if (fault !== undefined && this.#faults.length === 0 && !this.#isStrange) {
        const message = `has tracks ${run.track} to ${runEnd(run) - 1} in partition ${run.partition}, which ${fault}`;
        const place = offset + index * TABLE_ENTRY_SIZE;
        if (isSure) this.#report(rules.partitionTable, place, message);
        else this.#report(asWarning(rules.partitionTable), place, `${message}; the table may have another form`);
        this.#isStrange = !isSure;
      }
      if (isOffPack) ended.add(run.partition);
      else if (fault === undefined || index < counted) table.push(run);
      if (isOffPack && isSure && !this.#faults.includes(rules.partitionTable)) this.#faults.push(rules.partitionTable);
    }
    const isAnyOwn = table.some((run) => uncovered(run, this.#extents).length === 0);
    return this.#isStrange && !isAnyOwn ? [] : table;
  }

  #faultOf(run: Run, earlier: readonly Run[]): string | undefined {
    if (uncovered(run, this.#extents).length > 0) return "are not all in its extents";
    return earlier.some((other) => other.track < runEnd(run) && run.track < runEnd(other))
      ? "it has already used"
      : undefined;
  }
}

export function readSection(context: VtocContext, offset: number): Section {
  return new SectionReader(context, offset).read();
}
