import { isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { Value } from "../../../codecs/layout.ts";
import { Findings, type FindingContext, type Rule } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { format1, format2 } from "../layouts/file-labels.ts";
import { miramLabel } from "../layouts/miram-label.ts";
import { slotSize } from "../layouts/slot-sizes.ts";
import { format4, FORMAT_4_ID, vol1 } from "../layouts/volume-labels.ts";
import { asWarning, rules } from "../rules.ts";
import { DumpSurface } from "./dump-surface.ts";
import {
  addressText,
  HEADS,
  isNoAddress,
  packSize,
  packTypeFor,
  packTypes,
  runEnd,
  SECTOR,
  sectorAddress,
  TRACK,
  trackAddress,
  uncovered,
  VOL1_OFFSET,
  type PackType,
  type Run,
} from "./geometry.ts";
import { spansOf } from "./partition.ts";
import { makeWhole } from "./remedies.ts";
import { isOwn, labelKind, readSection, runsOf, type LabelKind, type Section, type VtocContext } from "./section.ts";
import { ImageSurface, type Surface } from "./surface.ts";
import { countedVtoc, hasVol1, linkedFormat4, noVtocError, searchForFormat4, vtocRun } from "./vtoc.ts";

function surfaceOf(medium: Medium, findings: Findings): Surface {
  return medium.kind === "disk" ? new ImageSurface(medium) : new DumpSurface(medium, findings);
}

/** A whole image shows its type by its size. Otherwise it is the smallest that has the cylinders known of. */
export function packTypeOf(surface: Surface, cylinders: number): PackType {
  const exact = surface instanceof ImageSurface ? packTypes.find((type) => packSize(type) === surface.size) : undefined;
  return exact ?? packTypeFor(Math.max(cylinders || Infinity, Math.floor(surface.size / (HEADS * TRACK))));
}

/** An error in a pack's labels, and the step that gets past it where that is not `repair`. */
export interface PackFault {
  readonly message: string;
  readonly rule: Rule;
  /** The stored names of the files at fault; none if it is the volume's own. */
  readonly files: readonly string[];
  readonly remedy?: string;
}

interface Holding {
  readonly run: Run;
  /** Undefined for the volume's own tracks. */
  readonly section?: Section;
}

/** The lowest and highest heads are known only by their names, which suggest that files can split a cylinder. */
function haveOtherHeads(one: Section | undefined, other: Section | undefined): boolean {
  if (one === undefined || other === undefined || isOwn(one) || isOwn(other)) return false;
  const [low, high] = [one.label, other.label].sort((left, right) => left.lowHead - right.lowHead);
  return low.lowHead <= low.highHead && low.highHead < high.lowHead && high.lowHead <= high.highHead;
}

/** One pack with its VTOC read. Damage becomes findings; only a pack with no VTOC at all is refused. */
export class Pack {
  readonly surface: Surface;
  readonly type: PackType;
  readonly serial: string;
  readonly isSalvaged: boolean;
  /** Only a salvaged pack can be without. Its `format4` is then blank. */
  readonly hasFormat4: boolean;
  readonly format4Offset: number;
  /** As it was read. */
  readonly format4: Value<typeof format4>;
  readonly vtoc: Run;
  /** What each of the VTOC's sectors holds, by its offset, in order. */
  readonly kinds = new Map<number, LabelKind>();
  readonly sections: Section[] = [];
  /** The errors in the labels. A pack that has one is not written to. */
  readonly faults: PackFault[] = [];
  /** For each rule and file, the places and causes. */
  readonly #reported = new Map<string, Set<string>>();

  /** Salvage gives `findVtoc`, which is asked where there is no format 4 label. */
  constructor(
    medium: Medium,
    readonly findings: Findings = new Findings(),
    findVtoc?: (surface: Surface) => Run,
  ) {
    this.surface = surfaceOf(medium, findings);
    this.serial = vol1.get(this.surface.read(VOL1_OFFSET, SECTOR), 0, "serial").replace(/^\0+$/, "");
    const found = linkedFormat4(this.surface) ?? searchForFormat4(this.surface);
    if (found === undefined && findVtoc === undefined) throw noVtocError(this.surface);
    [this.isSalvaged, this.hasFormat4, this.format4Offset] = [findVtoc !== undefined, found !== undefined, found ?? 0];
    this.format4 = format4.decode(this.hasFormat4 ? this.surface.read(this.format4Offset, SECTOR) : format4.encode({}));
    this.type = packTypeOf(this.surface, this.format4.cylinders);
    this.#checkVolumeLabel();
    this.vtoc =
      (this.hasFormat4 ? undefined : findVtoc?.(this.surface)) ??
      vtocRun(this.format4, this.format4Offset, this.type) ??
      this.#assumeVtoc();
    this.#readFiles();
    this.#checkNames();
    this.#checkOverlaps();
    this.#checkPresence();
  }

  get name(): string {
    return this.surface.medium.name;
  }

  get fault(): PackFault | undefined {
    return this.faults.at(0);
  }

  /** Whether Platter made the VTOC: its format 4 label has our extent type, and nothing in any field that we leave. */
  get isOwn(): boolean {
    const { key, extent, format0, format6, unknown81, tolerance, alternateTracks } = this.format4;
    const isBare = isNoAddress(format0) && isNoAddress(format6) && /^0*$/.test(unknown81);
    return isBare && tolerance + alternateTracks === 0 && extent.type === 1 && /^(04)+$/.test(key);
  }

  /** Reports a fault at an offset on the pack, unless it has been reported. */
  report(rule: Rule, offset: number, message: string, where?: FindingContext): void {
    const [subject, place] = [`${rule.id} ${where?.file}`, `${offset} ${where?.cause}`];
    const places = this.#reported.get(subject) ?? new Set();
    if (places.has(place)) return;
    this.#reported.set(subject, places.add(place));
    this.surface.report(this.findings, rule, offset, message, where);
  }

  hasReported(rule: Rule, file: string): boolean {
    return this.#reported.has(`${rule.id} ${file}`);
  }

  /** The tracks among `runs` that are not blank. */
  *tracksWithData(runs: readonly Run[]): Generator<number> {
    for (const run of runs) {
      for (let track = run.track; track < runEnd(run) && track * TRACK < this.surface.size; track++)
        if (!isFilledWith(this.surface.read(track * TRACK, TRACK), 0)) yield track;
    }
  }

  /** The first track, with VOL1, and the VTOC. */
  get ownRuns(): Run[] {
    return [...uncovered({ track: 0, tracks: 1 }, [this.vtoc]), this.vtoc];
  }

  get usedRuns(): Run[] {
    return [...this.ownRuns, ...this.sections.flatMap((section) => section.extents)];
  }

  get freeRuns(): Run[] {
    return uncovered({ track: 0, tracks: this.type.cylinders * HEADS }, this.usedRuns);
  }

  /** What the format 4 label should count. A short image or a dump may stop before the VTOC's blank tracks. */
  get unusedLabels(): number {
    const present = Math.max(this.vtoc.track, Math.ceil(this.surface.size / TRACK));
    const absent = Math.max(0, runEnd(this.vtoc) - present) * (TRACK / SECTOR);
    return Math.min(this.labelsOfKind("free").length + absent, 0xffff);
  }

  /** The offsets of the VTOC's sectors of one kind. */
  labelsOfKind(kind: LabelKind): number[] {
    return [...this.kinds].flatMap(([offset, found]) => (found === kind ? [offset] : []));
  }

  #reportLabel(rule: Rule, offset: number, message: string, where?: FindingContext, more?: Partial<PackFault>): void {
    const files = where?.file === undefined ? [] : [where.file];
    if (rule.severity === "error") this.faults.push({ message, rule, files, ...more });
    this.report(rule, offset, message, where);
  }

  #checkVolumeLabel(): void {
    const found = `the format 4 label at ${addressText(sectorAddress(this.format4Offset))}`;
    if (!this.hasFormat4) {
      const message = "no sector holds a format 4 label, so the files are found by their own labels or by their shape";
      this.#reportLabel(rules.volumeLabel, VOL1_OFFSET, message);
    } else if (!hasVol1(this.surface)) {
      this.#reportLabel(
        rules.volumeLabel,
        VOL1_OFFSET,
        `sector 3 does not start with VOL1; the pack is read by ${found}`,
      );
    } else if (this.format4.id !== FORMAT_4_ID) {
      this.#reportLabel(
        rules.volumeLabel,
        this.format4Offset + format4.offsets.id,
        `${found} lacks its identifier, F4`,
      );
    } else if (linkedFormat4(this.surface) === undefined) {
      this.#reportLabel(rules.volumeLabel, VOL1_OFFSET + vol1.offsets.vtoc, `VOL1 does not point to ${found}`);
    }
  }

  #assumeVtoc(): Run {
    const track = Math.floor(this.format4Offset / TRACK);
    const { low, high } = this.format4.extent;
    const range = `from ${addressText(low)} to ${addressText(high)}`;
    const counted = countedVtoc(this.surface, this.format4, this.format4Offset);
    const taken =
      counted === undefined
        ? "the rest of the format 4 label's cylinder"
        : "the tracks that its count of free labels implies";
    const message = `the VTOC cannot run ${range}; it is taken to fill ${taken}`;
    this.#reportLabel(rules.vtocExtent, this.format4Offset + format4.offsets.extent, message);
    return counted ?? { track, tracks: HEADS - (track % HEADS) };
  }

  #readFiles(): void {
    for (
      let start = this.vtoc.track * TRACK;
      start < runEnd(this.vtoc) * TRACK && start < this.surface.size;
      start += TRACK
    ) {
      const track = this.surface.read(start, TRACK);
      for (let at = 0; at < TRACK; at += SECTOR) {
        const isTaken = start + at === this.format4Offset || start + at <= VOL1_OFFSET;
        if (!isTaken) this.kinds.set(start + at, labelKind(track.subarray(at, at + SECTOR)));
      }
    }
    const context: VtocContext = {
      surface: this.surface,
      type: this.type,
      kinds: this.kinds,
      claimed: new Set(),
      report: (rule, offset, message, where) => this.#reportLabel(rule, offset, message, where),
    };
    for (const offset of this.labelsOfKind(1)) this.sections.push(readSection(context, offset));
  }

  #checkNames(): void {
    const seen = new Set<string>();
    for (const { label, labels } of this.sections) {
      const stored = this.surface.read(labels[0], format1.sizes.name);
      const isLegible = label.name !== "" && stored.every((code) => ebcdic037.isPrintable(code));
      const message = isLegible
        ? `two files are named ${label.name}`
        : `the file name ${JSON.stringify(label.name)} is empty or unprintable`;
      if (!isLegible || seen.has(label.name))
        this.#reportLabel(rules.fileName, labels[0], message, { file: label.name });
      seen.add(label.name);
    }
  }

  /** A file with a system name, which starts with $, may stand for the volume's own tracks. */
  #checkOverlaps(): void {
    const heldBy = ({ label, extents }: Section): Run[] =>
      label.name.startsWith("$") ? extents.flatMap((run) => uncovered(run, this.ownRuns)) : extents;
    const holdings: Holding[] = [
      ...this.ownRuns.map((run) => ({ run })),
      ...this.sections.flatMap((section) => heldBy(section).map((run) => ({ run, section }))),
    ].sort((left, right) => left.run.track - right.run.track);
    let reach = holdings[0];
    for (const holding of holdings.slice(1)) {
      const section = holding.section ?? reach.section;
      if (holding.run.track < runEnd(reach.run) && section !== undefined) {
        const other = (section === holding.section ? reach.section?.label.name : undefined) ?? "the volume's labels";
        const message = `${section.label.name} and ${other} both have ${addressText(trackAddress(holding.run.track))}`;
        const [offset, where] = [section.labels[0] + format1.offsets.extents, { file: section.label.name }];
        if (haveOtherHeads(holding.section, reach.section)) {
          const split = `${message}; their heads differ, so they may share cylinders in a way that is not read`;
          this.report(asWarning(rules.overlap), offset, split, where);
        } else {
          const both = [holding.section, reach.section].filter((each) => each !== undefined);
          for (const each of both) each.faults.push(rules.overlap);
          this.#reportLabel(rules.overlap, offset, message, where, { files: both.map(({ label }) => label.name) });
        }
      }
      if (runEnd(holding.run) > runEnd(reach.run)) reach = holding;
    }
  }

  /** Whether a file that Platter made lacks only the end of a track of slots, after the last that it counts. */
  #endsOnLastTrack(section: Section): boolean {
    const { surface } = this;
    if (!isOwn(section) || section.extents.some((run) => (runEnd(run) - 1) * TRACK >= surface.size)) return false;
    const label = miramLabel.decode(surface.read(section.labels[1], SECTOR), format2.offsets.extension);
    const isWhole = (runs: readonly Run[], length: number): boolean =>
      spansOf(runs, 0, length).every((span) => !surface.lacks(span.offset, span.length));
    return isWhole(runsOf(section, 1), label.records * slotSize(label)) && isWhole(runsOf(section, 2), Infinity);
  }

  /** A dump may leave out tracks that hold nothing, so there only reading shows what is missing. */
  #checkPresence(): void {
    const { surface } = this;
    if (!(surface instanceof ImageSurface)) return;
    const isCut = (run: Run): boolean => runEnd(run) * TRACK > surface.size;
    const ends = `the image ends at ${addressText(sectorAddress(surface.size))}`;
    if (isCut(this.vtoc))
      this.#reportLabel(
        rules.dataMissing,
        surface.size,
        `${ends}, before the end of the VTOC`,
        { lost: {} },
        { remedy: makeWhole(this.name) },
      );
    for (const section of this.sections.filter(({ extents }) => extents.some(isCut))) {
      if (this.#endsOnLastTrack(section)) continue;
      const file = section.label.name;
      // Our own files count their slots, so reading them shows what the cut costs.
      const lost = isOwn(section) ? undefined : {};
      this.#reportLabel(rules.dataMissing, surface.size, `${ends}, before the end of ${file}`, { file, lost });
    }
    if (surface.doubt([{ offset: this.vtoc.track * TRACK, length: this.vtoc.tracks * TRACK }]) !== undefined) {
      const remedy = `\`platter image ${this.name} -o flat.img\` makes a copy without the marks of bad sectors`;
      this.faults.push({ message: "part of the VTOC could not be read", rule: rules.dataMissing, files: [], remedy });
    }
  }
}
