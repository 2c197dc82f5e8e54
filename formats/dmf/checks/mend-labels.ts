import type { Repairs } from "../../access/repairs.ts";
import { fileLabel, LAYOUT_VERSION, MARKS, poolLabel, volumeLabel } from "../layouts/labels.ts";
import { rules } from "../rules.ts";
import { append, chainOf, statedChain, writeChain, type ChainPlace } from "../volume/chains.ts";
import { devices } from "../volume/create.ts";
import {
  amend,
  DEFAULT_POOL_SECTOR,
  hasMark,
  POOLS,
  readFileLabel,
  readPoolLabel,
  settleType,
} from "../volume/labels.ts";
import { SYSTEM_POOL } from "../volume/names.ts";
import { END, isInside, sectorsPerRecord } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import { cutChain } from "./mend-chains.ts";

export function mendVolumeLabel({ pack, volume, faults, pools }: Survey, repairs: Repairs): void {
  const fault = faults.find(({ rule }) => rule === rules.volumeLabel || rule === rules.cutShort);
  if (fault !== undefined) {
    const name = /^[ -_]*$/.test(volume.name) ? volume.name : "";
    const fitting = devices.findLast(({ sectors }) => sectors >= pack.count) ?? devices[0];
    const { model } = devices.find((device) => device.model === volume.model) ?? fitting;
    repairs.mend(fault.rule, `wrote the volume label anew, for ${pack.count} sectors`, () => {
      amend(pack, 0, volumeLabel, { mark: MARKS.volume, version: LAYOUT_VERSION, name, model, sectors: pack.count });
      writeChain(pack, POOLS, { ...statedChain(pack, POOLS), first: DEFAULT_POOL_SECTOR });
    });
  }
  if (pools.length > 0) return;
  repairs.mend(rules.label, `wrote a new label for the default pool, ${SYSTEM_POOL}`, () =>
    pack.write(DEFAULT_POOL_SECTOR, poolLabel.encode({ name: SYSTEM_POOL })),
  );
}

/** Whether a label that no directory holds names a whole chain that nothing else has. A record could only look like one. */
function namesLooseChain({ pack, tracer }: Survey, place: ChainPlace): boolean {
  const { first, last, sectors } = statedChain(pack, place);
  if (first === END) return last === END && sectors === 0;
  const { links, owners } = tracer;
  return isInside(pack, first) && owners[last] === undefined && links.closesAt(first, last);
}

export function adoptPools(survey: Survey, repairs: Repairs): void {
  const { pack, tracer } = survey;
  for (const sector of tracer.loose().filter((loose) => hasMark(pack, loose, "pool"))) {
    const { name, problem, files } = readPoolLabel(pack, sector);
    if (problem !== undefined || !namesLooseChain(survey, files)) continue;
    repairs.mend(rules.lostSectors, `put pool ${name} back in the list of pools`, () =>
      append(pack, POOLS, chainOf([sector])),
    );
  }
}

export function adoptFiles(survey: Survey, repairs: Repairs): void {
  const { pack, tracer, pools } = survey;
  const poolsByName = new Map(pools.map((pool) => [pool.label.name, pool]));
  for (const sector of tracer.loose().filter((loose) => hasMark(pack, loose, "file"))) {
    const file = readFileLabel(pack, sector);
    if (file.problem !== undefined || !namesLooseChain(survey, file.data)) continue;
    const { label: pool } = poolsByName.get(file.pool) ?? pools[0];
    repairs.mend(rules.lostSectors, `put ${file.name} back in the directory of ${pool.name}`, () =>
      append(pack, pool.files, chainOf([sector])),
    );
  }
}

/** Stores the values by which bad pool and file labels have been read, and drops the odd sectors at a file's end. */
export function mendLabels({ pack, pools }: Survey, repairs: Repairs): void {
  for (const { label: pool, files } of pools) {
    repairs.mend(rules.label, `corrected the label of pool ${pool.name}: ${pool.problem}`, () =>
      amend(pack, pool.sector, poolLabel, { mark: MARKS.pool, name: pool.name }),
    );
    for (const { name: title, label, data } of files) {
      const { sector, problem, name, recordSize } = label;
      const rule = problem === undefined ? rules.wrongPool : rules.label;
      const guess = label.isSizeGuessed ? `; ${recordSize} is a guess, and --record-length gives another` : "";
      repairs.mend(rule, `corrected the label of ${title}: ${problem ?? "it named another pool"}${guess}`, () => {
        amend(pack, sector, fileLabel, { mark: MARKS.file, pool: pool.name, name, recordSize });
        settleType(pack, sector);
      });
      const odd = data.sectors.length % sectorsPerRecord(recordSize);
      if (odd === 0) continue;
      repairs.mend(rules.partRecord, `took the ${odd} sectors of an unfinished record off ${title}`, () =>
        cutChain(pack, data, data.sectors.length - odd),
      );
    }
  }
}
