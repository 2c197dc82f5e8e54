import type { ChangeReport } from "../access/system.ts";
import type { Medium } from "../media/medium.ts";
import type { NewImage } from "../media/new-image.ts";
import { settingsFor, systemOf, type ReadOptions } from "./detect.ts";

/** Restores a backup tape to a disk, or makes one of a disk. Undefined if the medium's system has no backups. */
export function transfer(
  medium: Medium,
  options: ReadOptions = {},
): (ChangeReport & { readonly image: NewImage }) | undefined {
  const system = systemOf([medium], options);
  return system?.transfer?.(medium, settingsFor(system, options));
}
