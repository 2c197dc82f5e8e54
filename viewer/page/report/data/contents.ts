import { Layout } from "../../../../codecs/layout.ts";
import type { FileModel, PlacedFinding, RegionKind, Report } from "../../../report/model.ts";
import { UnpackedBytes, unpacker, type Unpack } from "./blobs.ts";
import { holds } from "./extents.ts";
import { UnpackedImage } from "./image.ts";
import { Records } from "./records.ts";

/** As many as the style sheet has. */
const FILE_COLOURS = 8;

/** The layouts that modules export, by themselves or in a list, map or table. */
function layoutsIn(modules: readonly object[]): Map<string, Layout> {
  const members = (value: unknown): unknown[] =>
    value instanceof Map
      ? [...value.values()]
      : typeof value === "object" && value !== null
        ? [value, ...Object.values(value)]
        : [];
  const found = modules.flatMap((module) => Object.values(module).flatMap(members));
  return new Map(
    found.filter((value): value is Layout => value instanceof Layout).map((layout) => [layout.name, layout]),
  );
}

/** How the systems name what describes a file. */
const ENTRY_TITLE = /label|directory|VTOC/;

function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  list.push(value);
}

export interface PlacedRegion {
  readonly image: UnpackedImage;
  readonly region: number;
}

export interface ChosenRecord {
  readonly records: Records;
  readonly row: number;
  /** A position among the leaves of the file's layout. */
  readonly leaf?: number;
}

/** All that the page knows. */
export class Contents {
  readonly images: readonly UnpackedImage[];
  readonly unpack: Unpack;
  readonly heap: UnpackedBytes;
  readonly #records = new Map<FileModel, Records>();
  readonly #files = new Map<string | undefined, FileModel[]>();
  readonly #tapeFiles: readonly FileModel[];
  readonly #faults = new Map<string, PlacedFinding[]>();
  readonly #colours = new Map<string, number>();

  constructor(
    readonly report: Report,
    blob: (index: number) => Uint8Array,
    layoutModules: readonly object[],
  ) {
    const layouts = layoutsIn(layoutModules);
    this.unpack = unpacker(report, blob);
    this.images = report.volumes.map((_, volume) => new UnpackedImage(report, volume, layouts, this.unpack));
    this.heap = new UnpackedBytes(report.heap, this.unpack);
    this.#tapeFiles = report.files.filter(({ blocks }) => blocks !== undefined);
    for (const file of report.files) addTo(this.#files, file.name, file);
    for (const finding of report.findings) {
      if (finding.file === undefined || finding.severity === "note") continue;
      for (const name of new Set([finding.file, this.ownerOf(finding.file)])) addTo(this.#faults, name, finding);
    }
    for (const { file } of report.kinds) if (file !== undefined) this.colourOf(file);
  }

  /** A deleted file may have the name of a live one. */
  fileNamed(name: string | undefined, isDeleted: boolean = false): FileModel | undefined {
    const named = this.#files.get(name) ?? [];
    return named.find((file) => file.isDeleted === isDeleted) ?? named.at(0);
  }

  /** The errors and warnings that concern a file or its indexes, the gravest first. */
  faultsOf(file: FileModel): readonly PlacedFinding[] {
    return this.fileNamed(file.name) === file ? (this.#faults.get(file.name) ?? []) : [];
  }

  /** The finding that lies where a file's lost records did or, failing that, one that names them. */
  causeOfLoss(file: FileModel): PlacedFinding | undefined {
    const losses = this.faultsOf(file).filter(({ lost }) => lost !== undefined);
    return losses.find((loss) => loss.file === file.name) ?? losses.at(0);
  }

  /** Whether there are errors that are put down to no listed file. */
  get hasGeneralErrors(): boolean {
    return this.report.findings.some(({ severity, file }) => severity === "error" && !this.#files.has(file));
  }

  /** The first region of a file; of a member of a library, the library's; of a lost file, its directory entry. */
  startOf(file: FileModel): PlacedRegion | undefined {
    const { name, partOf, blocks, loss } = file;
    if (blocks !== undefined) {
      const image = this.images[blocks.volume];
      return { image, region: image.regions.at(blocks.offset) };
    }
    const firstOf = (wanted: string | undefined): PlacedRegion | undefined => {
      for (const image of wanted === undefined ? [] : this.images)
        for (const [kind, { first }] of image.census) if (kind.file === wanted) return { image, region: first };
      return undefined;
    };
    const label = this.images.find(({ regions }) => regions.rows > 0);
    const library = loss === undefined ? firstOf(partOf) : undefined;
    return firstOf(name) ?? library ?? this.entryOf(file) ?? (label && { image: label, region: 0 });
  }

  /** The first label or directory entry that has the file's name in its own. */
  entryOf({ name }: FileModel): PlacedRegion | undefined {
    const words = (text: string): string => ` ${text.replace(/[():,]/g, " ")} `;
    const isEntry = (title: string): boolean => ENTRY_TITLE.test(title) && words(title).includes(words(name));
    for (const image of this.images) {
      const { regions, directory } = image;
      const region = directory.find((row) => isEntry(regions.nameOf(row)));
      if (region !== undefined) return { image, region };
    }
    return undefined;
  }

  /** The file and the record that hold a byte. */
  ownersOf(image: UnpackedImage, offset: number): { file: FileModel | undefined; record: ChosenRecord | undefined } {
    const region = image.regions.at(offset);
    const kind = image.regions.kindOf(region);
    const onTape = this.#tapeFiles.find(({ blocks }) => blocks?.volume === image.volume && holds([blocks], offset));
    const file = onTape ?? this.fileNamed(kind.file);
    if (file === undefined || (onTape === undefined && kind.isRecord !== true)) return { file, record: undefined };
    const records = this.recordsOf(file);
    const row = onTape ? records.rowAt(offset) : records.rowNumbered(image.regions.columns.number[region]);
    return { file, record: row === undefined ? undefined : { records, row } };
  }

  recordsOf(file: FileModel): Records {
    const records = this.#records.get(file) ?? new Records(file, this);
    this.#records.set(file, records);
    return records;
  }

  /** The file itself, or the one that it serves as an index. */
  ownerOf(file: string): string {
    return this.fileNamed(file)?.partOf ?? file;
  }

  /** The name of a colour in the style sheet. A file shares its colour with its indexes. */
  colourOf(file: string): string {
    const owner = this.ownerOf(file);
    const colour = this.#colours.get(owner) ?? this.#colours.size % FILE_COLOURS;
    this.#colours.set(owner, colour);
    return `file-${colour}`;
  }

  /** The colour of a region: its file's if it holds the file's data or index, and otherwise its role's. */
  paintOf({ role, file }: Pick<RegionKind, "role" | "file">): string {
    return role === "data" || role === "index" ? this.colourOf(file ?? "") : role;
  }
}
