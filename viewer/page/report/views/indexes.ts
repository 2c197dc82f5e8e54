// An index as a tree that grows to the right: each column holds what the open block to its left points to.
import type { FileModel, TreeModel } from "../../../report/model.ts";
import { button, chooser, el, fill, setAttributes, svg } from "../../kit/dom.ts";
import { clamp } from "../../kit/clamp.ts";
import { counted } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import { IndexTree, type IndexEntry } from "../data/index-tree.ts";
import type { HasPlace, PlaceParts } from "../place.ts";
import type { Selection } from "../selection.ts";

const BOX = { width: 172, height: 24, across: 204, down: 30, margin: 12 };
/** So many of a block's entries are drawn above it, where there is room. */
const RISE = 4;

function curve(column: number, from: number, to: number, isOpen: boolean): SVGElement {
  const [left, right] = [(column - 1) * BOX.across + BOX.width, column * BOX.across].map((x) => x + BOX.margin);
  const [start, end] = [from, to].map((row) => row * BOX.down + BOX.height / 2 + BOX.margin);
  const middle = (left + right) / 2;
  return svg("path", {
    d: `M${left} ${start}C${middle} ${start} ${middle} ${end} ${right} ${end}`,
    class: isOpen ? "open" : undefined,
  });
}

export class IndexesView implements HasPlace {
  readonly element: HTMLElement;
  readonly #drawing = el("div", { class: "drawing", role: "group", "aria-label": "Index tree" });
  readonly #facts = el("span", { class: "quiet" });
  readonly #trees: readonly { readonly file: FileModel; readonly model: TreeModel }[];
  #position = 0;
  #tree: IndexTree;
  /** The position of the open entry in each column; the first column has only the root. */
  #path = [0];

