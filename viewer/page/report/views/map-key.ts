import type { Role } from "../../../../formats/access/regions.ts";
import { button, el } from "../../kit/dom.ts";
import { counted } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { UnpackedImage } from "../data/image.ts";
import { swatch, type Mark } from "./map-marks.ts";

const MOST_FILES = 12;

export const ROLE_NAMES: Readonly<Record<Role, string>> = {
  system: "System area",
  data: "Data",
  index: "Index",
  free: "Free space",
  unused: "No known use",
};

export interface KeyActions {
  onSpotlight(file: string | undefined): void;
  onChoose(region: number): void;
}

function fileEntries(image: UnpackedImage, contents: Contents, { onSpotlight, onChoose }: KeyActions): HTMLElement[] {
  const files = new Map<string, { first: number; bytes: number }>();
  for (const [{ file, role }, { first, bytes }] of image.census) {
    if (file === undefined || (role !== "data" && role !== "index")) continue;
    const known = files.get(contents.ownerOf(file));
    files.set(contents.ownerOf(file), { first: known?.first ?? first, bytes: (known?.bytes ?? 0) + bytes });
  }
  const largest = [...files].sort(([, left], [, right]) => right.bytes - left.bytes).slice(0, MOST_FILES);
  const entries = largest
    .sort(([, left], [, right]) => left.first - right.first)
    .map(([name, { first }]) => {
      const entry = button({}, () => onChoose(first), swatch("data", contents.colourOf(name)), name);
      for (const event of ["pointerenter", "focus"]) entry.addEventListener(event, () => onSpotlight(name));
      for (const event of ["pointerleave", "blur"]) entry.addEventListener(event, () => onSpotlight(undefined));
      return el("li", {}, entry);
    });
  const more = files.size - entries.length;
  return more > 0 ? [...entries, el("li", {}, `and ${counted(more, "smaller file")}`)] : entries;
}

/** The key to a map: its largest files, and the marks that occur on it. */
export function mapKey(image: UnpackedImage, contents: Contents, actions: KeyActions): HTMLElement[] {
  const roles = new Set([...image.census.keys()].map(({ role }) => role));
  const loose = [...image.census.keys()].find(({ role, file }) => role === "data" && file === undefined);
  const entry = (mark: Mark, name: string, paint?: string): HTMLElement => el("li", {}, swatch(mark, paint), name);
  return [
    ...fileEntries(image, contents, actions),
    ...(loose === undefined ? [] : [entry("data", ROLE_NAMES.data, contents.paintOf(loose))]),
    ...(["index", "system", "free", "unused"] as const)
      .filter((role) => roles.has(role))
      .map((role) => entry(role, ROLE_NAMES[role], role === "index" ? "faint" : role)),
    ...(image.model.tape === undefined ? [] : [entry("tape mark", "Tape mark")]),
    ...(image.damage.length === 0 ? [] : [entry("damage", "Missing or bad")]),
    ...(image.faults.length === 0 ? [] : [entry("finding", "Finding")]),
  ];
}
