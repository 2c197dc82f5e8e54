import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import type { CreateRequest, ImportRequest, Outcome } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { NewImage } from "../../media/new-image.ts";
import { importMiram } from "../miram/import.ts";
import { blankPack, DEFAULT_VTOC_TRACKS } from "../volume/create.ts";
import { deleteFile, filesOn } from "../volume/files.ts";
import { packTypes, TRACK, tracksIn } from "../volume/geometry.ts";
import { WritablePack } from "../volume/writable-pack.ts";

export const createPackSettings: OptionDeclarations = {
  vtocTracks: {
    meaning: `Tracks for a pack's VTOC, 20 files to each (${DEFAULT_VTOC_TRACKS} by default)`,
    minimum: 1,
    maximum: 69,
  },
};

export function createPack({ device, name, settings }: CreateRequest): Outcome & { readonly image: NewImage } {
  if (device === undefined)
    throw new UsageError(`give --device ${packTypes.map((type) => type.name).join(" or ")} for a pack`);
  const type = findByName("OS/3 pack", device, packTypes, (each) => each.name);
  const serial = name.toUpperCase();
  return {
    image: blankPack(type, serial, Number(settings.vtocTracks ?? DEFAULT_VTOC_TRACKS)),
    summary: `created the ${type.name} pack ${serial}`,
    provisional: ["the VTOC's place, the extent type, and the lack of OS/3's free-space labels"],
  };
}

/** OS/3 also keeps a list of free space, in labels whose form is not known. */
function freeSpaceWarnings(packs: readonly WritablePack[]): string[] {
  return packs
    .filter((pack) => pack.draft.payload.patches().length > 0 && pack.labelsOfKind("other").length > 0)
    .map(
      ({ name }) =>
        `the VTOC of ${name} has labels that Platter cannot read; if they list free space, they are now out of date`,
    );
}

export function importToPacks(drafts: readonly Draft[], request: ImportRequest): Outcome {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const kept = packs
    .filter(({ keptRuns }) => keptRuns.length > 0)
    .map(
      ({ name }) =>
        `${name} may have lost a file's labels, so free tracks that hold data were left alone; see platter validate`,
    );
  const outcome = importMiram(packs, request);
  return { ...outcome, warnings: [...(outcome.warnings ?? []), ...freeSpaceWarnings(packs), ...kept] };
}

export function removeFromPacks(drafts: readonly Draft[], name: string): Outcome {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const files = filesOn(packs);
  const library = files.find((file) => name.toUpperCase().startsWith(`${file.name.toUpperCase()}/`));
  if (library !== undefined && !files.some((file) => file.name.toUpperCase() === name.toUpperCase())) {
    throw new UsageError(
      `Platter cannot delete one module of ${library.name}, since a library's check bytes are not understood`,
    );
  }
  const file = findByName("file", name, files, (each) => each.name);
  const freed = tracksIn(file.parts.flatMap(({ section }) => section.extents)) * TRACK;
  deleteFile(file);
  return {
    summary: `deleted ${file.name}, freeing ${freed} bytes`,
    provisional: [],
    warnings: freeSpaceWarnings(packs),
  };
}
