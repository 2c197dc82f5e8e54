import { isFilledWith } from "../../../codecs/bytes.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Fields, InputOf } from "../../../codecs/field.ts";
import type { Input, Layout } from "../../../codecs/layout.ts";
import type { Draft } from "../../media/draft.ts";
import type { Extent } from "../../media/source.ts";
import type { extent } from "../layouts/addresses.ts";
import { format1, format2, format3, TABLE_ENTRIES } from "../layouts/file-labels.ts";
import { format4 } from "../layouts/volume-labels.ts";
import {
  HEADS,
  offsetAt,
  runEnd,
  SECTOR,
  sectorAddress,
  SECTORS_PER_TRACK,
  TRACK,
  trackAddress,
  tracksIn,
  uncovered,
  type Run,
} from "./geometry.ts";
import { mayHaveLostFile } from "./lost-labels.ts";
import { Pack } from "./pack.ts";
import { REPAIR } from "./remedies.ts";
import { isOwn, runsOf, type LabelKind, type PartitionRun, type Section } from "./section.ts";

const EXTENTS_IN_FORMAT_1 = 3;
const EXTENTS_IN_KEY = 4;
const EXTENTS_IN_FORMAT_3 = 13;

/** The extent type is provisional: all that is known is that 0 means unused. */
export function extentOf(run: Run, sequence: number): Input<typeof extent> {
  return { type: 1, sequence, low: trackAddress(run.track), high: trackAddress(runEnd(run) - 1) };
}

function format3sFor(extents: number): number {
  return Math.ceil(Math.max(0, extents - EXTENTS_IN_FORMAT_1) / EXTENTS_IN_FORMAT_3);
}

/** Adds a run to a list: to the run at `last` if it follows on from that, and otherwise at the end. */
function joined<Item extends Run>(runs: readonly Item[], last: number, run: Item): Item[] {
  const isAdjacent = last >= 0 && runEnd(runs[last]) === run.track;
  return isAdjacent ? runs.with(last, { ...runs[last], tracks: runs[last].tracks + run.tracks }) : [...runs, run];
}

/** A pack in a draft. It keeps the VTOC in memory, so make one for each draft, and change the pack only through it. */
export class WritablePack extends Pack {
  /** How far the format 4 label's count was from ours. It may be OS/3's way, or the trace of a lost file, so it is kept. */
  #countBias: number;
  readonly #mayHaveLostFile: boolean;
  #keptRuns: Run[] | undefined;

  constructor(readonly draft: Draft) {
    super(draft.medium);
    this.#countBias = this.format4.unusedLabels - this.unusedLabels;
    this.#mayHaveLostFile = mayHaveLostFile(this);
  }

  /** Free tracks that the image holds. Alternate tracks are taken to be the pack's last. */
  get usableRuns(): Run[] {
    const { cylinders, alternateTracks } = this.format4;
    const onPack = Math.min(this.type.cylinders * HEADS - alternateTracks, (cylinders || Infinity) * HEADS);
    const held = [...this.usedRuns, ...this.sections.flatMap(({ table }) => table), ...this.keptRuns];
    return uncovered({ track: 0, tracks: Math.min(onPack, Math.floor(this.surface.size / TRACK)) }, held);
  }

