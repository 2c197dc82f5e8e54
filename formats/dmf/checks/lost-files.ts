// What a broken directory, or a broken list of pools, costs the pack.
import { statedChain, type ChainPlace } from "../volume/chains.ts";
import { DEFAULT_POOL_SECTOR, hasMark, readFileLabel, readIndexLabel, readPoolLabel } from "../volume/labels.ts";
import { isFill } from "../volume/loose-chains.ts";
import { END, isInside, NOT_A_LINK, sectorsPerRecord } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";

/** The files whose labels no directory leads to. */
export interface Strays {
  readonly files: readonly { readonly name: string; readonly records: number }[];
  /** Whether they account for all that lies outside the chains, so that no other file can be missing. */
  readonly areAll: boolean;
}

export function straysOf(survey: Survey): Strays {
  const { pack, tracer, pools } = survey;
  const { links } = tracer;
  const loose = tracer.loose();
  const strayedInto = pools.flatMap(({ free }) => (free.fault === undefined ? [] : free.sectors));
  const unexplained = new Set([...loose, ...strayedInto]);

  /** Takes a chain as explained, if it is as its label says and nothing else has it. */
  function explain(place: ChainPlace): number[] | undefined {
    const { first, last, sectors: count } = statedChain(pack, place);
    if (first === END) return count === 0 ? [] : undefined;
    if (!isInside(pack, first) || links.lengths[first] !== count || !links.closesAt(first, last)) return undefined;
    const sectors: number[] = [];
    for (let at = first; unexplained.delete(at); at = links.next[at]) sectors.push(at);
    return sectors.length === count ? sectors : undefined;
  }

  const files: Strays["files"][number][] = [];
  for (const sector of loose) {
    if (hasMark(pack, sector, "pool")) {
      const label = readPoolLabel(pack, sector);
      if (label.problem === undefined && explain(label.free) !== undefined) unexplained.delete(sector);
    } else if (hasMark(pack, sector, "file")) {
      const { problem, pool, name, recordSize, data, indexes } = readFileLabel(pack, sector);
      const sectors = problem === undefined ? explain(data) : undefined;
      if (sectors === undefined) continue;
      for (const index of explain(indexes) ?? []) explain(readIndexLabel(pack, index, recordSize).entries);
      unexplained.delete(sector);
      files.push({ name: `${pool}.${name}`, records: Math.ceil(sectors.length / sectorsPerRecord(recordSize)) });
    }
  }
  // A pool's label holds nothing that its files' labels do not.
  const lastPool = pools.at(-1)?.label.sector;
  unexplained.delete(lastPool === undefined ? DEFAULT_POOL_SECTOR : links.next[lastPool]);
  const isUnused = (sector: number): boolean => links.next[sector] !== NOT_A_LINK && isFill(pack.read(sector), 0);
  return { files, areAll: !survey.isCutShort && [...unexplained].every(isUnused) };
}
