import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { dirname, relative } from "node:path";
import { writeMark } from "../containers/write-mark.ts";
import type { Patch } from "../overlay.ts";
import type { ByteSource } from "../source.ts";
import { companion } from "./companions.ts";
import { attempt, explaining } from "./faults.ts";
import { fingerprintOf, isSame, JOURNAL_VERSION, journalChunks, type Edit, type Journal } from "./journal.ts";
import { createFile, patchFile, type Operations } from "./operations.ts";
import { settle, tidy } from "./tidy.ts";
import type { Member } from "./unfinished.ts";

/** What is to become of one locked image. */
export type FileChange = {
  /** A real path. */
  readonly image: string;
  /** As the user gave it. */
  readonly name: string;
  /** Closed before anything is renamed over it, which Windows refuses for an open file. */
  readonly old: ByteSource & { close(): void };
} & (
  | { readonly method: "patch"; readonly edits: readonly Edit[] }
  | { readonly method: "replace"; readonly chunks: Iterable<Uint8Array> }
);

/** The patches that change something, each with the bytes that it covers. */
export function editsFor(old: ByteSource, patches: readonly Patch[]): Edit[] {
  return patches
    .map(({ offset, bytes }) => ({ offset, before: old.read(offset, bytes.length), after: bytes }))
    .filter(({ before, after }) => !isSame(before, after));
}

function step<Result>({ name }: FileChange, action: () => Result): Result {
  return explaining(`cannot write ${name}, so nothing is changed`, action);
}

function stage(host: Operations, change: FileChange): void {
  const { image } = change;
  if (change.method === "replace") createFile(host, companion(image, "new"), change.chunks, statSync(image));
}

function prepare(host: Operations, change: FileChange, id: string, all: readonly FileChange[]): Member {
  const { image, old, method } = change;
  const edits = change.method === "patch" ? change.edits : [];
  const images = all.map((other) => relative(dirname(image), other.image));
  const fingerprint = fingerprintOf(old, { method, edits });
  const journal: Journal = { version: JOURNAL_VERSION, id, images, method, size: old.size, fingerprint, edits };
  stage(host, change);
  createFile(host, companion(image, "journal"), journalChunks(journal), statSync(image));
  host.syncFolder(dirname(image));
  return { image, journal, isCommit: false };
}

function patch(host: Operations, change: FileChange, id: string): void {
  if (change.method !== "patch") return;
  // The mark is on the disk before any edit is.
  patchFile(host, change.image, [{ offset: change.old.size, bytes: writeMark(id) }]);
  const patches = change.edits.map(({ offset, after }) => ({ offset, bytes: after }));
  patchFile(host, change.image, patches);
}

/** Does all up to the one rename that makes the write count. Returns what is left to do. */
function commit(host: Operations, changes: readonly FileChange[]): () => void {
  const [first] = changes;
  if (changes.length === 1 && first.method === "replace") {
    step(first, () => stage(host, first));
    first.old.close();
    step(first, () => host.rename(companion(first.image, "new"), first.image));
    return () => host.syncFolder(dirname(first.image));
  }
  const id = randomUUID();
  const [leader, ...rest] = changes.map((change) => step(change, () => prepare(host, change, id, changes)));
  for (const { old } of changes) old.close();
  for (const change of changes) step(change, () => patch(host, change, id));
  step(first, () => host.rename(companion(first.image, "journal"), companion(first.image, "commit")));
  return () => settle(host, { members: [{ ...leader, isCommit: true }, ...rest], isCommitted: true });
}

/** Changes all the images or none: if it throws, the old state counts. Returns warnings. */
export function transact(host: Operations, changes: readonly FileChange[]): string[] {
  const images = changes.map(({ image }) => image);
  let finish: () => void;
  try {
    finish = commit(host, changes);
  } catch (error) {
    attempt(() => tidy(host, images));
    throw error;
  }
  if (attempt(finish)) return [];
  const names = changes.map(({ name }) => name).join(", ");
  return [`${names}: the change is made, but the host failed afterwards; keep any .platter- files with the image`];
}
