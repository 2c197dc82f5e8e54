// Volumes that are to be changed.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { choiceAmong } from "../../access/file-names.ts";
import { DATE_SETTINGS } from "../../access/label-date.ts";
import { faultOfFile } from "../../access/losses.ts";
import type { Holding } from "../../access/record-batch.ts";
import type {
  ChangeReport,
  EditRequest,
  FileEntry,
  FileForm,
  ImportRequest,
  Settings,
  System,
} from "../../access/system.ts";
import { wholeOrNothing, type Draft } from "../../media/draft.ts";
import { LARGEST_IMAGE } from "../../media/source.ts";
import { settingsFor, systemOf, type ReadOptions } from "../detect.ts";
import { openVolumes, type Volumes } from "../volumes.ts";

/** In a change, the record format is that of the new file, and says nothing of what is there. */
function withoutFormat(options: ReadOptions): ReadOptions {
  return { ...options, recordFormat: undefined, recordLength: undefined };
}

/** The system of images that are to be changed. */
export function systemToChange(drafts: readonly Draft[], options: ReadOptions): System {
  const system = systemOf(
    drafts.map((draft) => draft.medium),
    withoutFormat(options),
  );
  if (system === undefined)
    throw new InputError(
      `${drafts[0].medium.name} holds no known system; \`platter identify\` says why, and extract --salvage may find its records`,
    );
  return system;
}

export function unsupported(system: System, action: string, remedy?: string): never {
  throw new UsageError(`Platter cannot ${action} ${system.title} volumes${remedy === undefined ? "" : `; ${remedy}`}`);
}

export function isRefusal(error: unknown): error is InputError | UsageError {
  return error instanceof InputError || error instanceof UsageError;
}

export function withWarnings<Report extends ChangeReport>(report: Report, warnings: readonly string[]): Report {
  return warnings.length === 0 ? report : { ...report, warnings: [...warnings, ...(report.warnings ?? [])] };
}

/** Adds a way out to a system's refusal, where `remedyFor` has one for its message. */
export function withRemedy<Result>(action: () => Result, remedyFor: (message: string) => string | undefined): Result {
  try {
    return action();
  } catch (error) {
    const remedy = isRefusal(error) ? remedyFor(error.message) : undefined;
    if (remedy !== undefined) (error as Error).message += `; ${remedy}`;
    throw error;
  }
}

const BY_HAND = "extract the file, delete it with rm, and import it again";

/** Up to here, a system has its own say on records that do not fit a disk. */
const [HEARD_BYTES, HEARD_RECORDS] = [32_000_000, 1_000_000];
/** No system packs records into less than two thirds of their bytes. */
const TIGHTEST_PACKING = 1.5;

/** Each change lands whole, or leaves the drafts as they were. */
export class ChangeTarget {
  readonly system: System;

  constructor(
    readonly drafts: readonly Draft[],
    private readonly options: ReadOptions,
  ) {
    this.system = systemToChange(drafts, options);
  }

  /** The volumes as they now are. */
  open(): Volumes {
    const media = this.drafts.map((draft) => draft.medium);
    return openVolumes(media, { ...withoutFormat(this.options), system: this.system.name });
  }

  /** A tape's records may wait in a file. A disk's stay in memory, since few fit it and they are needed in any order. */
  get holding(): Holding {
    const media = this.drafts.map((draft) => draft.medium);
    const noRoom = `there is no room on ${media.map(({ name }) => name).join(" and ")}`;
    if (media.some(({ kind }) => kind === "tape")) {
      const most = { mostBytes: LARGEST_IMAGE, mostRecords: LARGEST_IMAGE };
      return { ...most, scratch: this.drafts[0].scratch, noRoom: `${noRoom}: a tape image has at most 2 GB` };
    }
    const size = media.reduce((sum, { payload }) => sum + payload.size, 0);
    return {
      mostBytes: Math.max(HEARD_BYTES, Math.ceil(TIGHTEST_PACKING * size)),
      mostRecords: Math.max(HEARD_RECORDS, size),
      noRoom: `${noRoom}: it has ${size} bytes in all`,
    };
  }

  /** The settings by which a new file is made: those of opening, and the system's own for importing. */
  get importSettings(): Settings {
    return settingsFor(this.system, this.options, "import");
  }

