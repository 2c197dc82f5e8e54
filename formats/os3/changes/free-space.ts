import type { WritablePack } from "../volume/writable-pack.ts";

/** OS/3 also keeps a list of free space, in labels whose form is not known. */
export function freeSpaceWarnings(packs: readonly WritablePack[]): string[] {
  return packs
    .filter((pack) => pack.draft.payload.patches().length > 0 && pack.labelsOfKind("other").length > 0)
    .map(
      ({ name }) =>
        `the VTOC of ${name} has labels that Platter cannot read; if they list free space, they are now out of date`,
    );
}

export function keptTrackWarnings(packs: readonly WritablePack[]): string[] {
  return packs
    .filter(({ keptRuns }) => keptRuns.length > 0)
    .map(
      ({ name }) =>
        `${name} may have lost a file's labels, so free tracks that hold data were left alone; \`platter extract --salvage\` reads them`,
    );
}
