import { lstatSync, openSync, readlinkSync, realpathSync, statSync, utimesSync, type Stats } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { bytesArgument, refuseArgument } from "../../../codecs/arguments.ts";
import { HostError, UsageError } from "../../../codecs/errors.ts";
import { anIterable, anything, listOf, objectOf, optionsArgument, type Shape } from "../options.ts";
import { companion } from "./companions.ts";
import { attempt, codeOf, explaining, unless } from "./faults.ts";
import { ImageLock } from "./lock.ts";
import { checkWritable, createFile, hostOperations, withFile, writeChunks, type Operations } from "./operations.ts";
import { pathArgument } from "./paths.ts";
import { tidy } from "./tidy.ts";

export interface NewFile {
  readonly path: string;
  /** Each is written or copied before the next is asked for. */
  readonly chunks: Iterable<Uint8Array>;
  /** Its time of last change; now by default. */
  readonly modified?: Date;
}

export interface NewFileOptions {
  /** Allows a file that exists to be replaced. */
  readonly force?: boolean;
  /** @internal */
  readonly operations?: Operations;
}

/** Text, such as a page or a dump, is written as UTF-8. */
function* asBytes(what: string, chunks: Iterable<unknown>): Generator<Uint8Array> {
  for (const chunk of chunks) yield typeof chunk === "string" ? Buffer.from(chunk) : bytesArgument(what, chunk);
}

const NEW_FILE: Shape<NewFile> = {
  path: pathArgument,
  chunks: (what, given) => asBytes(`an item of ${what}`, anIterable(what, given) as Iterable<unknown>),
  modified: (what, given) =>
    given instanceof Date || typeof given === "number" ? given : refuseArgument(what, "a Date", given),
};
const OPTIONS: Shape<NewFileOptions> = { force: anything, operations: anything };

interface Target extends NewFile {
  /** Where the file really goes; undefined for a pipe or device, which is written as it is. */
  readonly place: string | undefined;
  readonly replaced: Stats | undefined;
}

/** How file systems without hard links, such as FAT and some network shares, refuse one. */
const NO_LINKS: readonly string[] = [
  "EPERM",
  "EACCES",
  "EXDEV",
  "ENOTSUP",
  "EOPNOTSUPP",
  "ENOSYS",
  "EMLINK",
  "EINVAL",
  "EISDIR",
];
const OPEN_DESCRIPTOR = /^\/dev\/(stdout|stderr|fd\/\d+)$/;

function taken(path: string): UsageError {
  return new UsageError(`${path} already exists; give --force to replace it`);
}

/** The real path that a file has or will have. A symbolic link is followed even if it leads to nothing yet. */
function realPlace(path: string): string {
  const folder = realpathSync(dirname(path));
  const place = join(folder, basename(path));
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink ? realPlace(resolve(folder, readlinkSync(place))) : place;
}

function targetOf(file: NewFile, force: boolean): Target {
  const { path } = file;
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory() === true || /(^|\/)$/.test(path))
    throw new HostError(`cannot write ${path}: it is a folder`);
  if (found?.isBlockDevice() === true && !force) throw taken(path);
  if (found !== undefined && (!found.isFile() || OPEN_DESCRIPTOR.test(path))) {
    return { ...file, place: undefined, replaced: undefined };
  }
  if (found !== undefined && !force) throw taken(path);
  if (found !== undefined) checkWritable(path, path);
  return { ...file, place: realPlace(path), replaced: found };
}

function tryLink(host: Operations, existing: string, path: string): boolean {
  try {
    host.link(existing, path);
    return true;
  } catch (error) {
    if (NO_LINKS.includes(codeOf(error) ?? "")) return false;
    throw error;
  }
}

/** A link never replaces a file that has appeared in the meantime, as a rename would. */
function putNew(host: Operations, place: string, path: string): void {
  const staged = companion(place, "new");
  const isLinked = unless(["EEXIST"], () => tryLink(host, staged, place));
  if (isLinked === true) return;
  if (lstatSync(place, { throwIfNoEntry: false }) !== undefined) throw taken(path);
  host.rename(staged, place);
}

/** Keeps a file under a second name, to be put back if a later one fails. */
function keepOld(host: Operations, place: string): void {
  const old = companion(place, "old");
  host.remove(old);
  if (!tryLink(host, place, old)) host.rename(place, old);
}

function putOldBack(host: Operations, place: string): void {
  host.rename(companion(place, "old"), place);
  // A rename between two names of one file leaves both.
  host.remove(companion(place, "old"));
}

function putInPlace(host: Operations, targets: readonly Target[]): void {
  const undo: (() => void)[] = [];
  try {
    for (const target of targets) {
      const { path, place, replaced } = target;
      if (place === undefined) continue;
      explaining(`cannot write ${path}`, () => {
        if (replaced === undefined) {
          putNew(host, place, path);
          undo.push(() => host.remove(place));
          return;
        }
        if (target !== targets.at(-1)) {
          keepOld(host, place);
          undo.push(() => putOldBack(host, place));
        }
        host.rename(companion(place, "new"), place);
      });
    }
  } catch (error) {
    for (const step of undo) attempt(step);
    throw error;
  }
  const places = targets.flatMap(({ place }) => place ?? []);
  for (const folder of new Set(places.map(dirname))) attempt(() => host.syncFolder(folder));
  for (const place of places) attempt(() => host.remove(companion(place, "old")));
}

/**
 * Writes files that appear whole or not at all; if one fails, none appears. One that exists is replaced only with
 * `force`, and never while a writer holds it. A pipe or a device such as /dev/null is simply written to.
 */
export function writeNewFiles(files: readonly NewFile[], options: NewFileOptions = {}): void {
  const { force = false, operations: host = hostOperations } = optionsArgument("writeNewFiles", options, OPTIONS);
  files = listOf(objectOf(NEW_FILE, "path", "chunks"))("the files of writeNewFiles", files) as NewFile[];
  const targets = files.map((file) => explaining(`cannot write ${file.path}`, () => targetOf(file, force)));
  const locks = new Map<string, ImageLock>();
  try {
    for (const { path, place } of targets) {
      if (place === undefined) continue;
      if (locks.has(place)) throw new UsageError(`two of the outputs would both be ${path}`);
      explaining(`cannot write ${path}`, () => locks.set(place, new ImageLock(host, place, path)));
    }
    // A journal that outlived its image must not meet the new one.
    explaining("cannot tidy up after an earlier write", () => tidy(host, [...locks.keys()]));
    try {
      for (const { path, place, chunks, replaced, modified } of targets) {
        explaining(`cannot write ${path}`, () => {
          if (place !== undefined) createFile(host, companion(place, "new"), chunks, replaced);
          else withFile(openSync(path, "a"), (descriptor) => writeChunks(host, descriptor, chunks));
          // A file system that keeps no such time must not cost the file.
          if (place !== undefined && modified !== undefined)
            attempt(() => utimesSync(companion(place, "new"), modified, modified));
        });
      }
      putInPlace(host, targets);
    } finally {
      for (const place of locks.keys()) attempt(() => host.remove(companion(place, "new")));
    }
  } finally {
    for (const lock of locks.values()) lock.release();
  }
}