  /** The names of the settings that were given for a new file. */
  get givenForImport(): string[] {
    const { open = {}, import: own = {} } = this.system.settings ?? {};
    return Object.keys(own).filter((name) => !(name in open) && this.options[name] !== undefined);
  }

  /** The same settings, less the switches that only permit something, and so describe no form. */
  get statedSettings(): Settings {
    const isPermission = (name: string): boolean => {
      const declaration = this.system.settings?.import?.[name] ?? {};
      return "flag" in declaration && declaration.flag === "switch" && !(name in DATE_SETTINGS);
    };
    const all = this.importSettings;
    return Object.fromEntries(
      this.givenForImport.filter((name) => !isPermission(name)).map((name) => [name, all[name]]),
    );
  }

  checkCanAdd(): void {
    if (this.system.importFile === undefined) unsupported(this.system, "add files to");
  }

  checkCanEdit(): void {
    this.checkCanAdd();
    if (this.system.editFile === undefined) unsupported(this.system, "change the records of files on", BY_HAND);
  }

  formOf(file: FileEntry): FileForm {
    const { system } = this;
    const media = this.drafts.map((draft) => draft.medium);
    return system.formOf?.(media, file, this.#openSettings) ?? unsupported(system, "replace files on", BY_HAND);
  }

  add(request: ImportRequest): ChangeReport {
    return wholeOrNothing(this.drafts, () => this.#import(request));
  }

  /** Why the system would not add a file of this form; undefined if it would. Nothing is changed. */
  objectionTo(request: ImportRequest): string | undefined {
    const restorers = this.drafts.map((draft) => draft.checkpoint());
    try {
      this.#import(request);
      return undefined;
    } catch (error) {
      if (isRefusal(error)) return error.message;
      throw error;
    } finally {
      for (const restore of restorers) restore();
    }
  }

  replace(name: string, request: ImportRequest): ChangeReport {
    return wholeOrNothing(this.drafts, () => {
      const [removal, addition] = [this.#remove(name), this.#import(request)];
      const provisional = [...new Set([...removal.provisional, ...addition.provisional])];
      const warnings = [...new Set([...(removal.warnings ?? []), ...(addition.warnings ?? [])])];
      return { summary: `replaced ${name}; ${addition.summary}`, provisional, warnings };
    });
  }

  edit(request: Omit<EditRequest, "settings">): ChangeReport {
    const { system, drafts } = this;
    const whole = { ...request, settings: this.importSettings };
    return wholeOrNothing(drafts, () => system.editFile?.(drafts, whole) ?? unsupported(system, "change files on"));
  }

  remove(name: string): ChangeReport {
    return this.#withChoice(name, () => this.#remove(name));
  }

  rename(name: string, newName: string): ChangeReport {
    const { system, drafts } = this;
    const remedy = system.importFile === undefined ? undefined : "cp --name makes a copy, and rm deletes the original";
    return this.#withChoice(
      name,
      () =>
        system.renameFile?.(drafts, name, newName, this.#openSettings) ??
        unsupported(system, "rename files on", remedy),
    );
  }

  get #openSettings(): Settings {
    return settingsFor(this.system, this.options);
  }

  #import(request: ImportRequest): ChangeReport {
    return this.system.importFile?.(this.drafts, request) ?? unsupported(this.system, "add files to");
  }

  #remove(name: string): ChangeReport {
    const { system } = this;
    const warnings = this.#lossesOf(name);
    const report =
      system.removeFile?.(this.drafts, name, this.#openSettings) ?? unsupported(system, "delete files from");
    return withWarnings(report, warnings);
  }

  /** What vouches for a file's lost records goes with the file. */
  #lossesOf(name: string): string[] {
    try {
      const volumes = this.open();
      const { file, lost, findings } = volumes.account(name);
      if (lost > 0) return [`${file} had lost at least ${plural(lost, "record")}, and the trace of that goes with it`];
      const fault = faultOfFile(file, volumes.files, findings);
      return fault === undefined ? [] : [`${file} had a fault, and the trace of that goes with it: ${fault.message}`];
    } catch (error) {
      // The system has better words for a file that is not there, and may delete one that cannot be read.
      if (isRefusal(error)) return [];
      throw error;
    }
  }

  #withChoice(name: string, change: () => ChangeReport): ChangeReport {
    const choice = choiceAmong(name, this.open().files);
    return withWarnings(wholeOrNothing(this.drafts, change), choice === undefined ? [] : [choice]);
  }
}
