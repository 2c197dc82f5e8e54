import { refuseArgument } from "../../codecs/arguments.ts";
import type { Charset } from "../../codecs/charset.ts";
import { charsetNamed } from "../../codecs/charsets.ts";
import { InputError, UsageError } from "../../codecs/errors.ts";
import { withArticle } from "../../codecs/wording.ts";
import { tracedDamage } from "../access/damage.ts";
import { ambiguousName, choiceAmong, findFile } from "../access/file-names.ts";
import { noSystem } from "../access/no-system.ts";
import { recordsIn, type DataRecord, type RecordRequest, type RecordRun } from "../access/records.ts";
import type { FileEntry, System, VolumeSet, VolumeSummary } from "../access/system.ts";
import { has, imageList, mediumArgument } from "../media/arguments.ts";
import { rulesOf, type Finding, type Rule } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { anything, aString, optionsArgument, unlessIndex } from "../media/options.ts";
import { SELECTION, selectRuns, type Selection } from "../records/selection/select.ts";
import type { RecordSource } from "../records/source.ts";
import { systems } from "../registry.ts";
import { Ledger, tallied, type Account, type Tally } from "./account.ts";
import { hasOwnMarks, readOptions, settingsFor, systemOf, type ReadOptions } from "./detect.ts";

export const ambiguousSystem: Rule = rulesOf("image", "Detection")(
  "ambiguous-system",
  "warning",
  "Salvage finds the shapes of several systems' records, and the likeliest is taken",
);

function placeOf({ image, rule, file, offset }: Finding): string {
  return [image, rule, file, offset].join("\0");
}

/** The files of one image, or of a volume set, in any system. */
export class Volumes {
  readonly #asked = new Set<FileEntry>();
  readonly #checked = new Set<FileEntry>();
  readonly #tallies = new Map<FileEntry, Tally>();
  /** Notes that only a check met. They are no faults, so reading a sound volume does not list them. */
  readonly #checkersNotes = new Set<string>();
  #damage: Finding[] | undefined;

  /** @internal */
  constructor(
    readonly media: readonly Medium[],
    /** @internal */
    readonly owner: System | undefined,
    /** @internal */
    readonly set: VolumeSet,
    /** @internal */
    readonly options: ReadOptions,
    /** @internal */
    readonly isSalvaged: boolean = false,
  ) {}

  /** Null for media that hold no known system. */
  get system(): string | null {
    return this.owner?.name ?? null;
  }

  /** One for each image. */
  get summaries(): readonly VolumeSummary[] {
    return this.set.volumes;
  }

  get files(): readonly FileEntry[] {
    return this.set.files;
  }

  /** Files whose directory entries are deleted but can still be read. A `?` in a name is a lost character. */
  get deletedFiles(): readonly FileEntry[] {
    return this.set.deletedFiles ?? [];
  }

