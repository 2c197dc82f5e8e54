import { isFilledWith } from "../../../codecs/bytes.ts";
import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";
import { format2, MOST_PARTITIONS } from "../layouts/file-labels.ts";
import { rules } from "../rules.ts";
import type { DiskFile, Placed } from "./files.ts";
import { SECTOR, TRACK } from "./geometry.ts";
import { Blocks, blocksPerTrack, lacedOrder, UNLACED, type Lacing } from "./partition.ts";
import { reportLacking } from "./presence.ts";
import { runsOf } from "./section.ts";

/** A SAT file's first two partitions each have a lacing, and a flag that says whether it applies. */
export function lacingOf(
  { section }: Placed,
  partition: number,
  isSat: boolean = section.label.type.name === "SAT",
): { lacing: Lacing; isFlagged: boolean; offset: number } {
  const label = isSat && partition <= 2 ? section.partitionLabel : undefined;
  const [field, flag] =
    partition === 1 ? (["directoryLacing", "directoryLaced"] as const) : (["textLacing", "textLaced"] as const);
  return {
    lacing: label?.[field] ?? UNLACED,
    isFlagged: label?.flags[flag] === true,
    offset: section.labels[1] + format2.offsets[field],
  };
}

/** A partition's blocks, laced as the label says unless `laced` says otherwise. A library gives its `size`. */
export function partitionBlocks(part: Placed, partition: number, size?: number, laced?: boolean): Blocks {
  const { pack, section } = part;
  const labelled = section.label.partitions[partition - 1].blockSize;
  const blockSize = size ?? (labelled > 0 && labelled <= TRACK ? labelled : SECTOR);
  const perTrack = blocksPerTrack(blockSize, section.partitionLabel?.blocksPerTrack);
  const { lacing, isFlagged, offset } = lacingOf(part, partition, size === undefined ? undefined : true);
  const order = lacedOrder((laced ?? isFlagged) ? lacing : UNLACED, perTrack);
  if (order === undefined && laced === undefined) {
    const message = `lace ${lacing.factor} with adjustment ${lacing.adjustment} would put two blocks of ${section.label.name} in one place`;
    pack.report(rules.lacing, offset, message, { file: section.label.name, cause: partition });
  }
  return new Blocks(runsOf(section, partition), blockSize, order ?? [...Array(perTrack).keys()]);
}

/** The blocks up to the last that is not blank. */
export function usedBlocks({ pack }: Placed, blocks: Blocks): number {
  let last = blocks.count;
  while (last > 0 && isFilledWith(pack.surface.read(blocks.offsetOf(last), blocks.size), 0)) last--;
  return last;
}

export const PARTITIONS: readonly number[] = Array.from({ length: MOST_PARTITIONS }, (_, index) => index + 1);

/** The label's record size where a block is a whole number of such records, and otherwise the block's. */
export function recordSizeIn({ section }: Placed, partition: number, blocks: Blocks): number {
  const { recordSize } = section.label.partitions[partition - 1];
  return recordSize > 0 && blocks.size % recordSize === 0 ? recordSize : blocks.size;
}

/** A count of blocks on a track that is too low would leave the last of each track unread. */
export function checkUnreadBlocks(part: Placed, file: string): void {
  const { pack, section } = part;
  for (const partition of PARTITIONS) {
    const { size } = partitionBlocks(part, partition);
    const [stated, most] = [blocksPerTrack(size, section.partitionLabel?.blocksPerTrack), blocksPerTrack(size)];
    const stride = Math.ceil(size / SECTOR) * SECTOR;
    const tracks = stated === most ? [] : [...pack.tracksWithData(runsOf(section, partition))];
    const restOf = (track: number): Uint8Array =>
      pack.surface.read(track * TRACK + stated * stride, (most - stated) * stride);
    const count = tracks.filter((track) => !isFilledWith(restOf(track), 0)).length;
    if (count === 0) continue;
    const message = `${file} has data past the ${stated} blocks that its label puts on a track, on ${plural(count, "track")}; platter decode shows it`;
    pack.report(rules.unreadTracks, section.labels[1] + format2.offsets.blocksPerTrack, message, { file });
  }
}

/** The records of a file whose organisation we do not follow: each partition's used blocks in turn. */
export function* blockRecords(
  file: DiskFile,
  blocksOf: (part: Placed, partition: number) => Blocks,
  /** For a file that knows better which blocks are its own. They are then given whole. */
  usedIn?: (part: Placed, partition: number, blocks: Blocks) => number,
): Generator<RecordRun> {
  let number = 1;
  for (const partition of PARTITIONS) {
    for (const part of file.parts) {
      const { surface } = part.pack;
      const blocks = blocksOf(part, partition);
      const length = usedIn === undefined ? recordSizeIn(part, partition, blocks) : blocks.size;
      const count = blocks.size / length;
      for (
        let block = 1, used = usedIn?.(part, partition, blocks) ?? usedBlocks(part, blocks);
        block <= used;
        block++, number += count
      ) {
        const spans = [{ offset: blocks.offsetOf(block), length: blocks.size }];
        reportLacking(part, file.name, spans);
        yield { number, bytes: surface.readSpans(spans), count, length, stride: length, doubt: surface.doubt(spans) };
      }
    }
  }
}
