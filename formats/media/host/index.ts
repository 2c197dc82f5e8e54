/** `platter/host`: images in files. This is the only part of the library that needs Node. */
export { openImageFile } from "./read.ts";
