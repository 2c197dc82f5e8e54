/** `platter/media`: disks and tapes in their containers, on bytes in memory. */
export { blocksOf, itemsOf, readBlock } from "./blocks.ts";
export { Draft } from "./draft.ts";
export type { Finding, Severity } from "./findings.ts";
export { blockNumber, fileLabel1, fileLabel2, recordDescriptor, userLabel, volumeLabel } from "./labels/layouts.ts";
export { TAPE_MARK } from "./medium.ts";
export type { Container, DiskContainer, TapeContainer } from "./medium.ts";
export type { Disk, Flaw, Geometry, Medium, MediumOptions, Tape, TapeFile, TapeItem, Wrapping } from "./medium.ts";
export { contentsOf, imageBytes, type NewImage } from "./new-image.ts";
export { openImage } from "./open.ts";
export { memorySource, type ByteSource } from "./source.ts";
export { tapeFromFolder, type FolderFile } from "./tape-folder.ts";
