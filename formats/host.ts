/** `platter/host`: images in files. This is the only part of the library that needs Node. */
import { knowingSystems } from "./api/open.ts";
import * as host from "./media/host/index.ts";
import type { Closable, EditOptions, ImageEdit } from "./media/host/index.ts";
import { pathArgument } from "./media/host/paths.ts";
import type { Medium, MediumOptions } from "./media/medium.ts";
import { MEDIUM_OPTIONS } from "./media/open.ts";
import { optionsArgument, unlessIndex } from "./media/options.ts";

export { openFileSource, writeNewFiles } from "./media/host/index.ts";
export type { Closable, EditOptions, ImageEdit, NewFile, NewFileOptions } from "./media/host/index.ts";

/** Opens an image file, or a folder of TAPEMARK files, for reading only. */
export function openImageFile(path: string, options: MediumOptions = {}): Medium & Closable {
  options = optionsArgument("openImageFile", unlessIndex(options), MEDIUM_OPTIONS);
  return host.openImageFile(pathArgument("the path of openImageFile", path), knowingSystems(options));
}

/** Locks image files, tidies up after any crash, and gives drafts of them. Nothing is written until `flush`. */
export function editImageFiles(paths: readonly string[], options: EditOptions = {}): ImageEdit {
  const checked = [paths].flat().map((path) => pathArgument("a path of editImageFiles", path));
  return host.editImageFiles(checked, knowingSystems(optionsArgument("editImageFiles", options, host.EDIT_OPTIONS)));
}
