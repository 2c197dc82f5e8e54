import { button, el, fill, type Child } from "../../kit/dom.ts";
import { clamp } from "../../kit/clamp.ts";
import { capitalised, counted, grouped } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { UnpackedImage } from "../data/image.ts";
import type { Choice, Selection } from "../selection.ts";
import { MapGrid } from "./map-grid.ts";
import { mapKey } from "./map-key.ts";
import { paintMap, regionFor } from "./map-painter.ts";

const TALLEST = 180;
const ZOOM_STEP = 8;

/** The map of one image. */
export class MapView {
  readonly element: HTMLElement;
  readonly #canvas = el("canvas");
  readonly #cursor = el("div", { class: "map-cursor", hidden: "" });
  readonly #pointer = el("div", { class: "map-pointer", hidden: "" });
  readonly #label = "Map. The arrow keys move from cell to cell; plus and minus zoom";
  readonly #area = el(
    "div",
    { class: "map-area", tabindex: 0, role: "application", "aria-label": this.#label },
    this.#canvas,
    this.#pointer,
    this.#cursor,
  );
  readonly #scale = el("span", { class: "quiet" });
  readonly #readout = el("p", { class: "readout", role: "status" });
  readonly #key = el("ul", { class: "key" });
  readonly #zoomIn = button({ "aria-label": "Zoom in" }, () => this.#zoom(1), "+");
  readonly #zoomOut = button({ "aria-label": "Zoom out" }, () => this.#zoom(-1), "−");
  #grid: MapGrid;
  #level = 0;
  /** The chosen unit. Unlike the selection, it can be a tape mark. */
  #unit: number | undefined;

