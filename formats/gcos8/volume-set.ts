import type { Charset } from "../../codecs/charset.ts";
import { charsetNamed, iso646 } from "../../codecs/charsets.ts";
import type { Packing } from "../../codecs/words36.ts";
import { findFile } from "../access/file-names.ts";
import type { RecordRequest, RecordRun } from "../access/records.ts";
import type { Region } from "../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../access/system.ts";
import { uniqueNames } from "../access/unique-names.ts";
import { Findings } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { flatContents } from "./volume/flat-files.ts";
import type { FoundFile } from "./volume/found-file.ts";
import { detect } from "./volume/probe.ts";
import { isEmptyReel, reelOf, tapeContents } from "./volume/tape-files.ts";
import type { Report } from "./volume/word-file.ts";

export interface Mounted {
  readonly medium: Medium;
  readonly packing: Packing;
  readonly file: FoundFile;
}

/** Records that have a text of their own, such as print images, have it in ASCII. */
function* inVariant(runs: Iterable<RecordRun>, variant: Charset): Generator<RecordRun> {
  const letterFor = (ascii: string): string => variant.decode([ascii.charCodeAt(0)]);
  for (const run of runs) yield run.text === undefined ? run : { ...run, text: run.text.replace(/[!-~]/g, letterFor) };
}

/** The files of some images. Standard system format has no names, so they are FILE1, FILE2 and so on through the set. */
export class Gcos8VolumeSet implements VolumeSet {
  readonly charset = iso646;
  readonly findings = new Findings();
  readonly provisional = new Set<string>();
  readonly volumes: readonly VolumeSummary[];
  readonly files: readonly FileEntry[];
  readonly #byName = new Map<string, Mounted>();
  /** A file is read for its records, its regions and its check, and each fault counts once. */
  readonly #reported = new Set<string>();
  readonly #emptyReels = new Set<Medium>();
  /** The set that the user has named, if it is ASCII with other letters. */
  readonly #variant: Charset | undefined;

  constructor(
    private readonly media: readonly Medium[],
    settings: Settings,
  ) {
    const named = settings.charset === undefined ? undefined : charsetNamed(String(settings.charset));
    this.#variant = named?.space === iso646.space ? named : undefined;
    const mounted: Mounted[] = [];
    this.volumes = media.map((medium) => this.#mount(medium, settings, mounted));
    let count = 0;
    const numbered = mounted.map(({ file }) => (file.isNumbered ? [`FILE${++count}`] : []));
    const names = uniqueNames(mounted.map(({ file }, index) => file.name ?? numbered[index].join()));
    this.files = mounted.map(({ medium, file }, index) => {
      const name = names[index];
      this.#byName.set(name, mounted[index]);
      file.check?.(this.#reporter(name, medium));
      const aliases = [...numbered[index], ...(file.entry.aliases ?? [])].filter((alias) => alias !== name);
      return { name, ...file.entry, aliases: aliases.length === 0 ? undefined : aliases };
    });
  }

  /** The file that a user means, and where it lies. */
  mountedAs(typed: string): Mounted & { readonly entry: FileEntry } {
    const entry = findFile(typed, this.files);
    return { ...[...this.#byName.values()][this.files.indexOf(entry)], entry };
  }

  records({ name }: FileEntry, { deleted = false }: RecordRequest): Iterable<RecordRun> {
    const found = this.#byName.get(name);
    const runs = found?.file.records(this.#reporter(name, found.medium), deleted) ?? [];
    return this.#variant === undefined ? runs : inVariant(runs, this.#variant);
  }

  *regions(volume: number): Generator<Region> {
    for (const [name, { medium, file }] of this.#byName)
      if (medium === this.media[volume]) yield* file.regions(name, this.#reporter(name, medium));
  }

  outline(volume: number): Iterable<Region> {
    const medium = this.media[volume];
    if (!this.#emptyReels.has(medium)) return this.regions(volume);
    return [{ name: "labels", role: "system", gap: true, extents: [{ offset: 0, length: medium.payload.size }] }];
  }

  check(): void {
    for (const file of this.files) for (const record of this.records(file, {})) void record;
  }

  #mount(medium: Medium, settings: Settings, mounted: Mounted[]): VolumeSummary {
    const { packing, blocks } = detect(medium, settings);
    const { description, files } =
      medium.kind === "tape"
        ? {
            description: "standard system format, tape blocks",
            files: tapeContents(medium, packing, blocks === 0, this.findings),
          }
        : flatContents(medium, packing, this.findings);
    for (const file of files) mounted.push({ medium, packing, file });
    if (medium.kind === "tape" && isEmptyReel(medium, packing)) this.#emptyReels.add(medium);
    const name = medium.kind === "tape" ? reelOf(medium, packing) : "";
    return { name, description: `${description}, ${packing.name}`, details: { packing: packing.name } };
  }

  #reporter(name: string, medium: Medium): Report {
    return (rule, offset, message, lost) => {
      const key = `${name} ${rule.id} ${offset}`;
      if (!this.#reported.has(key))
        this.findings.add(rule, medium, offset, `${name}: ${message}`, { file: name, lost });
      this.#reported.add(key);
    };
  }
}
