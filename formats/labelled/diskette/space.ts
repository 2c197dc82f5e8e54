// Finds room on a diskette, and writes blocks and labels there. Sectors count from 0 at the start of cylinder 1.
import { equalBytes } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { Input } from "../../../codecs/layout.ts";
import { plural } from "../../../codecs/wording.ts";
import type { Draft } from "../../media/draft.ts";
import { firstFlawFrom } from "../../media/flaws.ts";
import type { Extent } from "../../media/source.ts";
import { partsOn, type DataSetPart } from "./data-set.ts";
import { addressOf, dataSectors, SLOT } from "./kinds.ts";
import { dataSetLabel } from "./layouts.ts";
import { FILL, unwrittenAmong, sectorsOf } from "./sectors.ts";
import type { Diskette, LabelSlot } from "./volume.ts";

/** A label as it is written: the rest of its sector is zeroes. */
export function inSlot(label: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(SLOT);
  bytes.set(label);
  return bytes;
}

/** Whether the container marks some bytes as missing, bad or deleted. */
export function isMarked({ disk: { flaws } }: Diskette, { offset, length }: Extent): boolean {
  return length > 0 && flaws[firstFlawFrom(flaws, offset)]?.offset < offset + length;
}

export function writeLabel(
  { payload }: Draft,
  { charset }: Diskette,
  { offset, label }: LabelSlot,
  changes: Input<typeof dataSetLabel>,
): void {
  payload.write(offset, dataSetLabel.encode({ ...label, ...changes }, { charset: charset.name }));
}

/** What it costs to take a sector, the cheapest first. */
const COSTS = ["blank", "deleted", "unlabelled"] as const;
type Use = (typeof COSTS)[number] | "taken";

function holds({ offset, length }: Extent, at: number): boolean {
  return at >= offset && at < offset + length;
}

export class Space {
  readonly #uses: readonly Use[];
  readonly #deleted: readonly DataSetPart[];

