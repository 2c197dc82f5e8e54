import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Extent } from "../../media/source.ts";
import { DATA_SIZE, HEADER_SIZE } from "../layouts/sector-header.ts";
import type { Place } from "./model.ts";
import { RecordStream } from "./record-stream.ts";
import { usedData, usedIn, type Sectors } from "./sectors.ts";

/** Stands in for a sector that is lost, so that no record seems to run across it. */
const HOLE = new Uint8Array(DATA_SIZE);

/** The used bytes of a file's data sectors, and where each of them lies. */
export class FileData {
  /** One for each sector; undefined where that is lost. */
  readonly pieces: readonly (Uint8Array | undefined)[];
  /** How many sectors come before the empty one that ends the file. */
  readonly length: number;
  /** Every sector, those after the end too. */
  readonly stream: RecordStream;

  constructor(
    readonly sectors: Sectors,
    readonly numbers: readonly (number | undefined)[],
  ) {
    this.pieces = numbers.map((number) => {
      const bytes = number === undefined ? undefined : sectors.read(number);
      return bytes && usedData(bytes);
    });
    const empty = this.pieces.findIndex((piece) => piece?.length === 0);
    this.length = empty < 0 ? numbers.length : empty;
    this.stream = new RecordStream(this.pieces.map((piece) => piece ?? HOLE));
  }

  /** The place of a position in the stream; for one in a lost granule, of the last sector before it. */
  placeOf(position: number): Place {
    const piece = this.stream.pieceAt(position);
    const sector = this.numbers[piece];
    if (sector !== undefined) return { sector, at: this.stream.offsetAt(position) };
    return { sector: this.numbers.slice(0, piece).findLast((number) => number !== undefined) ?? 0, at: 0 };
  }

  /** The sectors, by their position in the file, that a range of the stream touches. */
  piecesIn(start: number, end: number): number[] {
    const first = this.stream.pieceAt(start);
    return Array.from({ length: this.stream.pieceAt(end - 1) - first + 1 }, (_, index) => first + index);
  }

  touchesHole(start: number, end: number): boolean {
    return this.piecesIn(start, end).some((piece) => this.pieces[piece] === undefined);
  }

  /** What the container says against a range of the stream. */
  doubtIn(start: number, end: number): string | undefined {
    if (this.sectors.medium.flaws.length === 0) return undefined;
    const flaws = this.piecesIn(start, end).map((piece) => this.sectors.flawIn(this.numbers[piece] ?? -1));
    const flaw = flaws.find((found) => found !== undefined);
    return flaw && `${flaw.place} is ${flaw.kind}`;
  }

  extentsOf(start: number, end: number): Extent[] {
    const { starts } = this.stream;
    return this.piecesIn(start, end).flatMap((piece) => {
      const offset = this.sectors.offsetOf(this.numbers[piece] ?? -1);
      const [from, to] = [Math.max(start, starts[piece]), Math.min(end, starts[piece + 1])];
      if (offset === undefined || to === from) return [];
      return [{ offset: offset + HEADER_SIZE + from - starts[piece], length: to - from }];
    });
  }

  /** The count in a sector's header, which may be more than it can hold. */
  statedUse(piece: number): number {
    const bytes = this.sectors.read(this.numbers[piece] ?? -1);
    return bytes === undefined ? 0 : usedIn(bytes);
  }

  /** All 400 bytes of a sector, unless they are all zero. */
  wholeSector(piece: number): Uint8Array | undefined {
    const bytes = this.sectors.read(this.numbers[piece] ?? -1)?.subarray(HEADER_SIZE);
    return bytes === undefined || isFilledWith(bytes, 0) ? undefined : bytes;
  }

  /** How many sound records start in the sectors, from a position of the stream on. */
  soundRecords(from: number = 0): number {
    let count = 0;
    for (const { kind } of this.stream.stretches(from)) if (kind === "sound") count++;
    return count;
  }
}
