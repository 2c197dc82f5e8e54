import type { FileEntry, FileForm } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";

/** What `importFile` needs to make a file like this one. Its entry tells all of it. */
export function formOf(
  _media: readonly Medium[],
  { recordLength, organisation, indexes = [], details }: FileEntry,
): FileForm {
  // An index that has to be one-for-one becomes so again by itself.
  const densities = Array.isArray(details?.indexDensity) ? details.indexDensity.map(Number) : [];
  return {
    recordLength,
    organisation: indexes.length === 0 ? "LS" : organisation,
    keys: indexes,
    settings: densities.length === 0 ? {} : { indexDensity: Math.max(...densities) },
  };
}
