import type { Charset } from "../../codecs/charset.ts";
import { UsageError } from "../../codecs/errors.ts";
import { escaped } from "../../codecs/patterns.ts";
import { recordsIn, type RecordRun } from "../access/records.ts";
import { imageList, mediumArgument } from "../media/arguments.ts";
import type { Finding } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { aBoolean, aString, optionsArgument, type Shape } from "../media/options.ts";
import type { RecordSource } from "../records/source.ts";
import { everythingOn, SECTORS } from "./contents.ts";
import { readOptions, type ReadOptions } from "./detect.ts";
import { accountFor } from "./extract/report.ts";
import { openToShow, type Volumes } from "./volumes.ts";

export interface GrepRequest {
  /** Taken as it is, not as a pattern. */
  readonly text: string;
  readonly ignoreCase?: boolean;
  /** Searches only the discarded records. */
  readonly deleted?: boolean;
  readonly salvage?: boolean;
}

export const GREP_REQUEST: Shape<GrepRequest> = {
  text: aString,
  ignoreCase: aBoolean,
  deleted: aBoolean,
  salvage: aBoolean,
};

export interface Match {
  /** A disk of no known system has the one file `(sectors)`, whose records count from 0. */
  readonly file: string;
  readonly record: number;
  /** The whole record. */
  readonly text: string;
  /** Where the first match starts in `text`. */
  readonly at: number;
  readonly doubt?: string;
}

export interface Search {
  readonly volumes: Volumes;
  /** One for each record that holds the text. The records are read as it is. */
  matches(): Iterable<Match>;
  /** Why a record may have been missed. Ask after reading the matches. */
  report(): { readonly warnings: readonly string[]; readonly findings: readonly Finding[] };
}

export function patternOf({ text, ignoreCase }: GrepRequest): RegExp {
  if (text === "") throw new UsageError("the text to search for is empty");
  return new RegExp(escaped(text.normalize()), ignoreCase === true ? "i" : "");
}

/** One look at a whole run spares most of its records their own. */
function mayMatch({ bytes, count, length, stride, text }: RecordRun, charset: Charset, pattern: RegExp): boolean {
  return count === 1 || text !== undefined || pattern.test(charset.decode(bytes, 0, (count - 1) * stride + length));
}

function* recordMatches({ name, charset, runs }: RecordSource, pattern: RegExp, deleted?: boolean): Generator<Match> {
  for (const run of runs({ deleted, isStreamed: true })) {
    if (!mayMatch(run, charset, pattern)) continue;
    for (const { number, bytes, text = charset.decode(bytes), doubt } of recordsIn([run])) {
      const at = text.search(pattern);
      if (at >= 0) yield { file: name, record: number, text, at, ...(doubt !== undefined && { doubt }) };
    }
  }
}

/** Sectors are no records, so the text may run on from one into the next. */
function* sectorMatches({ name, charset, runs }: RecordSource, pattern: RegExp, length: number): Generator<Match> {
  let last = { file: name, record: 0, text: "" };
  function* inLast(next: string): Generator<Match> {
    const text = last.text + next.slice(0, length - 1);
    const at = text.search(pattern);
    if (at >= 0) yield { ...last, text: text.slice(0, Math.max(last.text.length, at + length)), at };
  }
  for (const { number, bytes } of recordsIn(runs({}))) {
    const text = charset.decode(bytes);
    yield* inLast(text);
    last = { file: name, record: number, text };
  }
  yield* inLast("");
}

function searched(volumes: Volumes, deleted: boolean): RecordSource[] {
  const sources = everythingOn(volumes);
  if (!deleted) return sources;
  return [
    ...sources.filter(({ file }) => file !== undefined),
    ...volumes.deletedFiles.map((file) => volumes.source(file)),
  ];
}

/** A national variant of ISO 646 cannot be told from an image, and a search for its letters would find nothing unsaid. */
function spellingWarnings(sources: readonly RecordSource[], { text, ignoreCase }: GrepRequest): string[] {
  const forms = (letter: string): string[] =>
    ignoreCase === true ? [letter.toUpperCase(), letter.toLowerCase()] : [letter];
  return [...new Set(sources.map(({ charset }) => charset))].flatMap((charset) => {
    const isLacking = (letter: string): boolean =>
      forms(letter).every((form) => charset.codeOf(form.charCodeAt(0)) < 0);
    const lacking = [...text.normalize()].find(isLacking);
    return lacking === undefined
      ? []
      : `the ${charset.name} character set has no "${lacking}"; -i or --charset may help`;
  });
}

/** Searches the records of an image or a volume set, each file in its own character set. It is `platter grep`. */
export function grep(images: Medium | readonly Medium[], request: GrepRequest, options: ReadOptions = {}): Search {
  const media = imageList("grep", images, mediumArgument);
  request = optionsArgument("grep", request, GREP_REQUEST, "text");
  options = readOptions("grep", options);
  const pattern = patternOf(request);
  const warnings: string[] = [];
  const onRefusal = (reason: string): void => void warnings.push(`its files cannot be read: ${reason}`);
  const volumes = openToShow(media, options, { salvage: request.salvage, onRefusal });
  const sources = searched(volumes, request.deleted === true);
  return {
    volumes,
    *matches(): Generator<Match> {
      for (const source of sources)
        yield* source.name === SECTORS
          ? sectorMatches(source, pattern, request.text.normalize().length)
          : recordMatches(source, pattern, request.deleted);
    },
    report: () => ({
      warnings: [...warnings, ...spellingWarnings(sources, request)],
      findings: accountFor(volumes, sources, true).findings.filter(({ severity }) => severity !== "note"),
    }),
  };
}
