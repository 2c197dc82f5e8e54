import type { Charset } from "../../codecs/charset.ts";
import { ebcdic037 } from "../../codecs/charsets.ts";
import type { OptionDeclarations } from "../../codecs/options.ts";
import type { RecordRequest, RecordRun } from "../access/records.ts";
import type { Region } from "../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../access/system.ts";
import { byUniqueName } from "../access/unique-names.ts";
import { Findings } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import type { Extent } from "../media/source.ts";
import { checkDump } from "./checks/dump.ts";
import { checkVtoc, noteShortImage } from "./checks/vtoc.ts";
import { format1 } from "./layouts/file-labels.ts";
import { SLOT_FORMS, type SlotForm } from "./miram/foreign.ts";
import { readersOf, type FileReader } from "./readers.ts";
import { rules } from "./rules.ts";
import { SECTOR } from "./volume/geometry.ts";
import { filesOn, missingVolumes, missingVolumesText } from "./volume/files.ts";
import { geometryOf, packSize, TRACK, tracksIn } from "./volume/geometry.ts";
import { Pack } from "./volume/pack.ts";
import { gap, inMedium, labelRegions, tapeLabelRegions, type PackRegion } from "./volume/regions.ts";

export const packSettings: OptionDeclarations = {
  miramSlots: {
    meaning: "The slots of MIRAM files that OS/3 made, in place of a guess from their data",
    choices: SLOT_FORMS,
  },
};

function summaryOf(pack: Pack): VolumeSummary {
  const { serial, type, surface } = pack;
  const capacity = packSize(type);
  const isDump = surface.medium.kind === "tape";
  return {
    name: serial,
    description: isDump
      ? `dump tape of an ${type.name} pack`
      : `${type.name} pack${surface.size < capacity ? ", in a short image" : ""}`,
    geometry: isDump ? undefined : geometryOf(type),
    capacity,
    used: capacity - tracksIn(pack.freeRuns) * TRACK,
    details: { device: type.name },
  };
}

/** OS/3 packs, as images or as dump tapes, opened for reading. */
export class Os3VolumeSet implements VolumeSet {
  readonly charset: Charset = ebcdic037;
  readonly findings = new Findings();
  readonly provisional = new Set<string>();
  readonly volumes: readonly VolumeSummary[];
  readonly files: readonly FileEntry[];
  readonly packs: readonly Pack[];
  readonly #readers: ReadonlyMap<string, FileReader>;
  readonly #checked = new Set<string>();

  constructor(
    media: readonly Medium[],
    settings: Settings,
    open: (medium: Medium, findings: Findings) => Pack = (medium, findings) => new Pack(medium, findings),
  ) {
    this.packs = media.map((medium) => open(medium, this.findings));
    this.volumes = this.packs.map(summaryOf);
    const files = filesOn(this.packs);
    for (const file of files) {
      const [missing, [{ pack, section }]] = [missingVolumesText(file), file.parts];
      // The first or last volumes may be read alone on purpose; a gap between two is a loss.
      const [first, last] = [file.parts[0], file.parts[file.parts.length - 1]].map(
        (part) => part.section.label.volumeSequence,
      );
      const lost = missingVolumes(file).some((sequence) => first < sequence && sequence < last) ? {} : undefined;
      if (missing !== undefined)
        pack.report(rules.volumeMissing, section.labels[0] + format1.offsets.volumeSequence, missing, {
          file: file.name,
          lost,
        });
    }
    const context = { form: settings.miramSlots as SlotForm | undefined, provisional: this.provisional };
    const readers = files.flatMap((file) => readersOf(file, context));
    this.#readers = byUniqueName(readers, ({ entry }) => entry.name);
    this.files = Array.from(this.#readers, ([name, { entry }]) => ({ ...entry, name }));
  }

  records({ name }: FileEntry, selection: RecordRequest): Iterable<RecordRun> {
    return this.#readers.get(name)?.records(selection, name) ?? [];
  }

  sectorExtents(volume: number, sector: number): Extent[] {
    return this.packs[volume].surface.extentsOf(sector * SECTOR, SECTOR);
  }

  regions(volume: number): Iterable<Region> {
    return inMedium(this.packs[volume], this.#regionsOf(this.packs[volume], this.#readers.values()));
  }

  *outline(volume: number): Generator<Region> {
    yield* tapeLabelRegions(this.packs[volume]);
    yield* inMedium(this.packs[volume], this.#regionsOf(this.packs[volume], []));
  }

  check(files?: readonly FileEntry[]): void {
    if (files === undefined) this.packs.forEach(noteShortImage);
    for (const pack of this.#checked.size === 0 ? this.packs : []) {
      // Salvage has made files of what those rules look for.
      if (!pack.isSalvaged) checkVtoc(pack);
      checkDump(pack);
    }
    for (const { name } of files ?? this.files) {
      if (!this.#checked.has(name)) this.#readers.get(name)?.check(name);
      this.#checked.add(name);
    }
  }

  *#regionsOf(pack: Pack, readers: Iterable<FileReader>): Generator<PackRegion> {
    yield* labelRegions(pack);
    for (const reader of readers) yield* reader.regions(pack);
    for (const { label, extents } of pack.sections) yield gap(`rest of ${label.name}`, "unused", extents, label.name);
    yield gap("free space", "free", pack.freeRuns);
  }
}
