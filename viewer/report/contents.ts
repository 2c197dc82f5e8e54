// The files and regions that a report shows. Where no system is known, tape files or the content stand in for them.
import { isFilledWith, toHex } from "../../codecs/bytes.ts";
import type { Region } from "../../formats/access/regions.ts";
import { filledTapeFiles, tapeFileSources } from "../../formats/api/sources.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { blockExtent } from "../../formats/media/blocks.ts";
import type { ByteSource } from "../../formats/media/source.ts";
import type { RecordSource } from "../../formats/records/source.ts";
import type { TapeBlocks } from "./model.ts";

const SMALLEST_SECTOR = 128;
const MOST_STRETCHES = 1 << 16;
const UNIDENTIFIED = "unidentified data";

export interface ShownFile extends RecordSource {
  readonly isDeleted?: boolean;
  readonly tapeFile?: number;
  readonly blocks?: TapeBlocks;
}

/** The files of the directory; where no system is known, the tape files. */
export function shownFiles(volumes: Volumes): ShownFile[] {
  if (volumes.system === null) return filledTapeFiles(volumes);
  return [
    ...volumes.files.map((file) => volumes.source(file)),
    ...volumes.deletedFiles.map((file) => ({ ...volumes.source(file), isDeleted: true })),
  ];
}

/** Tells the stretches that hold something from those that are only formatted. */
function* stretchesOf(payload: ByteSource): Generator<Region> {
  const step =
    SMALLEST_SECTOR * 2 ** Math.max(0, Math.ceil(Math.log2(payload.size / SMALLEST_SECTOR / MOST_STRETCHES)));
  const nameAt = (offset: number): string => {
    const bytes = payload.read(offset, step);
    return isFilledWith(bytes, bytes[0]) ? `filled with hex ${toHex(bytes, 0, 1)}` : UNIDENTIFIED;
  };
  for (let offset = 0, end = 0; offset < payload.size; offset = end) {
    const name = nameAt(offset);
    do end += step;
    while (end < payload.size && nameAt(end) === name);
    yield {
      name,
      role: name === UNIDENTIFIED ? "data" : "unused",
      gap: true,
      extents: [{ offset, length: end - offset }],
    };
  }
}

export function* shownRegions(volumes: Volumes, volume: number): Generator<Region> {
  const tape = volumes.media[volume];
  if (volumes.system !== null) return yield* volumes.set.regions(volume);
  if (tape.kind !== "tape") return yield* stretchesOf(tape.payload);
  const sources = tapeFileSources(volumes).filter(({ blocks }) => blocks.volume === volume);
  for (const [index, { firstBlock, blocks }] of tape.tapeFiles.entries()) {
    const file = sources[index].name;
    for (let record = 1; record <= blocks; record++) {
      const extents = [blockExtent(tape, firstBlock + record - 1)];
      yield { name: `${file} block ${record}`, role: "data", file, record, extents };
    }
  }
}
