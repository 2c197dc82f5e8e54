import type { Disk, DiskContainer } from "../medium.ts";
import { chunksOf } from "../source.ts";

/** Sectors in order with no framing, so any file is one. */
export const flat: DiskContainer = {
  kind: "disk",
  name: "flat",
  title: "flat image",
  endings: [".img"],
  marksDamage: false,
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