  /** The sectors of `own`, which is being changed or replaced, count as free. */
  constructor(
    private readonly draft: Draft,
    private readonly diskette: Diskette,
    private readonly mayOverwrite: boolean,
    own?: DataSetPart,
  ) {
    const { geometry } = diskette;
    const others = partsOn(diskette, "HDR1").filter(({ offset }) => offset !== own?.offset);
    this.#deleted = partsOn(diskette, "DDR1").filter(({ offset }) => offset !== own?.offset);
    const ownEnd = own === undefined ? 0 : this.sectorAt(own.extent.offset + own.extent.length);
    const sectors = sectorsOf(diskette);
    const unwritten = unwrittenAmong(sectors);
    const described = this.#deleted.map(({ extent: { offset }, endOfData }) => ({
      offset,
      length: endOfData - offset,
    }));
    this.#uses = sectors.slice(0, Math.max(dataSectors(geometry), ownEnd)).map((sector): Use => {
      const { offset, bytes } = sector;
      if (isMarked(diskette, { offset, length: bytes.length })) return "taken";
      if (others.some(({ extent }) => holds(extent, offset))) return "taken";
      if (described.some((data) => holds(data, offset))) return "deleted";
      if (unwritten.has(sector) || (own !== undefined && holds(own.extent, offset))) return "blank";
      return this.#deleted.some(({ extent }) => holds(extent, offset)) ? "deleted" : "unlabelled";
    });
  }

  offsetOf(sector: number): number {
    return this.diskette.indexBytes + sector * this.diskette.geometry.sectorSize;
  }

  sectorAt(offset: number): number {
    return (offset - this.diskette.indexBytes) / this.diskette.geometry.sectorSize;
  }

  sectorsFor(blockLength: number): number {
    return Math.ceil(blockLength / this.diskette.geometry.sectorSize);
  }

  /** Whether some sectors can be had without overwriting data that no label describes. */
  isFree(first: number, count: number): boolean {
    const uses = this.#uses.slice(first, first + count);
    return uses.length === count && uses.every((use) => use === "blank" || use === "deleted");
  }

  /** The first of so many sectors in a row, where they overwrite least. */
  find(count: number): number {
    for (const cost of COSTS) {
      const run = this.#runs(cost).find(({ length }) => length >= count);
      if (run === undefined) continue;
      if (cost !== "unlabelled" || this.mayOverwrite) return run.first;
      throw new UsageError(
        `${this.#lacks(count, "deleted")}, and the rest holds data that no label describes; ` +
          "`platter extract --salvage` gives that data, and --overwrite-unlabelled lets a new data set, or one made with --replace, write over it",
      );
    }
    const idle = partsOn(this.diskette, "HDR1").find(
      ({ extent, endOfData }) => endOfData === extent.offset && extent.length > 0,
    );
    const candidate = idle === undefined ? "" : `, such as the empty ${idle.label.name}`;
    throw new UsageError(
      `${this.#lacks(count, "unlabelled")}; \`platter rm\` frees the room of a data set${candidate}, ` +
        "and `platter create --device diskette-2D --sector-size 1024` makes the largest diskette",
    );
  }

  /** Claims sectors. A deleted label whose data they held is emptied, so that it gives no wrong records. */
  take(first: number, count: number): string[] {
    const [start, end] = [this.offsetOf(first), this.offsetOf(first + count)];
    const spoilt = this.#deleted.filter(
      ({ extent, endOfData }) => Math.max(start, extent.offset) < Math.min(end, endOfData),
    );
    for (const part of spoilt) writeLabel(this.draft, this.diskette, part, { endOfData: part.label.first });
    const unlabelled = this.#uses.slice(first, first + count).filter((use) => use === "unlabelled").length;
    const isShared = count > 0 && unlabelled === 0 && this.#uses.includes("unlabelled");
    const shared =
      "the diskette has data that no label describes; it is kept, but its owner may count on sectors that look blank";
    return [
      ...(isShared ? [shared] : []),
      ...spoilt.map(({ label }) => `there was no blank room, so the data of the deleted ${label.name} is overwritten`),
      ...(unlabelled === 0 ? [] : [`data that no label described is overwritten in ${plural(unlabelled, "sector")}`]),
    ];
  }

  /** Writes blocks from a sector on, with zeroes after each. A block that is there already keeps what follows it. */
  write(first: number, blocks: readonly Uint8Array[], blockLength: number, kept: number = 0): void {
    const { payload } = this.draft;
    const sectors = this.sectorsFor(blockLength);
    for (const [index, block] of blocks.entries()) {
      const offset = this.offsetOf(first + index * sectors);
      const padded = new Uint8Array(sectors * this.diskette.geometry.sectorSize);
      padded.set(block);
      const isThere = index < kept && equalBytes(payload.read(offset, blockLength), padded.subarray(0, blockLength));
      if (!isThere) payload.write(offset, padded);
    }
  }

  erase(first: number, count: number): void {
    const bytes = new Uint8Array(Math.max(0, count) * this.diskette.geometry.sectorSize);
    this.draft.payload.write(this.offsetOf(first), bytes.fill(FILL));
  }

  eraseData({ extent, endOfData }: DataSetPart): void {
    const first = this.sectorAt(extent.offset);
    if (endOfData > extent.offset) this.erase(first, this.sectorAt(endOfData) - first);
  }

  address(sector: number): string {
    return addressOf(this.diskette.geometry, sector);
  }

  #runs(cost: Use): { first: number; length: number }[] {
    const allowed: readonly Use[] = COSTS.slice(0, COSTS.findIndex((one) => one === cost) + 1);
    const runs: { first: number; length: number }[] = [];
    for (const [sector, use] of this.#uses.entries()) {
      if (!allowed.includes(use)) continue;
      const open = runs.at(-1);
      if (open !== undefined && open.first + open.length === sector) open.length++;
      else runs.push({ first: sector, length: 1 });
    }
    return runs;
  }

  #lacks(count: number, cost: Use): string {
    const most = Math.max(0, ...this.#runs(cost).map(({ length }) => length));
    return `the data set needs ${plural(count, "sector")} in a row, but ${this.diskette.disk.name} has at most ${most} free`;
  }
}
