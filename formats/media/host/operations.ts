import * as fs from "node:fs";
import { HostError } from "../../../codecs/errors.ts";
import type { Patch } from "../overlay.ts";
import { ABSENT, attempt, unless } from "./faults.ts";

/** Every way in which Platter changes the host's files. Tests put their own here, to fail or tear each in turn. */
export interface Operations {
  /** Fails if the name is taken, even by a symbolic link. The file can be read too. */
  create(path: string, mode: number): number;
  /** May write less than all. */
  write(descriptor: number, bytes: Uint8Array, position: number | null): number;
  truncate(descriptor: number, size: number): void;
  sync(descriptor: number): void;
  syncFolder(path: string): void;
  link(existing: string, path: string): void;
  rename(from: string, to: string): void;
  /** Does nothing if there is no such file. */
  remove(path: string): void;
}

/** How Windows and some network file systems say that a folder cannot be synced. */
const CANNOT_SYNC: readonly string[] = ["EINVAL", "ENOTSUP", "EISDIR", "EPERM", "EACCES"];

export const hostOperations: Operations = {
  create: (path, mode) => fs.openSync(path, "wx+", mode),
  write: (descriptor, bytes, position) => fs.writeSync(descriptor, bytes, 0, bytes.length, position),
  truncate: (descriptor, size) => fs.ftruncateSync(descriptor, size),
  sync: (descriptor) => fs.fsyncSync(descriptor),
  syncFolder: (path) => unless(CANNOT_SYNC, () => withFile(fs.openSync(path, "r"), fs.fsyncSync)),
  link: (existing, path) => fs.linkSync(existing, path),
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => unless(ABSENT, () => fs.unlinkSync(path)),
};

export function withFile<Result>(descriptor: number, action: (descriptor: number) => Result): Result {
  try {
    return action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function writeAll(host: Operations, descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    done += host.write(descriptor, bytes.subarray(done), position === undefined ? null : position + done);
  }
}

const GATHERED = 1 << 18;

/** Small chunks are gathered, since a system call for each record or tape block would be slow. */
export function writeChunks(host: Operations, descriptor: number, chunks: Iterable<Uint8Array>): void {
  const buffer = new Uint8Array(GATHERED);
  let used = 0;
  for (const chunk of chunks) {
    if (used + chunk.length > GATHERED) {
      writeAll(host, descriptor, buffer.subarray(0, used));
      used = 0;
    }
    if (chunk.length > GATHERED) {
      writeAll(host, descriptor, chunk);
    } else {
      buffer.set(chunk, used);
      used += chunk.length;
    }
  }
  writeAll(host, descriptor, buffer.subarray(0, used));
}

/** Makes a file and syncs it. It takes the mode and owner of `like`, as far as the host allows. */
export function createFile(host: Operations, path: string, chunks: Iterable<Uint8Array>, like?: fs.Stats): void {
  withFile(host.create(path, like === undefined ? 0o666 : like.mode & 0o777), (descriptor) => {
    if (like !== undefined) {
      attempt(() => fs.fchownSync(descriptor, like.uid, like.gid));
      attempt(() => fs.fchmodSync(descriptor, like.mode & 0o777));
    }
    writeChunks(host, descriptor, chunks);
    host.sync(descriptor);
  });
}

/** Joins patches that adjoin, to save system calls. Each result is good until the next is asked for. */
function* joined(patches: readonly Patch[]): Generator<Patch> {
  const buffer = new Uint8Array(GATHERED);
  let [start, used] = [0, 0];
  for (const patch of patches) {
    if (used > 0 && (patch.offset !== start + used || used + patch.bytes.length > GATHERED)) {
      yield { offset: start, bytes: buffer.subarray(0, used) };
      used = 0;
    }
    if (patch.bytes.length > GATHERED) {
      yield patch;
      continue;
    }
    if (used === 0) start = patch.offset;
    buffer.set(patch.bytes, used);
    used += patch.bytes.length;
  }
  if (used > 0) yield { offset: start, bytes: buffer.subarray(0, used) };
}

/** Changes a file in place and syncs it. */
export function patchFile(host: Operations, path: string, patches: readonly Patch[]): void {
  withFile(fs.openSync(path, "r+"), (descriptor) => {
    for (const { offset, bytes } of joined(patches)) writeAll(host, descriptor, bytes, offset);
    host.sync(descriptor);
  });
}

/** Cuts a file back to a size and syncs it. */
export function cutFile(host: Operations, path: string, size: number): void {
  withFile(fs.openSync(path, "r+"), (descriptor) => {
    host.truncate(descriptor, size);
    host.sync(descriptor);
  });
}

/** Refuses a read-only file. The mode counts even for root, since it is how an archivist protects a master copy. */
export function checkWritable(path: string, name: string): void {
  if ((fs.statSync(path).mode & 0o222) === 0)
    throw new HostError(`cannot write ${name}: the file is read-only; -o writes a changed copy`);
  fs.accessSync(path, fs.constants.W_OK);
}
