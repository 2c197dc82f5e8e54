import type { Input } from "../../../codecs/layout.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { discIn } from "../changes/open.ts";
import { TABLE_SECTOR } from "../layouts/grantb.ts";
import type { dct } from "../layouts/monitor.ts";
import type { Disc } from "../volume/disc/read.ts";
import { liveFiles } from "../volume/model.ts";
import { sectorsOfGranule } from "../volume/sectors.ts";
import { userIn } from "../volume/settings.ts";
import { DEFAULT_USER, type FileName } from "../volume/structures.ts";
import { DiscWriter, writeRefusal } from "../volume/writer.ts";
import { DiscFile } from "./disc-file.ts";
import { failure, OK, type Result } from "./outcome.ts";

/** The monitor's disc: its catalogued files, and the granules of temporary ones. Nothing else may change it meanwhile. */
export class MountedDisc {
  readonly #disc: Disc;
  readonly #writer: DiscWriter | undefined;
  readonly #user: string;
  readonly #catalogued = new Map<string, DiscFile>();

  constructor(draft: Draft, settings: Settings) {
    const disc = discIn(draft, settings);
    this.#disc = disc;
    const lacksSectors = liveFiles(disc).some(({ addresses }) =>
      addresses.flatMap(sectorsOfGranule).some((sector) => disc.sectors.offsetOf(sector) === undefined),
    );
    this.#writer = writeRefusal(disc) === undefined && !lacksSectors ? new DiscWriter(draft, disc) : undefined;
    this.#user = userIn(settings, [disc]) ?? disc.directories[0]?.user ?? DEFAULT_USER;
    for (const { directory, name, type, granules } of liveFiles(disc).filter((file) => file.granules.length > 0)) {
      this.#catalogued.set(
        this.#keyOf({ user: directory?.user, name, type }),
        new DiscFile(disc.sectors, this.#writer, [...granules]),
      );
    }
  }

  get controlTable(): Input<typeof dct> {
    const { label, bitab, directories } = this.#disc;
    return {
      volume: label?.fields.name,
      driveType: label?.fields.driveType,
      granules: bitab?.granules().length,
      freeGranules: this.#writer?.freeGranules().length,
      directory: directories.find(({ user }) => user === this.#user)?.granule,
      writeProtected: this.#writer === undefined,
    };
  }

  find(name: FileName): DiscFile | undefined {
    return this.#catalogued.get(this.#keyOf(name));
  }

  createTemporary(count: number): Result<{ file: DiscFile }> {
    if (this.#writer === undefined) return failure("write-protected");
    const granules = this.#writer.allocate(count);
    if (granules === undefined) return failure("disc-full");
    this.#writer.writeTable(granules);
    return { ...OK, file: new DiscFile(this.#disc.sectors, this.#writer, granules) };
  }

  /** The GRANTB is wiped as well, or a salvage would find the file again. */
  dropTemporary(file: DiscFile): void {
    const granules = file.granules.filter((granule) => granule !== undefined);
    this.#writer?.writeSector(granules[0] + TABLE_SECTOR);
    this.#writer?.mark(granules, "free");
  }

  catalogue(file: DiscFile, name: FileName): Result {
    const writer = this.#writer;
    if (writer === undefined) return failure("write-protected");
    if (this.find(name) !== undefined) return failure("name-in-use");
    const directory = writer.findDirectory(name.user ?? this.#user);
    if (directory === undefined) return failure("no-such-user");
    const entry = { name: name.name, type: name.type, words: writer.pointingAt(file.granules[0] ?? 0) };
    if (!writer.addEntry(directory, entry)) return failure("directory-full");
    this.#catalogued.set(this.#keyOf(name), file);
    return OK;
  }

  #keyOf({ user = this.#user, name, type }: FileName): string {
    return `${user}/${name}.${type}`.toUpperCase();
  }
}