  /** Free tracks that are not given out, since they may hold a file that has lost its labels. */
  get keptRuns(): readonly Run[] {
    const tracks = this.#mayHaveLostFile ? this.tracksWithData(this.freeRuns) : [];
    return (this.#keptRuns ??= Array.from(tracks, (track) => ({ track, tracks: 1 })));
  }

  /** Throws unless the pack may be changed. Faults in files' labels do not stand in the way of `removed`, if it has one. */
  checkWritable(removed?: Section): void {
    if (this.draft.medium.kind === "tape") {
      throw new UsageError(
        `${this.name} is a dump tape; restore the pack first, with platter image ${this.name} -o pack.img`,
      );
    }
    const isAtFault = removed !== undefined && this.faults.some(({ files }) => files.includes(removed.label.name));
    const fault = this.faults.find(({ files }) => !isAtFault || files.length === 0);
    if (fault === undefined) return;
    throw new InputError(`${this.name} has errors, so it is not changed: ${fault.message}; ${fault.remedy ?? REPAIR}`);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.draft.payload.write(offset, bytes);
  }

  writeSpans(spans: readonly Extent[], bytes: Uint8Array): void {
    let done = 0;
    for (const { offset, length } of spans) this.write(offset, bytes.subarray(done, (done += length)));
  }

  /** Changes some fields of the label at `offset`, and leaves every other byte. */
  patch<F extends Fields>(
    label: Layout<F>,
    offset: number,
    values: { [Name in keyof F & string]?: InputOf<F[Name]> },
  ): void {
    const sector = Uint8Array.from(this.surface.read(offset, label.size));
    for (const name in values) label.set(sector, 0, name, values[name] as InputOf<F[typeof name]>);
    this.write(offset, sector);
  }

  /** Enters a file that has no tracks yet; undefined if the VTOC is full. */
  addSection(description: Input<typeof format1>): Section | undefined {
    const labels = this.#blankLabels().slice(0, 2);
    if (labels.length < 2) return undefined;
    this.#putLabel(labels[1], 2, format2.encode({ blocksPerTrack: SECTORS_PER_TRACK, tracksPerCylinder: HEADS }));
    return this.adoptSection(description, labels[0], labels[1]);
  }

  /** Writes a format 1 label, with no extents yet, for the format 2 label at `second`. */
  adoptSection(description: Input<typeof format1>, first: number, second: number): Section {
    const label = format1.encode({ ...description, highHead: HEADS - 1, format2: sectorAddress(second) });
    this.#putLabel(first, 1, label);
    const section = {
      label: format1.decode(label),
      partitionLabel: format2.decode(this.surface.read(second, SECTOR)),
      labels: [first, second],
      extents: [],
      table: [],
      faults: [],
    };
    this.sections.push(section);
    this.#saveCounts();
    return section;
  }

  /** Frees a file's labels, and so its tracks. */
  removeSection(section: Section): void {
    for (const offset of section.labels) this.#putLabel(offset, "free", new Uint8Array(SECTOR));
    this.sections.splice(this.sections.indexOf(section), 1);
    this.#saveCounts();
  }

  /**
   * Adds blank tracks to a partition, as many of `needed` as there are. With `generous` it adds more: the table has
   * only 20 entries, so a partition that grows by little and little doubles whenever it has to move.
   */
  grow(section: Section, partition: number, needed: number, generous: boolean): void {
    for (let left = needed; left > 0;) {
      const run = this.#pickRun(runsOf(section, partition), left, generous);
      if (run === undefined) return;
      const table = joined(
        section.table,
        section.table.findLastIndex((other) => other.partition === partition),
        { ...run, partition },
      );
      const extents = joined(
        section.extents,
        section.extents.findIndex((other) => runEnd(other) === run.track),
        run,
      );
      if (table.length > TABLE_ENTRIES || !this.saveExtents(section, extents)) return;
      section.table = table;
      this.patch(format2, section.labels[1], { table, tableCount: table.length });
      this.#clear(run);
      left -= run.tracks;
    }
  }

  /** Replaces a file's extents and its table. One without a format 2 label has room for only its first extents. */
  saveTracks(section: Section, extents: readonly Run[], table: readonly PartitionRun[]): void {
    if (section.partitionLabel === undefined) {
      const kept = extents.slice(0, EXTENTS_IN_FORMAT_1);
      this.patch(format1, section.labels[0], { extentCount: kept.length, extents: kept.map(extentOf) });
      section.extents = kept;
    } else if (this.saveExtents(section, extents)) {
      this.patch(format2, section.labels[1], { table, tableCount: table.length });
      section.table = [...table];
    }
  }

  /** Writes a file's extents into its format 1 and format 3 labels; false, with no change, if the VTOC is too full. */
  saveExtents(section: Section, runs: readonly Run[]): boolean {
    const [first, second, ...old] = section.labels;
    const wanted = format3sFor(runs.length);
    const thirds = [...old, ...(wanted > old.length ? this.#blankLabels() : [])].slice(0, wanted);
    if (thirds.length < wanted) return false;
    // A file keeps its extent type and numbering, and a new one follows those that OS/3 made.
    const models = [section, ...this.sections.filter((other) => !isOwn(other))].map(({ label }) => label.extents[0]);
    const { type = 0, sequence = 0 } = models.find((model) => model.type > 0) ?? {};
    const extents = runs.map((run, index) => {
      const stored = section.label.extents.at(index);
      const own = stored !== undefined && stored.type > 0 ? stored : { type, sequence: (sequence + index) & 0xff };
      return { ...extentOf(run, own.sequence), ...(own.type > 0 && { type: own.type }) };
    });
    const linkTo = (index: number): Input<typeof format3>["next"] =>
      index < wanted ? sectorAddress(thirds[index]) : {};
    this.patch(format1, first, { extentCount: extents.length, extents: extents.splice(0, EXTENTS_IN_FORMAT_1) });
    this.patch(format2, second, { format3: linkTo(0) });
    for (const [index, offset] of thirds.entries()) {
      const [keyExtents, rest] = [
        extents.splice(0, EXTENTS_IN_KEY),
        extents.splice(0, EXTENTS_IN_FORMAT_3 - EXTENTS_IN_KEY),
      ];
      if (!old.includes(offset)) this.#putLabel(offset, 3, format3.encode());
      this.patch(format3, offset, { keyExtents, extents: rest, next: linkTo(index + 1) });
    }
    for (const offset of old.slice(wanted)) this.#putLabel(offset, "free", new Uint8Array(SECTOR));
    [section.labels, section.extents] = [[first, second, ...thirds], [...runs]];
    if (wanted !== old.length) this.#saveCounts();
    return true;
  }

  /** Makes the format 4 label's account of the VTOC what Platter would have written. */
  recount(): void {
    this.#countBias = 0;
    this.#saveCounts(true);
  }

  #saveCounts(mayLower: boolean = this.isOwn): void {
    const last = this.labelsOfKind(1).at(-1);
    const stated = format4.get(this.surface.read(this.format4Offset, SECTOR), 0, "lastFormat1");
    const isKept = !mayLower && (offsetAt(stated, this.type) ?? 0) >= (last ?? 0);
    this.patch(format4, this.format4Offset, {
      unusedLabels: Math.max(0, Math.min(this.unusedLabels + this.#countBias, 0xffff)),
      lastFormat1: isKept ? stated : last === undefined ? {} : sectorAddress(last),
    });
  }

  #putLabel(offset: number, kind: LabelKind, bytes: Uint8Array): void {
    this.write(offset, bytes);
    this.kinds.set(offset, kind);
  }

  #blankLabels(): number[] {
    return this.labelsOfKind("free").filter((offset) => isFilledWith(this.surface.read(offset, SECTOR), 0));
  }

  #pickRun(own: readonly Run[], needed: number, generous: boolean): Run | undefined {
    const holes = this.usableRuns;
    const next = holes.find((hole) => own.length > 0 && hole.track === runEnd(own[own.length - 1]));
    const wanted =
      generous && own.length > 0 ? Math.max(needed, HEADS, next === undefined ? tracksIn(own) : 0) : needed;
    const hole =
      next ??
      holes.find(({ tracks }) => tracks >= wanted) ??
      holes.sort((left, right) => right.tracks - left.tracks).at(0);
    return hole && { track: hole.track, tracks: Math.min(hole.tracks, wanted) };
  }

  /** A deleted file's data must not show through in a new one. Tracks that are blank already are left alone. */
  #clear(run: Run): void {
    const blank = new Uint8Array(TRACK);
    for (let track = run.track; track < runEnd(run); track++) {
      if (!isFilledWith(this.surface.read(track * TRACK, TRACK), 0)) this.write(track * TRACK, blank);
    }
  }
}
