import { blockExtent } from "../../../media/blocks.ts";
import type { Tape } from "../../../media/medium.ts";
import { SECTOR_CORE, SECTOR_SIZE, SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { labelAt } from "../label.ts";
import { Sectors } from "../sectors.ts";

const TAPE_SECTOR_SIZES: readonly number[] = [SECTOR_SIZE, SECTOR_CORE, 512];

export interface TapeSectors {
  readonly sectors: Sectors;
  /** The granules of each tape file. */
  readonly tapeFiles: readonly (readonly number[])[];
}

const BLOCKS_TRIED = 64;

/** The sector size that most of the first blocks have, as granules or as single sectors; undefined if none has one. */
export function sectorSizeOf(tape: Tape): number | undefined {
  const lengths = Array.from(
    { length: Math.min(tape.blockCount, BLOCKS_TRIED) },
    (_, block) => blockExtent(tape, block).length,
  );
  const votes = TAPE_SECTOR_SIZES.map(
    (size) => lengths.filter((length) => length === size || length === size * SECTORS_IN_GRANULE).length,
  );
  return Math.max(...votes) === 0 ? undefined : TAPE_SECTOR_SIZES[votes.indexOf(Math.max(...votes))];
}

/** A block is a granule. Blocks of one sector are taken eight at a time, but for a label that comes on its own. */
export function tapeSectors(tape: Tape, size: number, swapped: boolean): TapeSectors {
  const offsets: (number | undefined)[] = [];
  const endGranule = (): void => {
    while (offsets.length % SECTORS_IN_GRANULE !== 0) offsets.push(undefined);
  };
  const isLabel = (offset: number): boolean =>
    labelAt(new Sectors(tape, size, swapped, 1, () => offset), 0) !== undefined;
  const tapeFiles = tape.tapeFiles.map(({ firstBlock, blocks }) => {
    const first = offsets.length;
    for (let block = firstBlock; block < firstBlock + blocks; block++) {
      const { offset, length } = blockExtent(tape, block);
      const stride = TAPE_SECTOR_SIZES.find((known) => known * SECTORS_IN_GRANULE === length) ?? size;
      const isSingle = length === size;
      if (!isSingle) endGranule();
      for (let at = 0; at + SECTOR_CORE <= length; at += stride) offsets.push(offset + at);
      if (!isSingle || (block === firstBlock && blocks % SECTORS_IN_GRANULE === 1 && isLabel(offset))) endGranule();
    }
    endGranule();
    return Array.from(
      { length: (offsets.length - first) / SECTORS_IN_GRANULE },
      (_, index) => first + index * SECTORS_IN_GRANULE,
    );
  });
  return { sectors: new Sectors(tape, size, swapped, offsets.length, (sector) => offsets[sector]), tapeFiles };
}
