import {
  Draft,
  openImage,
  openVolumes,
  validate,
  type FileEntry,
  type ReadOptions,
  type Volumes,
} from "../../../formats/index.ts";
import { joined, type Body } from "./builder.ts";

export const open = (image: Uint8Array, options?: ReadOptions) => openVolumes(openImage(image), options);
export const draftOf = (image: Uint8Array) => new Draft(openImage(image));
export const findingsIn = (image: Uint8Array) => validate(openImage(image));
export const rulesIn = (image: Uint8Array) => findingsIn(image).map(({ rule }) => rule.replace("p800.", ""));

export function bodyOf(volumes: Volumes, file: FileEntry, deleted = false): Body {
  const records = [...volumes.records(file, { deleted })];
  const isText = file.organisation === "sequential" || records.length === 0;
  return isText ? records.map(({ text }) => text!) : joined(records.map(({ bytes }) => bytes));
}

export function contentsOf(source: Uint8Array | Volumes) {
  const volumes = source instanceof Uint8Array ? open(source) : source;
  return Object.fromEntries(volumes.files.map((file) => [file.name, bodyOf(volumes, file)]));
}

/** The contents without their names, in a fixed order. */
export const bodiesIn = (contents: Record<string, Body>) => Object.values(contents).map(String).sort();

export const without = <Value>(all: Record<string, Value>, ...names: string[]) =>
  Object.fromEntries(Object.entries(all).filter(([name]) => !names.includes(name)));
