import { basename, join } from "node:path";
import { withArticle } from "../codecs/wording.ts";
import { FileNames } from "../formats/access/host-names.ts";
import { convertImage } from "../formats/api/convert-image.ts";
import type { ReadOptions } from "../formats/api/detect.ts";
import type { Draft } from "../formats/media/draft.ts";
import type { Medium } from "../formats/media/medium.ts";
import { containerForOutput } from "../formats/media/open.ts";
import { sayOtherContainer } from "./endings.ts";
import { findingLine, sayRemarks } from "./messages.ts";
import { makeFolder, writeBinary, writeFiles, type Destination } from "./output.ts";
import type { Terminal } from "./terminal.ts";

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
  const isOther = asked !== undefined && asked !== medium.container && asked !== containerForOutput(medium.name);
  if (!isOther || asked.kind !== medium.kind) {
    writeBinary(drafts[0].chunks(), destination, terminal);
    if (isOther) sayOtherContainer(output, medium.container, terminal);
    return;
  }
  const converted = convertImage(medium, asked.name, options);
  writeBinary(converted.chunks(), destination, terminal);
  sayRemarks(converted, terminal);
  for (const finding of converted.findings)
    terminal.say(`warning: ${withArticle(asked.title)} keeps no trace of this ${findingLine(finding)}`);
}
