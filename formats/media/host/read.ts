import { openSync, readdirSync, readSync, realpathSync, statSync, type Stats } from "node:fs";
import { join } from "node:path";
import { HostError } from "../../../codecs/errors.ts";
import type { Medium, MediumOptions } from "../medium.ts";
import { openImage } from "../open.ts";
import { Overlay } from "../overlay.ts";
import { memorySource, partOfSource, type ByteSource } from "../source.ts";
import { Spool } from "../spool.ts";
import { isTapeFileName, tapeFromFolder, type FolderFile } from "../tape-folder.ts";
import { closable, type Closable } from "./closable.ts";
import { companion } from "./companions.ts";
import { ABSENT, explaining, unless } from "./faults.ts";
import { belongsTo, undoing } from "./journal.ts";
import { withFile } from "./operations.ts";
import { ChangedError, PagedFile } from "./paged-file.ts";
import { pathArgument } from "./paths.ts";
import { HELD_IMAGE, ScratchFiles } from "./scratch.ts";
import { remedyFor, unfinishedWrite } from "./unfinished.ts";

/** A file up to this size, such as any diskette, is read at once, so that no later writer can disturb the reader. */
const SMALL = 2 << 20;
/** A device such as /dev/zero has no end. */
const LONGEST_STREAM = 2 ** 30;
const TRIES = 5;

export type FileSource = ByteSource & Closable;

/** @internal A regular file in the state that counts, and the facts of the file that bears the name. */
export type Snapshot = FileSource & { readonly stats: Stats };

/** @internal All that a pipe or device gives, until `next` reads nothing. A long stream is kept in a temporary file. */
export function readStream(next: (buffer: Uint8Array) => number, longest: number, tooLong: string): FileSource {
  const scratch = ScratchFiles.temporary(HELD_IMAGE);
  const [buffer, spool] = [new Uint8Array(1 << 16), new Spool(scratch)];
  try {
    for (let count; (count = next(buffer)) > 0;) {
      if (spool.size + count > longest) throw new HostError(tooLong);
      spool.write(spool.size, buffer.subarray(0, count));
    }
  } catch (error) {
    scratch.close();
    throw error;
  }
  const [read, readInto] = [spool.read.bind(spool), spool.readInto.bind(spool)];
  return { size: spool.size, read, readInto, ...closable(() => scratch.close()) };
}

/** The file as it would be after tidying. Any other file that this takes is added to `opened`. */
function settledView(image: string, name: string, opened: PagedFile[]): ByteSource {
  const [file] = opened;
  const write = unfinishedWrite(image);
  const remedy = write && remedyFor(write.members[0], write.isCommitted);
  if (write === undefined || remedy === undefined) return file;
  const { journal } = write.members[0];
  if (!belongsTo(journal, file, write.isCommitted)) return file;
  if (remedy === "replace") {
    // If it has gone, a writer has just put it in the image's place.
    opened.push(unless(ABSENT, () => new PagedFile(companion(image, "new"), name)) ?? new PagedFile(image, name));
    return opened[1];
  }
  const settled = new Overlay(partOfSource(file, 0, journal.size));
  if (remedy === "restore") for (const { offset, bytes } of undoing(journal, file)) settled.write(offset, bytes);
  return settled;
}

/** @internal `image` is the real path of a regular file. */
export function openSnapshot(image: string, name: string, tries: number = TRIES): Snapshot {
  const opened = [new PagedFile(image, name)];
  const close = (): void => opened.forEach((file) => file.close());
  try {
    const view = settledView(image, name, opened);
    const source = view.size <= SMALL ? memorySource(view.read(0, view.size)) : view;
    if (source !== view) close();
    const { stats } = opened[0];
    const [read, readInto] = [source.read.bind(source), source.readInto?.bind(source)];
    return { size: source.size, read, readInto, stats, ...closable(close) };
  } catch (error) {
    close();
    if (error instanceof ChangedError && tries > 1) return openSnapshot(image, name, tries - 1);
    throw error;
  }
}

/** Opens any file for reading only. After a crash it shows the old state or the new, and writes nothing. */
export function openFileSource(path: string): FileSource {
  path = pathArgument("the path of openFileSource", path);
  return explaining(`cannot read ${path}`, () => {
    const stats = statSync(path);
    // A file that was deleted while open, as a shell's here-document is, has no real path.
    if (stats.isFile() && stats.size > 0) return openSnapshot(unless(ABSENT, () => realpathSync(path)) ?? path, path);
    const tooLong = `cannot read ${path}: it is no regular file, and gives more than ${LONGEST_STREAM} bytes`;
    return withFile(openSync(path, "r"), (descriptor) =>
      readStream((buffer) => readSync(descriptor, buffer), LONGEST_STREAM, tooLong),
    );
  });
}

function folderFile(folder: string, name: string): FolderFile {
  const file = openFileSource(join(folder, name));
  try {
    return { name, bytes: file.read(0, file.size) };
  } finally {
    file.close();
  }
}

/** @internal The names of a folder's TAPEMARK files; undefined if the path is no folder. */
export function tapeFilesIn(path: string): string[] | undefined {
  const list = (): string[] | undefined => (statSync(path).isDirectory() ? readdirSync(path) : undefined);
  return explaining(`cannot read ${path}`, list)?.filter(isTapeFileName);
}

/** Opens an image file, or a folder of TAPEMARK files, for reading only. */
export function openImageFile(path: string, options: MediumOptions = {}): Medium & Closable {
  const names = tapeFilesIn(path);
  if (names !== undefined) {
    const files = names.map((name) => folderFile(path, name));
    return { ...tapeFromFolder(path, files), ...closable(() => undefined) };
  }
  const file = openFileSource(path);
  try {
    return { ...openImage(file, path, options), ...closable(file.close) };
  } catch (error) {
    file.close();
    throw error;
  }
}
