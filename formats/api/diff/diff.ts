import { UsageError } from "../../../codecs/errors.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { findFile } from "../../access/file-names.ts";
import { aKey, parseKey } from "../../access/key-syntax.ts";
import { checkKeyFits, keyText, type Key } from "../../access/keys.ts";
import { imageList, mediumArgument } from "../../media/arguments.ts";
import { hasErrors, type Finding } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { aNumber, aString, optionsArgument, type Shape } from "../../media/options.ts";
import { fieldCharset } from "../../records/layout/field-bytes.ts";
import { templateIn, WITH_LAYOUT, type WithLayout } from "../../records/layout/template.ts";
import { layoutFor, type RecordSource } from "../../records/source.ts";
import { everythingOn, sectorSizeOf, sectorSources } from "../contents.ts";
import { readOptions, type ReadOptions } from "../detect.ts";
import { accountFor } from "../extract/report.ts";
import { suiting } from "../extract/suited-files.ts";
import { filledTapeFiles } from "../sources.ts";
import { openToShow, type Volumes } from "../volumes.ts";
import { fileNotes, otherBytesNotes, volumeNotes } from "./notes.ts";
import type { Pair } from "./pairing.ts";
import { recordDifferences, type RecordDifferences, type Side } from "./records.ts";

export interface DiffRequest extends WithLayout {
  /** Compares this file alone. */
  readonly file?: string;
  /** Matches the records of `file` by this, and not by its prime key or their numbers. */
  readonly key?: Key | string;
  /** How many records of each file are described; 100 by default. All are counted. */
  readonly limit?: number;
}

const REQUEST: Shape<DiffRequest> = {
  ...WITH_LAYOUT,
  file: aString,
  key: (what, key) => (typeof key === "string" ? key : aKey(what, key)),
  limit: aNumber,
};

const DEFAULT_LIMIT = 100;

export interface FileDifference extends RecordDifferences {
  readonly name: string;
  readonly change: "added" | "removed" | "changed";
}

export interface Differences {
  /** Whether both give the same files with the same records. */
  readonly isSame: boolean;
  /** Those that differ. */
  readonly files: readonly FileDifference[];
  /** What else differs, such as a name or a date, a sentence each. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The faults of both. Where one is an error, some records could not be compared. */
  readonly findings: readonly Finding[];
  readonly hasErrors: boolean;
}

/** With a directory on one side only, every file would seem to be new; the sectors or blocks say more. */
function comparable(sides: readonly Volumes[]): RecordSource[][] {
  const media = sides.flatMap((volumes) => volumes.media);
  const disks = media.filter((medium) => medium.kind === "disk");
  if (sides.every(({ system }) => system !== null)) return sides.map(everythingOn);
  if (disks.length === 0) return sides.map(filledTapeFiles);
  if (disks.length < media.length) return sides.map(everythingOn);
  const size = Math.max(...disks.map(sectorSizeOf));
  return sides.map((volumes) => sectorSources(volumes, size));
}

/** A plain file of records bears the name of its host file, which says nothing of its contents. */
function pairedFiles(sides: readonly Volumes[]): Pair<RecordSource>[] {
  const [lefts, rights] = comparable(sides);
  const isPlain = sides.some(({ system }) => system === "record-file");
  if (isPlain && lefts.length === 1 && rights.length === 1) return [[lefts[0], rights[0]]];
  const [before, after] = [lefts, rights].map((sources) => new Map(sources.map((source) => [source.name, source])));
  return Array.from(new Set([...before.keys(), ...after.keys()]), (name) => [before.get(name), after.get(name)]);
}

const nameOf = ([before, after]: Pair<RecordSource>): string => (before ?? after)?.name ?? "";

function pairNamed(typed: string, pairs: readonly Pair<RecordSource>[]): Pair<RecordSource> {
  const named = pairs.map((pair) => ({ pair, name: nameOf(pair), aliases: (pair[0] ?? pair[1])?.file?.aliases }));
  return findFile(typed, named).pair;
}

