// Mends what a file's labels say of its tracks: its extents, and its partition table.
import type { Repairs } from "../../access/repairs.ts";
import { rules } from "../rules.ts";
import { HEADS, runEnd, TRACK, tracksIn, uncovered, type Run } from "../volume/geometry.ts";
import { isOwn, type PartitionRun, type Section } from "../volume/section.ts";
import type { WritablePack } from "../volume/writable-pack.ts";

const liesIn = (run: Run, others: readonly Run[]): boolean => uncovered(run, others).length === 0;
const avoids = (run: Run, others: readonly Run[]): boolean => tracksIn(uncovered(run, others)) === run.tracks;

/** Some extents, and the tracks of a table that they lack. */
function covering(extents: readonly Run[], table: readonly Run[]): Run[] {
  const all = [...extents];
  for (const run of table) all.push(...uncovered(run, all));
  return all;
}

/** A file's extents that can be read, and the tracks of its partitions that they lack; or why that will not do. */
function derivedExtents(pack: WritablePack, section: Section): Run[] | string {
  if (section.partitionLabel === undefined) return "its format 2 label cannot be found";
  if (section.faults.includes(rules.partitionTable) || section.isStrange === true)
    return "its partition table and its extents disagree, and either may be wrong";
  if (section.faults.includes(rules.overlap)) return "which file the tracks belong to cannot be told";
  const extents = covering(section.extents, section.table);
  const isFree = extents.slice(section.extents.length).every((run) => liesIn(run, pack.freeRuns));
  return isFree ? extents : "its partitions use tracks that are not free";
}

/** The tracks that are surely not this file's alone: the volume's own, and those that another file reads. */
function othersTracks(pack: WritablePack, section: Section): Run[] {
  const others = pack.sections.filter((other) => other !== section);
  const readBy = ({ table, extents, faults, partitionLabel }: Section): Run[] =>
    partitionLabel === undefined || faults.length === 0 ? extents : table.filter((run) => liesIn(run, extents));
  return [...pack.ownRuns, ...others.flatMap(readBy)];
}

/** The entries, each ended where the next begins, if they then fill the extents exactly: only a length was too great. */
function shortened(stored: readonly PartitionRun[], extents: readonly Run[]): PartitionRun[] | undefined {
  const cut = stored.map((run) => {
    const distances = stored.map(({ track }) => track - run.track).filter((distance) => distance > 0);
    return { ...run, tracks: Math.min(run.tracks, ...distances) };
  });
  return tracksIn(cut) === tracksIn(extents) && extents.every((run) => liesIn(run, cut)) ? cut : undefined;
}

/** The table as it is stored. One entry that is at odds with the extents gives way to the data that it leaves out. */
function likelyTable(pack: WritablePack, section: Section, taken: readonly Run[]): PartitionRun[] {
  const { partitionLabel, extents } = section;
  const entries =
    partitionLabel?.table.slice(0, isOwn(section) ? undefined : partitionLabel.tableCount || undefined) ?? [];
  const stored = entries.filter(({ partition, tracks }) => partition > 0 && tracks > 0);
  const fitted = shortened(stored, extents);
  if (fitted !== undefined) return fitted;
  const sound = stored.filter((run, at) => liesIn(run, extents) && avoids(run, stored.slice(0, at)));
  const gaps = extents.flatMap((run) => uncovered(run, [...sound, ...taken]));
  const [odd, ...more] = stored.filter((run) => !sound.includes(run));
  if (odd === undefined || more.length > 0 || gaps.length !== 1) return stored;
  const isPossible = runEnd(odd) <= pack.type.cylinders * HEADS && avoids(odd, [...sound, ...taken]);
  const [first, ...rest] = pack.tracksWithData(gaps);
  const hasTheData = first === undefined || (first === odd.track && rest.every((track) => track < runEnd(odd)));
  return isPossible && hasTheData ? stored : stored.with(stored.indexOf(odd), { ...odd, ...gaps[0] });
}

/** Tracks that two files read are copied, so that each keeps all that it gave; undefined if there is no room. */
function copied(pack: WritablePack, run: PartitionRun, held: readonly Run[]): PartitionRun | undefined {
  const hole = pack.usableRuns.flatMap((free) => uncovered(free, held)).find(({ tracks }) => tracks >= run.tracks);
  if (hole === undefined) return undefined;
  for (let at = 0; at < run.tracks; at++)
    pack.write((hole.track + at) * TRACK, pack.surface.read((run.track + at) * TRACK, TRACK).slice());
  return { ...run, track: hole.track };
}

/** Gives a file tracks that are its alone. A partition ends at the first that cannot be. */
function settle(pack: WritablePack, section: Section): void {
  const taken = othersTracks(pack, section);
  const offPack = { track: pack.type.cylinders * HEADS, tracks: 2 ** 20 };
  const likely = likelyTable(pack, section, taken);
  const [table, ended] = [new Array<PartitionRun>(), new Set<number>()];
  for (const run of likely) {
    if (ended.has(run.partition)) continue;
    const isShared = !avoids(run, taken) && avoids(run, [offPack, ...pack.ownRuns, ...table]);
    const copy = isShared ? copied(pack, run, [...likely, ...table]) : undefined;
    const [start] = uncovered(run, [offPack, ...taken, ...table]);
    const kept = copy ?? (start?.track === run.track ? { ...run, ...start } : undefined);
    if (kept !== undefined) table.push(kept);
    if (kept?.tracks !== run.tracks) ended.add(run.partition);
  }
  // A file that Platter made has no tracks outside its partitions.
  const spare = isOwn(section) ? [] : section.extents.flatMap((run) => uncovered(run, taken));
  pack.saveTracks(section, covering(covering([], spare), table), table);
}

export function mendTracks(pack: WritablePack, section: Section, repairs: Repairs): void {
  const { name, extentCount } = section.label;
  const rule = section.faults.at(0) ?? (extentCount === section.extents.length ? undefined : rules.extentCount);
  if (rule === undefined) return;
  if (section.faults.length === 0 && !isOwn(section))
    return repairs.leave(rule, `${name}: OS/3 may count a file's extents in another way`);
  const extents = derivedExtents(pack, section);
  if (typeof extents !== "string") {
    return repairs.mend(
      rule,
      `rewrote the extents of ${name} from those that could be read and from its partition table`,
      () => {
        pack.saveExtents(section, extents);
      },
    );
  }
  if (!repairs.acceptsLoss)
    return repairs.leave(
      rule,
      `${name}: ${extents}; --accept-loss takes the likeliest tracks, or \`platter rm\` removes the file`,
    );
  const description = `gave ${name} the likeliest tracks, and a copy of any that another file reads too; check its records, since ${extents}`;
  return repairs.mend(rule, description, () => settle(pack, section));
}
