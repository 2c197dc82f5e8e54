import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Tape, TapeFile } from "../medium.ts";
import { labelAt, type Label, type LabelForm } from "./label.ts";
import { fileLabel1 } from "./layouts.ts";

/** The part of a file that lies on one volume. */
export interface Section {
  /** Empty if the header labels are lost. */
  readonly headers: readonly Label[];
  readonly firstBlock: number;
  readonly blocks: number;
  /** Empty if the trailer labels are lost, or the tape ends before them. */
  readonly trailers: readonly Label[];
  /** Whether a tape mark is missing from around the data, or one lies inside it. */
  readonly hasWrongMarks: boolean;
  /** Whether it lies beyond the double tape mark that ends the volume, left from an earlier use. */
  readonly isBeyondEnd: boolean;
}

export interface LabelledVolume {
  readonly tape: Tape;
  readonly form: LabelForm;
  /** VOL1, and any further volume labels. */
  readonly labels: readonly Label[];
  /** The HDR1 of all zeroes that IBM systems put on a tape with no files. */
  readonly placeholder: readonly Label[];
  readonly sections: readonly Section[];
  /** The positions in `tape.tapeFiles` of runs of blocks that belong to no section. */
  readonly unlabelled: readonly number[];
  /** The position in `tape.tapeFiles` of the first run after the volume's end. */
  readonly end: number;
  /** Whether the tape shows that no file follows: by a double tape mark, an EOV group or the placeholder. */
  readonly isClosed: boolean;
}

/** A section, and the volume that it is on. */
export interface FilePart {
  readonly volume: LabelledVolume;
  readonly section: Section;
}

const VOLUME = /^(VOL|UVL)/;
const HEADER = /^(HDR|UHL)/;
const TRAILER = /^(EO[FV]|UTL)/;
/** More blocks than any group of labels has. */
const LONGEST_GROUP = 64;

function endOf({ firstBlock, blocks }: TapeFile): number {
  return firstBlock + blocks;
}

/** Whether a section's trailers say that the file goes on on another volume. */
export function isContinued({ trailers }: Section): boolean {
  return trailers.some(({ identifier }) => identifier.startsWith("EOV"));
}

/** Finds the sections of a tape by their label groups. A damaged label or a lost tape mark costs no other file. */
class Walk {
  readonly #runs: readonly TapeFile[];
  readonly sections: Section[] = [];
  readonly unlabelled: number[] = [];
  placeholder: Label[] = [];
  end: number | undefined;

  constructor(
    private readonly tape: Tape,
    private readonly form: LabelForm,
  ) {
    this.#runs = tape.tapeFiles;
  }

  /** The labels of one kind from block `start` on. Up to two damaged blocks may come first. */
  labels(start: number, end: number, kind: RegExp): Label[] {
    const labels: Label[] = [];
    for (let block = start; block < Math.min(end, start + LONGEST_GROUP); block++) {
      const label = labelAt(this.tape, block, this.form);
      if (label !== undefined && kind.test(label.identifier)) labels.push(label);
      else if (block - (labels.at(-1)?.block ?? start - 1) > 2) break;
    }
    return labels;
  }

  run(): void {
    for (let index = 0; index < this.#runs.length;) {
      const headers = this.#group(index, HEADER);
      if (headers.length > 0)
        index = this.#isPlaceholder(headers, index) ? this.#empty(headers, index) : this.#section(headers, index);
      else index = this.#headless(index);
    }
  }

  #group(index: number, kind: RegExp): Label[] {
    const run = this.#runs[index];
    if (run === undefined) return [];
    const volumeLabels = run.firstBlock === 0 ? this.labels(0, endOf(run), VOLUME) : [];
    const labels = this.labels((volumeLabels.at(-1)?.block ?? run.firstBlock - 1) + 1, endOf(run), kind);
    return labels.some(({ identifier }) => !identifier.startsWith("U")) ? labels : [];
  }

  #isPlaceholder([{ bytes }, ...more]: readonly Label[], index: number): boolean {
    const isZeroes = isFilledWith(bytes, this.form.charset.codeAt("0", 0), fileLabel1.offsets.name);
    return isZeroes && more.length === 0 && this.#group(index + 2, TRAILER).length === 0;
  }

  #empty(placeholder: Label[], index: number): number {
    this.placeholder = placeholder;
    this.end ??= index + (this.#runs[index + 1]?.blocks === 0 ? 2 : 1);
    return index + 1;
  }

  /** Takes a run that starts with no header label, and says where to go on. */
  #headless(index: number): number {
    const run = this.#runs[index];
    const trailers = this.#group(index + 1, TRAILER);
    if (trailers.length > 0) {
      this.#add([], run.firstBlock, endOf(run), trailers, false);
      return index + 2;
    }
    const isVolumeLabels = run.firstBlock === 0 && this.labels(0, endOf(run), VOLUME).length === run.blocks;
    if (run.blocks === 0 && run.firstBlock > 0) this.end ??= index + 1;
    else if (!isVolumeLabels) this.unlabelled.push(index);
    return index + 1;
  }

  #section(headers: Label[], index: number): number {
    const runs = this.#runs;
    // Data in the run of the headers shows that the tape mark after them is lost.
    const afterHeaders = headers[headers.length - 1].block + 1;
    const isMarked = afterHeaders === endOf(runs[index]) || this.#group(index + 2, TRAILER).length > 0;
    const data = isMarked ? index + 1 : index;
    const first = isMarked ? endOf(runs[index]) : afterHeaders;
    const dataEnd = data < runs.length ? endOf(runs[data]) : first;
    for (let next = data + 1; runs[next]?.blocks > 0 && this.#group(next, HEADER).length === 0; next++) {
      const trailers = this.#group(next, TRAILER);
      if (trailers.length === 0) continue;
      this.#add(headers, first, runs[next].firstBlock, trailers, next !== index + 2);
      return next + 1;
    }
    const trailers = this.#trailersBefore(dataEnd, first);
    this.#add(headers, first, trailers[0]?.block ?? dataEnd, trailers, !isMarked || trailers.length > 0);
    return data + 1;
  }

  /** Trailer labels at the end of a run of data, where the tape mark before them is lost. */
  #trailersBefore(end: number, first: number): Label[] {
    let start = end;
    const isTrailer = (block: number): boolean => TRAILER.test(labelAt(this.tape, block, this.form)?.identifier ?? "");
    while (start > Math.max(first, end - LONGEST_GROUP) && isTrailer(start - 1)) start--;
    return this.labels(start, end, TRAILER);
  }

  #add(headers: Label[], firstBlock: number, end: number, trailers: Label[], hasWrongMarks: boolean): void {
    const isBeyondEnd = this.end !== undefined;
    this.sections.push({ headers, firstBlock, blocks: end - firstBlock, trailers, hasWrongMarks, isBeyondEnd });
  }
}

/** Reads the labels of a tape, and none of its data. */
export function readLabelledVolume(tape: Tape, form: LabelForm): LabelledVolume {
  const walk = new Walk(tape, form);
  const firstRun = tape.tapeFiles.find((run) => run.blocks > 0);
  const labels = walk.labels(0, firstRun?.blocks ?? 0, VOLUME);
  walk.run();
  const { placeholder, sections, unlabelled, end = tape.tapeFiles.length } = walk;
  const isClosed = walk.end !== undefined || sections.some(isContinued);
  return { tape, form, labels, placeholder, sections, unlabelled, end, isClosed };
}
