import { concatBytes } from "../../../codecs/bytes.ts";
import { FIRST_DATA_SECTOR, MOST_GRANULES } from "../layouts/grantb.ts";
import { CARD_LENGTH } from "../layouts/record.ts";
import { DATA_SIZE, HEADER_SIZE, SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";
import { blockedSize, blockRecord, inSectors, LONGEST_RECORD } from "../volume/blocking.ts";
import { contentsOf, type Contents } from "../volume/contents.ts";
import { dataSectorsIn } from "../volume/model.ts";
import { usedData, usedIn, type Sectors } from "../volume/sectors.ts";
import { granulesFor, MOST_DATA_SECTORS, type DiscWriter } from "../volume/writer.ts";
import { failure, OK, type Result } from "./outcome.ts";

export interface Position {
  /** The relative sector of the next record, and its offset in that sector's data. */
  readonly sector: number;
  readonly offset: number;
  readonly records: number;
  readonly written: boolean;
}

const START: Position = { sector: 0, offset: 0, records: 0, written: false };

/** The work of M:DMF on one file. Every write goes straight to the disc, which is therefore sound between requests. */
export class DiscFile {
  position: Position = START;
  #contents: Contents | undefined;
  /** Whether the loss that lies before the next record has been reported. */
  #isLossTold = false;

  constructor(
    private readonly sectors: Sectors,
    /** Absent on a disc that takes no writes. */
    private readonly writer: DiscWriter | undefined,
    /** A lost granule is a hole. */
    readonly granules: (number | undefined)[],
  ) {}

  absoluteSector(relative: number): number | undefined {
    const index = relative + FIRST_DATA_SECTOR;
    const granule = this.granules[Math.floor(index / SECTORS_IN_GRANULE)];
    return granule === undefined ? undefined : granule + (index % SECTORS_IN_GRANULE);
  }

  relativeSector(absolute: number): number | undefined {
    const relative = dataSectorsIn(this.granules).indexOf(absolute);
    return relative < 0 ? undefined : relative;
  }

  rewind(): void {
    this.position = START;
    this.#isLossTold = false;
  }

  /** Damage gives `data-fault` once, and the next read goes on after it. */
  read(): Result<{ record: Uint8Array }> {
    const { records, written } = this.position;
    if (written) return failure("end-of-file");
    const { items, data, isCut } = (this.#contents ??= this.#deblock());
    const item = items.at(records);
    const isAfterLoss = item === undefined ? isCut : item.start > (records === 0 ? 0 : items[records - 1].end);
    if (isAfterLoss && !this.#isLossTold) {
      this.#isLossTold = true;
      return failure("data-fault");
    }
    if (item === undefined) return failure("end-of-file");
    const sector = data.stream.pieceAt(item.end - 1);
    this.#moveTo(sector, item.end - data.stream.starts[sector], false);
    return item.doubt === undefined ? { ...OK, record: item.bytes.slice() } : failure("data-fault");
  }

  /** The record becomes the file's last. */
  write(record: Uint8Array): Result {
    if (this.writer === undefined) return failure("write-protected");
    if (record.length > LONGEST_RECORD) return failure("too-long");
    const { sector, offset, written } = this.position;
    const before = usedData(this.#stored(sector)).subarray(0, offset);
    const last = sector + Math.ceil((before.length + blockedSize(record.length)) / DATA_SIZE) - 1;
    if (last >= MOST_DATA_SECTORS) return failure("file-full");
    // With room for the empty sector that ends the file.
    const grown = this.#growTo(this.writer, Math.min(last + 2, MOST_DATA_SECTORS));
    if (!grown.ok) return grown;
    const number = this.writer.backPointerTo(sector, this.absoluteSector(sector) ?? 0);
    const stored = blockRecord(record, Math.max(CARD_LENGTH, record.length), number, offset);
    const pieces = inSectors(concatBytes([before, stored]));
    if (!written) this.#emptyFrom(this.writer, last + 1);
    for (const [index, piece] of pieces.entries()) this.#put(this.writer, sector + index, piece);
    this.#moveTo(last, pieces[pieces.length - 1].length, true);
    return OK;
  }

  readSector(relative: number): Result<{ data: Uint8Array }> {
    if (granulesFor(relative + 1) > this.granules.length) return failure("end-of-file");
    const sector = this.absoluteSector(relative) ?? -1;
    const bytes = this.sectors.flawIn(sector) === undefined ? this.sectors.read(sector) : undefined;
    return bytes === undefined ? failure("data-fault") : { ...OK, data: bytes.slice(HEADER_SIZE) };
  }

  /** Empty sectors before it are marked as full, since an empty one would end the file. The file is rewound. */
  writeSector(relative: number, data: Uint8Array): Result {
    if (this.writer === undefined) return failure("write-protected");
    if (data.length > DATA_SIZE) return failure("too-long");
    const grown = this.#growTo(this.writer, relative + 1);
    if (!grown.ok) return grown;
    for (let before = relative - 1; before >= 0 && usedIn(this.#stored(before)) === 0; before--) {
      this.#put(this.writer, before, this.#stored(before).slice(HEADER_SIZE));
    }
    this.#put(this.writer, relative, data, DATA_SIZE);
    this.rewind();
    return OK;
  }

  #deblock(): Contents {
    const { granules, sectors } = this;
    const addresses = granules.map((granule) => granule ?? 0);
    return contentsOf({ kind: "disc", sectors }, { name: "", type: "SC", isDeleted: false, granules, addresses });
  }

  #stored(relative: number): Uint8Array {
    return this.sectors.read(this.absoluteSector(relative) ?? -1) ?? new Uint8Array(HEADER_SIZE);
  }

  #put(writer: DiscWriter, relative: number, data?: Uint8Array, used?: number): void {
    writer.writeSector(this.absoluteSector(relative) ?? -1, data, used);
    this.#contents = undefined;
  }

  #emptyFrom(writer: DiscWriter, first: number): void {
    for (let relative = first; this.absoluteSector(relative) !== undefined; relative++) this.#put(writer, relative);
  }

  #moveTo(sector: number, offset: number, written: boolean): void {
    const place = offset === DATA_SIZE ? { sector: sector + 1, offset: 0 } : { sector, offset };
    this.position = { ...place, records: this.position.records + 1, written };
    this.#isLossTold = false;
  }

  #growTo(writer: DiscWriter, dataSectors: number): Result {
    const needed = granulesFor(dataSectors);
    if (needed <= this.granules.length) return OK;
    if (needed > MOST_GRANULES) return failure("file-full");
    const more = writer.allocate(needed - this.granules.length);
    if (more === undefined) return failure("disc-full");
    this.granules.push(...more);
    writer.writeTable(this.granules.filter((granule) => granule !== undefined));
    return OK;
  }
}
