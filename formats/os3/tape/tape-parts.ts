import type { Value } from "../../../codecs/layout.ts";
import { formatIn, type RecordFormat } from "../../media/labels/format.ts";
import { fieldsIn, findLabel, numberIn, type Label } from "../../media/labels/label.ts";
import { fileLabel1, fileLabel2 } from "../../media/labels/layouts.ts";
import { isContinued, type LabelledVolume, type Section } from "../../media/labels/volume.ts";
import type { Reel } from "./reel.ts";

/** Where one section of a file lies on a reel. */
export interface TapePart {
  readonly start: number;
  readonly userHeaders: readonly number[];
  readonly dataStart: number;
  readonly dataEnd: number;
  readonly userTrailers: readonly number[];
  /** Where the next file would start. */
  readonly end: number;
  readonly labels?: StandardLabels;
}

export interface StandardLabels {
  readonly file: Value<typeof fileLabel1>;
  /** Undefined without HDR2. */
  readonly format: RecordFormat | undefined;
  /** HDR2's field for the writing system. */
  readonly systemUse: string;
  readonly hasTrailer: boolean;
  readonly blockCount: number | undefined;
  readonly isContinued: boolean;
}

export type LabelledPart = TapePart & { readonly labels: StandardLabels };

function labelledPart(reel: Reel, { form }: LabelledVolume, section: Section): LabelledPart[] {
  const { headers, trailers, firstBlock, blocks } = section;
  const file = fieldsIn(headers, fileLabel1, form);
  if (file === undefined) return [];
  const after = (label: Label): number => reel.placeOf(label.block) + 1;
  const users = (labels: readonly Label[]): number[] =>
    labels.filter(({ identifier }) => identifier.startsWith("U")).map(({ block }) => reel.placeOf(block));
  const dataStart = blocks === 0 ? after(headers[headers.length - 1]) + 1 : reel.placeOf(firstBlock);
  const dataEnd = blocks === 0 ? dataStart : reel.placeOf(firstBlock + blocks - 1) + 1;
  const second = fieldsIn(headers, fileLabel2, form);
  return [
    {
      start: reel.placeOf(headers[0].block),
      userHeaders: users(headers),
      dataStart: Math.min(dataStart, reel.length),
      dataEnd: Math.min(dataEnd, reel.length),
      userTrailers: users(trailers),
      end: Math.min(trailers.length === 0 ? dataEnd + 1 : after(trailers[trailers.length - 1]) + 1, reel.length),
      labels: {
        file,
        format: second && formatIn(second, form),
        systemUse: second?.systemUse ?? "",
        hasTrailer: findLabel(trailers, fileLabel1) !== undefined,
        blockCount: numberIn(fieldsIn(trailers, fileLabel1, form)?.blockCount),
        isContinued: isContinued(section),
      },
    },
  ];
}

/** The sections that have a HDR1, up to the end of the volume. */
export function labelledParts(reel: Reel, volume: LabelledVolume): LabelledPart[] {
  return volume.sections.flatMap((section) => (section.isBeyondEnd ? [] : labelledPart(reel, volume, section)));
}

/** How a tape without standard labels is laid out. */
export interface PlainLayout {
  /** FILABL=NSTD. */
  readonly hasLabels: boolean;
  /** TPMARK=YES. */
  readonly isMarked: boolean;
}

function places(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, index) => start + index);
}

/** The file that starts at a place. Where no tape mark follows the labels, they count among the data too. */
export function plainPartAt(reel: Reel, start: number, { hasLabels, isMarked }: PlainLayout): TapePart {
  const past = (mark: number): number => Math.min(mark + 1, reel.length);
  const firstMark = reel.endOfBlocks(start);
  const dataStart = (hasLabels ? isMarked : reel.isMark(start)) ? past(firstMark) : start;
  const dataEnd = reel.endOfBlocks(dataStart);
  const lastMark = hasLabels ? reel.endOfBlocks(past(dataEnd)) : dataEnd;
  return {
    start,
    userHeaders: hasLabels ? places(start, firstMark) : [],
    dataStart,
    dataEnd,
    userTrailers: hasLabels ? places(past(dataEnd), lastMark) : [],
    end: past(lastMark),
  };
}

/** The files from the load point on; at least one. */
export function plainParts(reel: Reel, layout: PlainLayout): TapePart[] {
  const parts = [plainPartAt(reel, 0, layout)];
  for (let { end } = parts[0]; reel.hasBlocksFrom(end); { end } = parts[parts.length - 1]) {
    parts.push(plainPartAt(reel, end, layout));
  }
  return parts;
}
