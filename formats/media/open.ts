import { InputError, UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
import { flat } from "./containers/flat.ts";
import { containers } from "./containers/index.ts";
import type { Container, Medium, MediumOptions } from "./medium.ts";
import { memorySource, type ByteSource } from "./source.ts";

/** The largest image file, and the largest payload, that Platter opens. */
export const LARGEST_IMAGE = 2 ** 31 - 1;

export function containerNamed(name: string): Container {
  const byEnding = containers.find(({ endings }) => endings.includes(`.${name.toLowerCase()}`));
  return byEnding ?? findByName("container", name, containers, (container) => container.name);
}

/** The container that an output's name asks for, if its ending names one. */
export function containerForOutput(path: string): Container | undefined {
  return containers.find(({ endings }) => endings.some((ending) => path.toLowerCase().endsWith(ending)));
}

/** Opens an image in whatever container its content shows. `name` labels messages and findings. */
export function openImage(image: Uint8Array | ByteSource, name: string = "image", options: MediumOptions = {}): Medium {
  const file = image instanceof Uint8Array ? memorySource(image) : image;
  if (file.size === 0) throw new InputError(`${name} is empty: it ends at offset 0`);
  if (file.size > LARGEST_IMAGE) throw new UsageError(`${name} has ${file.size} bytes; the limit is ${LARGEST_IMAGE}`);
  const container =
    options.container === undefined
      ? (containers.find((candidate) => candidate.objection(file) === undefined) ?? flat)
      : containerNamed(options.container);
  return container.open(name, file, options);
}
