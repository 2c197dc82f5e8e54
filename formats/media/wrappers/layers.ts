// Takes wrappers off a file, one at a time and within the limits.
import { InputError } from "../../../codecs/errors.ts";
import type { Rule } from "../findings.ts";
import { capacityOf, DISKETTES } from "../geometry.ts";
import type { MediumOptions } from "../medium.ts";
import type { ByteSource } from "../source.ts";
import { bzip2, gzip } from "./compressors.ts";
import { heldBytes } from "./held-bytes.ts";
import { tar } from "./tar.ts";
import type { Archive, ArchiveEntry, Compressor, OnFault } from "./wrapper.ts";
import { zip } from "./zip.ts";

/** All the layers on the way to one image may expand to this much, since they are held in memory. */
const MOST_EXPANDED = 320 * 2 ** 20;
const MOST_LAYERS = 8;
export const MOST_MEMBERS = 10_000;
const MOST_FAULTS = 100;

/** A file, and what it has come out of so far. */
export interface Layer {
  /** As the user gave it, and then the path of the member. */
  readonly name: string;
  readonly file: ByteSource;
  /** The outermost first. */
  readonly wrappers: readonly string[];
  /** Its path through every archive; empty outside any. */
  readonly member: string;
  readonly faults: readonly { readonly rule: Rule; readonly message: string }[];
  /** The bytes that further layers may expand to. */
  readonly allowance: number;
}

export function outermost(file: ByteSource, name: string): Layer {
  return { name, file, wrappers: [], member: "", faults: [], allowance: MOST_EXPANDED };
}

/** Unix systems wrote tar straight onto diskettes, and the image of one is a disk first. */
function isTarDiskette({ name, file }: Layer, { container, geometry }: MediumOptions): boolean {
  if (/\.(tar|t[gb]z2?)(\.\w+)?$/i.test(name)) return false;
  return container === "flat" || geometry !== undefined || DISKETTES.some((known) => capacityOf(known) === file.size);
}

export function wrapperOf(layer: Layer, options: MediumOptions): Compressor | Archive | undefined {
  const wrapper = options.unwrap === false ? undefined : [gzip, bzip2, zip, tar].find(({ fits }) => fits(layer.file));
  return wrapper === tar && isTarDiskette(layer, options) ? undefined : wrapper;
}

/** Does work that may meet damage or be refused, and adds what it met to the layer. */
function within<Result>(layer: Layer, work: (onFault: OnFault) => Result): [Layer, Result] {
  const faults = [...layer.faults];
  try {
    const result = work((rule, message) => faults.length < MOST_FAULTS && faults.push({ rule, message }));
    return [{ ...layer, faults }, result];
  } catch (error) {
    throw error instanceof InputError ? new InputError(`cannot read ${layer.name}: ${error.message}`) : error;
  }
}

function refuseExpansion(): never {
  throw new InputError(
    `it expands to more than the limit of ${MOST_EXPANDED} bytes; if that is right, unpack it first`,
  );
}

function inner(layer: Layer, content: ArchiveEntry["content"]): Layer {
  const [next, { file, taken }] = within(layer, (onFault) => {
    const found = content(onFault);
    if ("read" in found) return { file: found, taken: 0 };
    const held = heldBytes(found, layer.allowance) ?? refuseExpansion();
    return { file: held, taken: held.size };
  });
  const cause = next.faults.at(layer.faults.length);
  if (file.size === 0 && cause !== undefined) throw new InputError(`cannot read ${layer.name}: ${cause.message}`);
  return { ...next, file, allowance: layer.allowance - taken };
}

function entered(layer: Layer, { name }: Compressor | Archive): Layer {
  if (layer.wrappers.length < MOST_LAYERS) return { ...layer, wrappers: [...layer.wrappers, name] };
  throw new InputError(
    `cannot read ${layer.name}: it has more than the limit of ${MOST_LAYERS} wrappers, one in another`,
  );
}

export function decompressed(layer: Layer, compressor: Compressor): Layer {
  return inner(entered(layer, compressor), (onFault) => compressor.expand(layer.file, onFault));
}

/** An archive's files, and the layer that they are taken from. */
export function listed(layer: Layer, archive: Archive): [Layer, ArchiveEntry[]] {
  return within(entered(layer, archive), (onFault) => {
    const entries: ArchiveEntry[] = [];
    for (const entry of archive.entries(layer.file, onFault)) {
      if (entries.push(entry) > MOST_MEMBERS)
        throw new InputError(`it has more than the limit of ${MOST_MEMBERS} members; unpack it first`);
    }
    return entries;
  });
}

/** The layer's name and path, led on to a member of it. */
export function placeWithin(layer: Layer, path: string): Layer {
  return { ...layer, name: `${layer.name}/${path}`, member: layer.member === "" ? path : `${layer.member}/${path}` };
}

export function extracted(archive: Layer, entry: ArchiveEntry): Layer {
  return inner(placeWithin(archive, entry.path), (onFault) => {
    const content = entry.content(onFault);
    return "read" in content || entry.size <= archive.allowance ? content : refuseExpansion();
  });
}
