import type { Layout } from "../../../codecs/layout.ts";
import type { Gap, Part, Region } from "../../access/regions.ts";
import type { Extent } from "../../media/source.ts";
import { catalogueEntry, directoryEntry } from "../layouts/directory.ts";
import { grantb, TABLE_SECTOR } from "../layouts/grantb.ts";
import { volumeLabel } from "../layouts/label.ts";
import { sequentialRecord } from "../layouts/record.ts";
import { SECTOR_SIZE, sectorHeader } from "../layouts/sector-header.ts";
import { sector as sectorLayout } from "../layouts/sector.ts";
import { ownCatalogue } from "./catalogue.ts";
import { contentsOf } from "./contents.ts";
import { granulesOfCylinder, SECTORS_IN_CYLINDER } from "./devices.ts";
import { isDisc } from "./disc/read.ts";
import { fileName, liveFiles, type Directory, type Place, type StoredFile, type Volume } from "./model.ts";
import { sectorsOfGranule } from "./sectors.ts";

/** Names every structure and record of one volume. */
class Mapper {
  readonly #sizeOption: Part["options"];

  constructor(private readonly volume: Volume) {
    const { size } = volume.sectors;
    this.#sizeOption = size === SECTOR_SIZE ? undefined : { sectorSize: size };
  }

  *label(): Generator<Region> {
    const { label, sectors } = this.volume;
    if (label === undefined) return;
    yield this.wholeSector("volume label", label.sector, volumeLabel);
    for (const entry of ownCatalogue(sectors, label.sector) ?? []) {
      yield this.#structure(`catalogue entry ${entry.wholeName}`, entry, catalogueEntry);
    }
    yield this.gap("rest of the label's granule", "system", [label.sector]);
  }

  *directory({ user, header, entries, granule }: Directory): Generator<Region> {
    if (header !== undefined) yield this.#structure(`directory header ${user}`, header, directoryEntry);
    for (const entry of entries) {
      yield this.#structure(
        `${entry.isDeleted ? "deleted " : ""}directory entry ${fileName(entry)}`,
        entry,
        directoryEntry,
      );
    }
    yield this.gap(`rest of the directory of ${user}`, "system", [granule]);
  }

  *file(stored: StoredFile, file: string): Generator<Region> {
    const [first] = stored.granules;
    if (first === undefined) return;
    yield { ...this.wholeSector(`${file} granule table`, first + TABLE_SECTOR, grantb), file };
    const { data, items, isSequential } = contentsOf(this.volume, stored);
    for (const [index, { start, end }] of items.entries()) {
      const name = `${file} ${isSequential ? "record" : "sector"} ${index + 1}`;
      const layout = isSequential ? sequentialRecord : undefined;
      yield {
        name,
        role: "data",
        file,
        record: index + 1,
        layout,
        extents: data.extentsOf(start, end),
        swapped: data.sectors.swapped,
      };
    }
    for (const [index, sector] of data.numbers.slice(0, data.length).entries()) {
      if (sector !== undefined)
        yield {
          ...this.#structure(`${file} sector ${index + 1} header`, { sector, at: 0 }, sectorHeader),
          role: "data",
          file,
        };
    }
    yield { ...this.gap(`${file} slack`, "unused", stored.granules), file };
  }

  wholeSector(name: string, sector: number, layout: Layout): Part {
    const { size, swapped } = this.volume.sectors;
    return {
      name,
      role: "system",
      layout,
      options: this.#sizeOption,
      swapped,
      extents: this.#extents({ sector, at: 0 }, size),
    };
  }

  /** Neighbouring sectors make one extent. */
  gap(name: string, role: Gap["role"], granules: readonly (number | undefined)[]): Gap {
    const { size } = this.volume.sectors;
    const sectors = granules.flatMap((granule) => (granule === undefined ? [] : sectorsOfGranule(granule)));
    const pieces = sectors
      .flatMap((sector) => this.#extents({ sector, at: 0 }, size))
      .sort((a, b) => a.offset - b.offset);
    const extents: Extent[] = [];
    for (const piece of pieces) {
      const last = extents.at(-1);
      if (last === undefined || last.offset + last.length !== piece.offset) extents.push(piece);
      else extents[extents.length - 1] = { offset: last.offset, length: last.length + piece.length };
    }
    return { name, role, gap: true, extents };
  }

  #structure(name: string, place: Place, layout: Layout): Part {
    return {
      name,
      role: "system",
      layout,
      swapped: this.volume.sectors.swapped,
      extents: this.#extents(place, layout.size),
    };
  }

  #extents({ sector, at }: Place, length: number): Extent[] {
    const { sectors } = this.volume;
    const offset = sectors.offsetOf(sector);
    return offset === undefined
      ? []
      : [{ offset: offset + at, length: Math.min(length, sectors.medium.payload.size - offset - at) }];
  }
}

export function* regionsOf(volume: Volume, nameOf: (file: StoredFile) => string): Generator<Region> {
  const mapper = new Mapper(volume);
  if (volume.kind === "excerpt") yield { ...mapper.wholeSector("sector", 0, sectorLayout), role: "data" };
  yield* mapper.label();
  for (const directory of volume.directories) yield* mapper.directory(directory);
  for (const file of liveFiles(volume)) yield* mapper.file(file, nameOf(file));
  // A cylinder at a time, since its blank sectors are alike and so make one line of a dump.
  for (let first = 0; isDisc(volume) && first < volume.sectors.count; first += SECTORS_IN_CYLINDER) {
    yield mapper.gap("free granules", "free", granulesOfCylinder(first));
  }
}
