import { Layout } from "../../../../codecs/layout.ts";
import type { FileModel, RegionKind, Report } from "../../../report/model.ts";
import { UnpackedBytes, unpacker, type Unpack } from "./blobs.ts";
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

/** All that the page knows. */
export class Contents {
  readonly images: readonly UnpackedImage[];
  readonly unpack: Unpack;
  readonly heap: UnpackedBytes;
  readonly #records = new Map<FileModel, Records>();
  readonly #owners: ReadonlyMap<string, string>;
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
    this.#owners = new Map(report.files.map(({ name, partOf }) => [name, partOf ?? name]));
    for (const { file } of report.kinds) if (file !== undefined) this.colourOf(file);
  }

  /** Of several with one name, the first: deleted files come last. */
  fileNamed(name: string | undefined): FileModel | undefined {
    return this.report.files.find((file) => file.name === name);
  }

  recordsOf(file: FileModel): Records {
    const records = this.#records.get(file) ?? new Records(file, this.images, this.heap, this.unpack);
    this.#records.set(file, records);
    return records;
  }

  /** The file itself, or the one that it serves as an index. */
  ownerOf(file: string): string {
    return this.#owners.get(file) ?? file;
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
