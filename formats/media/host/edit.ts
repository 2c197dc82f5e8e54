import { realpathSync, statSync } from "node:fs";
import { HostError, InputError, UsageError } from "../../../codecs/errors.ts";
import { rules } from "../containers/rules.ts";
import { Draft } from "../draft.ts";
import type { MediumOptions } from "../medium.ts";
import { MEDIUM_OPTIONS, openImage } from "../open.ts";
import { aFunction, aNumber, anything, type Shape } from "../options.ts";
import type { ByteSource } from "../source.ts";
import { outermost, wrapperOf } from "../wrappers/layers.ts";
import { closable, type Closable } from "./closable.ts";
import { companion } from "./companions.ts";
import { attempt, explaining } from "./faults.ts";
import { ImageLock } from "./lock.ts";
import { checkWritable, hostOperations, type Operations } from "./operations.ts";
import { isSameState } from "./paged-file.ts";
import { openSnapshot, type Snapshot } from "./read.ts";
import { ScratchFiles } from "./scratch.ts";
import { tidy } from "./tidy.ts";
import { editsFor, transact, type FileChange } from "./transaction.ts";

export interface EditOptions extends MediumOptions {
  /** Told of what needs no stop: a journal that was set aside, or tidying that failed after a change was made. */
  readonly onWarning?: (message: string) => void;
  /**
   * New records for a tape, and the new tape, go into temporary files beside the first image once they pass so many
   * bytes. The files last until the edit is closed. By default all stays in memory.
   */
  readonly spoolAbove?: number;
  /** @internal */
  readonly operations?: Operations;
}

export const EDIT_OPTIONS: Shape<EditOptions> = {
  ...MEDIUM_OPTIONS,
  onWarning: aFunction,
  spoolAbove: aNumber,
  operations: anything,
};

/** Images that this process alone may write. Closing unlocks them, and drops whatever was not flushed. */
export interface ImageEdit extends Closable {
  /** One for each path, in order. */
  readonly drafts: readonly Draft[];
  /** Saves all the drafts or none. They stay usable either way, so a flush that failed can be tried again. */
  flush(): void;
}

/** One locked file and its draft. */
class EditedImage {
  readonly draft: Draft;
  /** Whether patches to the payload are patches to the file, and all that can change. */
  readonly #isFlat: boolean;
  #snapshot: Snapshot;

  constructor(
    private readonly image: string,
    private readonly name: string,
    private readonly options: MediumOptions,
  ) {
    this.#snapshot = openSnapshot(image, name);
    try {
      const wrapper = wrapperOf(outermost(this.#file(), name), options);
      if (wrapper !== undefined) {
        const remedy = "-o writes a changed copy, or take the image out with `platter image` and change that";
        throw new UsageError(`cannot write ${name}: it is a ${wrapper.name} file, and is only read; ${remedy}`);
      }
      const medium = openImage(this.#file(), name, options);
      const torn = medium.findings().find(({ rule }) => rule === rules.unfinishedWrite.id);
      if (torn !== undefined) throw new InputError(`cannot write ${name}: ${torn.message}`);
      this.#isFlat = medium.kind !== "tape" && medium.payload === medium.file;
      this.draft = new Draft(medium);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Refuses a file that has been protected, or that a program which knows nothing of the lock has written. */
  check(): void {
    checkWritable(this.image, this.name);
    if (isSameState(this.#snapshot.stats, statSync(this.image))) return;
    throw new HostError(`cannot write ${this.name}: another program has changed it since it was opened`);
  }

  change(): FileChange | undefined {
    const { draft, image, name } = this;
    const old = this.#snapshot;
    if (this.#isFlat) {
      const edits = editsFor(old, draft.payload.patches());
      return edits.length === 0 ? undefined : { image, name, old, method: "patch", edits };
    }
    if (!draft.payload.isChanged && !draft.isRewritten) return undefined;
    return { image, name, old, method: "replace", chunks: draft.chunks() };
  }

  /** Looks at the file afresh, after this process has written to it. */
  reopen(): void {
    this.close();
    this.#snapshot = explaining(`cannot read ${this.name}`, () => openSnapshot(this.image, this.name));
  }

  saved(): void {
    this.reopen();
    this.draft.saved(this.draft.medium.container.open(this.name, this.#file(), this.options));
  }

  close(): void {
    this.#snapshot.close();
  }

  #file(): ByteSource {
    return { size: this.#snapshot.size, read: (offset, length) => this.#snapshot.read(offset, length) };
  }
}

/** The real paths of distinct files that may be written. */
function writableImages(paths: readonly string[]): string[] {
  const seen = new Map<string, string>();
  return paths.map((path) =>
    explaining(`cannot write ${path}`, () => {
      const stats = statSync(path, { bigint: true });
      if (!stats.isFile())
        throw new HostError(
          `cannot write ${path}: only a regular file can be changed in place; -o writes a changed copy`,
        );
      const identity = `${stats.dev}:${stats.ino}`;
      if (seen.has(identity)) throw new UsageError(`${seen.get(identity)} and ${path} are the same file; give it once`);
      seen.set(identity, path);
      checkWritable(path, path);
      return realpathSync(path);
    }),
  );
}

/** Locks image files, tidies up after any crash, and gives drafts of them. Nothing is written until `flush`. */
export function editImageFiles(paths: readonly string[], options: EditOptions = {}): ImageEdit {
  const { operations: host = hostOperations, onWarning = () => undefined, spoolAbove } = options;
  const images = writableImages(paths);
  const locks: ImageLock[] = [];
  const edited: EditedImage[] = [];
  const refusal = `cannot write ${paths.join(", ")}`;
  const scratch =
    spoolAbove === undefined || images.length === 0
      ? undefined
      : new ScratchFiles(spoolAbove, companion(images[0], "spool"), `${refusal}, so nothing is changed`, host);
  let isOpen = true;
  /** After a failure of the host, files of this process's own last write may still lie about. */
  let isUntidy = false;

  function close(): void {
    isOpen = false;
    for (const image of edited) image.close();
    scratch?.close();
    for (const lock of locks) lock.release();
  }

  function tidyUp(): void {
    for (const warning of tidy(host, images)) onWarning(warning);
  }

  function save(): void {
    for (const lock of locks) lock.check();
    for (const image of edited) image.check();
    if (isUntidy) {
      try {
        tidyUp();
      } finally {
        for (const image of edited) image.reopen();
      }
    }
    const changes = edited.flatMap((image) => image.change() ?? []);
    if (changes.length === 0) return;
    isUntidy = true;
    let warnings: string[];
    try {
      warnings = transact(host, changes);
    } catch (error) {
      for (const image of edited) attempt(() => image.reopen());
      throw error;
    }
    isUntidy = warnings.length > 0;
    for (const image of edited) image.saved();
    for (const warning of warnings) onWarning(warning);
  }

  function flush(): void {
    if (!isOpen) throw new UsageError(`${refusal}: the edit has been closed`);
    explaining(refusal, save);
  }

  try {
    explaining(refusal, () => {
      images.forEach((image, index) => locks.push(new ImageLock(host, image, paths[index])));
      tidyUp();
      images.forEach((image, index) => edited.push(new EditedImage(image, paths[index], options)));
      for (const { draft } of edited) draft.scratch = scratch;
    });
  } catch (error) {
    close();
    throw error;
  }
  return { drafts: edited.map(({ draft }) => draft), flush, ...closable(close) };
}
