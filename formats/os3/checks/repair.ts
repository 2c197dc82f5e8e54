import type { Repairs } from "../../access/repairs.ts";
import type { Draft } from "../../media/draft.ts";
import { format4, FORMAT_4_ID, vol1 } from "../layouts/volume-labels.ts";
import { rules } from "../rules.ts";
import { filesOn } from "../volume/files.ts";
import { sectorAddress, uncovered, VOL1_OFFSET, type Run } from "../volume/geometry.ts";
import { strayLabels } from "../volume/lost-labels.ts";
import { isOwn, type Section } from "../volume/section.ts";
import { hasVol1, linkedFormat4 } from "../volume/vtoc.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { mendMiram } from "./mend-miram.ts";
import { staleCount, trackOfLostFile } from "./vtoc.ts";

function mendVolumeLabel(pack: WritablePack, repairs: Repairs): void {
  if (hasVol1(pack.surface) && linkedFormat4(pack.surface) !== undefined) return;
  repairs.mend(
    rules.volumeLabel,
    "restored the identifiers of VOL1 and the format 4 label, and the link between them",
    () => {
      pack.patch(vol1, VOL1_OFFSET, { key: "VOL1", vtoc: sectorAddress(pack.format4Offset) });
      pack.patch(format4, pack.format4Offset, { id: FORMAT_4_ID });
    },
  );
}

/** A file's extents that can be read, and the tracks of its partitions that they lack; or why that will not do. */
function derivedExtents(pack: WritablePack, section: Section): Run[] | string {
  if (section.partitionLabel === undefined) return "its format 2 label cannot be found";
  if (section.faults.includes(rules.partitionTable) || section.isStrange === true)
    return "its partition table and its extents disagree, and either may be wrong";
  if (section.faults.includes(rules.overlap)) return "which file the tracks belong to cannot be told";
  const extents = [...section.extents];
  for (const run of section.table) extents.push(...uncovered(run, extents));
  const added = extents.slice(section.extents.length);
  const isFree = added.every((run) => uncovered(run, pack.freeRuns).length === 0);
  return isFree ? extents : "its partitions use tracks that are not free";
}

function mendExtents(pack: WritablePack, section: Section, repairs: Repairs): void {
  const { name, extentCount } = section.label;
  const rule = section.faults.at(0) ?? (extentCount === section.extents.length ? undefined : rules.extentCount);
  if (rule === undefined) return;
  if (section.faults.length === 0 && !isOwn(section))
    return repairs.leave(rule, `${name}: OS/3 may count a file's extents in another way`);
  const extents = derivedExtents(pack, section);
  if (typeof extents === "string") return repairs.leave(rule, `${name}: ${extents}`);
  repairs.mend(
    rule,
    `rewrote the extents of ${name} from those that could be read and from its partition table`,
    () => {
      pack.saveExtents(section, extents);
    },
  );
}

/** Mends what can be derived from the rest: the labels first, and then the files that they describe. */
export function repair(drafts: readonly Draft[], repairs: Repairs): void {
  const hadFault: boolean[] = [];
  for (const draft of drafts) {
    const pack = new WritablePack(draft);
    hadFault.push(pack.fault !== undefined);
    if (draft.medium.kind === "tape")
      return repairs.leave(rules.dumpUnit, `${pack.name} is a dump tape; restore the pack, and repair that`);
    mendVolumeLabel(pack, repairs);
    for (const section of pack.sections) mendExtents(pack, section, repairs);
  }
  const packs = drafts.map((draft) => new WritablePack(draft));
  for (const [position, pack] of packs.entries()) {
    if (pack.fault !== undefined || staleCount(pack) === undefined || strayLabels(pack).length > 0) continue;
    if (!pack.isOwn) repairs.leave(rules.vtocCounts, `OS/3 may keep its account of ${pack.name}'s VTOC in another way`);
    // The counts of a pack with a fault are not checked, so nobody has yet been told of this loss.
    else if (hadFault[position] && trackOfLostFile(pack) !== undefined)
      repairs.leave(
        rules.vtocCounts,
        "the count of labels shows that a file may be lost; repair the result to give it up",
      );
    else
      repairs.mend(rules.vtocCounts, "brought the format 4 label's account of the VTOC up to date", () =>
        pack.recount(),
      );
  }
  const [changes, left] = [repairs.changes.length, repairs.left.length];
  for (const file of filesOn(packs)) mendMiram(packs, file, repairs);
  if (repairs.changes.length === changes) return undefined;
  // A rebuilt index may show that blank slots at the end are no longer the file's. What is left is said again.
  repairs.left.length = left;
  const mended = drafts.map((draft) => new WritablePack(draft));
  for (const file of filesOn(mended)) mendMiram(mended, file, repairs);
  return undefined;
}
