import { UsageError } from "../../../codecs/errors.ts";
import type { MediumOptions } from "../medium.ts";
import type { ByteSource } from "../source.ts";
import type { FolderFile } from "../tape-folder.ts";
import { decompressed, extracted, listed, outermost, placeWithin, wrapperOf, type Layer } from "./layers.ts";
import { chooseMember, membersAmong, type Member } from "./members.ts";

/** A file with its compression off. It may still be an archive, or a folder in one. */
export interface Unwrapped extends Layer {
  /** The file or member that `name` names, before its compression came off. */
  readonly named: ByteSource;
  readonly members?: readonly Member[];
  readonly tapeFolder?: readonly FolderFile[];
}

function opened(start: Layer, options: MediumOptions): Unwrapped {
  for (let layer = start; ;) {
    const wrapper = wrapperOf(layer, options);
    if (wrapper === undefined) return { ...layer, named: start.file };
    if ("expand" in wrapper) layer = decompressed(layer, wrapper);
    else {
      const [archive, entries] = listed(layer, wrapper);
      return { ...archive, named: start.file, members: membersAmong(entries) };
    }
  }
}

function tapeFolderIn(archive: Layer, { path, entries }: Member): Unwrapped {
  let { faults, allowance } = archive;
  const tapeFolder = entries.map((entry) => {
    const layer = extracted({ ...archive, faults, allowance }, entry);
    ({ faults, allowance } = layer);
    return { name: entry.path.split("/").at(-1) ?? "", bytes: layer.file.read(0, layer.file.size) };
  });
  return { ...placeWithin(archive, path), named: archive.file, faults, tapeFolder };
}

export function openWrapped(file: ByteSource, name: string, options: MediumOptions): Unwrapped {
  return opened(outermost(file, name), options);
}

export function openMember(archive: Unwrapped, member: Member, options: MediumOptions): Unwrapped {
  const layer = { ...archive, members: undefined };
  return member.isTapeFolder ? tapeFolderIn(layer, member) : opened(extracted(layer, member.entries[0]), options);
}

/** The one image in a file, or the one that `options.member` names. A file with no wrapper is its own. */
export function unwrap(file: ByteSource, name: string, options: MediumOptions): Unwrapped {
  let [found, wanted] = [openWrapped(file, name, options), options.member];
  while (found.members !== undefined) {
    const { member, rest } = chooseMember(found.members, wanted, found);
    [found, wanted] = [openMember(found, member, options), rest];
  }
  if (wanted === undefined) return found;
  throw new UsageError(`${found.name} is no zip or tar file, so it has no member "${wanted}"`);
}
