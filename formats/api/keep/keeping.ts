import { refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { FileNames } from "../../access/host-names.ts";
import { imageList, mediumArgument, sourceArgument } from "../../media/arguments.ts";
import type { Medium } from "../../media/medium.ts";
import { aBoolean, aFunction, aString, listOf, optionsArgument, type Shape } from "../../media/options.ts";
import type { ByteSource } from "../../media/source.ts";
import { readOptions, type ReadOptions } from "../detect.ts";
import { EXTRACT_REQUEST, Extraction, type ExtractedFile, type ExtractRequest } from "../extract/extraction.ts";
import { BAG_FILES, bagInfo, checksumList, DECLARATION, PAYLOAD_FOLDER } from "./bagit.ts";
import { describeSources, manifestOf, type Written } from "./describe.ts";
import { fixityOf, measured, type Fixity, type NewHasher } from "./fixity.ts";
import { MANIFEST_FILES, manifestCsv, manifestJson, type Manifest } from "./manifest.ts";

export interface KeepRequest extends ExtractRequest {
  /** Makes a BagIt bag, with the files under `data/`. */
  readonly bag?: boolean;
  /** For each image, what was given to `openImage`. Only a wrapped image needs it: its medium has the inner file alone. */
  readonly originals?: readonly (Uint8Array | ByteSource)[];
  /** Starts a SHA-256. The default runs anywhere; Node's `() => createHash("sha256")` is faster. */
  readonly newHasher?: NewHasher;
  /** The program and its version, for the record; "Platter" by default. */
  readonly software?: string;
  /** When the bag is made; now by default. */
  readonly date?: Date;
}

const REQUEST: Shape<KeepRequest> = {
  ...EXTRACT_REQUEST,
  bag: aBoolean,
  originals: listOf(sourceArgument),
  newHasher: aFunction,
  software: aString,
  date: (what, given) =>
    given instanceof Date && !Number.isNaN(given.getTime()) ? given : refuseArgument(what, "a valid Date", given),
};

export interface KeptFile {
  /** From the folder that holds them all, with `/` between its steps. */
  readonly path: string;
  readonly modified: Date | undefined;
  /** The content, in pieces. */
  chunks(): Iterable<Uint8Array>;
  /** The whole content. */
  bytes(): Uint8Array;
}

const utf8 = new TextEncoder();

function textFile(path: string, text: () => string): KeptFile {
  const bytes = (): Uint8Array => utf8.encode(text());
  return {
    path,
    modified: undefined,
    *chunks() {
      yield bytes();
    },
    bytes,
  };
}

/** Keeps the files from taking the manifest's names. */
function namesBesideManifest(): FileNames {
  const names = new FileNames();
  for (const name of Object.values(MANIFEST_FILES)) names.claim(name);
  return names;
}

/** A bag lists `%` as `%25`, which neither `sha256sum` nor the Library of Congress's validator reads back. */
function namesInBag(): Pick<FileNames, "claim"> {
  const names = new FileNames();
  return { claim: (name, ending) => names.claim(name.replaceAll("%", "_"), ending) };
}

/** Extracted files, and the files that vouch for them. */
export class Keeping {
  /** Its `report()` says whether all came out. */
  readonly extraction: Extraction;
  /** The folders to make, even if no file goes into them. */
  readonly folders: readonly string[];
  /** In this order each record is read once, and the last file marks the whole as finished. Any order works. */
  readonly files: readonly KeptFile[];
  readonly #request: KeepRequest;
  readonly #newHasher: NewHasher;
  readonly #fixities = new Map<ExtractedFile, Fixity>();
  #manifest: Manifest | undefined;

  /** @internal */
  constructor(media: readonly Medium[], request: KeepRequest, options: ReadOptions, newHasher: NewHasher) {
    const { bag = false, byKind, originals } = request;
    if (byKind === true)
      throw new UsageError("a manifest lists whole files, so leave out --by-kind; JSON Lines holds every kind in one");
    if (originals !== undefined && originals.length !== media.length)
      throw new UsageError(`"originals" of keep needs one for each of the ${media.length} images`);
    this.#request = request;
    this.#newHasher = newHasher;
    this.extraction = new Extraction(media, request, options, bag ? namesInBag() : namesBesideManifest());
    this.folders = bag ? [PAYLOAD_FOLDER] : [];
    const manifests = [
      textFile(MANIFEST_FILES.csv, () => manifestCsv(this.manifest())),
      textFile(MANIFEST_FILES.json, () => manifestJson(this.manifest())),
    ];
    const payload = this.extraction.files.map((file) => this.#payloadFile(file));
    this.files = [...payload, ...(bag ? this.#tagFiles(manifests) : manifests)];
  }

  /** What manifest.json says. It reads any file that has not been read to its end. */
  manifest(): Manifest {
    if (this.#manifest !== undefined) return this.#manifest;
    const { extraction } = this;
    const { originals, software = "Platter" } = this.#request;
    const written = extraction.files.map((file) => this.#written(file));
    const sources = describeSources(extraction.volumes, originals as ByteSource[] | undefined, this.#newHasher);
    return (this.#manifest = manifestOf(extraction, this.#request, written, { sources, software }));
  }

  #pathOf({ fileName }: ExtractedFile): string {
    return [...this.folders, fileName].join("/");
  }

  #written(extracted: ExtractedFile): Written {
    const fixity = this.#fixities.get(extracted) ?? fixityOf(extracted.chunks(), this.#newHasher);
    return { ...fixity, path: this.#pathOf(extracted), extracted };
  }

  *#measured(file: ExtractedFile, chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
    this.#fixities.set(file, yield* measured(chunks, this.#newHasher));
  }

  #payloadFile(file: ExtractedFile): KeptFile {
    return {
      path: this.#pathOf(file),
      modified: file.modified,
      chunks: () => this.#measured(file, file.chunks()),
      bytes: () => [...this.#measured(file, [file.bytes()])][0],
    };
  }

  #tagFiles(manifests: readonly KeptFile[]): KeptFile[] {
    const { date = new Date() } = this.#request;
    const info = (): string => {
      const { files, sources, software, isComplete } = this.manifest();
      const images = sources.map(({ image }) => image).join(", ");
      const caveat = isComplete ? "" : `, with errors or warnings that ${MANIFEST_FILES.json} lists`;
      return bagInfo({ description: `Files extracted from ${images}${caveat}`, software, date, payload: files });
    };
    const listed = [
      ...manifests,
      textFile(BAG_FILES.manifest, () => checksumList(this.manifest().files)),
      textFile(BAG_FILES.info, info),
    ];
    const declaration = textFile(BAG_FILES.declaration, () => DECLARATION);
    const tagManifest = (): string =>
      checksumList(
        [declaration, ...listed].map(({ path, chunks }) => ({ path, ...fixityOf(chunks(), this.#newHasher) })),
      );
    return [...listed, textFile(BAG_FILES.tagManifest, tagManifest), declaration];
  }
}

/** @internal `keep` for a caller that has a SHA-256 of its own, and need not load the portable one. */
export function keepWith(
  usualHasher: NewHasher,
  images: Medium | readonly Medium[],
  request: KeepRequest,
  options: ReadOptions,
): Keeping {
  const media = imageList("keep", images, mediumArgument);
  request = optionsArgument("keep", request, REQUEST);
  return new Keeping(media, request, readOptions("keep", options), request.newHasher ?? usualHasher);
}