  constructor(
    private readonly contents: Contents,
    private readonly selection: Selection,
  ) {
    this.#trees = contents.report.files.flatMap((file) => file.trees.map((model) => ({ file, model })));
    const names = this.#trees.map(({ file, model: { index } }) => `${file.name} ${index}, key ${file.keys[index - 1]}`);
    const choice = chooser("Index", names, 0, (position) => this.#open(position, [0]));
    this.element = el("div", {}, el("div", { class: "bar" }, choice, this.#facts), this.#drawing);
    this.#drawing.addEventListener("keydown", (event) => this.#onKey(event));
    this.#tree = this.#treeAt(0);
    this.#draw();
  }

  /** The index, and then the open entry of each column after the root's. */
  place(): PlaceParts {
    const steps = [this.#position, ...this.#path.slice(1)].join(".");
    return { index: steps === "0" ? undefined : steps };
  }

  goTo(place: URLSearchParams): void {
    const steps = place.get("index") ?? "";
    const [position, ...path] = steps.split(".").map(Number);
    if (!/^\d+(\.\d+)*$/.test(steps) || position >= this.#trees.length) return;
    this.element.getElementsByTagName("select")[0].selectedIndex = position;
    this.#open(position, [0, ...path]);
  }

  #treeAt(position: number): IndexTree {
    const { file, model } = this.#trees[position];
    return new IndexTree(file, model, this.contents.heap, this.contents.unpack);
  }

  #open(position: number, path: number[]): void {
    [this.#position, this.#tree, this.#path] = [position, this.#treeAt(position), path];
    this.#draw();
  }

  #draw(): void {
    const tree = this.#tree;
    const { number, level } = tree.nodes;
    fill(
      this.#facts,
      `${counted(tree.keyCount, "key")} in ${counted(number.length, "block")} on ${counted(level[0] + 1, "level")}`,
    );
    const [boxes, curves] = [new Array<HTMLElement>(), new Array<SVGElement>()];
    let entries: IndexEntry[] = [{ key: "Root", pointer: number[0] }];
    let [parentRow, rows, column, areRecords] = [0, 0, 0, false];
    for (const opened = new Set<number>(); entries.length > 0; column++) {
      const top =
        column === 0
          ? Math.min(RISE, Math.floor(tree.nodes.count[0] / 2))
          : Math.max(0, parentRow - Math.min(RISE, Math.floor(entries.length / 2)));
      const open = Math.min(this.#path.at(column) ?? (areRecords ? -1 : 0), entries.length - 1);
      for (const [position, entry] of entries.entries()) {
        boxes.push(this.#box(entry, areRecords, column, position, top + position, position === open));
        if (column > 0) curves.push(curve(column, parentRow, top + position, position === open));
      }
      [parentRow, rows] = [top + open, Math.max(rows, top + entries.length)];
      const node: number | undefined = areRecords ? undefined : tree.nodeNumbered(entries[open].pointer);
      // A damaged index may lead back to a block above.
      entries = node === undefined || opened.has(node) ? [] : tree.entriesOf(node);
      if (node !== undefined) areRecords = level[node] === 0;
      opened.add(node ?? 0);
    }
    const [width, height] = [(column - 1) * BOX.across + BOX.width + 2 * BOX.margin, rows * BOX.down + 2 * BOX.margin];
    fill(this.#drawing, svg("svg", { width, height, "aria-hidden": true }, ...curves), ...boxes);
  }

  #box(
    { key, pointer }: IndexEntry,
    isRecord: boolean,
    column: number,
    position: number,
    row: number,
    isOpen: boolean,
  ): HTMLElement {
    const isLost = !isRecord && this.#tree.nodeNumbered(pointer) === undefined;
    const target = `${isRecord ? "record" : isLost ? "✕ block" : "block"} ${pointer}`;
    const press = (): void => {
      this.#path = [...Array.from({ length: column }, (_, earlier) => this.#path.at(earlier) ?? 0), position];
      this.#draw();
      this.#boxAt(column, position)?.focus();
      this.#choose(pointer, isRecord);
    };
    const box = button(
      { class: isRecord ? "leaf" : undefined, "aria-pressed": isOpen },
      press,
      el("code", {}, key),
      el("span", {}, target),
    );
    const isStop = isOpen || (position === 0 && this.#path.length <= column);
    setAttributes(box, {
      title: `${key}: ${target}${isLost ? ", which cannot be read" : ""}`,
      tabindex: isStop ? 0 : -1,
      "data-column": column,
      "data-position": position,
    });
    const [left, top] = [column * BOX.across + BOX.margin, row * BOX.down + BOX.margin];
    Object.assign(box.style, {
      left: `${left}px`,
      top: `${top}px`,
      width: `${BOX.width}px`,
      height: `${BOX.height}px`,
    });
    return box;
  }

  #boxAt(column: number, position: number): HTMLElement | null {
    return this.#drawing.querySelector(`[data-column="${column}"][data-position="${position}"]`);
  }

  #choose(pointer: number, isRecord: boolean): void {
    if (isRecord) {
      const records = this.contents.recordsOf(this.#tree.file);
      const row = records.rowNumbered(pointer);
      if (row !== undefined) this.selection.chooseRecord({ records, row });
      return;
    }
    const node = this.#tree.nodeNumbered(pointer);
    if (node === undefined) return;
    const { volume, offset } = this.#tree.nodes;
    const image = this.contents.images[volume[node]];
    this.selection.chooseRegion(image, image.regions.at(offset[node]));
  }

  #onKey(event: KeyboardEvent): void {
    const steps: Record<string, number[] | undefined> = {
      ArrowUp: [0, -1],
      ArrowDown: [0, 1],
      ArrowLeft: [-1, 0],
      ArrowRight: [1, 0],
    };
    const step = steps[event.key];
    if (step === undefined || !(event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    const column = clamp(Number(event.target.dataset.column) + step[0], 0, Infinity);
    const position = step[0] === 0 ? Number(event.target.dataset.position) + step[1] : (this.#path.at(column) ?? 0);
    this.#boxAt(column, position)?.click();
  }
}