  constructor(
    private readonly image: UnpackedImage,
    private readonly contents: Contents,
    private readonly selection: Selection,
    private readonly onOpen: () => void,
    signal: AbortSignal,
  ) {
    const { summary, image: path } = image.model;
    const title = el("h2", {}, contents.images.length === 1 ? "Map" : `Map of ${summary.name || path}`);
    const bar = el(
      "div",
      { class: "bar" },
      title,
      this.#scale,
      this.#readout,
      el("span", { class: "zoom" }, this.#zoomOut, this.#zoomIn),
    );
    this.element = el("section", { class: "pane map" }, bar, this.#area, this.#key);
    this.#grid = this.#gridAround(0);
    this.#area.addEventListener("pointermove", (event) => this.#point(this.#cellUnder(event)));
    this.#area.addEventListener("pointerleave", () => this.#point(undefined));
    this.#area.addEventListener("click", (event) => this.#open(this.#cellUnder(event)));
    this.#area.addEventListener("keydown", (event) => this.#onKey(event));
    // A map that is hidden has no width, and may be shown again in a window of another size.
    const sizes = new ResizeObserver(() => {
      if (![0, this.#grid.width].includes(this.#area.clientWidth)) requestAnimationFrame(() => this.draw());
    });
    sizes.observe(this.#area);
    signal.addEventListener("abort", () => sizes.disconnect());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw(), { signal });
    selection.follow((choice) => this.#follow(choice));
  }

  /** Call it once the element is in the page. */
  draw(): void {
    this.#layOut();
    const entries = mapKey(this.image, this.contents, {
      onSpotlight: (file) => paintMap(this.#canvas, this.#grid, this.image, this.contents, file),
      onChoose: (region) => this.selection.chooseRegion(this.image, region),
    });
    fill(this.#key, ...entries);
  }

  #gridAround(unit: number): MapGrid {
    const { units } = this.image;
    const count = Math.ceil(units.count / ZOOM_STEP ** this.#level);
    const first = clamp(unit - Math.floor(count / 2), 0, units.count - count);
    return new MapGrid(units, first, count, this.#area.clientWidth, TALLEST);
  }

  #layOut(): void {
    this.#grid = this.#gridAround(this.#unit ?? 0);
    const { perCell, count, units } = this.#grid;
    paintMap(this.#canvas, this.#grid, this.image, this.contents);
    const marks = this.image.model.tape?.files.filter(({ terminated }) => terminated).length ?? 0;
    const noun = units.noun === "sector" ? "physical sector" : units.noun;
    const shown = `${count < units.count ? `${grouped(count)} of ` : ""}${counted(units.count - marks, noun)}${units.size === undefined ? "" : ` of ${units.size} bytes`}`;
    fill(this.#scale, perCell === 1 ? shown : `${shown}, ${grouped(perCell)} to a cell`);
    [this.#zoomIn.disabled, this.#zoomOut.disabled] = [perCell === 1, this.#level === 0];
    this.#zoomIn.hidden = this.#zoomOut.hidden = perCell === 1 && this.#level === 0;
    this.#point(undefined);
  }

  #zoom(step: number): void {
    if ((step > 0 ? this.#zoomIn : this.#zoomOut).disabled) return;
    this.#level += step;
    this.#layOut();
  }

  #follow({ image, cursor }: Choice): void {
    this.#moveTo(image === this.image ? image.units.unitAt(cursor) : undefined);
  }

  #moveTo(unit: number | undefined): void {
    this.#unit = unit;
    if (unit !== undefined && this.#grid.cellOf(unit) === undefined) this.#layOut();
    else this.#point(undefined);
  }

  #cellUnder({ clientX, clientY }: MouseEvent): number | undefined {
    const { left, top } = this.#canvas.getBoundingClientRect();
    return this.#grid.cellAt(clientX - left, clientY - top);
  }

  /** Frames and names the cell that is pointed at, or else names the chosen one. */
  #point(cell: number | undefined): void {
    const chosen = this.#unit === undefined ? undefined : this.#grid.cellOf(this.#unit);
    this.#frame(this.#cursor, chosen);
    this.#frame(this.#pointer, cell);
    if (cell !== undefined) fill(this.#readout, ...this.#describe(cell));
    else fill(this.#readout, ...(chosen === undefined ? [] : this.#describe(chosen, this.selection.current)));
  }

  #frame(frame: HTMLElement, cell: number | undefined): void {
    frame.hidden = cell === undefined;
    if (cell === undefined) return;
    const { x, y, width, height } = this.#grid.boxOf(cell);
    Object.assign(frame.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  }

  /** A cell may hold many regions. With `choice`, it is the chosen sector and region that are named. */
  #describe(cell: number, choice?: Choice): Child[] {
    const { image } = this;
    const [[first, last], extent] = [this.#grid.unitsIn(cell), this.#grid.extentOf(cell)];
    const pointed = image.units.nameOf(first) + (last > first ? ` and ${grouped(last - first)} more` : "");
    const place = choice === undefined ? pointed : image.units.fullNameOf(this.#unit ?? first);
    if (extent.length === 0) return [capitalised(place)];
    const name = image.regions.nameOf(choice?.image === image ? choice.region : regionFor(image, extent));
    const trouble = image.damageIn(extent)?.kind ?? image.faultsIn(extent).at(0)?.severity;
    const holds = name === place ? [] : [": ", el("b", {}, name)];
    return [capitalised(place), ...holds, trouble !== undefined && ` (${trouble})`];
  }

  /** Chooses what a cell shows: its damage or finding if it has one, and otherwise its region. */
  #open(cell: number | undefined): void {
    if (cell === undefined) return;
    const { image, selection } = this;
    const extent = this.#grid.extentOf(cell);
    if (extent.length === 0) return this.#moveTo(this.#grid.unitsIn(cell)[0]);
    const isInCell = ({ offset, length }: typeof extent): boolean =>
      offset + length > extent.offset && offset < extent.offset + extent.length;
    const start = image.regions.extentsOf(regionFor(image, extent)).find(isInCell)?.offset ?? 0;
    const offset = image.damageIn(extent)?.offset ?? image.faultsIn(extent).at(0)?.place ?? start;
    selection.chooseByte(image, Math.max(offset, extent.offset));
    this.onOpen();
  }

  #onKey(event: KeyboardEvent): void {
    const { columns, perCell, units } = this.#grid;
    const steps: Record<string, number | undefined> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    const zooms: Record<string, number | undefined> = { "+": 1, "=": 1, "-": -1 };
    const [step, zoom] = [steps[event.key], zooms[event.key]];
    if ((step ?? zoom) === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (step === undefined) return this.#zoom(zoom ?? 0);
    const unit = clamp((this.#unit ?? 0) + step * perCell, 0, units.count - 1);
    this.#moveTo(unit);
    this.#open(this.#grid.cellOf(unit));
  }
}
