// An ornament: a disk with some files on it, in the colours of the map.
import { svg } from "../../kit/dom.ts";

const [TRACKS, SECTORS, OUTERMOST, PITCH] = [9, 26, 95, 7];

/** Stretches of sectors, from the outermost track inwards. */
const STRETCHES: readonly (readonly [colour: string, sectors: number])[] = [
  ["system", 9],
  ["file-0", 39],
  ["file-1", 21],
  ["free", 6],
  ["file-2", 24],
  ["damage", 1],
  ["file-2", 19],
  ["file-3", 22],
  ["free", 12],
  ["file-6", 11],
];

function arc(sector: number): string {
  const radius = OUTERMOST - PITCH * Math.floor(sector / SECTORS);
  const point = (share: number): string => {
    const angle = (2 * Math.PI * (sector + share)) / SECTORS;
    return `${(radius * Math.sin(angle)).toFixed(2)} ${(-radius * Math.cos(angle)).toFixed(2)}`;
  };
  return `M${point(0.04)}A${radius} ${radius} 0 0 1 ${point(0.96)}`;
}

const ring = (radius: number): string => `M0 ${radius}a${radius} ${radius} 0 1 1 0.01 0z`;

export function platterDrawing(): SVGElement {
  const colours = STRETCHES.flatMap(([colour, sectors]) => new Array<string>(sectors).fill(colour));
  const sectors = Array.from({ length: TRACKS * SECTORS }, (_, sector) => {
    const path = svg("path", { d: arc(sector) });
    path.style.stroke = `var(--${colours[sector] ?? "free"})`;
    return path;
  });
  const hub = svg("path", { class: "hub", d: ring(30) + ring(11) });
  return svg("svg", { class: "platter", viewBox: "-100 -100 200 200", "aria-hidden": true }, ...sectors, hub);
}
