import type { Disk, DiskContainer, Medium } from "../medium.ts";
import { chunksOf } from "../source.ts";

/** Sectors in order with no framing, so any file is one. */
export const flat: DiskContainer = {
  kind: "disk",
  name: "flat",
  title: "flat image",
  endings: [".img"],
  marksDamage: false,
  isEvident: () => false,
  objection: () => undefined,
  open: (name, file, { geometry }): Disk => ({
    kind: "disk",
    name,
    container: flat,
    description: `flat image, ${file.size} bytes`,
    file,
    payload: file,
    geometry,
    flaws: [],
    fileOffset: (offset) => offset,
    findings: () => [],
    frames: () => [],
  }),
  assemble: (_frames, payload) => chunksOf(payload),
  write: (payload) => chunksOf(payload),
};

/** Whether nothing shows that the file is an image at all: it has no framing, and nobody gave its geometry. */
export function isBare(medium: Medium): boolean {
  return medium.kind === "disk" && medium.container === flat && medium.geometry === undefined;
}
