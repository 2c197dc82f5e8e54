// Opens the files that a user has given.
import { HostError } from "../../../codecs/errors.ts";
import { statesFormat } from "../../../formats/access/stated-format.ts";
import type { ReadOptions } from "../../../formats/api/detect.ts";
import { openImage } from "../../../formats/api/open.ts";
import { parseGeometry } from "../../../formats/media/geometry.ts";
import type { Medium, MediumOptions } from "../../../formats/media/medium.ts";
import { LARGEST_IMAGE, type ByteSource } from "../../../formats/media/source.ts";
import { isTapeFileName, tapeFromFolder } from "../../../formats/media/tape-folder.ts";

/** What a job needs of a browser's `File`. */
export interface GivenFile {
  readonly name: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export interface GivenImage {
  readonly file: GivenFile;
  /** Of a zip or tar file that holds several images. */
  readonly member?: string;
}

/** What the user has said of how to read images. All that is left out is detected. */
export interface Reading {
  readonly container?: string;
  /** As `--geometry` spells it. */
  readonly geometry?: string;
  readonly salvage?: boolean;
  readonly options: ReadOptions;
}

/** One image, or a volume set. */
export interface Subject {
  readonly images: readonly GivenImage[];
  readonly reading: Reading;
}

export interface OpenedImage {
  readonly medium: Medium;
  /** The file as it was given, with its wrappers on. */
  readonly original: Uint8Array | ByteSource;
}

export async function bytesOf(file: GivenFile): Promise<Uint8Array> {
  const { name, size } = file;
  if (size > LARGEST_IMAGE) throw new HostError(`${name} has ${size} bytes; the limit is ${LARGEST_IMAGE}`);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (error) {
    throw new HostError(
      error instanceof RangeError
        ? `${name} has ${size} bytes, and the browser cannot hold so many; the command platter can read it`
        : `the browser cannot read ${name}; if it has changed or moved, open it again, and if it is a folder, open its files or a zip of it`,
    );
  }
}

function mediumOptions({ container, geometry, options }: Reading, isPlain: boolean): MediumOptions {
  isPlain ||= statesFormat(options) && (options.system ?? "record-file") === "record-file";
  return {
    container,
    geometry: geometry === undefined ? undefined : parseGeometry(geometry),
    // The user's word that these are records counts for more than traces of a container.
    ...(isPlain && { isVolume: () => true }),
  };
}

/** The files of a folder that stands for a tape. A browser does not tell the folder's name. */
async function tapeOf(images: readonly GivenImage[]): Promise<OpenedImage> {
  const files = images.map(async ({ file }) => ({ name: file.name, bytes: await bytesOf(file) }));
  const medium = tapeFromFolder("tape", await Promise.all(files));
  return { medium, original: medium.file };
}

/** Reads each file once, however many of its members are wanted. Files from different folders may share a name. */
export async function openGiven({ images, reading }: Subject, isPlain: boolean = false): Promise<OpenedImage[]> {
  if (images.length > 0 && images.every(({ file }) => isTapeFileName(file.name))) return [await tapeOf(images)];
  const read = new Map<GivenFile, { bytes: Uint8Array; name: string }>();
  const opened: OpenedImage[] = [];
  for (const { file, member } of images) {
    const namesakes = [...read.keys()].filter(({ name }) => name === file.name).length;
    const name = namesakes === 0 ? file.name : `${namesakes + 1}/${file.name}`;
    const known = read.get(file) ?? { bytes: await bytesOf(file), name };
    read.set(file, known);
    const medium = openImage(known.bytes, known.name, { ...mediumOptions(reading, isPlain), member });
    opened.push({ medium, original: known.bytes });
  }
  return opened;
}

/** `isPlain`: it is a plain file of records, even if nothing says yet how they are stored. */
export async function openMedia(subject: Subject, isPlain?: boolean): Promise<Medium[]> {
  return (await openGiven(subject, isPlain)).map(({ medium }) => medium);
}

export function payloadSize(media: readonly Medium[]): number {
  return media.reduce((size, { payload }) => size + payload.size, 0);
}
