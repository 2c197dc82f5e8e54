import { indexFilesOf, keysOf } from "../indexes/companions.ts";
import type { FileStore } from "../volume/record-file.ts";
import type { FileUse } from "./file-use.ts";
import type { FileParameters } from "./parameters.ts";

/** The parameters of an open file, with its real sizes and all its indexes in the order of creation (M23A 6.5). */
export function parametersOf(store: FileStore, { file, settings, volumes }: FileUse): FileParameters {
  const { name, recordLength, blocking, created, retention } = file.data;
  const { organisation } = settings;
  const { growthFactor = 0, ioOption = "physical", logging = "none" } = settings.parameters;
  const own = file.data.sections.map(({ volumeName, capacity }) => ({ volume: volumeName, records: capacity }));
  const spare = volumes.filter((volume) => !own.some((section) => section.volume === volume));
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
