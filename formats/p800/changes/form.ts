import { UsageError } from "../../../codecs/errors.ts";
import type { FileEntry, FileForm, Settings } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { FILE_TYPES } from "../layouts/directory.ts";
import { LONGEST_RECORD } from "../volume/blocking.ts";
import { contentsOf, recordLengthIn, type Contents } from "../volume/contents.ts";
import type { StoredFile } from "../volume/model.ts";
import { openVolume } from "../volume/open.ts";
import { fileNamed } from "./entries.ts";

/** The length that a file's first record states, or that of its longest if that is more; undefined if it has none. */
export function greatestLength({ granules }: StoredFile, { data, items }: Contents): number | undefined {
  const stated = recordLengthIn(data.sectors, granules) ?? 0;
  const longest = items.reduce((most, { bytes }) => Math.max(most, bytes.length), stated);
  return longest === 0 ? undefined : Math.min(longest, LONGEST_RECORD);
}

export function formOf(media: readonly Medium[], entry: FileEntry, settings: Settings): FileForm {
  const volumes = media.map((medium) => openVolume(medium, settings));
  const file = fileNamed(volumes, entry.name, settings);
  if (!FILE_TYPES.includes(file.type)) {
    throw new UsageError(
      `Platter cannot make a file of the type "${file.type}"; \`platter extract\` gives the sectors of ${entry.name}, and \`platter import\` makes an LM file of them`,
    );
  }
  const contents = contentsOf(volumes.find(({ files }) => files.includes(file)) ?? volumes[0], file);
  return {
    organisation: contents.isSequential ? "sequential" : "sectors",
    recordLength: contents.isSequential ? greatestLength(file, contents) : undefined,
    keys: [],
    settings: { fileType: file.type, ...(file.directory && { user: file.directory.user }) },
  };
}
