// The files and regions that a report shows. Where no system is known, tape files or the content stand in for them.
import { lastAtMost } from "../../codecs/bisect.ts";
import { isFilledWith, toHex } from "../../codecs/bytes.ts";
import type { Region } from "../../formats/access/regions.ts";
import { tapeFileSources } from "../../formats/api/sources.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { blockExtent } from "../../formats/media/blocks.ts";
import type { Medium, Tape } from "../../formats/media/medium.ts";
import type { ByteSource, Extent } from "../../formats/media/source.ts";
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

/** The tape files that hold something. */
export function tapeFiles(volumes: Volumes): (ShownFile & { readonly blocks: TapeBlocks })[] {
  const places = volumes.media.flatMap((tape, volume) =>
    tape.kind === "tape"
      ? tape.tapeFiles.map(({ firstBlock, bytes }) => ({ volume, offset: tape.blockOffset(firstBlock), length: bytes }))
      : [],
  );
  return tapeFileSources(volumes)
    .map((source, index) => ({ ...source, tapeFile: index + 1, blocks: places[index] }))
    .filter(({ bytes }) => bytes > 0);
}

export function shownFiles(volumes: Volumes): ShownFile[] {
  if (volumes.system === null) return tapeFiles(volumes);
  return [
    ...volumes.files.map((file) => volumes.source(file)),
    ...volumes.deletedFiles.map((file) => ({ ...volumes.source(file), isDeleted: true })),
  ];
}

/** Learns from the regions which tape files a system makes nothing of, such as those beyond a labelled end. */
export class ClaimedTapeFiles {
  /** For each tape, where its claimed tape files start. */
  readonly #starts = new Map<Medium, Set<number>>();
  #latest: { tape: Tape; start: number; end: number } | undefined;

  note(tape: Tape, extents: readonly Extent[]): void {
    for (const { offset } of extents) {
      const latest = this.#latest;
      if (latest?.tape === tape && offset >= latest.start && offset < latest.end) continue;
      const startOf = (file: number): number => tape.blockOffset(tape.tapeFiles[file].firstBlock);
      const file = lastAtMost(tape.tapeFiles.length, startOf, offset);
      this.#latest = { tape, start: startOf(file), end: startOf(file) + tape.tapeFiles[file].bytes };
      this.#starts.set(tape, (this.#starts.get(tape) ?? new Set<number>()).add(startOf(file)));
    }
  }

  others(volumes: Volumes): ShownFile[] {
    return tapeFiles(volumes).filter(
      ({ blocks }) => !this.#starts.get(volumes.media[blocks.volume])?.has(blocks.offset),
    );
  }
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
  const earlier = volumes.media.slice(0, volume).flatMap((other) => (other.kind === "tape" ? other.tapeFiles : []));
  const sources = tapeFileSources(volumes).slice(earlier.length);
  for (const [index, { firstBlock, blocks }] of tape.tapeFiles.entries()) {
    const file = sources[index].name;
    for (let record = 1; record <= blocks; record++) {
      const extents = [blockExtent(tape, firstBlock + record - 1)];
      yield { name: `${file} block ${record}`, role: "data", file, record, extents };
    }
  }
}