  /**
   * The faults met so far: on opening, and all that is known of each file whose records have been asked for.
   * `validate` looks for all of them.
   */
  get findings(): Finding[] {
    if (this.#asked.size === 0) return this.findingsMet;
    this.#check([...this.#asked]);
    return this.#withDamage().filter((finding) => !this.#checkersNotes.has(placeOf(finding)));
  }

  /** @internal What opening, reading and checking have met, with no further looking. */
  get findingsMet(): Finding[] {
    return [...this.media.flatMap((medium) => medium.findings()), ...this.set.findings.list()];
  }

  /** The provisional choices that the results so far rest on. */
  get provisional(): string[] {
    return [...this.set.provisional];
  }

  /** Finds a file by its name in any letter case. With `deleted`, deleted files are looked at first. */
  file(name: string, options: Pick<Selection, "deleted"> = {}): FileEntry {
    const { deleted = false } = optionsArgument("volumes.file", unlessIndex(options), { deleted: anything });
    if (this.owner === undefined && this.files.length === 0)
      throw new UsageError(`${this.media[0].name} holds no known system, so it has no files with names`);
    const file = findFile(aString("the name of volumes.file", name), this.files, this.deletedFiles, deleted);
    const choice = choiceAmong(name, this.files.includes(file) ? this.files : this.deletedFiles);
    if (choice !== undefined)
      this.set.findings.addInFile(ambiguousName, this.media[0].name, 0, choice, { file: file.name });
    return file;
  }

  /** The character set of a file's text: the one that the options name, or else the file's own. */
  charsetOf(file?: FileEntry): Charset {
    return this.options.charset === undefined
      ? (file?.charset ?? this.set.charset)
      : charsetNamed(this.options.charset);
  }

  /** Every used record of a file, unless `selection` says otherwise. */
  records(file: string | FileEntry, selection: Selection = {}): Iterable<DataRecord> {
    selection = optionsArgument("volumes.records", selection, SELECTION);
    return recordsIn(selectRuns(this.source(this.#entry("volumes.records", file, selection)), selection));
  }

  /** @internal */
  source(file: FileEntry): RecordSource {
    return {
      name: file.name,
      charset: this.charsetOf(file),
      isCharsetSure: this.options.charset !== undefined,
      file,
      system: this.owner,
      bytes: file.bytes ?? this.media.reduce((size, { payload }) => size + payload.size, 0),
      runs: (request) => this.runs(file, request),
    };
  }

  /** @internal */
  runs(file: FileEntry, request: RecordRequest): Iterable<RecordRun> {
    const { index, deleted } = request;
    const indexes = file.indexes?.length ?? 0;
    if (index !== undefined && deleted === true)
      throw new UsageError("discarded records are in no index; give --deleted or --index");
    if (index !== undefined && !(Number.isInteger(index) && index >= 1 && index <= indexes)) {
      throw new UsageError(
        `${file.name} has ${indexes === 0 ? "no index" : `indexes 1 to ${indexes}`}, so there is no index ${index}`,
      );
    }
    this.#asked.add(file);
    const runs = this.set.records(file, request);
    return index === undefined && deleted !== true ? tallied(runs, (tally) => this.#tallies.set(file, tally)) : runs;
  }

  /** What a file gives, and what it should but cannot. It reads the file, unless that has been done. */
  account(file: string | FileEntry): Account {
    return this.accounts([this.#entry("volumes.account", file)]).files[0];
  }

  /** @internal Several accounts from one check, and the losses that belong to no listed file. */
  accounts(files: readonly FileEntry[]): { files: Account[]; otherLosses: Finding[] } {
    for (const file of files)
      if (!this.#tallies.has(file)) for (const run of this.runs(file, { isStreamed: true })) void run;
    this.#check(files);
    // A volume that has lost its only file still has faults of its own.
    if (this.files.length === 0) this.set.check([]);
    const ledger = new Ledger(this.#withDamage(), [...this.files, ...this.deletedFiles]);
    const tallyOf = (file: FileEntry): Tally => this.#tallies.get(file) ?? { delivered: 0, doubtful: 0 };
    return { files: files.map((file) => ledger.accountOf(file, tallyOf(file))), otherLosses: ledger.otherLosses };
  }

  /** @internal Applies every rule. */
  check(): Finding[] {
    this.set.check();
    for (const file of this.files) this.#checked.add(file);
    return this.#withDamage();
  }

  #entry(call: string, file: string | FileEntry, { deleted }: Selection = {}): FileEntry {
    if (typeof file === "string") return this.file(file, { deleted });
    return has(file, "organisation")
      ? file
      : refuseArgument(`the file of ${call}`, "a name or one of volumes.files", file);
  }

  #check(files: readonly FileEntry[]): void {
    const unchecked = files.filter((file) => !this.#checked.has(file));
    if (unchecked.length === 0) return;
    const met = new Set(this.set.findings.list().map(placeOf));
    this.set.check(unchecked);
    for (const finding of this.set.findings.list())
      if (finding.severity === "note" && !met.has(placeOf(finding))) this.#checkersNotes.add(placeOf(finding));
    for (const file of unchecked) this.#checked.add(file);
  }

  /** What has been met, with missing and bad data traced to the files that it hits. */
  #withDamage(): Finding[] {
    const traced = (this.#damage ??= tracedDamage(this.media, this.set));
    // A system reports a lost sector of its directory too, for the commands that trace no damage.
    const isTraced = (own: Finding): boolean =>
      own.lost === undefined &&
      traced.some(
        ({ image, offset, severity }) => severity === "error" && image === own.image && offset === own.offset,
      );
    return [...traced, ...this.findingsMet.filter((finding) => !isTraced(finding))];
  }
}

/** Opens an image, or the images of a volume set. Only labels and directories are read. */
export function openVolumes(images: Medium | readonly Medium[], options: ReadOptions = {}): Volumes {
  const media = imageList("openVolumes", images, mediumArgument);
  options = readOptions("openVolumes", options);
  const system = systemOf(media, options);
  const set = system?.open(media, settingsFor(system, options)) ?? noSystem(media, options);
  return new Volumes(media, system, set, options);
}

/** Like `openVolumes`, but a volume too damaged to open counts as holding no system, so that its bytes can be reached. */
export function openAnyhow(medium: Medium, options: ReadOptions, onRefusal?: (reason: string) => void): Volumes {
  try {
    return openVolumes(medium, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onRefusal?.(error.message);
    return new Volumes([medium], undefined, noSystem([medium], options), options);
  }
}

/** For those who show whatever is there. One image opens even if its volume cannot; several must be one set. */
export function openToShow(
  media: readonly Medium[],
  options: ReadOptions,
  { salvage, onRefusal }: { readonly salvage?: boolean; readonly onRefusal?: (reason: string) => void } = {},
): Volumes {
  if (salvage === true) return salvageVolumes(media, options);
  return media.length === 1 ? openAnyhow(media[0], options, onRefusal) : openVolumes(media, options);
}

/** Every system is tried on images up to this size, since that takes no time. */
const SMALL = 8e6;

/** What some systems find, the likeliest first. One whose files fill most of a pack leaves no room for another's. */
function salvagedBy(candidates: Iterable<System>, media: readonly Medium[], options: ReadOptions): Volumes[] {
  const size = media.reduce((sum, { payload }) => sum + payload.size, 0);
  const [likely, unlikely] = [new Array<Volumes>(), new Array<Volumes>()];
  for (const system of candidates) {
    const set = system.salvage?.(media, settingsFor(system, options));
    if (set === undefined) continue;
    const { files, mayBeChance = false } = set;
    (mayBeChance ? unlikely : likely).push(new Volumes(media, system, set, options, true));
    if (!mayBeChance && size > SMALL && 2 * files.reduce((sum, { bytes = 0 }) => sum + bytes, 0) > size) break;
  }
  return [...likely, ...unlikely];
}

/** Finds what files it can without trusting the label or the directory. Doubtful records say so. */
export function salvageVolumes(images: Medium | readonly Medium[], options: ReadOptions = {}): Volumes {
  const media = imageList("salvageVolumes", images, mediumArgument);
  options = readOptions("salvageVolumes", options);
  if (media.length === 0) throw new UsageError("no image was given");
  const known = media.map((medium) => systemOf([medium], options)).find((system) => system !== undefined);
  // A system that went by shape alone may be wrong, so the others get their turn.
  const isSure = options.system !== undefined || media.some((medium) => hasOwnMarks(medium, options));
  const candidates = new Set([...(known === undefined ? [] : [known]), ...(isSure ? [] : systems)]);
  const [first, ...others] = salvagedBy(candidates, media, options);
  if (others.length > 0) {
    const rivals = others.map(({ system }) => `--system ${system}`).join(" or ");
    const message = `no label says that this is ${withArticle(`${first.system} volume`)}; ${rivals} finds other records in it`;
    first.set.findings.addInFile(ambiguousSystem, media[0].name, 0, message);
  }
  if (first !== undefined) return first;
  if (known !== undefined && known.salvage === undefined) return openVolumes(media, options);
  throw new InputError(
    `nothing in ${media[0].name} has the shape of a known directory or of known records, from offset 0 to its end`,
  );
}
