import type { Extent } from "../../../../formats/media/source.ts";
import { clamp } from "../../kit/clamp.ts";
import type { Units } from "../data/sectors.ts";

const SMALLEST_CELL = 8;
const LARGEST_CELL = { width: 140, height: 36 };

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** How some of an image's units are laid out as cells. Where there are too many, a cell stands for several. */
export class MapGrid {
  readonly perCell: number;
  readonly cells: number;
  readonly columns: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly height: number;

  constructor(
    readonly units: Units,
    readonly first: number,
    readonly count: number,
    readonly width: number,
    tallest: number,
  ) {
    const room = (side: number): number => Math.max(1, Math.floor(width / side)) * Math.floor(tallest / side);
    this.perCell = Math.max(1, Math.ceil(count / room(SMALLEST_CELL)));
    this.cells = Math.ceil(count / this.perCell);
    let side = LARGEST_CELL.height;
    while (side > SMALLEST_CELL && room(side) < this.cells) side--;
    const most = Math.max(1, Math.floor(width / side));
    const { perTrack = 1 } = units;
    const isByTrack = this.perCell === 1 && perTrack * 2 <= most && this.cells > most;
    this.columns = isByTrack ? Math.round(most / perTrack) * perTrack : clamp(this.cells, 1, most);
    this.cellWidth = Math.min(width / this.columns, LARGEST_CELL.width);
    this.cellHeight = side;
    this.height = Math.max(1, Math.ceil(this.cells / this.columns)) * side;
  }

  /** The first and last unit of a cell. */
  unitsIn(cell: number): [first: number, last: number] {
    const first = this.first + cell * this.perCell;
    return [first, Math.min(first + this.perCell, this.first + this.count) - 1];
  }

  extentOf(cell: number): Extent {
    const [first, last] = this.unitsIn(cell).map((unit) => this.units.extentOf(unit));
    return { offset: first.offset, length: last.offset + last.length - first.offset };
  }

  cellOf(unit: number): number | undefined {
    return unit >= this.first && unit < this.first + this.count
      ? Math.floor((unit - this.first) / this.perCell)
      : undefined;
  }

  cellAt(x: number, y: number): number | undefined {
    const column = Math.floor(x / this.cellWidth);
    const cell = Math.floor(y / this.cellHeight) * this.columns + column;
    return column >= 0 && column < this.columns && cell >= 0 && cell < this.cells ? cell : undefined;
  }

  /** In whole pixels, less a gap to the next cells. */
  boxOf(cell: number): Box {
    const [column, gap] = [cell % this.columns, this.cellHeight > 16 ? 2 : 1];
    const x = Math.round(column * this.cellWidth);
    const y = Math.floor(cell / this.columns) * this.cellHeight;
    return { x, y, width: Math.round((column + 1) * this.cellWidth) - x - gap, height: this.cellHeight - gap };
  }
}
