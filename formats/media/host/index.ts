/** Images in files. `platter/host` is this, with the systems to help detection. */
export type { Closable } from "./closable.ts";
export { EDIT_OPTIONS, editImageFiles, type EditOptions, type ImageEdit } from "./edit.ts";
export { writeNewFiles, type NewFile, type NewFileOptions } from "./new-files.ts";
export { openFileSource, openImageFile } from "./read.ts";
