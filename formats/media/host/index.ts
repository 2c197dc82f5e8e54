/** `platter/host`: images in files. This is the only part of the library that needs Node. */
export type { Closable } from "./closable.ts";
export { editImageFiles, type EditOptions, type ImageEdit } from "./edit.ts";
export { writeNewFiles, type NewFile, type NewFileOptions } from "./new-files.ts";
export { openFileSource, openImageFile } from "./read.ts";
