import { rules } from "../rules.ts";
import { contentsOf, type Contents } from "../volume/contents.ts";
import { wrongCylinderIn } from "../volume/leftovers.ts";
import { liveFiles, type Fault, type StoredFile, type Volume } from "../volume/model.ts";

/** Damage seldom leaves data past the counts of so many files, and of so large a share. */
const [FEWEST_FILES, LEAST_SHARE] = [3, 0.25];

const leavesOldData = new WeakMap<Volume, boolean>();

/** Whether the programs that wrote a volume did not clear what they used. */
function hasOldData(volume: Volume): boolean {
  const known = leavesOldData.get(volume);
  if (known !== undefined) return known;
  const files = liveFiles(volume);
  const count = files.filter((file) => contentsOf(volume, file).leftOver !== undefined).length;
  const isUsual = count >= Math.max(FEWEST_FILES, files.length * LEAST_SHARE);
  leavesOldData.set(volume, isUsual);
  return isUsual;
}

/** All that is wrong inside a file. Data past its counts are only a note on a volume where that is usual. */
export function fileFaults(volume: Volume, file: StoredFile, contents: Contents = contentsOf(volume, file)): Fault[] {
  const { data, leftOver } = contents;
  // Any other fault tells more than a header does.
  const sector = contents.faults.length === 0 ? wrongCylinderIn(data, file) : undefined;
  const message =
    "a sector lacks the cylinder word that the file's others have, so its count and data may be wrong too";
  const faults = sector === undefined ? contents.faults : [{ rule: rules.wrongCylinder, sector, at: 0, file, message }];
  if (leftOver === undefined) return faults;
  return [...faults, hasOldData(volume) ? { ...leftOver, rule: { ...leftOver.rule, severity: "note" } } : leftOver];
}
