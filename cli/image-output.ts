import { basename, join } from "node:path";
import { FileNames } from "../formats/access/host-names.ts";
import type { ReadOptions } from "../formats/api/detect.ts";
import { openAnyhow } from "../formats/api/volumes.ts";
import type { Draft } from "../formats/media/draft.ts";
import type { Container, Medium } from "../formats/media/medium.ts";
import { contentsOf, imageChunks, type NewImage } from "../formats/media/new-image.ts";
import { containerForOutput } from "../formats/media/open.ts";
import { findingLine, sayDamage } from "./messages.ts";
import { makeFolder, writeBinary, writeFiles, type Destination } from "./output.ts";
import type { Terminal } from "./terminal.ts";

/** What a medium holds, with the geometry that its system knows if its container does not. */
export function contentsWithGeometry(medium: Medium, options: ReadOptions): NewImage {
  const contents = contentsOf(medium);
  if (contents.kind === "tape" || contents.geometry !== undefined) return contents;
  return { ...contents, geometry: openAnyhow(medium, options).summaries[0].geometry };
}

/** Says what a medium's marks become in another container. */
export function sayMarksLost(medium: Medium, target: Container, terminal: Terminal): void {
  const { marksDamage, title } = target;
  const lost = `a ${title} cannot mark them`;
  sayDamage(medium, terminal, marksDamage ? {} : { missing: `they are written as zeroes, and ${lost}`, bad: lost });
  const deleted = medium.flaws.filter(({ kind }) => kind === "deleted");
  // On the first track they are spare labels, which say so themselves. Elsewhere a deleted record would come back.
  const severity = deleted.some(({ place }) => !place.startsWith("cylinder 0,")) ? "warning" : "note";
  if (deleted.length > 0 && !marksDamage)
    terminal.say(`${severity}: ${deleted.length} sectors have deleted-data marks; ${lost}`);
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
    return writeFiles(files, force);
  }
  const { medium } = drafts[0];
  const asked = containerForOutput(output);
  const isChange =
    asked !== undefined &&
    asked.kind === medium.kind &&
    asked !== medium.container &&
    asked !== containerForOutput(medium.name);
  if (!isChange) return writeBinary(drafts[0].chunks(), destination, terminal);
  writeBinary(imageChunks(contentsWithGeometry(medium, options), asked), destination, terminal);
  sayMarksLost(medium, asked, terminal);
  for (const finding of medium.findings())
    terminal.say(`warning: a ${asked.title} keeps no trace of this ${findingLine(finding)}`);
}
