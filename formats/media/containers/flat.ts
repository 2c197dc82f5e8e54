import { isObject, type Json } from "../../../codecs/json.ts";
import { Findings } from "../findings.ts";
import type { Disk, DiskContainer, Medium, MediumOptions } from "../medium.ts";
import { chunksOf, partOfSource, type ByteSource } from "../source.ts";
import { rules } from "./rules.ts";
import { MARK_LENGTH, unfinishedWriteIn, writeMark } from "./write-mark.ts";

const TORN =
  "a write to this image was cut short, so it may be half old and half new; " +
  "the journal that was written for it takes the write back, and `platter image` makes a copy without the mark";

function open(name: string, file: ByteSource, { geometry }: MediumOptions): Disk {
  const unfinishedWrite = unfinishedWriteIn(file);
  const payload = unfinishedWrite === undefined ? file : partOfSource(file, 0, file.size - MARK_LENGTH);
  const findings = new Findings();
  if (unfinishedWrite !== undefined) findings.addInFile(rules.unfinishedWrite, name, payload.size, TORN);
  return {
    kind: "disk",
    name,
    container: flat,
    description: `flat image, ${payload.size} bytes`,
    file,
    payload,
    geometry,
    flaws: [],
    fileOffset: (offset) => offset,
    findings: () => findings.list(),
    frames: () => (unfinishedWrite === undefined ? [] : [{ unfinishedWrite }]),
  };
}

function* assemble(frames: Iterable<Json>, payload: ByteSource): Generator<Uint8Array> {
  yield* chunksOf(payload);
  for (const frame of frames)
    if (isObject(frame) && typeof frame.unfinishedWrite === "string") yield writeMark(frame.unfinishedWrite);
}

/** Sectors in order with no framing, so any file is one. */
export const flat: DiskContainer = {
  kind: "disk",
  name: "flat",
  title: "flat image",
  endings: [".img"],
  marksDamage: false,
  isEvident: () => false,
  objection: () => undefined,
  open,
  assemble,
  write: (payload) => chunksOf(payload),
};

/** Whether nothing shows that the file is an image at all: it has no framing, and nobody gave its geometry. */
export function isBare(medium: Medium): boolean {
  return medium.kind === "disk" && medium.container === flat && medium.geometry === undefined;
}
