// The host's side of `extract --manifest` and `--bag`.
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../codecs/errors.ts";
import { firstFew, plural } from "../codecs/wording.ts";
import { isHeeded } from "../formats/api/keep/bagit.ts";
import { boundaryNotes } from "../formats/api/keep/describe.ts";
import type { Keeping } from "../formats/api/keep/keeping.ts";
import { openImage } from "../formats/api/open.ts";
import { isPlainFile } from "../formats/media/host/companions.ts";
import { explaining } from "../formats/media/host/faults.ts";
import { tapeFilesIn } from "../formats/media/host/read.ts";
import type { Medium, MediumOptions } from "../formats/media/medium.ts";
import type { ByteSource } from "../formats/media/source.ts";
import { imagesNamed, mediumOptions, openMedium, type ImageFlagValues } from "./images.ts";
import { sayRemarks } from "./messages.ts";
import { makeFolder, writeFiles } from "./output.ts";
import type { Terminal } from "./terminal.ts";
import { inputName, openInput } from "./text-input.ts";

const MOST_NAMED = 3;

/** Like `openMedia`, with each file as it was given. A pipe cannot be opened again for that. */
export function openWithOriginals(
  paths: readonly string[],
  flags: ImageFlagValues,
  terminal: Terminal,
  more: MediumOptions,
): { media: Medium[]; originals: ByteSource[] } {
  const opened = imagesNamed(paths, flags).map(([path, own]) => {
    if (path !== "-" && tapeFilesIn(path) !== undefined) {
      const medium = openMedium(path, own, terminal, more);
      return { medium, original: medium.file };
    }
    const original = openInput(path, terminal);
    return { medium: openImage(original, inputName(path), { ...mediumOptions(own), ...more }), original };
  });
  return { media: opened.map(({ medium }) => medium), originals: opened.map(({ original }) => original) };
}

/** What lies in the folder and will stay. The remains of an interrupted write of our own files are tidied away. */
function straysIn(folder: string, { files, folders }: Keeping): string[] {
  const own = new Set([...folders, ...files.map(({ path }) => path)]);
  const namesIn = (path: string): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() === true ? readdirSync(path) : [];
  const inner = (name: string): string[] => namesIn(join(folder, name)).map((entry) => `${name}/${entry}`);
  const found = explaining(`cannot read ${folder}`, () => [...namesIn(folder), ...folders.flatMap(inner)]);
  return found.filter((path) => !own.has(path.replace(/\.platter-(lock|new|old)$/, ""))).sort();
}

function strayText(paths: readonly string[]): string {
  return `${plural(paths.length, "other file")} (${firstFew(paths, MOST_NAMED, ", ...")})`;
}

/** An older copy of the last file would vouch for a mix of old and new files, if the run ended among the renames. */
function* withdrawing(path: string, chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  yield* chunks;
  if (isPlainFile(path)) rmSync(path);
}

/** Writes all the files or none. Nothing else in the folder is removed, so a bag that it would spoil is refused. */
export function writeKept(keeping: Keeping, folder: string, force: boolean, terminal: Terminal): void {
  const { files, folders } = keeping;
  makeFolder(folder);
  const strays = straysIn(folder, keeping);
  const spoiling = folders.length === 0 ? [] : strays.filter(isHeeded);
  if (spoiling.length > 0)
    throw new UsageError(
      `${folder} holds ${strayText(spoiling)} that would make the bag invalid; give -o a new folder, or move them away`,
    );
  for (const name of folders) makeFolder(join(folder, name));
  const outputs = files.map((file) => {
    const path = join(folder, file.path);
    const chunks = file === files.at(-1) ? withdrawing(path, file.chunks()) : file.chunks();
    return { path, chunks, modified: file.modified };
  });
  writeFiles(outputs, force);
  sayRemarks({ notes: boundaryNotes(keeping.manifest().files) }, terminal);
  if (strays.length > 0) terminal.say(`warning: ${folder} also holds ${strayText(strays)} that no manifest lists`);
}
