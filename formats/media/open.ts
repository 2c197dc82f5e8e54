import { refuseArgument } from "../../codecs/arguments.ts";
import { InputError, UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
import { sourceArgument } from "./arguments.ts";
import { flat } from "./containers/flat.ts";
import { refuseForeignFormat } from "./containers/foreign.ts";
import { containers } from "./containers/index.ts";
import { Findings } from "./findings.ts";
import type { Container, Geometry, Medium, MediumOptions } from "./medium.ts";
import { aBoolean, aFunction, aNumber, anything, aString, objectOf, optionsArgument, type Shape } from "./options.ts";
import { LARGEST_IMAGE, type ByteSource } from "./source.ts";
import { tapeFromFolder } from "./tape-folder.ts";
import { unwrap, type Unwrapped } from "./wrappers/unwrap.ts";

const GEOMETRY: Shape<Geometry> = {
  cylinders: aNumber,
  heads: aNumber,
  sectors: aNumber,
  sectorSize: aNumber,
  firstSector: aNumber,
  firstTrack: anything,
};

export const MEDIUM_OPTIONS: Shape<MediumOptions> = {
  container: aString,
  geometry: objectOf(GEOMETRY, "cylinders", "heads", "sectors", "sectorSize"),
  member: aString,
  unwrap: aBoolean,
  isVolume: aFunction,
};

export function containerNamed(name: string): Container {
  const byEnding = containers.find(({ endings }) => endings.includes(`.${name.toLowerCase()}`));
  return byEnding ?? findByName("container", name, containers, (container) => container.name);
}

/** The container that an output's name asks for, if its ending names one. */
export function containerForOutput(path: string): Container | undefined {
  return containers.find(({ endings }) => endings.some((ending) => path.toLowerCase().endsWith(ending)));
}

/** A start may suit two containers by chance. Then the name decides, if the file is sound only in that one. */
function namedRival(evident: Container, file: ByteSource, name: string, options: MediumOptions): Container | undefined {
  const named = containerForOutput(name);
  if (named === undefined || named === evident || !named.isEvident(file, name)) return undefined;
  const isSoundIn = (container: Container): boolean => container.open(name, file, options).findings().length === 0;
  return !isSoundIn(evident) && isSoundIn(named) ? named : undefined;
}

/** A sound start decides. Traces of a container further in count only if the file is no volume as it stands. */
function containerOf(file: ByteSource, name: string, options: MediumOptions): Container {
  const evident = containers.find((container) => container.isEvident(file, name));
  if (evident !== undefined) return namedRival(evident, file, name, options) ?? evident;
  refuseForeignFormat(file, name);
  if (options.isVolume?.(flat.open(name, file, options)) === true) return flat;
  return containers.find((container) => container.objection(file) === undefined) ?? flat;
}

function openContainer(file: ByteSource, name: string, options: MediumOptions): Medium {
  if (file.size === 0) throw new InputError(`${name} is empty: it ends at offset 0`);
  if (file.size > LARGEST_IMAGE) throw new UsageError(`${name} has ${file.size} bytes; the limit is ${LARGEST_IMAGE}`);
  const container =
    options.container === undefined ? containerOf(file, name, options) : containerNamed(options.container);
  return container.open(name, file, options);
}

/** The medium in a file whose wrappers are off. */
export function openUnwrapped(found: Unwrapped, options: MediumOptions): Medium {
  const { name, file, tapeFolder, wrappers, member, faults } = found;
  const medium = tapeFolder === undefined ? openContainer(file, name, options) : tapeFromFolder(name, tapeFolder);
  if (wrappers.length === 0) return medium;
  const findings = new Findings();
  for (const { rule, message } of faults) findings.addInFile(rule, name, 0, message);
  return {
    ...medium,
    wrapping: { wrappers, ...(member !== "" && { member }) },
    findings: () => [...findings.list(), ...medium.findings()],
  };
}

/** Opens an image in whatever wrappers and container its content shows. `name` labels messages and findings. */
export function openImage(image: Uint8Array | ByteSource, name: string = "image", options: MediumOptions = {}): Medium {
  // `list.map(openImage)` gives an index and the list.
  if (typeof name === "number" && Array.isArray(options)) return openImage(image);
  const file = sourceArgument("the image of openImage", image);
  name ??= "image";
  if (typeof name !== "string") refuseArgument("the name of openImage", "a string (the options come third)", name);
  options = optionsArgument("openImage", options, MEDIUM_OPTIONS);
  return openUnwrapped(unwrap(file, name, options), options);
}