function sharedPrimeKey(sides: readonly Side[]): Key | undefined {
  const [before, after] = sides.map(({ source }) => source.file?.indexes?.at(0)?.items);
  if (before === undefined || after === undefined || sides[0].source.charset !== sides[1].source.charset)
    return undefined;
  return keyText({ items: before }) === keyText({ items: after }) ? { items: before } : undefined;
}

function statedKey(given: Key | string, { source, layout }: Side): Key {
  const context = { charset: fieldCharset(source.charset), fields: layout?.keyFields };
  const key = typeof given === "string" ? parseKey(given, context) : given;
  if (source.file?.recordLength) checkKeyFits(key, source.file.recordLength);
  return key;
}

function changedFile(sides: readonly Side[], { key, limit = DEFAULT_LIMIT }: DiffRequest): FileDifference {
  const matchedBy = key === undefined ? sharedPrimeKey(sides) : statedKey(key, sides[0]);
  return { name: sides[0].source.name, change: "changed", ...recordDifferences(sides, matchedBy, limit) };
}

function loneFile(source: RecordSource, change: "added" | "removed"): FileDifference {
  const counts = { added: 0, removed: 0, changed: 0, moved: 0 };
  for (const { count } of source.runs({ isStreamed: true })) counts[change] += count;
  return { name: source.name, change, matchedBy: "number", counts, records: [] };
}

const differs = ({ change, counts }: FileDifference): boolean =>
  change !== "changed" || Object.values(counts).some((count) => count > 0);

/** How the contents of two images, or two volume sets, differ. It is `platter diff`. */
export function diff(
  before: Medium | readonly Medium[],
  after: Medium | readonly Medium[],
  request: DiffRequest = {},
  options: ReadOptions = {},
): Differences {
  request = optionsArgument("diff", request, REQUEST);
  options = readOptions("diff", options);
  checkRange("the limit of diff", request.limit ?? 0, 0, Number.MAX_SAFE_INTEGER);
  const sides = [before, after].map((images) => openToShow(imageList("diff", images, mediumArgument), options));
  const all = pairedFiles(sides);
  const pairs = request.file === undefined ? all : [pairNamed(request.file, all)];
  if (request.key !== undefined && pairs.length > 1) throw new UsageError("--key is for one file; name it with --file");
  const [files, notes, warnings] = [new Array<FileDifference>(), volumeNotes(sides[0], sides[1]), new Set<string>()];
  const template = templateIn(request);
  const shared = pairs.flatMap(([left, right]) => (right && left) ?? []);
  const suited = template && pairs.length > 1 ? suiting(shared, request, template, "as text and bytes") : undefined;
  if (suited?.warning !== undefined) warnings.add(suited.warning);
  const sidesOf = (sources: readonly RecordSource[]): Side[] =>
    sources.map((source) => ({
      source,
      layout: suited?.unsuited.has(sources[0])
        ? undefined
        : layoutFor(source, request, (message) => warnings.add(message)),
    }));
  for (const [left, right] of pairs) {
    if (left !== undefined && right !== undefined) {
      files.push(changedFile(sidesOf([left, right]), request));
      notes.push(...fileNotes(left, right));
    } else if (left !== undefined) files.push(loneFile(left, "removed"));
    else if (right !== undefined) files.push(loneFile(right, "added"));
  }
  const isAll = request.file === undefined;
  const isSame = !files.some(differs);
  const findings = sides.flatMap(
    (volumes, side) =>
      accountFor(
        volumes,
        pairs.flatMap((pair) => pair[side] ?? []),
        isAll,
      ).findings,
  );
  return {
    isSame,
    files: files.filter(differs),
    notes: [...notes, ...(isSame && isAll ? otherBytesNotes(sides[0], sides[1]) : [])],
    warnings: [...warnings],
    findings,
    hasErrors: hasErrors(findings),
  };
}
