import type { Role } from "../../../../formats/access/regions.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import { clamp } from "../../kit/clamp.ts";
import { visible } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { UnpackedImage } from "../data/image.ts";
import type { MapGrid } from "./map-grid.ts";
import { Brush } from "./map-marks.ts";

/** Where a cell holds several things, the first of these shows. */
const PRECEDENCE: readonly Role[] = ["data", "index", "system", "free", "unused"];
/** Where in a cell its regions are looked up. */
const SAMPLES = [0, 0.25, 0.5, 0.75];
const LABEL_HEIGHT = { least: 10, most: 16 };

/** The region that stands for some bytes: the most telling of a few that are tried. */
export function regionFor({ regions }: UnpackedImage, { offset, length }: Extent): number {
  // On a large pack, the label and directory would vanish behind the first file.
  const first = regions.kindOf(regions.at(offset));
  if (first.role === "system" && first.file === undefined && first.isGap !== true) return regions.at(offset);
  const rank = (region: number): number => {
    const { role, isGap } = regions.kindOf(region);
    return PRECEDENCE.indexOf(role) + (isGap === true ? PRECEDENCE.length : 0);
  };
  return SAMPLES.map((share) => regions.at(offset + Math.floor(length * share))).reduce((best, region) =>
    rank(region) < rank(best) ? region : best,
  );
}

/** Writes each file's name on the first stretch of its cells in one row that has room for it. */
function labelFiles(brush: Brush, grid: MapGrid, owners: readonly (string | undefined)[]): void {
  const { context } = brush;
  const named = new Set<string | undefined>([undefined]);
  const taken: { left: number; right: number; y: number }[] = [];
  const height = clamp(grid.cellHeight - 1, LABEL_HEIGHT.least, LABEL_HEIGHT.most);
  [context.font, context.textBaseline] = [`600 ${Math.min(11, height - 1)}px system-ui, sans-serif`, "middle"];
  for (let first = 0, last = 0; first < grid.cells; first = ++last) {
    const owner = owners[first];
    while (last + 1 < grid.cells && (last + 1) % grid.columns !== 0 && owners[last + 1] === owner) last++;
    if (owner === undefined || named.has(owner)) continue;
    const [start, end, text] = [grid.boxOf(first), grid.boxOf(last), visible(owner)];
    const width = Math.ceil(context.measureText(text).width) + 8;
    const [left, y] = [
      start.x + Math.min(grid.cellWidth, 11),
      clamp(start.y + (start.height - height) / 2, 0, grid.height - height),
    ];
    const isClear = taken.every(
      (other) => Math.abs(other.y - y) >= height || other.right < left || other.left > left + width,
    );
    if (left + width > end.x + end.width || !isClear) continue;
    named.add(owner);
    taken.push({ left, right: left + width, y });
    context.beginPath();
    context.roundRect(left, y, width, height, height > LABEL_HEIGHT.least ? 3 : 0);
    context.fillStyle = brush.colour("surface");
    context.fill();
    context.fillStyle = brush.colour("ink");
    context.fillText(text, left + 4, y + height / 2 + 0.5);
  }
}

/** With `spotlit`, all but that file and its indexes fades. */
export function paintMap(
  canvas: HTMLCanvasElement,
  grid: MapGrid,
  image: UnpackedImage,
  contents: Contents,
  spotlit?: string,
): void {
  const brush = new Brush(canvas, grid.width, grid.height);
  const faulty = new Set(
    image.faults
      .filter(({ place }) => place < image.payload.size)
      .map(({ place }) => grid.cellOf(grid.units.unitAt(place))),
  );
  const labelled: (string | undefined)[] = [];
  for (let cell = 0; cell < grid.cells; cell++) {
    const [extent, box] = [grid.extentOf(cell), grid.boxOf(cell)];
    if (extent.length === 0) {
      brush.mark("tape mark", "ink", box);
      continue;
    }
    const kind = image.regions.kindOf(regionFor(image, extent));
    const owner = kind.file === undefined ? undefined : contents.ownerOf(kind.file);
    const [isDamaged, isFaded] = [image.damageIn(extent) !== undefined, spotlit !== undefined && owner !== spotlit];
    // Damage where nothing was stored must not outshout damage to a file.
    brush.context.globalAlpha = isFaded || (isDamaged && kind.role === "free") ? 0.2 : 1;
    brush.mark(isDamaged ? "damage" : kind.role, contents.paintOf(kind), box);
    if (!isDamaged && faulty.has(cell)) brush.mark("finding", "damage", box);
    brush.context.globalAlpha = 1;
    if (kind.role === "data" && !isDamaged && !isFaded && !faulty.has(cell)) labelled[cell] = owner;
  }
  labelFiles(brush, grid, labelled);
}
