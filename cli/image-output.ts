import { basename, join } from "node:path";
import type { ReadOptions } from "../formats/api/detect.ts";
import { openAnyhow } from "../formats/api/volumes.ts";
import type { Draft } from "../formats/media/draft.ts";
import type { Medium } from "../formats/media/medium.ts";
import { contentsOf, imageChunks, type NewImage } from "../formats/media/new-image.ts";
import { containerForOutput } from "../formats/media/open.ts";
import { FileNames } from "./file-names.ts";
import { makeFolder, writeBinary, writeFiles, type Destination } from "./output.ts";
import type { Terminal } from "./terminal.ts";

/** What a medium holds, with the geometry that its system knows if its container does not. */
export function contentsWithGeometry(medium: Medium, options: ReadOptions): NewImage {
  const contents = contentsOf(medium);
  if (contents.kind === "tape" || contents.geometry !== undefined) return contents;
  return { ...contents, geometry: openAnyhow(medium, options).summaries[0].geometry };
}

/** A copy is not wrapped, so its name must not say that it is. */
function ownName({ name, wrapping }: Medium): string {
  return wrapping === undefined ? basename(name) : basename(name).replace(/(\.(gz|bz2))+$/i, "");
}

/**
 * Writes changed copies of images. One goes to `-o`, in its own container unless `-o` has another container's
 * ending. Several go into the folder `-o`, under their own names.
 */
export function writeCopies(
  drafts: readonly Draft[],
  destination: Destination & { readonly output: string },
  terminal: Terminal,
  inputs: readonly string[],
  options: ReadOptions = {},
): void {
  const { output, force } = destination;
  if (drafts.length > 1) {
    const names = new FileNames();
    makeFolder(output);
    const files = drafts.map((draft) => ({
      path: join(output, names.claim(ownName(draft.medium))),
      chunks: draft.chunks(),
    }));
    return writeFiles(files, force, inputs);
  }
  const { medium } = drafts[0];
  const asked = containerForOutput(output);
  const isChange =
    asked !== undefined &&
    asked.kind === medium.kind &&
    asked !== medium.container &&
    asked !== containerForOutput(medium.name);
  const chunks = isChange ? imageChunks(contentsWithGeometry(medium, options), asked) : drafts[0].chunks();
  return writeBinary(chunks, destination, terminal, inputs);
}
