import { join } from "node:path";
import { charsets } from "../codecs/charsets.ts";
import { UsageError } from "../codecs/errors.ts";
import { RECORD_FORMATS } from "../formats/access/stated-format.ts";
import type { SettingsUse } from "../formats/access/system.ts";
import type { ReadOptions } from "../formats/api/detect.ts";
import { openImage } from "../formats/api/open.ts";
import { openImageFile } from "../formats/host.ts";
import { containers } from "../formats/media/containers/index.ts";
import { parseGeometry } from "../formats/media/geometry.ts";
import { tapeFilesIn } from "../formats/media/host/read.ts";
import type { Medium, MediumOptions } from "../formats/media/medium.ts";
import { systems } from "../formats/registry.ts";
import type { Flags, FlagValues } from "./command.ts";
import { pluginFlag } from "./early-flags.ts";
import { keptOpen, noteInput } from "./open-files.ts";
import { flagsOf, optionsGiven, unsetValue, type Declarer } from "./option-flags.ts";
import type { Terminal } from "./terminal.ts";

const namesOf = (items: readonly { readonly name: string }[]): string => items.map(({ name }) => name).join(", ");
const declarers = (use: SettingsUse): Declarer[] => systems.map(({ name, settings }) => [name, settings?.[use]]);

/** The flags that the systems declare for one use. */
export function settingFlags(use: SettingsUse): Flags {
  return flagsOf(declarers(use));
}

const detectionFlags = {
  system: { type: "string", describe: `Override detection: ${namesOf(systems)}` },
  container: { type: "string", describe: `Override detection: ${namesOf(containers)}` },
  member: { type: "strings", describe: "The image to take from a zip or tar file; repeat it for a volume set" },
  noUnwrap: { type: "boolean", describe: "Take the file as it is, even if it starts like gzip, bzip2, zip or tar" },
  geometry: { type: "string", describe: "Of a flat image: CYLINDERSxHEADSxSECTORSxSIZE" },
  charset: { type: "string", describe: `Of the text on the image: ${namesOf(charsets)}` },
  plugin: pluginFlag,
} as const;

/** The flags of every command that reads images. */
export const imageFlags: typeof detectionFlags = { ...detectionFlags, ...settingFlags("open") };

/** For records that no label describes. */
export const recordFormatFlags = {
  recordLength: {
    type: "integer",
    minimum: 1,
    describe: "Of the records in a plain file, or in blocks that no label describes",
  },
  recordFormat: { type: "string", choices: RECORD_FORMATS, describe: "How such records are stored; fixed by default" },
} as const;

export type ImageFlagValues = FlagValues<typeof imageFlags>;

/** The flags without those that say how to read an image, for one that they do not describe. */
export function asDetected<Given extends object>(flags: Given): Given & ImageFlagValues {
  const unset = Object.entries(imageFlags).map(([name, flag]) => [name, unsetValue(flag)]);
  return { ...flags, ...Object.fromEntries(unset) } as Given & ImageFlagValues;
}

export function mediumOptions({ container, geometry, member, noUnwrap }: ImageFlagValues): MediumOptions {
  if (member.length > 1) throw new UsageError("this command takes one image, so give --member once");
  return {
    container,
    geometry: geometry === undefined ? undefined : parseGeometry(geometry),
    member: member.at(0),
    unwrap: !noUnwrap,
  };
}

/** The system, the character set and the systems' settings that the flags give. */
export function readOptions(
  flags: Pick<ImageFlagValues, "system" | "charset">,
  terminal: Terminal,
  use: SettingsUse = "open",
): ReadOptions {
  return {
    ...optionsGiven([...declarers("open"), ...declarers(use)], flags, terminal),
    system: flags.system,
    charset: flags.charset,
  };
}

/** The same, for a command that takes `recordFormatFlags`. */
export function recordOptions(
  flags: ImageFlagValues & FlagValues<typeof recordFormatFlags>,
  terminal: Terminal,
): ReadOptions {
  return { ...readOptions(flags, terminal), recordLength: flags.recordLength, recordFormat: flags.recordFormat };
}

/** Opens an image for reading only, until the command ends. `-` is stdin. */
export function openMedium(path: string, flags: ImageFlagValues, terminal: Terminal, more: MediumOptions = {}): Medium {
  const options = { ...mediumOptions(flags), ...more };
  if (path === "-") return openImage(terminal.readInput(), "stdin", options);
  const medium = keptOpen(path, openImageFile(path, options));
  for (const name of tapeFilesIn(path) ?? []) noteInput(join(path, name));
  return medium;
}

/** Each image's path, and the flags that open it. Several members are all in one file, or one in each. */
export function imagesNamed(paths: readonly string[], flags: ImageFlagValues): [string, ImageFlagValues][] {
  const { member } = flags;
  if (member.length <= 1) return paths.map((path) => [path, flags]);
  if (paths.length > 1 && paths.length !== member.length)
    throw new UsageError(
      `${paths.length} files cannot share ${member.length} members; give --member once, or once for each`,
    );
  return member.map((name, index) => [paths[index] ?? paths[0], { ...flags, member: [name] }]);
}

export function openMedia(
  paths: readonly string[],
  flags: ImageFlagValues,
  terminal: Terminal,
  more?: MediumOptions,
): Medium[] {
  return imagesNamed(paths, flags).map(([path, own]) => openMedium(path, own, terminal, more));
}
