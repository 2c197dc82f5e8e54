import { listMembers } from "./archives.ts";
import { changeContainer, convertFiles, repairCopy } from "./changes.ts";
import { saveDump } from "./dump.ts";
import { findLayout } from "./layouts.ts";
import { decodeListing, listingBytes } from "./listings.ts";
import { merge } from "./merge.ts";
import { open } from "./open.ts";
import { saveAll, saveFile } from "./records.ts";
import { assemble } from "./rib.ts";

/** All that the worker does. Each takes a request and perhaps a listener for progress, and gives plain data. */
export const jobs = {
  listMembers,
  open,
  saveFile,
  saveAll,
  saveDump,
  findLayout,
  repairCopy,
  convertFiles,
  changeContainer,
  merge,
  assemble,
  decodeListing,
  listingBytes,
};
