import type { Repairs } from "../../access/repairs.ts";
import type { Rule } from "../../media/findings.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { rules } from "../rules.ts";
import { oddities } from "../volume/entries.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { dataArea, holdsData, isZeroed, lostSpans, suspectEntry } from "../volume/faults/lost-sectors.ts";
import { VTOC_RECORD_LENGTH, type Label } from "../volume/label.ts";
import { indexFileName, MOST_S_INDEXES } from "../volume/names.ts";
import { USED } from "../volume/record-file.ts";
import { sectorsIn, without, type SectorRun } from "../volume/sector-runs.ts";
import type { Store } from "../volume/store.ts";
import type { Volume } from "../volume/volume.ts";

const FREE_SPACE_RULES: readonly Rule[] = [rules.freeOverFile, rules.freeExtent, rules.lostSectors];

/** An extent is legal, but the FSAT throws doubt on it. If loss is accepted, the VTOC is believed. */
const AGAINST_THE_FSAT: readonly Rule[] = [rules.extentMisplaced, rules.extentShort];

/** With any of these the VTOC may not say where every file lies, so sectors that look unowned may hold records. */
const PLACEMENT_RULES: readonly Rule[] = [
  rules.labelLost,
  rules.labelArithmetic,
  rules.unreadable,
  rules.vtocGarbled,
  rules.vtocStatus,
  rules.extentNumbering,
  rules.extentCount,
  rules.extentOutside,
  rules.extentMisaligned,
  rules.extentsOverlap,
  ...AGAINST_THE_FSAT,
];

export function amendLabel({ disk }: Volume, values: Partial<Record<keyof Label, string | number>>): void {
  const bytes = disk.read(0, volumeLabel.size).slice();
  for (const [field, value] of Object.entries(values)) volumeLabel.set(bytes, 0, field as keyof Label, value);
  disk.write(0, bytes);
}

function mendLabel(volume: Volume, repairs: Repairs): void {
  const { label, title } = volume;
  if (label === undefined || label.vtocRecordLength === VTOC_RECORD_LENGTH) return;
  repairs.mend(rules.labelArithmetic, `${title}: set the label's VTOC record length to ${VTOC_RECORD_LENGTH}`, () =>
    amendLabel(volume, { vtocRecordLength: VTOC_RECORD_LENGTH }),
  );
}

/** A record whose only oddity is its status is in use if nothing else has its sectors. */
function mendVtocStatuses(volume: Volume, repairs: Repairs): void {
  if (volume.errors.has(rules.extentsOverlap)) return;
  for (const entry of volume.entries.filter(({ status }) => status !== USED)) {
    if (oddities(entry) > 1 || sectorsIn(without([entry], volume.free)) < entry.length) continue;
    const description = `${entry.name}: marked the VTOC record of extent ${entry.extent} as used`;
    repairs.mend(rules.vtocStatus, description, () => volume.setField(entry, "status", USED));
  }
}

function mendExtentCounts(file: ExtentFile, repairs: Repairs, hasLostSectors: ReadonlySet<Volume>): void {
  for (const { volume, entries } of file.parts) {
    const [first] = entries;
    if (!volume.errors.has(rules.extentCount) || entries.some((entry, at) => entry.extent !== at)) continue;
    // A count that is too high may be the only sign of an extent whose VTOC record is gone.
    if (first.extents > entries.length && (hasLostSectors.has(volume) || volume.errors.has(rules.extentNumbering)))
      continue;
    const description = `${file.name}: set the number of extents on ${volume.title} to ${entries.length}`;
    repairs.mend(rules.extentCount, description, () => volume.setField(first, "extents", entries.length));
  }
}

function mendIndexCount(store: Store, file: ExtentFile, repairs: Repairs): void {
  const most = file.organisation === "S" ? MOST_S_INDEXES : 0;
  if (file.indexes <= most || file.doubt !== undefined) return;
  let count = 0;
  while (count < most && store.companion(indexFileName(file.name, count + 1), file) !== undefined) count++;
  repairs.mend(rules.indexCount, `${file.name}: set the number of S indexes to the ${count} that are there`, () => {
    file.indexes = count;
  });
}

/** Mends the label's and the VTOC's fields that follow from others. */
export function mendCounts(store: Store, repairs: Repairs): void {
  for (const volume of store.volumes) {
    mendLabel(volume, repairs);
    mendVtocStatuses(volume, repairs);
  }
  const hasLostSectors = new Set(store.volumes.filter((volume) => lostSpans(volume).length > 0));
  for (const file of store.files) {
    mendExtentCounts(file, repairs, hasLostSectors);
    mendIndexCount(store, file, repairs);
  }
}

/** Why the FSAT cannot safely be derived from the VTOC, if it cannot. */
function objectionTo(volume: Volume, free: readonly SectorRun[], acceptsLoss: boolean): string | undefined {
  if (free.length > volume.fsatCapacity)
    return `the FSAT holds ${volume.fsatCapacity} entries, and ${free.length} are needed`;
  if (PLACEMENT_RULES.some((rule) => volume.errors.has(rule) && !(acceptsLoss && AGAINST_THE_FSAT.includes(rule)))) {
    return "the VTOC has errors too, so sectors that look unowned may hold a file's records";
  }
  if (acceptsLoss) return undefined;
  const lost = lostSpans(volume);
  if (volume.vacant.some(isZeroed) && holdsData(volume, lost)) {
    return "part of the VTOC is zeroes, and the lost sectors hold data, so a file's VTOC record may be gone; try extract --salvage";
  }
  // An FSAT with a senseless entry does not show that any sector was free.
  const isSenseless = volume.errors.has(rules.freeExtent) || volume.errors.has(rules.freeOverFile);
  const suspect = suspectEntry(volume, isSenseless ? free : lost);
  return suspect && `the lost sectors may be a file's: ${suspect.clue}`;
}

/** Rebuilds each faulty FSAT as all that no file holds. Returns the rules that it leaves broken, with why. */
export function mendFreeSpace(store: Store, repairs: Repairs): Map<Rule, string> {
  const left = new Map<Rule, string>();
  const mendable = repairs.acceptsLoss ? [...FREE_SPACE_RULES, ...AGAINST_THE_FSAT] : FREE_SPACE_RULES;
  for (const volume of store.volumes) {
    const broken = mendable.filter((rule) => volume.errors.has(rule));
    if (broken.length === 0) continue;
    const free = without([dataArea(volume)], volume.entries);
    const objection = objectionTo(volume, free, repairs.acceptsLoss);
    if (objection !== undefined) {
      for (const rule of broken) left.set(rule, objection);
      continue;
    }
    const caution = holdsData(volume, lostSpans(volume))
      ? "; the sectors won back hold old data, which extract --salvage may read"
      : "";
    const description = `${volume.title}: rebuilt the FSAT from the VTOC, with ${sectorsIn(free)} free sectors${caution}`;
    repairs.mend(broken[0], description, () => volume.writeFree(free));
  }
  return left;
}
