// The format of a journal, and the test of whether one belongs to a file. docs/safe-writes.md describes both.
import { createHash } from "node:crypto";
import { HostError } from "../../../codecs/errors.ts";
import { isObject } from "../../../codecs/json.ts";
import { SlidingWindow } from "../containers/window.ts";
import { writeMark } from "../containers/write-mark.ts";
import type { Patch } from "../overlay.ts";
import { chunksOf, partOfSource, type ByteSource } from "../source.ts";
import { readPlainFile } from "./companions.ts";
import { packedRoom, packRuns, unpackRuns } from "./runs.ts";

export const JOURNAL_VERSION = 3;
const DIGEST_SIZE = 32;
const NEWLINE = 0x0a;

/** One stretch of a file that is changed in place. */
export interface Edit {
  readonly offset: number;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** One image's part in a write. */
export interface Journal {
  /** From 2, a patched file bears the journal's mark. From 3, the old bytes are packed. */
  readonly version: number;
  /** Random, and the same in all the journals of one write. */
  readonly id: string;
  /** Every image of the write, relative to this image's folder. */
  readonly images: readonly string[];
  /** `patch`: the file is changed in place. `replace`: a new file waits beside it. */
  readonly method: "patch" | "replace";
  /** Of the file before the write. */
  readonly size: number;
  readonly fingerprint: string;
  /** In order, and apart. */
  readonly edits: readonly Edit[];
}

function* contentOf({ version, edits, ...facts }: Journal): Generator<Uint8Array> {
  const header = { ...facts, edits: edits.map(({ offset, before }) => [offset, before.length]) };
  yield Buffer.from(`PLATTER JOURNAL ${version}\n${JSON.stringify(header)}\n`);
  const buffer = new Uint8Array(packedRoom(edits.reduce((most, { before }) => Math.max(most, before.length), 0)));
  for (const { before, after } of edits) {
    yield Buffer.from(packRuns(before, buffer));
    yield after;
  }
}

export function* journalChunks(journal: Journal): Generator<Uint8Array> {
  const hash = createHash("sha256");
  for (const chunk of contentOf(journal)) {
    hash.update(chunk);
    yield chunk;
  }
  yield hash.digest();
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isPath(value: unknown): value is string {
  return typeof value === "string" && !value.includes("\0");
}

/** The old bytes that a journal has at the start of `body`, and the room that they take there. */
function oldBytesIn(body: Uint8Array, length: number, version: number): { before: Uint8Array; taken?: number } {
  if (version < 3) return { before: body.subarray(0, length), taken: length };
  const before = new Uint8Array(length);
  return { before, taken: unpackRuns(body, before) };
}

function editsIn(places: readonly unknown[], body: Uint8Array, size: number, version: number): Edit[] | undefined {
  const edits: Edit[] = [];
  let [at, reached] = [0, 0];
  for (const place of places) {
    const [offset, length]: unknown[] = Array.isArray(place) ? place : [];
    if (!isCount(offset) || !isCount(length) || offset < reached || offset + length > size) return undefined;
    // The new bytes are whole, so no more memory is taken than the journal itself has.
    if (at + length > body.length) return undefined;
    const { before, taken } = oldBytesIn(body.subarray(at), length, version);
    if (taken === undefined) return undefined;
    edits.push({ offset, before, after: body.subarray(at + taken, at + taken + length) });
    [at, reached] = [at + taken + length, offset + length];
  }
  return at === body.length ? edits : undefined;
}

/** The object that a text holds as JSON, or an empty one. */
export function objectIn(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : {};
  } catch {
    return {};
  }
}

/** Undefined if there is none, or it is not whole. No image is touched until its journal is whole. */
export function readJournal(path: string): Journal | undefined {
  const file = readPlainFile(path);
  const [firstLine, digits] = /^PLATTER JOURNAL (\d+)\n/.exec(file?.toString("latin1", 0, 32) ?? "") ?? [];
  if (file === undefined || firstLine === undefined) return undefined;
  const version = Number(digits);
  if (version < 1 || version > JOURNAL_VERSION) {
    throw new HostError(`${path} is a journal of version ${version}; use the newer Platter that wrote it`);
  }
  const content = file.subarray(0, -DIGEST_SIZE);
  if (!isSame(createHash("sha256").update(content).digest(), file.subarray(-DIGEST_SIZE))) return undefined;
  const bodyStart = content.indexOf(NEWLINE, firstLine.length) + 1;
  const header = objectIn(content.toString("utf8", firstLine.length, bodyStart));
  const { id, images, method, size, fingerprint } = header;
  if (typeof id !== "string" || typeof fingerprint !== "string" || !isCount(size)) return undefined;
  if (!Array.isArray(images) || !images.every(isPath) || (method !== "patch" && method !== "replace")) return undefined;
  const edits = Array.isArray(header.edits)
    ? editsIn(header.edits, content.subarray(bodyStart), size, version)
    : undefined;
  return edits && { version, id, images, method, size, fingerprint, edits };
}

const SAMPLE = 4096;
const SAMPLES = 64;

/** The start of a file, where labels and directories lie, and even steps through it, with the edits blanked out. */
function* samplesOf(file: ByteSource, edits: readonly Edit[]): Generator<Uint8Array> {
  const step = Math.max(SAMPLE, Math.ceil(file.size / SAMPLES));
  let next = 0;
  for (let start = 0; start < file.size; start += start < SAMPLES * SAMPLE ? SAMPLE : step) {
    const sample = file.read(start, SAMPLE).slice();
    while (next < edits.length && edits[next].offset + edits[next].before.length <= start) next++;
    for (let at = next; at < edits.length && edits[at].offset < start + SAMPLE; at++) {
      sample.fill(0, Math.max(0, edits[at].offset - start), edits[at].offset + edits[at].before.length - start);
    }
    yield sample;
  }
}

/** A digest of what the write leaves alone. For a patch it takes samples, so that the cost does not follow the size. */
export function fingerprintOf(file: ByteSource, { method, edits }: Pick<Journal, "method" | "edits">): string {
  const hash = createHash("sha256");
  for (const chunk of method === "replace" ? chunksOf(file) : samplesOf(file, edits)) hash.update(chunk);
  return hash.digest("hex");
}

/** Node compares pages many times faster than a loop does. */
export function isSame(one: Uint8Array, other: Uint8Array): boolean {
  return Buffer.compare(one, other) === 0;
}

function isUnderWay({ offset, before, after }: Edit, file: ByteSource): boolean {
  const found = file.read(offset, before.length);
  if (isSame(found, after) || isSame(found, before)) return true;
  for (let at = 0; at < found.length; at++) if (found[at] !== before[at] && found[at] !== after[at]) return false;
  return true;
}

function isUntouched({ offset, before }: Edit, file: ByteSource): boolean {
  return isSame(file.read(offset, before.length), before);
}

/** Edits are made only under a whole mark, so a file without one must have none of them, or all and their commit. */
function fitsMark({ id, size, edits }: Journal, file: ByteSource, isCommitted: boolean): boolean {
  const mark = writeMark(id);
  if (file.size > size + mark.length) return false;
  const end = file.read(size, file.size - size);
  if (isSame(end, mark)) return true;
  // A power failure can leave zeroes where the mark was to come.
  const isBegun = end.every((byte, at) => byte === mark[at] || byte === 0);
  return isBegun && (isCommitted ? end.length === 0 : edits.every((edit) => isUntouched(edit, file)));
}

/** Whether this is the file that the journal was written for, at any stage of the write. */
export function belongsTo(journal: Journal, file: ByteSource, isCommitted: boolean): boolean {
  const isMarked = journal.version > 1 && journal.method === "patch";
  const window = new SlidingWindow(file);
  return (
    (isMarked ? file.size >= journal.size && fitsMark(journal, file, isCommitted) : file.size === journal.size) &&
    fingerprintOf(partOfSource(file, 0, journal.size), journal) === journal.fingerprint &&
    journal.edits.every((edit) => isUnderWay(edit, window))
  );
}

/** What puts the old bytes back. Those that were never changed are left alone: writing into a hole needs room. */
export function undoing({ edits }: Journal, file: ByteSource): Patch[] {
  return edits.filter((edit) => !isUntouched(edit, file)).map(({ offset, before }) => ({ offset, bytes: before }));
}
