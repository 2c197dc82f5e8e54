import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findFile } from "../../access/file-names.ts";
import type { Settings } from "../../access/system.ts";
import { fileName, liveFiles, type Entry, type StoredFile, type Volume } from "../volume/model.ts";
import { listedNames, qualifiedName, spellingsOf } from "../volume/names.ts";
import { userIn } from "../volume/settings.ts";
import type { DirectoryPlace, DiscWriter } from "../volume/writer.ts";

/** The file that a user means, by any name that reads it. */
export function fileNamed(volumes: readonly Volume[], name: string, settings: Settings): StoredFile {
  const user = userIn(settings, volumes);
  const files = volumes.flatMap(liveFiles).filter((file) => user === undefined || file.directory?.user === user);
  const named = [...listedNames(files)].map(([file, listed]) => ({ file, name: listed, aliases: spellingsOf(file) }));
  return findFile(name, named).file;
}

/** `whole` is `USER/NAME.TYPE`. */
export function checkNameFree(disc: Volume, whole: string): void {
  if (!liveFiles(disc).some((file) => qualifiedName(file).toUpperCase() === whole.toUpperCase())) return;
  throw new UsageError(
    `${whole} is on ${disc.sectors.medium.name} already; give another name, or remove that file with \`platter rm\``,
  );
}

export function enter(
  writer: DiscWriter,
  directory: DirectoryPlace,
  entry: Pick<Entry, "name" | "type" | "words">,
): void {
  if (writer.addEntry(directory, entry)) return;
  throw new InputError(`the directory of ${directory.user} is full; give another user, as in USER/${fileName(entry)}`);
}
