import { indexFilesOf, keysOf } from "../indexes/companions.ts";
import type { FileStore } from "../volume/record-file.ts";
import type { Access } from "./access.ts";
import { usersOfCode } from "./file-codes.ts";
import { volumesIn, type FileUse } from "./file-use.ts";
import { usersOf, type Monitor } from "./monitor.ts";
import type { Usage } from "./parameter-blocks.ts";
import type { FileParameters } from "./parameters.ts";

/** The block counts them in one byte. */
const MOST_USERS = 255;

/** The users are those on the file code of this OPEN, if it has one (M23A 5.3). */
export function usageOf(monitor: Monitor, { file, settings, transaction }: Access): Usage {
  const { fileCode, sharability } = settings;
  const users = fileCode === undefined ? usersOf(monitor, file.data) : usersOfCode(monitor, transaction, fileCode);
  return {
    lastRecordNumber: file.lrn,
    users: Math.min(users.length, MOST_USERS),
    sharability: sharability === "EXCL" ? "exclusive" : "shared",
  };
}

/** The parameters of an open file, with its real sizes and all its indexes in the order of creation (M23A 6.5). */
export function parametersOf(store: FileStore, { file, settings }: FileUse): FileParameters {
  const { name, recordLength, blocking, created, retention } = file.data;
  const { organisation } = settings;
  const { growthFactor = 0, ioOption = "physical", logging = "none" } = settings.parameters;
  const own = file.data.sections.map(({ volumeName, capacity }) => ({ volume: volumeName, records: capacity }));
  const spare = volumesIn(settings.parameters).filter((volume) => !own.some((section) => section.volume === volume));
  const sections = [...own, ...spare.map((volume) => ({ volume, records: 0 }))].slice(0, 4);
  const common = {
    name,
    organisation,
    recordLength,
    blocking,
    sections,
    growthFactor,
    ioOption,
    logging,
    created,
    retention,
  };
  if (organisation !== "indexed") return common;
  return {
    ...common,
    keys: keysOf(store, file.data),
    indexVolume: indexFilesOf(store, file.data)[0].sections[0].volumeName,
    ...(file.eFile === undefined ? {} : { indexBlocks: file.eFile.iFile.capacity }),
  };
}
