import type { ChangeReport } from "../access/system.ts";
import { mediumArgument } from "../media/arguments.ts";
import type { Medium } from "../media/medium.ts";
import type { NewImage } from "../media/new-image.ts";
import { readOptions, settingsFor, systemOf, type ReadOptions } from "./detect.ts";

/** Restores a backup tape to a disk, or makes one of a disk. Undefined if the medium's system has no backups. */
export function transfer(
  medium: Medium,
  options: ReadOptions = {},
): (ChangeReport & { readonly image: NewImage }) | undefined {
  mediumArgument("the image of transfer", medium);
  options = readOptions("transfer", options);
  const system = systemOf([medium], options);
  return system?.transfer?.(medium, settingsFor(system, options));
}
