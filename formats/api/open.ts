import type { Medium, MediumOptions } from "../media/medium.ts";
import { MEDIUM_OPTIONS, openImage as openByContainer } from "../media/open.ts";
import { optionsArgument } from "../media/options.ts";
import type { ByteSource } from "../media/source.ts";
import { evidentRecordFormat, hasOwnMarks } from "./detect.ts";

/** The options with what only the systems know: whether a file starts with a sound label, or is plain records. */
export function knowingSystems<Options extends MediumOptions>(options: Options): Options {
  return { isVolume: (disk) => hasOwnMarks(disk, {}) || evidentRecordFormat(disk, {}) !== undefined, ...options };
}

/** Opens an image in whatever wrappers and container its content shows. `name` labels messages and findings. */
export function openImage(image: Uint8Array | ByteSource, name: string = "image", options: MediumOptions = {}): Medium {
  // `list.map(openImage)` gives an index and the list.
  if (typeof name === "number" && Array.isArray(options)) return openImage(image);
  return openByContainer(image, name, knowingSystems(optionsArgument("openImage", options, MEDIUM_OPTIONS)));
}
