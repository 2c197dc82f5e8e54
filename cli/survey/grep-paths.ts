// A search of files, folders and the archives in them.
import { realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { PlatterError } from "../../codecs/errors.ts";
import { readOptions, systemOf, type ReadOptions } from "../../formats/api/detect.ts";
import { grep, GREP_REQUEST, patternOf, type GrepRequest, type Match } from "../../formats/api/grep.ts";
import { knowingSystems } from "../../formats/api/open.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { isBare } from "../../formats/media/containers/flat.ts";
import type { Finding } from "../../formats/media/findings.ts";
import { capacityOf, DISKETTES } from "../../formats/media/geometry.ts";
import { explaining } from "../../formats/media/host/faults.ts";
import { pathArgument } from "../../formats/media/host/paths.ts";
import { openFileSource, openImageFile, tapeFilesIn } from "../../formats/media/host/read.ts";
import type { Medium, MediumOptions } from "../../formats/media/medium.ts";
import { MEDIUM_OPTIONS, openUnwrapped } from "../../formats/media/open.ts";
import { aFunction, objectOf, optionsArgument, type Shape } from "../../formats/media/options.ts";
import { openMember, openWrapped, unwrap, type Unwrapped } from "../../formats/media/wrappers/unwrap.ts";
import { walk } from "./walk.ts";

export interface ImageMatch extends Match {
  readonly image: string;
}

/** What may have hidden a match. */
export type Omission =
  | { readonly kind: "warning"; readonly image: string; readonly message: string }
  | { readonly kind: "damage"; readonly finding: Finding }
  /** A file in a folder or an archive that is in no known container and holds no known system. */
  | { readonly kind: "no image"; readonly image: string }
  /** `isNamed`: it is one of the paths, and not just under one. */
  | { readonly kind: "unreadable"; readonly image: string; readonly message: string; readonly isNamed: boolean };

export interface PathsRequest extends GrepRequest {
  readonly medium?: MediumOptions;
  readonly onOmission?: (omission: Omission) => void;
  /** @internal Told of each image that is searched. */
  readonly onOpened?: (volumes: Volumes) => void;
}

const REQUEST: Shape<PathsRequest> = {
  ...GREP_REQUEST,
  medium: objectOf(MEDIUM_OPTIONS),
  onOmission: aFunction,
  onOpened: aFunction,
};

class PathSearch {
  readonly #opening: MediumOptions;

  constructor(
    private readonly request: PathsRequest,
    private readonly options: ReadOptions,
  ) {
    this.#opening = knowingSystems(request.medium ?? {});
  }

  /** What cannot be read does not stop the rest. */
  *guarded(image: string, isNamed: boolean, search: () => Iterable<ImageMatch>): Generator<ImageMatch> {
    try {
      yield* search();
    } catch (error) {
      if (!(error instanceof PlatterError)) throw error;
      this.request.onOmission?.({ kind: "unreadable", image, message: error.message, isNamed });
    }
  }

  *inPath(path: string): Generator<ImageMatch> {
    if (tapeFilesIn(path) === undefined) return yield* this.#inFile(path, true);
    for (const found of walk(realpathSync(path), () => false)) {
      const image = join(path, found.path);
      if ("stamp" in found) yield* this.guarded(image, false, () => this.#inFile(image, false));
      else this.request.onOmission?.({ kind: "warning", image, message: found.refusal.reason ?? "it was skipped" });
    }
  }

  *#inFile(path: string, isNamed: boolean): Generator<ImageMatch> {
    if (explaining(`cannot read ${path}`, () => statSync(path).isDirectory()))
      return yield* this.#inMedium(openImageFile(path), isNamed);
    const file = openFileSource(path);
    try {
      const open = this.#opening.member === undefined ? openWrapped : unwrap;
      yield* this.#inUnwrapped(open(file, path, this.#opening), isNamed);
    } finally {
      file.close();
    }
  }

  *#inUnwrapped(found: Unwrapped, isNamed: boolean): Generator<ImageMatch> {
    if (found.members === undefined) {
      if (found.file.size > 0) yield* this.#inMedium(openUnwrapped(found, this.#opening), isNamed);
      return;
    }
    for (const member of found.members)
      yield* this.guarded(`${found.name}/${member.path}`, false, () =>
        this.#inUnwrapped(openMember(found, member, this.#opening), false),
      );
  }

  *#inMedium(medium: Medium, isNamed: boolean): Generator<ImageMatch> {
    const [image, { onOmission, text, ignoreCase, deleted, salvage }] = [medium.name, this.request];
    const isImage = !isBare(medium) || systemOf([medium], this.options) !== undefined || hasDisketteSize(medium);
    if (!isImage && !isNamed) return onOmission?.({ kind: "no image", image });
    const search = grep(medium, { text, ignoreCase, deleted, salvage }, this.options);
    this.request.onOpened?.(search.volumes);
    for (const match of search.matches()) yield { image, ...match };
    const { warnings, findings } = search.report();
    for (const message of warnings) onOmission?.({ kind: "warning", image, message });
    for (const finding of findings) onOmission?.({ kind: "damage", finding });
  }
}

function hasDisketteSize({ payload }: Medium): boolean {
  return DISKETTES.some((geometry) => capacityOf(geometry) === payload.size);
}

/** Searches every image in some files and folders, archives included, each by itself. It is `platter grep`. */
export function* grepPaths(
  paths: readonly string[],
  request: PathsRequest,
  options: ReadOptions = {},
): Generator<ImageMatch> {
  request = optionsArgument("grepPaths", request, REQUEST, "text");
  patternOf(request);
  const search = new PathSearch(request, readOptions("grepPaths", options));
  for (const path of [paths].flat().map((path) => pathArgument("a path of grepPaths", path)))
    yield* search.guarded(path, true, () => search.inPath(path));
}
