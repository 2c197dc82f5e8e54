import type { ReadOptions } from "../formats/api/detect.ts";
import { objectionsTo } from "../formats/api/identify.ts";
import type { Volumes } from "../formats/api/volumes.ts";
import { isBare } from "../formats/media/containers/flat.ts";
import { objectionLine } from "./messages.ts";

/** For a file in which neither a container nor a system was found, the lines that say why; otherwise undefined. */
export function whyUnknown({ system, media }: Volumes, options: ReadOptions): string[] | undefined {
  if (system !== null || !isBare(media[0])) return undefined;
  return [
    `${media[0].name} is in no known container and holds no known system:`,
    ...objectionsTo(media[0], options).map(objectionLine),
  ];
}
