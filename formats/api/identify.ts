import { InputError } from "../../codecs/errors.ts";
import type { VolumeSummary } from "../access/system.ts";
import { mediumArgument } from "../media/arguments.ts";
import { flat, isBare } from "../media/containers/flat.ts";
import { containers } from "../media/containers/index.ts";
import type { Geometry, ImageLabel, Medium, Wrapping } from "../media/medium.ts";
import { evidentRecordFormat, readOptions, settingsFor, systemOf, verdictsOn, type ReadOptions } from "./detect.ts";
import type { Volumes } from "./volumes.ts";

/** Why one layer did not recognise an image. */
export interface Objection {
  readonly layer: "container" | "system";
  readonly name: string;
  readonly reason: string;
}

export interface Identity {
  readonly image: string;
  /** Present if the image came out of wrappers. */
  readonly wrapping?: Wrapping;
  readonly container: string;
  readonly containerDescription: string;
  /** Present if the container has a comment or a date. */
  readonly label?: ImageLabel;
  readonly system: string | null;
  readonly systemTitle: string | null;
  readonly volume: VolumeSummary | null;
  readonly geometry: Geometry | null;
  readonly files: number;
  /** The provisional choices that this answer rests on. */
  readonly provisional: readonly string[];
  /** Empty if a system was found. */
  readonly objections: readonly Objection[];
}

/** What to tell the user of a file that is no image, if it shows how its records are stored. */
export function plainFileAdvice(medium: Medium, options: ReadOptions): string | undefined {
  const format = evidentRecordFormat(medium, options);
  return format && `it seems to be a plain file of records, each after its length; --record-format ${format} reads it`;
}

/** What each layer has against a medium that holds no known system. */
export function objectionsTo(medium: Medium, options: ReadOptions): Objection[] {
  const refusing = medium.container === flat ? containers.filter((container) => container !== flat) : [];
  return [
    ...refusing.map((container): Objection => ({
      layer: "container",
      name: container.name,
      reason: container.objection(medium.file) ?? "not asked for",
    })),
    ...verdictsOn(medium, options).map(({ system, reason }): Objection => ({
      layer: "system",
      name: system.name,
      reason: (system.name === "record-file" && plainFileAdvice(medium, options)) || reason,
    })),
  ];
}

/** Says what an image is or, failing that, which layer did not recognise it and why. */
export function identify(medium: Medium, options: ReadOptions = {}): Identity {
  mediumArgument("the image of identify", medium);
  options = readOptions("identify", options);
  const unknown = {
    image: medium.name,
    ...(medium.wrapping && { wrapping: medium.wrapping }),
    container: medium.container.name,
    containerDescription: medium.description,
    ...(medium.label && { label: medium.label }),
    system: null,
    systemTitle: null,
    volume: null,
    geometry: (medium.kind === "disk" ? medium.geometry : undefined) ?? null,
    files: 0,
    provisional: [],
  };
  const system = systemOf([medium], options);
  if (system === undefined) return { ...unknown, objections: objectionsTo(medium, options) };
  try {
    const { volumes, files, provisional } = system.open([medium], settingsFor(system, options));
    const found = { system: system.name, systemTitle: system.title, volume: volumes[0], files: files.length };
    return {
      ...unknown,
      ...found,
      geometry: unknown.geometry ?? volumes[0].geometry ?? null,
      provisional: [...provisional],
      objections: [],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...unknown, objections: [{ layer: "system", name: system.name, reason: error.message }] };
  }
}

export function objectionLine({ layer, name, reason }: Objection): string {
  return `  ${layer} ${name}: ${reason}`;
}

const SALVAGE_ADVICE = "If it is a volume that has lost its label, --salvage may find its files.";

/** For a file in which neither a container nor a system was found, the lines that say why and what to try; otherwise undefined. */
export function whyUnknown({ system, media }: Volumes, options: ReadOptions): string[] | undefined {
  if (system !== null || !isBare(media[0])) return undefined;
  return [
    `${media[0].name} is in no known container and holds no known system:`,
    ...objectionsTo(media[0], options).map(objectionLine),
    ...(plainFileAdvice(media[0], options) === undefined ? [SALVAGE_ADVICE] : []),
  ];
}
