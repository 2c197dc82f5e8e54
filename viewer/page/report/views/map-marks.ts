// How each thing looks on the map and in its key. Each has a shape of its own as well as a colour.
import type { Role } from "../../../../formats/access/regions.ts";
import { el } from "../../kit/dom.ts";
import type { Box } from "./map-grid.ts";

export type Mark = Role | "damage" | "finding" | "tape mark";

const SWATCH = 13;
/** In a wide cell, a pattern repeats at about this distance. */
const PATTERN = 18;

/** Draws on a canvas in the style sheet's present colours. */
export class Brush {
  readonly context: CanvasRenderingContext2D;
  readonly #style = getComputedStyle(document.documentElement);
  readonly #colours = new Map<string, string>();

  /** Sizes the canvas, which clears it. */
  constructor(canvas: HTMLCanvasElement, width: number, height: number) {
    const context = canvas.getContext("2d");
    if (context === null) throw new Error("this browser cannot draw on a canvas");
    [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    [canvas.style.width, canvas.style.height] = [`${width}px`, `${height}px`];
    context.scale(devicePixelRatio, devicePixelRatio);
    this.context = context;
  }

  colour(name: string): string {
    const colour = this.#colours.get(name) ?? this.#style.getPropertyValue(`--${name}`);
    this.#colours.set(name, colour);
    return colour;
  }

  fill(colour: string, { x, y, width, height }: Box): void {
    this.context.fillStyle = this.colour(colour);
    this.context.fillRect(x, y, width, height);
  }

  /** `paint` names the colour of a file or a role. */
  mark(mark: Mark, paint: string, box: Box): void {
    const { x, y, width, height } = box;
    const [middle, centre, reach] = [x + width / 2, y + height / 2, Math.min(width, height, 16) / 2 - 1];
    if (mark === "tape mark") {
      this.fill("unused", box);
      return this.fill("ink", { ...box, x: Math.round(middle) - 1, width: 3 });
    }
    if (mark === "finding") {
      const triangle = [
        middle,
        centre - reach,
        middle + reach + 0.5,
        centre + reach,
        middle - reach - 0.5,
        centre + reach,
      ];
      this.#line("surface", 3, triangle);
      this.context.fillStyle = this.colour("damage");
      return this.context.fill();
    }
    this.fill(mark === "damage" ? mark : paint, box);
    if (mark === "index") this.fill("surface", { ...box, y: Math.floor(centre), height: height > 16 ? 2 : 1 });
    if (mark === "unused")
      this.fill("faint", { x: Math.floor(middle) - 1, y: Math.floor(centre) - 1, width: 2, height: 2 });
    if (mark !== "system" && mark !== "damage") return;
    const repeats = Math.max(1, Math.floor(width / PATTERN));
    for (let repeat = 0; repeat < repeats; repeat++) {
      const at = x + ((repeat + 0.5) * width) / repeats;
      this.#line("surface", 1.2, [at - reach, centre + reach, at + reach, centre - reach]);
      if (mark === "damage") this.#line("surface", 1.2, [at - reach, centre - reach, at + reach, centre + reach]);
    }
  }

  #line(colour: string, width: number, points: readonly number[]): void {
    const { context } = this;
    context.beginPath();
    for (let at = 0; at < points.length; at += 2) context.lineTo(points[at], points[at + 1]);
    context.closePath();
    [context.strokeStyle, context.lineWidth, context.lineJoin] = [this.colour(colour), width, "round"];
    context.stroke();
  }
}

export function swatch(mark: Mark, paint: string = mark): HTMLElement {
  const canvas = el("canvas", { class: "swatch", "aria-hidden": true });
  new Brush(canvas, SWATCH, SWATCH).mark(mark, paint, { x: 0, y: 0, width: SWATCH, height: SWATCH });
  return canvas;
}
