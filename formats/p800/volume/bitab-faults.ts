import { volumeLabel } from "../layouts/label.ts";
import { rules } from "../rules.ts";
import { MOST_UNOWNED } from "./disc/bitab.ts";
import type { Disc } from "./disc/read.ts";
import type { Fault } from "./model.ts";

export function listed(granules: readonly number[]): string {
  return `${granules.slice(0, 8).join(", ")}${granules.length > 8 ? ` and ${granules.length - 8} more` : ""}`;
}

export function unownedGranules({ bitab, inUse }: Disc): number[] {
  return bitab?.unowned(inUse) ?? [];
}

export function bitabFaults(disc: Disc): Fault[] {
  const { bitab, inUse, label } = disc;
  if (label === undefined) return [];
  if (bitab === undefined) {
    const message = `the label gives BITAB ${label.fields.bitabLength} bytes, if it is laid out as the one that has been seen`;
    return [{ rule: rules.bitabUnknown, sector: 0, at: volumeLabel.offsets.bitabLength, message }];
  }
  const unowned = unownedGranules(disc);
  const free = [...inUse].filter((granule) => bitab.isFree(granule)).sort((a, b) => a - b);
  if (free.length > 0) {
    const failsInAnyOrder = (granule: number): boolean => {
      const word = bitab.neighbours(granule);
      return word.filter((other) => !bitab.isFree(other)).length < word.filter((other) => inUse.has(other)).length;
    };
    const isSure =
      !bitab.isFree(0) && unowned.length <= bitab.granules().length * MOST_UNOWNED && free.some(failsInAnyOrder);
    const message = `BITAB shows granules in use as free: ${listed(free)}${isSure ? "" : ". Its bit order is provisional, so it may be sound"}`;
    return [{ rule: isSure ? rules.granuleFree : rules.bitabUnknown, sector: 0, at: bitab.offsetOf(free[0]), message }];
  }
  // Whatever lost a file its granules has been reported already.
  if (unowned.length === 0 || disc.faults.some(({ rule }) => rule.severity === "error")) return [];
  const message = `BITAB shows granules as allocated that no file or directory owns: ${listed(unowned)}`;
  return [{ rule: rules.granuleUnowned, sector: 0, at: bitab.offsetOf(unowned[0]), message }];
}
