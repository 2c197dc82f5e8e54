import { charsets } from "../codecs/charsets.ts";
import type { ReadOptions } from "../formats/api/detect.ts";
import { containers } from "../formats/media/containers/index.ts";
import { parseGeometry } from "../formats/media/geometry.ts";
import { openImageFile } from "../formats/media/host/read.ts";
import type { Medium, MediumOptions } from "../formats/media/medium.ts";
import { openImage } from "../formats/media/open.ts";
import { systems } from "../formats/registry.ts";
import type { Flags, FlagValues } from "./command.ts";
import { untilDone } from "./open-files.ts";
import { flagsOf, optionsGiven, type Declarer } from "./option-flags.ts";
import type { Terminal } from "./terminal.ts";

type Use = "open" | "create" | "import";

const namesOf = (items: readonly { readonly name: string }[]): string => items.map(({ name }) => name).join(", ");
const declarers = (use: Use): Declarer[] => systems.map(({ name, settings }) => [name, settings?.[use]]);

/** The flags that the systems declare for one use. */
export function settingFlags(use: Use): Flags {
  return flagsOf(declarers(use));
}

const detectionFlags = {
  system: { type: "string", describe: `Override detection: ${namesOf(systems)}` },
  container: { type: "string", describe: `Override detection: ${namesOf(containers)}` },
  geometry: { type: "string", describe: "Of a flat image: CYLINDERSxHEADSxSECTORSxSIZE" },
  charset: { type: "string", describe: `Of the text on the image: ${namesOf(charsets)}` },
} as const;

/** The flags of every command that reads images. */
export const imageFlags: typeof detectionFlags = { ...detectionFlags, ...settingFlags("open") };

export type ImageFlagValues = FlagValues<typeof imageFlags>;

export function mediumOptions({ container, geometry }: ImageFlagValues): MediumOptions {
  return { container, geometry: geometry === undefined ? undefined : parseGeometry(geometry) };
}

/** The system, the character set and the systems' settings that the flags give. */
export function readOptions(flags: ImageFlagValues, terminal: Terminal, use: Use = "open"): ReadOptions {
  return {
    ...optionsGiven([...declarers("open"), ...declarers(use)], flags, terminal),
    system: flags.system,
    charset: flags.charset,
  };
}

/** Opens an image for reading only, until the command ends. `-` is stdin. */
export function openMedium(path: string, flags: ImageFlagValues, terminal: Terminal): Medium {
  const options = mediumOptions(flags);
  return path === "-" ? openImage(terminal.readInput(), "stdin", options) : untilDone(openImageFile(path, options));
}

export function openMedia(paths: readonly string[], flags: ImageFlagValues, terminal: Terminal): Medium[] {
  return paths.map((path) => openMedium(path, flags, terminal));
}
