import { DATA_SIZE, SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { madeUpName } from "../directory.ts";
import { FileData } from "../file-data.ts";
import type { StoredFile } from "../model.ts";
import { sectorsOfGranule, type Sectors } from "../sectors.ts";

/** A real sector in mid-file leaves one word unused. */
const FULL = DATA_SIZE - 2;

/** Runs of granules that hold records and are in no granule table: what is left of files that lost theirs. */
export function fragmentsOf(sectors: Sectors, owned: ReadonlySet<number | undefined>): StoredFile[] {
  const runs: number[][] = [];
  let continuesAt: number | undefined;
  for (const granule of sectors.granules().filter((candidate) => !owned.has(candidate))) {
    const data = new FileData(sectors, sectorsOfGranule(granule));
    if (data.pieces.every((piece) => piece === undefined)) continue;
    // A granule mostly opens with the tail of a record, whose text would read as an end mark.
    if (data.soundRecords(data.stream.nextSound(0)) < (granule === continuesAt ? 1 : 2)) continue;
    if (granule === continuesAt) runs[runs.length - 1].push(granule);
    else runs.push([granule]);
    continuesAt = data.statedUse(SECTORS_IN_GRANULE - 1) >= FULL ? granule + SECTORS_IN_GRANULE : undefined;
  }
  const doubt = "it is from part of a file whose granule table is lost";
  // The hole stands for the file's lost start.
  return runs.map((run) => ({
    name: madeUpName("F", run[0]),
    type: "SC",
    isDeleted: false,
    granules: [undefined, ...run],
    addresses: [],
    doubt,
  }));
}
