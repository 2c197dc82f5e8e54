import { UsageError } from "../../../../codecs/errors.ts";
import type { Input } from "../../../../codecs/layout.ts";
import type { Image } from "../../../media/draft.ts";
import { numberIn, type LabelForm } from "../../../media/labels/label.ts";
import { fileLabel1 } from "../../../media/labels/layouts.ts";
import { plainPartAt, plainParts, type LabelledPart, type PlainLayout, type TapePart } from "../../tape/tape-parts.ts";
import type { TapeAssignment } from "../assignments.ts";
import { halt } from "../outcome.ts";
import type { Opening } from "../site.ts";
import { formAsked, Volume } from "./volumes.ts";

/** A section that is on a tape. */
export interface OldSection {
  readonly volume: Volume;
  readonly form: LabelForm;
  readonly part: TapePart;
}

/** Where a section is to be written. */
export interface NewSection {
  readonly volume: Volume;
  readonly form: LabelForm;
  /** At 0, a tape with standard labels gets its volume labels again. */
  readonly start: number;
  /** HDR1, for a file with standard labels. */
  readonly file?: Input<typeof fileLabel1>;
}

const sectionNumber = ({ labels }: TapePart): number => numberIn(labels?.file.volumeSequence) || 1;
const fileNumber = (part: TapePart | undefined): number => numberIn(part?.labels?.file.fileSequence) ?? 0;

/** The reels that a job assigns to a file, and the rules for finding its place on them. */
export class VolumeSet {
  readonly images: readonly Image[];
  readonly isStandard: boolean;
  readonly layout: PlainLayout;
  readonly #volumes = new Map<Image, Volume>();
  /** Where OPEN finds the first reel. */
  readonly #position: number;

  constructor(
    private readonly assignment: TapeAssignment,
    private readonly opening: Opening,
  ) {
    const { FILABL, TPMARK, OPRW } = opening.rib;
    this.images = [assignment.volumes].flat();
    this.isStandard = FILABL === "STD";
    this.layout = { hasLabels: FILABL === "NSTD", isMarked: TPMARK !== "NO" };
    this.#position = OPRW === "NO" ? (opening.site.tapePositions.get(this.images[0]) ?? 0) : 0;
  }

  /** The first section of an existing file. */
  find(isBackward: boolean): OldSection {
    const { file: name, sequence } = this.assignment;
    const isNamed = this.isStandard && (name ?? sequence) !== undefined;
    for (const image of isNamed ? this.images : this.images.slice(0, 1)) {
      const volume = this.#mount(image);
      const form = this.isStandard ? volume.formFor(this.opening.rib) : formAsked(this.opening.rib);
      const part = isNamed ? this.#named(volume) : this.#atPosition(volume, isBackward);
      if (part === undefined) continue;
      if (name !== undefined && part.labels !== undefined && !this.#hasName(part)) {
        halt("label mismatch", `file ${sequence} is ${part.labels.file.name}, not ${name}`);
      }
      if (sectionNumber(part) === 1) return { volume, form, part };
      halt("label mismatch", `${volume.name} has section ${sectionNumber(part)} of the file, which must start with 1`);
    }
    return halt("file not found", `the tape has no file ${name ?? sequence ?? "at this position"}`);
  }

  continues({ volume, part }: OldSection): boolean {
    return this.isStandard ? part.labels?.isContinued === true : volume.image !== this.images.at(-1);
  }

  sectionAfter({ volume: previous, form, part: earlier }: OldSection): OldSection {
    const volume = this.#volumeAfter(previous);
    if (!this.isStandard) return { volume, form, part: plainPartAt(volume.reel, 0, this.layout) };
    volume.checkForm(form);
    const [part, due] = [volume.parts.at(0), sectionNumber(earlier) + 1];
    const name = earlier.labels?.file.name;
    if (part !== undefined && part.labels.file.name === name && sectionNumber(part) === due)
      return { volume, form, part };
    return halt("label mismatch", `${volume.name} does not start with section ${due} of ${name}`);
  }

  /** The last section of a file that is to be extended. */
  findEnd(): OldSection {
    let section = this.find(false);
    while (this.isStandard && this.continues(section)) section = this.sectionAfter(section);
    while (!this.isStandard && this.continues(section) && this.#volumeAfter(section.volume).reel.hasBlocksFrom(0)) {
      section = this.sectionAfter(section);
    }
    return section;
  }

  checkExtensible({ volume, part }: OldSection): void {
    volume.checkWritable();
    this.#checkNothingFollows(volume, part.end);
  }

  /** Where a new file starts. */
  place(): NewSection {
    const section = this.isStandard ? this.#placeLabelled() : this.#placePlain();
    section.volume.checkWritable();
    return section;
  }

