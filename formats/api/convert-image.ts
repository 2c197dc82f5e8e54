import { concatBytes } from "../../codecs/bytes.ts";
import { withArticle } from "../../codecs/wording.ts";
import type { ChangeReport } from "../access/system.ts";
import { mediumArgument } from "../media/arguments.ts";
import { flat } from "../media/containers/flat.ts";
import type { Finding } from "../media/findings.ts";
import { damageWarnings } from "../media/flaws.ts";
import { labelDropped } from "../media/image-label.ts";
import type { Container, Flaw, Medium } from "../media/medium.ts";
import { contentsOf, imageChunks, whyNoLabel, type NewImage } from "../media/new-image.ts";
import { containerNamed } from "../media/open.ts";
import { aString } from "../media/options.ts";
import { chunksOf } from "../media/source.ts";
import { readOptions, type ReadOptions } from "./detect.ts";
import { transfer } from "./transfer.ts";
import { openAnyhow } from "./volumes.ts";

/** What a medium holds, with the geometry that its system knows if its container does not. */
function contentsWithGeometry(medium: Medium, options: ReadOptions): NewImage {
  const contents = contentsOf(medium);
  if (contents.kind === "tape" || contents.geometry !== undefined) return contents;
  return { ...contents, geometry: openAnyhow(medium, options).summaries[0].geometry };
}

export interface ConvertedImage {
  /** The new file, in pieces. */
  chunks(): Iterable<Uint8Array>;
  bytes(): Uint8Array;
  /** The missing and bad data, and the marks and the label that the new container cannot keep. */
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  /** What is wrong with the old container's framing. */
  readonly findings: readonly Finding[];
  /** Present if a backup tape became a disk, or the reverse. */
  readonly transferred?: ChangeReport;
}

/** @internal */
export type Remarks = Pick<ConvertedImage, "warnings" | "notes">;

/** @internal */
export function together(remarks: readonly Remarks[]): Remarks {
  return { warnings: remarks.flatMap(({ warnings }) => warnings), notes: remarks.flatMap(({ notes }) => notes) };
}

/** @internal */
export function deletedMarksLost(flaws: readonly Flaw[], { marksDamage, title }: Container): Remarks {
  const deleted = marksDamage ? [] : flaws.filter(({ kind }) => kind === "deleted");
  const said =
    deleted.length === 0
      ? []
      : [`${deleted.length} sectors have deleted-data marks; ${withArticle(title)} cannot mark them`];
  // On the first track they are spare labels, which say so themselves. Elsewhere a deleted record would come back.
  const isHarmless = deleted.every(({ place }) => place.startsWith("cylinder 0,"));
  return isHarmless ? { warnings: [], notes: said } : { warnings: said, notes: [] };
}

/** What a medium's missing and bad data become in another container. */
function damageCarried(medium: Medium, { marksDamage, title }: Container): Remarks {
  const lost = `${withArticle(title)} cannot mark them`;
  const fates = marksDamage ? {} : { missing: `they are written as zeroes, and ${lost}`, bad: lost };
  return { warnings: damageWarnings(medium, fates), notes: [] };
}

/** An image in another container, such as `flat`, `imd` or `simh`. It is `platter image`. */
export function convertImage(medium: Medium, container: string, options: ReadOptions = {}): ConvertedImage {
  mediumArgument("the image of convertImage", medium);
  options = readOptions("convertImage", options);
  const target = containerNamed(aString("the container of convertImage", container));
  const transferred = target.kind === medium.kind ? undefined : transfer(medium, options);
  // A copy keeps what rewriting would lose, such as an ImageDisk comment or the order of its sectors.
  const isCopy = target === medium.container && target.kind === "disk";
  const chunks = (): Iterable<Uint8Array> =>
    isCopy
      ? chunksOf(target === flat ? medium.payload : medium.file)
      : imageChunks(transferred?.image ?? contentsWithGeometry(medium, options), target);
  const bytes = (): Uint8Array => concatBytes(chunks());
  const reason = isCopy ? undefined : whyNoLabel(target);
  const remarks = [damageCarried(medium, target), deletedMarksLost(medium.flaws, target)];
  if (reason !== undefined) remarks.push(labelDropped(medium, reason));
  return { chunks, bytes, ...together(remarks), findings: [...medium.findings()], transferred };
}