  /** Where a file that is being written goes on. */
  placeAfter({ volume: previous, form, file }: Omit<NewSection, "start">): NewSection {
    const volume = this.#volumeAfter(previous);
    volume.checkWritable();
    const isOwn = volume.parts.length === 1 && volume.parts[0].labels.file.name === file?.name;
    if (!isOwn) this.#checkNoFiles(volume);
    if (file === undefined) return { volume, form, start: 0 };
    if (volume.serial === previous.serial) halt("label mismatch", `two volumes have the serial ${volume.serial}`);
    return { volume, form, start: 0, file: { ...file, volumeSequence: (numberIn(file.volumeSequence) ?? 1) + 1 } };
  }

  #mount(image: Image): Volume {
    const volume = this.#volumes.get(image) ?? new Volume(image);
    this.#volumes.set(image, volume);
    return volume;
  }

  #volumeAfter({ image, name }: Volume): Volume {
    const next = this.images.at(this.images.indexOf(image) + 1);
    return next === undefined ? halt("no next volume", `the job assigns no volume after ${name}`) : this.#mount(next);
  }

  #hasName({ labels }: TapePart): boolean {
    return labels?.file.name.toUpperCase() === (this.assignment.file ?? this.opening.name).toUpperCase();
  }

  #named({ parts }: Volume): LabelledPart | undefined {
    const { sequence } = this.assignment;
    return parts.find((part) => (sequence === undefined ? this.#hasName(part) : fileNumber(part) === sequence));
  }

  #atPosition({ reel, parts }: Volume, isBackward: boolean): TapePart | undefined {
    const { sequence } = this.assignment;
    const position = Math.min(this.#position, reel.length);
    const all = (): readonly TapePart[] => (this.isStandard ? parts : plainParts(reel, this.layout));
    if (sequence !== undefined) return all()[sequence - 1];
    if (isBackward && position > 0) return all().findLast(({ start }) => start < position) ?? all()[0];
    return this.isStandard ? parts.find(({ start }) => start >= position) : plainPartAt(reel, position, this.layout);
  }

  #placePlain(): NewSection {
    const volume = this.#mount(this.images[0]);
    const { sequence } = this.assignment;
    this.#checkNoFiles(volume);
    const ends = sequence === undefined ? [] : [0, ...plainParts(volume.reel, this.layout).map(({ end }) => end)];
    const start = sequence === undefined ? Math.min(this.#position, volume.reel.length) : ends[sequence - 1];
    if (start === undefined) halt("file not found", `the tape has too few files for there to be a file ${sequence}`);
    return { volume, form: formAsked(this.opening.rib), start };
  }

  /** In place of the file that the job names or the tape stands at; failing that, after the last. */
  #placeLabelled(): NewSection {
    const { rib, site } = this.opening;
    const { sequence, file: name = this.opening.name } = this.assignment;
    if (name.length > fileLabel1.sizes.name) {
      throw new UsageError(`a tape file's name has at most ${fileLabel1.sizes.name} characters, unlike "${name}"`);
    }
    let volume = this.#mount(this.images[0]);
    const isPositioned = this.#position > 0 && sequence === undefined;
    let old = isPositioned ? this.#atPosition(volume, false) : this.#named(volume);
    while (old === undefined && volume.parts.at(-1)?.labels.isContinued === true) {
      volume = this.#volumeAfter(volume);
      old = this.#named(volume);
    }
    const last = volume.parts.at(-1);
    const fileSequence = old === undefined ? fileNumber(last) + 1 : fileNumber(old);
    if ((sequence ?? fileSequence) !== fileSequence)
      halt("file not found", `the next file is ${fileSequence}, not ${sequence}`);
    if (old === undefined && last?.labels.hasTrailer === false) halt("trailer wrong", "the last file has no trailer");
    if (last === undefined) this.#checkNoFiles(volume);
    else if (!isPositioned) this.#checkNothingFollows(volume, (old ?? last).end);
    const serial = last?.labels.file.serial ?? volume.serial;
    const file = { name: name.toUpperCase(), serial, fileSequence, created: site.date, system: "PLATTER" };
    if (last === undefined) return { volume, form: formAsked(rib, volume.standard.form), start: 0, file };
    return { volume, form: volume.formFor(rib), start: old?.start ?? last.end, file };
  }

  #checkNoFiles(volume: Volume): void {
    if (volume.labelled === undefined || volume.isEmpty || this.opening.initialise === true) return;
    halt("write protected", `writing would lose the files on ${volume.name}; open it with CD$INIT to allow that`);
  }

  #checkNothingFollows({ reel, name }: Volume, end: number): void {
    const follows = this.isStandard ? reel.isBlock(end) : reel.hasBlocksFrom(end);
    if (!follows || this.opening.initialise === true || this.assignment.sequence !== undefined) return;
    halt(
      "write protected",
      `writing would lose the later files on ${name}; assign the file by its sequence to allow that`,
    );
  }
}
